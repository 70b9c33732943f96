#include "research/ratio_claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "research/case_editing.hpp"

namespace pivotcert::research {
namespace {

// The name under which `with_accounts` defines one of a kind's formulas.
std::string formula_name(const Case& subject, const model::EdgeKind& kind,
                         model::Quantity quantity) {
    return unused_name(subject.document, model::name_of(quantity) + "_of_" + kind.tag);
}

// A pattern's accounts and side conditions, with the given text for each of its variables.
struct WrittenAccounts {
    std::string cost;
    std::string lp;
    std::vector<std::string> metric;

    WrittenAccounts(const Case& subject, const Obligation& bound,
                    const std::vector<std::string>& values) {
        using enum model::Quantity;
        const Accounts accounts = bound.accounts.value_or(Accounts());
        const std::size_t edges = accounts.kinds.size();
        const auto call = [&](model::Quantity quantity, std::size_t edge) {
            const auto weight = accounts.weights.at(edge);
            return fmt::format(
                "{}({}{})",
                formula_name(subject, subject.scheme.kinds[accounts.kinds[edge]], quantity),
                quantity == join ? values[edge] + ", " : "", weight ? values[*weight] : "0");
        };
        std::vector<std::string> costs;
        std::vector<std::string> lps;
        for (std::size_t edge = 0; edge < edges; ++edge) {
            // In a pair, the pivot is one of the ends.
            const std::string chances =
                edges == 1 ? "1, " + call(join, 0)
                           : call(join, (edge + 1) % 3) + ", " + call(join, (edge + 2) % 3);
            const std::string prices = call(cut, edge) + ", " + call(joined, edge);
            costs.push_back(fmt::format(
                "{}({}, {})", unused_name(subject.document, "cost_in_round"), prices, chances));
            lps.push_back(fmt::format("{}({}, {}, {})",
                                      unused_name(subject.document, "lp_in_round"), prices,
                                      values[edge], chances));
            if (edges == 3) {
                metric.push_back(fmt::format("{} <= {} + {}", values[edge], values[(edge + 1) % 3],
                                             values[(edge + 2) % 3]));
            }
        }
        cost = fmt::format("({})", fmt::join(costs, " + "));
        lp = fmt::format("({})", fmt::join(lps, " + "));
    }
};

}  // namespace

Case with_claims(Document document, std::vector<Node> claims) {
    document.root.set({Node::Shape::list, "claims", {}, std::move(claims)});
    return build_case(std::move(document));
}

Node bound_claim(const Scheme& scheme, const std::vector<EdgeKinds>& patterns,
                 const std::string& charge, const Rational& ratio) {
    const bool signed_edges = scheme.has_usual_instances();
    Node listed{Node::Shape::list, signed_edges ? "signs" : "kinds"};
    for (const EdgeKinds& pattern : patterns) {
        listed.children.push_back(signed_edges ? Node::of_text("signs", scheme.label(pattern))
                                               : kinds_node(scheme, pattern));
    }
    Node node = claim_node(patterns.size() == 1 ? scheme.label(patterns[0]) : "triangles",
                           Kind::triangle, {listed, Node::of_text("ratio", ratio.to_string())});
    if (!charge.empty()) {
        node.set(Node::of_text("charge", charge));
    }
    return node;
}

bool can_write_accounts(const Scheme& scheme) {
    return scheme.coupling == model::Coupling::independent ||
           scheme.coupling == model::Coupling::threshold;
}

Document with_accounts(const Case& subject) {
    using enum model::Quantity;
    Document document = subject.document;
    const auto define = [&](const std::string& signature, const std::string& body) {
        section(document, "functions").set(Node::of_text(signature, body));
    };
    for (const model::EdgeKind& kind : subject.scheme.kinds) {
        // For a kind without weights, w may be a constant of the case.
        const std::string weight = kind.weights ? "w" : unused_name(subject.document, "w");
        for (const model::Quantity quantity : {cut, joined, join}) {
            define(fmt::format("{}({}{})", formula_name(subject, kind, quantity),
                               quantity == join ? "x, " : "", weight),
                   kind.written.at(quantity).text);
        }
    }
    const char* const both =
        subject.scheme.coupling == model::Coupling::threshold ? "min(p, q)" : "p*q";
    define(unused_name(subject.document, "cost_in_round") + "(cut, joined, p, q)",
           fmt::format("cut*edge_cost(1, p, q, {0}) + joined*edge_cost(0, p, q, {0})", both));
    define(unused_name(subject.document, "lp_in_round") + "(cut, joined, x, p, q)",
           fmt::format("cut*edge_lp(1, x, p, q, {0}) + joined*edge_lp(0, x, p, q, {0})", both));
    return document;
}

Node strict_claim(const Case& subject, const Obligation& bound, const Rational& ratio) {
    std::vector<std::string> names;
    std::vector<Node> ranges;
    for (const auto& [name, range] : bound.variables) {
        names.push_back(unused_name(subject.document, name));
        ranges.push_back(Node::of_text(names.back(), range.to_string()));
    }
    WrittenAccounts terms(subject, bound, names);
    terms.metric.push_back(terms.lp + " > 0");
    return claim_node(bound.label + " not attained", Kind::inequality,
                      {table_node("for", std::move(ranges)), list_node("given", terms.metric),
                       Node::of_text("show", fmt::format("{} < {}*{}", terms.cost,
                                                         ratio.to_string(), terms.lp))});
}

Node approach_claim(const Case& subject, const Obligation& bound, const Point& limit,
                    const Point& near, const std::optional<Rational>& ratio) {
    const std::string t = unused_name(subject.document, "t");
    Rational distance;
    for (std::size_t edge = 0; edge < limit.size(); ++edge) {
        distance = std::max(distance, abs(near[edge] - limit[edge]));
    }
    std::vector<std::string> lengths;
    std::vector<std::string> parts;
    for (std::size_t edge = 0; edge < limit.size(); ++edge) {
        const Rational slope =
            simplest_near((near[edge] - limit[edge]) / distance, Rational(1, 10'000));
        // The square keeps a square root of the length rational in t.
        lengths.push_back(
            fmt::format("({} + {}*{}^2)", limit[edge].to_string(), slope.to_string(), t));
        const Range& range = bound.variables[edge].range;
        parts.push_back(fmt::format("{} {} {} {} {}", range.low->at.to_string(),
                                    range.low->open ? "<" : "<=", lengths.back(),
                                    range.high->open ? "<" : "<=", range.high->at.to_string()));
    }
    for (const Rational& weight : std::span(near).subspan(limit.size())) {
        lengths.push_back(weight.to_string());
    }
    const WrittenAccounts terms(subject, bound, lengths);
    parts.insert(parts.end(), terms.metric.begin(), terms.metric.end());
    parts.push_back(terms.cost + " > 0");
    parts.push_back(
        ratio ? fmt::format("{} >= ({} - 1000*{})*{}", terms.cost, ratio->to_string(), t, terms.lp)
              : fmt::format("1000*{}*{} >= {}", t, terms.cost, terms.lp));
    return claim_node(bound.label + (ratio ? " approached" : " unbounded"), Kind::inequality,
                      {table_node("for", {Node::of_text(t, "(0, 1/1000]")}),
                       Node::of_text("show", fmt::format("{}", fmt::join(parts, " and ")))});
}

}  // namespace pivotcert::research
