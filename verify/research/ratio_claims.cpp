#include "research/ratio_claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "research/case_editing.hpp"

namespace pivotcert::research {
namespace {

// A pattern's accounts and side conditions at the given lengths.
struct Terms {
    std::string cost;
    std::string lp;
    std::vector<std::string> metric;

    Terms(const Obligation& bound, const std::vector<std::string>& lengths) {
        std::vector<std::string> arguments;
        // Among the usual kinds of edge, minus is 0 and plus is 1.
        const Accounts accounts = bound.accounts.value_or(Accounts());
        for (const std::size_t kind : accounts.kinds) {
            arguments.push_back(std::to_string(kind));
        }
        arguments.insert(arguments.end(), lengths.begin(), lengths.end());
        const char* const shape = lengths.size() == 1 ? "pair" : "triangle";
        cost = fmt::format("{}_cost({})", shape, fmt::join(arguments, ", "));
        lp = fmt::format("{}_lp({})", shape, fmt::join(arguments, ", "));
        for (std::size_t edge = 0; edge < 3 && lengths.size() == 3; ++edge) {
            metric.push_back(fmt::format("{} <= {} + {}", lengths[edge], lengths[(edge + 1) % 3],
                                         lengths[(edge + 2) % 3]));
        }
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

bool has_plain_accounts(const Case& subject) {
    const Scheme& scheme = subject.scheme;
    return scheme.has_usual_instances() && subject.definitions->function("triangle_cost") &&
           std::ranges::all_of(scheme.kinds, [](const model::EdgeKind& kind) {
               return kind.written.at(model::Quantity::join).text == kind.name + "(x)";
           });
}

Node strict_claim(const Obligation& bound, const Rational& ratio) {
    std::vector<std::string> names;
    std::vector<Node> ranges;
    for (const auto& [name, range] : bound.variables) {
        names.push_back(name);
        ranges.push_back(Node::of_text(name, range.to_string()));
    }
    Terms terms(bound, names);
    terms.metric.push_back(terms.lp + " > 0");
    return claim_node(bound.label + " not attained", Kind::inequality,
                      {table_node("for", std::move(ranges)), list_node("given", terms.metric),
                       Node::of_text("show", fmt::format("{} < {}*{}", terms.cost,
                                                         ratio.to_string(), terms.lp))});
}

Node approach_claim(const Obligation& bound, const Point& limit, const Point& near,
                    const std::optional<Rational>& ratio) {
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
        lengths.push_back(fmt::format("({} + {}*t^2)", limit[edge].to_string(), slope.to_string()));
        const Range& range = bound.variables[edge].range;
        parts.push_back(fmt::format("{} {} {} {} {}", range.low->at.to_string(),
                                    range.low->open ? "<" : "<=", lengths.back(),
                                    range.high->open ? "<" : "<=", range.high->at.to_string()));
    }
    const Terms terms(bound, lengths);
    parts.insert(parts.end(), terms.metric.begin(), terms.metric.end());
    parts.push_back(terms.cost + " > 0");
    parts.push_back(
        ratio ? fmt::format("{} >= ({} - 1000*t)*{}", terms.cost, ratio->to_string(), terms.lp)
              : fmt::format("1000*t*{} >= {}", terms.cost, terms.lp));
    return claim_node(bound.label + (ratio ? " approached" : " unbounded"), Kind::inequality,
                      {table_node("for", {Node::of_text("t", "(0, 1/1000]")}),
                       Node::of_text("show", fmt::format("{}", fmt::join(parts, " and ")))});
}

}  // namespace pivotcert::research
