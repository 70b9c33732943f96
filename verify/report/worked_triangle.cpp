#include "report/worked_triangle.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <set>

#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

using model::Coupling, model::EdgeKind, model::Quantity;

constexpr std::size_t most_worked = 2;
constexpr std::array edge_ends{"uv", "uw", "vw"};
constexpr std::array edge_letters{"a", "b", "c"};
constexpr std::array opposite_node{"w", "v", "u"};
// The two edges over which an edge's ends join the pivot opposite it.
constexpr std::array<std::array<std::size_t, 2>, 3> spokes_of{{{1, 2}, {0, 2}, {0, 1}}};

std::string join_name(const EdgeKind& kind) {
    return kind.name == "plus"    ? "f+"
           : kind.name == "minus" ? "f-"
                                  : "f_" + model::shown(kind.name);
}

// Writes each term twice over: for a reader, or in the model's language so that it can be
// evaluated.
class TermWriter {
public:
    TermWriter(const Scheme& scheme, const Accounts& accounts, bool for_reader)
        : scheme_(scheme), accounts_(accounts), for_reader_(for_reader) {}

    [[nodiscard]] std::string cost(std::size_t edge) const {
        if (is_pair()) {
            return "2*" + priced(edge, "(1 - " + join(0) + ")", join(0), true);
        }
        const std::string apart = fmt::format("({} - 2*{})", either(edge), both(edge));
        const std::string text = priced(edge, apart, both(edge), false);
        return text == apart ? text.substr(1, text.size() - 2) : text;
    }

    [[nodiscard]] std::string lp(std::size_t edge) const {
        const std::string value = priced(edge, length(edge), "(1 - " + length(edge) + ")", true);
        return is_pair() ? "2*" + value
                         : fmt::format("{}*({} - {})", value, either(edge), both(edge));
    }

    // Whether an edge's chance of joining is too long to stand inside the other terms.
    [[nodiscard]] bool names_chances() const { return !scheme_.has_usual_instances(); }

    [[nodiscard]] std::string join_in_full(std::size_t edge) const {
        const std::string weight =
            kind(edge).weights ? fmt::format(", w_{}", edge_ends.at(edge)) : "";
        return of_edge(Quantity::join, edge,
                       fmt::format("{}({}{})", join_name(kind(edge)), length(edge), weight));
    }

    // Whether the chance that both ends join is too long to stand inside the other terms.
    [[nodiscard]] bool names_both(std::size_t edge) const {
        return !is_pair() && (scheme_.joint || follow_sample(edge));
    }

    [[nodiscard]] std::string both_in_full(std::size_t edge) const {
        const auto [one, other] = spokes_of.at(edge);
        const std::string z = for_reader_ ? "y_uvw" : accounts_.z ? "z" : "0";
        if (scheme_.joint) {
            return fmt::format("{}joint({}, {}, {}, {}, {}, {})", for_reader_ ? "" : "_",
                               length(one), length(other), length(edge), z, join(one), join(other));
        }
        if (scheme_.coupling == Coupling::threshold) {
            return fmt::format("min({}, {})", join(one), join(other));
        }
        return join(one) + "*" + join(other) +
               (follow_sample(edge) ? fmt::format(" + {}*{}*({} - (1 - {})*(1 - {}))", gain(one),
                                                  gain(other), z, length(one), length(other))
                                    : "");
    }

private:
    [[nodiscard]] bool is_pair() const { return accounts_.kinds.size() == 1; }
    [[nodiscard]] const EdgeKind& kind(std::size_t edge) const {
        return scheme_.kinds[accounts_.kinds[edge]];
    }
    [[nodiscard]] bool follow_sample(std::size_t edge) const {
        return std::ranges::all_of(spokes_of.at(edge), [&](std::size_t spoke) {
            return kind(spoke).has(Quantity::inside);
        });
    }
    [[nodiscard]] std::string length(std::size_t edge) const {
        return for_reader_ ? fmt::format("x_{}", edge_ends.at(edge)) : edge_letters.at(edge);
    }
    [[nodiscard]] std::string of_edge(Quantity quantity, std::size_t edge,
                                      const std::string& shown) const {
        return for_reader_ ? shown : kind(edge).at(quantity, edge_letters.at(edge));
    }
    [[nodiscard]] std::string join(std::size_t edge) const {
        return for_reader_ && names_chances() ? fmt::format("p_{}", edge_ends.at(edge))
                                              : join_in_full(edge);
    }
    [[nodiscard]] std::string gain(std::size_t edge) const {
        return of_edge(Quantity::gain, edge, fmt::format("g({})", edge_ends.at(edge)));
    }
    [[nodiscard]] std::string either(std::size_t edge) const {
        return join(spokes_of.at(edge)[0]) + " + " + join(spokes_of.at(edge)[1]);
    }
    [[nodiscard]] std::string both(std::size_t edge) const {
        return !names_both(edge) ? both_in_full(edge)
               : for_reader_     ? fmt::format("both_{}", opposite_node.at(edge))
                                 : "(" + both_in_full(edge) + ")";
    }

    // cut*if_cut + joined*if_joined, without the costs that are 0 or 1.
    [[nodiscard]] std::string priced(std::size_t edge, const std::string& if_cut,
                                     const std::string& if_joined, bool as_factor) const {
        std::vector<std::string> terms;
        for (const Quantity price : {Quantity::cut, Quantity::joined}) {
            const Value& constant = scheme_.edges[accounts_.kinds[edge]].of(price)->folded;
            const std::optional<Rational> value = constant ? constant->rational() : std::nullopt;
            const std::string name =
                fmt::format("{}({})", model::name_of(price), edge_ends.at(edge));
            if (value != Rational(0)) {
                terms.push_back((value == Rational(1) ? "" : of_edge(price, edge, name) + "*") +
                                (price == Quantity::cut ? if_cut : if_joined));
            }
        }
        const std::string sum = terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + "));
        return as_factor && terms.size() > 1 ? "(" + sum + ")" : sum;
    }

    const Scheme& scheme_;
    const Accounts& accounts_;
    bool for_reader_;
};

// The names of the obligation's variables, in its order.
std::vector<std::string> variable_names(const Accounts& accounts, bool for_reader) {
    std::vector<std::string> names;
    const auto set = [&](std::size_t at, const std::string& name) {
        names.resize(std::max(names.size(), at + 1));
        names[at] = name;
    };
    for (std::size_t edge = 0; edge < accounts.kinds.size(); ++edge) {
        const std::string ends = edge_ends.at(edge);
        const std::string letter = edge_letters.at(edge);
        set(edge, for_reader ? "x_" + ends : letter);
        if (const std::optional<std::size_t>& weight = accounts.weights[edge]) {
            set(*weight, for_reader ? "w_" + ends : "w" + letter);
        }
    }
    if (accounts.z) {
        set(*accounts.z, for_reader ? "y_uvw" : "z");
    }
    return names;
}

struct Example {
    std::size_t claim;
    const Accounts* accounts;
    const Witness* witness;
    bool fails;
};

std::string about_example(const Findings& findings, const Example& example) {
    const Scheme& scheme = findings.subject.scheme;
    const Accounts& accounts = *example.accounts;
    std::vector<std::string> edges;
    edges.reserve(accounts.kinds.size());
    for (std::size_t edge = 0; edge < accounts.kinds.size(); ++edge) {
        edges.push_back(fmt::format("{} is {}", edge_ends.at(edge),
                                    model::shown(scheme.kinds[accounts.kinds[edge]].name)));
    }
    std::string text =
        (scheme.kinds.size() == 1 ? "" : fmt::format("Here {}. ", fmt::join(edges, ", "))) +
        fmt::format("f is the chance of joining the pivot{}.",
                    scheme.coupling == Coupling::sample ? ", and g is inside - outside" : "");
    if (accounts.kinds.size() > 1 && (scheme.joint || scheme.coupling == Coupling::sample)) {
        text +=
            " With the pivot w, u and v both join with the chance both_w, and the relaxation puts "
            "all three together with the chance y_uvw.";
    }
    if (example.witness != nullptr) {
        std::vector<std::string> values = variable_names(accounts, true);
        for (std::size_t index = 0; index < values.size(); ++index) {
            values[index] += " = " + example.witness->point[index].to_string();
        }
        text += fmt::format("\nThe values are at {}, where {} {}.", fmt::join(values, ", "),
                            findings.name(example.claim), example.fails ? "fails" : "is tight");
    }
    return text;
}

// One for each pattern: a failure if there is one, or else a tight point if there is one.
std::vector<Example> examples_of(const Findings& findings, std::size_t claim) {
    const auto interest = [](const Example& one) {
        return std::pair(one.fails, one.witness != nullptr);
    };
    const Claim& whole = findings.subject.claims[claim];
    std::vector<Example> examples;
    for (const std::size_t part : whole.kind == Kind::all ? whole.uses : Positions{claim}) {
        const std::vector<Obligation>& obligations = findings.subject.claims[part].obligations;
        const std::vector<Outcome>& outcomes = findings.certification.results[part].outcomes;
        for (std::size_t index = 0; index < obligations.size(); ++index) {
            const std::optional<Accounts>& accounts = obligations[index].accounts;
            if (obligations[index].purpose != Purpose::bound || !accounts) {
                continue;
            }
            Example own{part, &*accounts, nullptr, false};
            if (index < outcomes.size()) {
                const Outcome& outcome = outcomes[index];
                own.fails = outcome.verdict == Verdict::refuted;
                const bool tight = outcome.verdict == Verdict::proved && !outcome.tight.empty();
                own.witness = own.fails ? &outcome.witness : tight ? outcome.tight.data() : nullptr;
            }
            const auto same = std::ranges::find(
                examples, accounts->kinds, [](const Example& one) { return one.accounts->kinds; });
            if (same == examples.end()) {
                examples.push_back(own);
            } else if (interest(own) > interest(*same)) {
                *same = own;
            }
        }
    }
    // A pattern that mixes kinds shows more, and of those the later has more plus edges.
    std::ranges::stable_sort(examples, std::greater(), [&](const Example& one) {
        const EdgeKinds& kinds = one.accounts->kinds;
        return std::tuple(interest(one), kinds.size(), std::set(kinds.begin(), kinds.end()).size(),
                          kinds);
    });
    return examples;
}

}  // namespace

std::vector<WorkedTerm> worked_terms(const Case& subject, const Accounts& accounts,
                                     const Witness* witness) {
    assert(subject.parameters.empty());
    const TermWriter shown(subject.scheme, accounts, true);
    const TermWriter evaluated(subject.scheme, accounts, false);
    const Scope scope{subject.definitions.get(), variable_names(accounts, false), true};
    const auto value = [&](const Expr& expression) {
        return witness == nullptr ? "" : value_at(expression, witness->point);
    };
    const std::size_t edges = accounts.kinds.size();
    std::vector<WorkedTerm> terms;
    for (std::size_t edge = 0; edge < edges && shown.names_chances(); ++edge) {
        terms.push_back({fmt::format("p_{}", edge_ends.at(edge)), shown.join_in_full(edge),
                         value(parse_number(evaluated.join_in_full(edge), scope))});
    }
    for (std::size_t edge = 0; edge < edges; ++edge) {
        if (shown.names_both(edge)) {
            terms.push_back({fmt::format("both_{}", opposite_node.at(edge)),
                             shown.both_in_full(edge),
                             value(parse_number(evaluated.both_in_full(edge), scope))});
        }
    }
    for (const auto& [name, write, total] : {std::tuple("cost", &TermWriter::cost, accounts.cost),
                                             std::tuple("lp", &TermWriter::lp, accounts.lp)}) {
        std::vector<std::string> summands;
        for (std::size_t edge = 0; edge < edges && edges > 1; ++edge) {
            summands.push_back(
                fmt::format("{}_{}({})", name, opposite_node.at(edge), edge_ends.at(edge)));
            terms.push_back({summands.back(), (shown.*write)(edge),
                             value(parse_number((evaluated.*write)(edge), scope))});
        }
        terms.push_back(
            {fmt::format("{}({})", name, edges > 1 ? "uvw" : "uv"),
             edges > 1 ? fmt::format("{}", fmt::join(summands, " + ")) : (shown.*write)(0),
             value(total)});
    }
    if (witness == nullptr) {
        return terms;
    }
    const bool charged = !accounts.charge->folded;
    if (charged) {
        terms.push_back({"charge", "", value(accounts.charge)});
    }
    if (subject.scheme.has_budgets()) {
        terms.push_back({"budget", "", value(accounts.budget)});
    } else if (const auto lp = enclosure_at(accounts.lp, witness->point); lp && lp->low > 0) {
        const Expr paid = make(Operation::sum, {accounts.cost, accounts.charge});
        terms.push_back({"ratio", charged ? "(cost + charge)/lp" : "cost/lp",
                         value(make(Operation::divide, {paid, accounts.lp}))});
    }
    return terms;
}

std::vector<Worked> worked_triangles(const Findings& findings, std::size_t claim, bool all) {
    if (!findings.subject.parameters.empty()) {
        return {};
    }
    std::vector<Example> examples = examples_of(findings, claim);
    if (!all && !examples.empty() && examples[0].fails) {
        examples.resize(1);
    } else if (!all && examples.size() > most_worked) {
        examples.resize(examples[1].witness != nullptr ? most_worked : 1);
    }
    const Scheme& scheme = findings.subject.scheme;
    std::vector<Worked> worked;
    worked.reserve(examples.size());
    for (const Example& example : examples) {
        const EdgeKinds& kinds = example.accounts->kinds;
        worked.push_back(
            {fmt::format("Cost and lp of the {}{}", kinds.size() == 1 ? "pair uv" : "triangle uvw",
                         scheme.kinds.size() == 1 ? "" : ", of the pattern " + scheme.label(kinds)),
             about_example(findings, example),
             worked_terms(findings.subject, *example.accounts, example.witness)});
    }
    return worked;
}

}  // namespace pivotcert::report
