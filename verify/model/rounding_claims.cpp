// The claims about a scheme's rounding: `triangle`, `constraints` and `supernodes`.
#include <fmt/format.h>

#include <algorithm>

#include "base/messages.hpp"
#include "model/reader.hpp"

namespace pivotcert {
namespace {

int as_number(EdgeSign sign) { return sign == EdgeSign::plus ? 1 : 0; }

std::vector<Pattern> read_patterns(const Reader& reader) {
    std::vector<Node> texts = reader.list("signs");
    if (const Node* const signs = reader.table.find("signs"); signs == nullptr) {
        for (const std::string& text : all_patterns()) {
            texts.push_back(Node::of_text("signs", text));
        }
    } else if (texts.empty()) {
        reader.document.fail(*signs, "'signs' must not be empty");
    }
    std::vector<Pattern> patterns;
    for (const Node& node : texts) {
        Pattern pattern;
        for (const char letter : reader.document.text(node)) {
            pattern.push_back(letter == '+' ? EdgeSign::plus : EdgeSign::minus);
        }
        if (to_string(pattern) != node.text || (pattern.size() != 1 && pattern.size() != 3)) {
            reader.document.fail(
                node,
                in_quotes(node.text) + " is not a pattern: write three signs, or one for a pair");
        }
        if (std::ranges::count(patterns, pattern) > 0) {
            reader.document.fail(node, "the pattern " + in_quotes(node.text) + " is repeated");
        }
        patterns.push_back(pattern);
    }
    return patterns;
}

std::string ratio_text(const Document& document, const Node& ratio) {
    const Node* const constants = document.root.find("constants");
    const Node* const constant =
        constants == nullptr ? nullptr : constants->find(one_line(ratio.text));
    return one_line(constant == nullptr ? ratio.text : constant->text);
}

std::vector<Variable> lengths_of(const Scheme& scheme, const Pattern& pattern) {
    std::vector<Variable> variables;
    for (char name = 'a'; const EdgeSign sign : pattern) {
        variables.push_back({std::string(1, name++),
                             sign == EdgeSign::plus ? scheme.plus_lengths : scheme.minus_lengths});
    }
    return variables;
}

Obligation triangle_bound(const Reader& reader, const Pattern& pattern, bool charged, bool with_z) {
    std::vector<Variable> variables = lengths_of(reader.context.scheme, pattern);
    if (with_z) {
        variables.push_back({"z", Range::closed(0, 1)});
    }
    const char* const z = with_z ? "z" : "0";
    const std::string arguments = fmt::format(
        "{0}, {1}, {2}, a, b, c, {3}, join_chance({0}, a), join_chance({1}, b), join_chance({2}, "
        "c)",
        as_number(pattern[0]), as_number(pattern[1]), as_number(pattern[2]), z);
    const std::string charge = charged ? fmt::format("_T(a, b, c, {})", z) : "0";
    Obligation obligation =
        reader.obligation(to_string(pattern), variables, with_z ? Domain::triple : Domain::metric,
                          fmt::format("_slack(_K, {}) >= {}", arguments, charge));
    obligation.accounts = {pattern, reader.model_number("_cost(" + arguments + ")", variables),
                           reader.model_number("_lp(" + arguments + ")", variables),
                           reader.model_number(charge, variables)};
    reader.add_given(obligation);
    return obligation;
}

Obligation pair_bound(const Reader& reader, const Pattern& pattern, const std::string& label,
                      const std::string& charge) {
    const std::vector<Variable> variables = lengths_of(reader.context.scheme, pattern);
    const std::string cost = fmt::format("pair_cost({}, a)", as_number(pattern[0]));
    const std::string lp = fmt::format("pair_lp({}, a)", as_number(pattern[0]));
    Obligation obligation = reader.obligation(to_string(pattern) + label, variables, Domain::box,
                                              fmt::format("_K*{} - {} >= {}", lp, cost, charge));
    obligation.accounts = {pattern, reader.model_number(cost, variables),
                           reader.model_number(lp, variables),
                           reader.model_number(charge, variables)};
    reader.add_given(obligation);
    return obligation;
}

std::string restricted_lengths(const Scheme& scheme) {
    std::string text;
    for (const auto& [sign, lengths] :
         {std::pair("plus", scheme.plus_lengths), std::pair("minus", scheme.minus_lengths)}) {
        if (lengths != Range::closed(0, 1)) {
            text += fmt::format(" {} {} lengths in {}", text.empty() ? "with" : "and", sign,
                                lengths.to_string());
        }
    }
    return text;
}

std::string bound_statement(const Reader& reader, const Claim& claim, const Bound& bound) {
    const bool bracket = bound.ratio_text.find_first_of("+-") != std::string::npos;
    std::string text =
        fmt::format("cost{}{} <= {}{}{}*lp on", claim.charge.empty() ? "" : " + ", claim.charge,
                    bracket ? "(" : "", bound.ratio_text, bracket ? ")" : "");
    const std::string conditions = restricted_lengths(reader.context.scheme) + reader.given_text();
    if (reader.table.find("signs") == nullptr) {
        return text + " all triangles and pairs" + conditions;
    }
    for (const Pattern& pattern : bound.patterns) {
        text += (&pattern == &bound.patterns.front() ? " " : ", ") + to_string(pattern);
    }
    return text + conditions;
}

std::string average_of_pure_patterns(const std::string& account) {
    std::vector<std::string> terms;
    for (unsigned pattern = 0; pattern < 8; ++pattern) {
        const unsigned i = pattern >> 2U;
        const unsigned j = (pattern >> 1U) & 1U;
        const unsigned k = pattern & 1U;
        terms.push_back(fmt::format("{0}*{1}*{2}*{3}({4}, {5}, {6}, a, b, c, z, p{4}, q{5}, w{6})",
                                    i == 1 ? "r" : "(1 - r)", j == 1 ? "s" : "(1 - s)",
                                    k == 1 ? "t" : "(1 - t)", account, i, j, k));
    }
    return fmt::format("{}", fmt::join(terms, " + "));
}

}  // namespace

void read_triangle(Reader& reader, Claim& claim) {
    const Node& ratio = reader.required("ratio");
    const Bound bound{reader.number(ratio), ratio_text(reader.document, ratio),
                      read_patterns(reader), !reader.list("given").empty()};
    reader.bind("_K", bound.ratio);
    const Node* const charge = reader.table.find("charge");
    const bool charged = charge != nullptr;
    const bool with_z =
        (charged && bind_charge(reader, *charge, claim).reads_z) || reader.context.scheme.reads_z ||
        std::ranges::any_of(reader.list("given"),
                            [](const Node& given) { return mentions(given.text, "z"); });
    for (const Pattern& pattern : bound.patterns) {
        if (pattern.size() == 3) {
            claim.obligations.push_back(triangle_bound(reader, pattern, charged, with_z));
            continue;
        }
        claim.obligations.push_back(pair_bound(reader, pattern, "", charged ? "_P(a)" : "0"));
        if (charged) {
            claim.obligations.push_back(
                pair_bound(reader, pattern, ", two nodes in one supernode", "_T(a, a, 0, 1 - a)"));
        }
    }
    claim.relaxation.rounds = with_z || charged ? triple_rounds : 0;
    claim.statement = bound_statement(reader, claim, bound);
    claim.bound = bound;
}

void read_constraints(Reader& reader, Claim& claim) {
    const std::string joins = "plus(a) + minus(a) > 0";
    claim.obligations = {
        reader.obligation("a node and its pivot", unit_variables({"a"}), Domain::box, "a < 1",
                          {joins}),
        reader.obligation("two nodes at one pivot", unit_variables({"a", "b", "c"}), Domain::metric,
                          "c < 1", {joins, "plus(b) + minus(b) > 0"})};
    claim.statement = "nodes that can share a cluster are closer than 1";
}

void read_supernodes(Reader& reader, Claim& claim) {
    claim.obligations.push_back(
        reader.obligation("cost of two supernodes", unit_variables({"s", "x"}), Domain::box,
                          "_pair_cost(s, s*plus(x) + (1 - s)*minus(x))"
                          " <= s*pair_cost(1, x) + (1 - s)*pair_cost(0, x)"));
    for (const std::string account : {"_cost", "_lp"}) {
        claim.obligations.push_back(reader.obligation(
            account.substr(1) + " of three supernodes",
            unit_variables({"a", "b", "c", "z", "r", "s", "t", "p0", "p1", "q0", "q1", "w0", "w1"}),
            Domain::triple,
            account +
                "(r, s, t, a, b, c, z, r*p1 + (1 - r)*p0, s*q1 + (1 - s)*q0, t*w1 + (1 - t)*w0) "
                "= " +
                average_of_pure_patterns(account)));
    }
    claim.statement = "mixed signs between supernodes reduce to pure ones";
}

}  // namespace pivotcert
