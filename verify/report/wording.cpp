#include "report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/messages.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t short_rational_bits = 20;

std::string count(std::size_t amount, const char* one, const char* many) {
    return fmt::format("{} {}", amount, amount == 1 ? one : many);
}

std::string value_at(const Expr& expression, const Point& point) {
    const auto value = evaluate_at(*expression, point, 128).value;
    if (!value) {
        return "unknown";
    }
    return value->exact() && value->low.bits() <= 2 * short_rational_bits
               ? value->low.to_string()
               : fmt::format("about {:.10g}", value->middle().to_double());
}

// Whether ten digits may fail to tell them apart.
bool look_alike(const Expr& left, const Expr& right, const Point& point) {
    const auto one = evaluate_at(*left, point, 128).value;
    const auto other = evaluate_at(*right, point, 128).value;
    return one && other &&
           abs(one->middle() - other->middle()) * 1'000'000'000 <= abs(one->middle());
}

// What a reader needs to see that the witness is one.
std::string evidence(const Obligation& obligation, const Witness& witness) {
    if (witness.undefined != nullptr) {
        return fmt::format(": undefined there ({})", witness.undefined);
    }
    if (const auto& accounts = obligation.accounts) {
        return fmt::format(": cost {}, lp {}{}", value_at(accounts->cost, witness.point),
                           value_at(accounts->lp, witness.point),
                           accounts->charge->folded
                               ? ""
                               : ", charge " + value_at(accounts->charge, witness.point));
    }
    const Expression& show = *obligation.show;
    if (show.operation != Operation::compare ||
        (show.operands[0]->folded && obligation.partitions)) {
        return "";
    }
    const std::string left = value_at(show.operands[0], witness.point);
    const std::string right = value_at(show.operands[1], witness.point);
    if ((left.starts_with("about") || right.starts_with("about")) && obligation.slack() &&
        look_alike(show.operands[0], show.operands[1], witness.point)) {
        return ": the slack is " + value_at(obligation.slack(), witness.point);
    }
    return fmt::format(": the sides are {} and {}", left, right);
}

std::string refutation(const Obligation& obligation, const Witness& witness) {
    // The label of a bound on a triangle is its signs, which the place repeats.
    const bool labelled = !obligation.label.empty() && !obligation.accounts;
    return fmt::format("{}{}{}",
                       labelled                ? "its obligation '" + obligation.label + "' fails"
                       : witness.point.empty() ? "is false as it stands"
                                               : "fails",
                       witness.point.empty() ? "" : " at " + place(obligation, witness),
                       evidence(obligation, witness));
}

std::string impasse(const Obligation& obligation, const Stuck& stuck) {
    constexpr std::array reasons{"the budget ran out", "time ran out",
                                 "no finer subdivision is possible",
                                 "the claim is not linear in its probabilities"};
    std::vector<std::string> parts;
    if (!obligation.label.empty()) {
        parts.push_back(obligation.label);
    }
    for (std::size_t index = 0; index < stuck.box.size() && !obligation.partitions; ++index) {
        parts.push_back(fmt::format("{} in [{:.9g}, {:.9g}]", obligation.variables[index].name,
                                    stuck.box[index].low->at.to_double(),
                                    stuck.box[index].high->at.to_double()));
    }
    return fmt::format("{}{}{}", reasons.at(static_cast<std::size_t>(stuck.obstacle)),
                       parts.empty() ? "" : "; stuck at ", fmt::join(parts, ", "));
}

std::string own_failure(const Case& subject, const Certification& certification,
                        std::size_t claim) {
    const Result& result = certification.results[claim];
    if (result.culprit) {
        const Obligation& obligation = subject.claims[claim].obligations[*result.culprit];
        const Outcome& outcome = result.outcomes[*result.culprit];
        return outcome.verdict == Verdict::refuted
                   ? (result.fails_sufficient_test() ? "a sufficient test fails: " : "") +
                         refutation(obligation, outcome.witness)
                   : impasse(obligation, outcome.stuck);
    }
    if (const auto open = certification.open_demand()) {
        return impasse(subject.scheme.obligations[*open], certification.scheme[*open].stuck);
    }
    return "the certificate holds no proof";
}

}  // namespace

std::string blocks(const Partition& partition) {
    std::map<int, std::vector<std::size_t>> members;
    for (std::size_t node = 0; node < partition.size(); ++node) {
        members[partition[node]].push_back(node);
    }
    std::vector<std::string> texts;
    texts.reserve(members.size());
    for (const auto& entry : members) {
        texts.push_back(fmt::format("{}", fmt::join(entry.second, " ")));
    }
    return fmt::format("{{{}}}", fmt::join(texts, " | "));
}

std::string coordinates(std::span<const Rational> point) {
    std::vector<std::string> parts(point.size());
    std::ranges::transform(point, parts.begin(), &Rational::to_string);
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string place(const Obligation& obligation, const Witness& witness) {
    std::vector<std::string> parts;
    for (const auto& [partition, weight] : witness.distribution) {
        parts.push_back(weight.to_string() + " " + blocks(partition));
    }
    if (!parts.empty()) {
        return fmt::format("the distribution {}", fmt::join(parts, ", "));
    }
    if (!obligation.accounts) {
        return obligation.assignments(witness.point);
    }
    const Pattern& signs = obligation.accounts->signs;
    return fmt::format(
        "{} ({}){}", to_string(signs), coordinates(std::span(witness.point).first(signs.size())),
        witness.point.size() > signs.size() ? " with z = " + witness.point.back().to_string() : "");
}

std::string with_decimal(const Rational& value) {
    return value.denominator() < 20
               ? value.to_string()
               : fmt::format("{} ({:.9g})", value.to_string(), value.to_double());
}

std::vector<std::string> tight_places(const Claim& claim, const Result& result) {
    std::vector<std::string> places;
    // The other kinds' obligations are steps, whose tightness says little about the claim.
    const bool meaningful = claim.kind == Kind::inequality || claim.kind == Kind::triangle;
    for (std::size_t index = 0; index < result.outcomes.size(); ++index) {
        for (const Witness& witness : result.outcomes[index].tight) {
            std::string text = place(claim.obligations[index], witness);
            if (meaningful && result.verdict == Verdict::proved && !text.empty() &&
                std::ranges::count(places, text) == 0) {
                places.push_back(std::move(text));
            }
        }
    }
    return places;
}

std::string failure(const Case& subject, const Certification& certification, std::size_t claim) {
    const Verdict verdict = certification.results[claim].verdict;
    if (verdict == Verdict::proved || verdict == Verdict::assumed) {
        return "";
    }
    const std::size_t cause = certification.cause(claim);
    std::string reason = own_failure(subject, certification, cause);
    if (cause == claim) {
        return reason;
    }
    return fmt::format("{} {}, which is {}: {}",
                       verdict == Verdict::refuted ? "it includes" : "it falls with its premise",
                       one_line(subject.claims[cause].id),
                       to_string(certification.results[cause].verdict), reason);
}

std::string method(const Claim& claim, const Result& result) {
    if (result.verdict == Verdict::refuted && result.culprit) {
        return "by evaluating the statement at the witness";
    }
    if (result.verdict != Verdict::proved) {
        return "";
    }
    if (claim.obligations.empty()) {
        return "from the claims that it uses";
    }
    std::size_t cells = 0;
    std::size_t leaves = 0;
    unsigned depth = 0;
    for (const Outcome& outcome : result.outcomes) {
        cells += outcome.cells.size();
        leaves += outcome.leaves;
        depth = std::max(depth, outcome.depth);
    }
    if (cells == 0) {
        return "by exact evaluation";
    }
    if (claim.kind == Kind::partitions) {
        return "by an exact Farkas vector over the partitions, for " +
               count(cells, "cell", "cells");
    }
    return fmt::format("{} closed by {}{}", count(cells, "cell", "cells"),
                       count(leaves, "exact leaf", "exact leaves"),
                       depth == 0 ? "" : fmt::format(", split to depth {}", depth));
}

std::vector<std::string> assumed_ids(const Case& subject, const Certification& certification,
                                     std::size_t claim) {
    std::vector<std::string> ids;
    if (certification.results[claim].verdict == Verdict::proved) {
        for (const std::size_t assumption : subject.assumptions(claim)) {
            ids.push_back(subject.claims[assumption].id);
        }
    }
    return ids;
}

std::string tally(const Case& subject, const Certification& certification) {
    std::vector<std::string> parts;
    for (const Verdict verdict :
         {Verdict::proved, Verdict::refuted, Verdict::undecided, Verdict::assumed}) {
        std::size_t total = 0;
        std::size_t unexpected = 0;
        for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
            if (certification.results[claim].verdict == verdict) {
                ++total;
                unexpected += subject.claims[claim].expect != verdict ? 1 : 0;
            }
        }
        std::string remark;
        if (verdict != Verdict::undecided && unexpected > 0) {
            remark = unexpected == total ? " against expectation"
                                         : fmt::format(" ({} against expectation)", unexpected);
        } else if (verdict == Verdict::refuted) {
            remark = " as expected";
        }
        if (total > 0) {
            parts.push_back(fmt::format("{} {}{}", total, to_string(verdict), remark));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace pivotcert::report
