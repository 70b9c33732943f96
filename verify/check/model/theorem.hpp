// A claim after reading, and the rule for theorems. A theorem has no obligation: its ratio and its
// relaxation follow from its premises.
#pragma once

#include "check/kernel/obligation.hpp"
#include "check/model/definitions.hpp"

namespace pivotcert::check {

struct Claim {
    std::string id;
    std::string kind;
    std::string statement;
    std::vector<size_t> uses;
    std::vector<Obligation> obligations;
    std::string role;                   // of an assumption
    std::optional<std::string> charge;  // of a triangle or charge claim
    Expression bound = nullptr;         // the ratio of a triangle claim without `given`
    std::set<std::string> patterns;     // its signs, each pattern sorted
    size_t rounds = 0;                  // of Sherali-Adams that the claim speaks of
    bool semidefinite = false;
    bool is_clique = false;  // a partitions claim without `given` and `show`

    [[nodiscard]] bool needs_scheme() const {
        return contains(Tokens{"triangle", "constraints", "supernodes", "theorem"}, kind);
    }
};

using Premises = std::vector<const Claim*>;

inline Premises premises_of(const Claim& theorem, const std::vector<Claim>& earlier) {
    Premises premises;
    // A claim uses only earlier ones, so one pass from the last to the first finds them all.
    for (std::set<size_t> waiting(theorem.uses.begin(), theorem.uses.end()); !waiting.empty();) {
        premises.push_back(&earlier[waiting.extract(*waiting.rbegin()).value()]);
        if (premises.back()->kind == "all") {
            waiting.insert(premises.back()->uses.begin(), premises.back()->uses.end());
        }
    }
    return premises;
}

// "R times the value of the relaxation"
inline std::string guarantee(const Premises& premises) {
    std::set<Rational> ratios;
    std::set<std::optional<std::string>> charges;
    std::set<std::string> patterns;
    size_t rounds = 0;
    for (const Claim* premise : premises) {
        if (premise->bound != nullptr) {
            const std::optional<Rational> ratio = rational_value(premise->bound);
            REQUIRE(ratio, "the ratio of " + quote(premise->id) + " is not rational");
            ratios.insert(ratio.value());
            charges.insert(premise->charge);
            patterns.insert(premise->patterns.begin(), premise->patterns.end());
            rounds = std::max(rounds, premise->rounds);
        }
    }
    for (const std::string pattern : {"---", "+--", "++-", "+++", "-", "+"}) {
        REQUIRE(patterns.contains(pattern), "no bound covers the signs " + pattern);
    }
    REQUIRE(charges.size() == 1, "its bounds do not all name the same charge");
    bool paid = !*charges.begin();
    bool semidefinite = false;
    for (const Claim* premise : premises) {
        if (premise->kind == "charge" && premise->charge == *charges.begin()) {
            paid = true;
            rounds = std::max(rounds, premise->rounds);
            semidefinite = semidefinite || premise->semidefinite;
        }
    }
    REQUIRE(paid, "no premise shows that its charge sums to at least 0");
    return fill(
        "$0 times the value of $1$2",
        {ratios.rbegin()->get_str(),
         rounds == 0 ? "the metric LP" : std::to_string(rounds) + " rounds of Sherali-Adams",
         semidefinite ? " with the semidefinite constraint" : ""});
}

inline std::string state_theorem(const std::string& problem, const Premises& premises,
                                 const Definitions& definitions) {
    const auto has = [&](std::string Claim::*member, std::string_view value) {
        return std::ranges::count(premises, value, member) > 0;
    };
    const bool deletion = problem == "deletion";
    const bool constrained = problem == "constrained";
    REQUIRE(has(&Claim::role, "rounds"), "it has no premise with the role rounds");
    REQUIRE(!definitions.joint || has(&Claim::role, "joint"),
            "it has no premise with the role joint");
    REQUIRE(!(deletion || constrained) || has(&Claim::kind, "constraints"),
            "it has no premise of kind constraints");
    REQUIRE(!constrained || has(&Claim::kind, "supernodes"),
            "it has no premise of kind supernodes");
    REQUIRE(definitions.lengths.at('+') == closed(0, 1), "some plus lengths are left out");
    REQUIRE(definitions.lengths.at('-').includes(closed(deletion ? 1 : 0, 1)),
            "some minus lengths are left out");
    return fill(
        "for $0, pivoting has expected cost at most $1$2",
        {deletion      ? "Cluster Deletion"
         : constrained ? "Constrained Correlation Clustering"
                       : "Correlation Clustering",
         guarantee(premises),
         definitions.joint ? ", strengthened by what its joint law is assumed to need" : ""});
}

}  // namespace pivotcert::check
