#include "research/ratio_claims.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace pivotcert::research {
namespace {

Node table(std::string key, std::vector<Node> children) {
    return {Node::Shape::table, std::move(key), {}, std::move(children)};
}

Node list(const std::string& key, const std::vector<std::string>& texts) {
    Node node{Node::Shape::list, key};
    for (const std::string& text : texts) {
        node.children.push_back(Node::of_text(key, text));
    }
    return node;
}

Node claim(const std::string& id, const char* kind, std::vector<Node> fields) {
    fields.insert(fields.begin(), {Node::of_text("id", id), Node::of_text("kind", kind)});
    return table("claims", std::move(fields));
}

// A pattern's accounts and side conditions at the given lengths. A bound's label is its signs.
struct Terms {
    std::string cost;
    std::string lp;
    std::vector<std::string> metric;

    Terms(const Obligation& bound, const std::vector<std::string>& lengths) {
        std::vector<std::string> arguments;
        for (const char sign : bound.label) {
            arguments.emplace_back(sign == '+' ? "1" : "0");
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

Case with_claims(const Case& subject, std::vector<Node> claims) {
    Document document = subject.document;
    document.root.set({Node::Shape::list, "claims", {}, std::move(claims)});
    return build_case(std::move(document));
}

Node bound_claim(const std::string& signs, const std::string& charge, const Rational& ratio) {
    Node node = claim(signs, "triangle",
                      {list("signs", {signs}), Node::of_text("ratio", ratio.to_string())});
    if (!charge.empty()) {
        node.set(Node::of_text("charge", charge));
    }
    return node;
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
    return claim(bound.label + " not attained", "inequality",
                 {table("for", std::move(ranges)), list("given", terms.metric),
                  Node::of_text(
                      "show", fmt::format("{} < {}*{}", terms.cost, ratio.to_string(), terms.lp))});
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
    return claim(bound.label + (ratio ? " approached" : " unbounded"), "inequality",
                 {table("for", {Node::of_text("t", "(0, 1/1000]")}),
                  Node::of_text("show", fmt::format("{}", fmt::join(parts, " and ")))});
}

}  // namespace pivotcert::research
