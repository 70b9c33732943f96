#include "research/design/blueprint_writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "language/point_evaluation.hpp"
#include "research/case_editing.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {
namespace {

std::string six_decimals(double value) {
    return decimal_text(Rational(std::llround(value * 1e6), 1'000'000));
}

// All that the inequality of the mix leaves to pivoting.
std::string budget_text(const model::EdgeKind& kind, const std::string& ratio,
                        const std::string& share) {
    std::vector<std::string> terms;
    for (const model::Quantity cost : {model::Quantity::cut, model::Quantity::joined}) {
        const bool cut = cost == model::Quantity::cut;
        if (const std::string& price = kind.written.at(cost).text; price != "0") {
            terms.push_back(fmt::format("{}{}*({} - {}{}/(1 + x))",
                                        price == "1" ? "" : "(" + price + ")*",
                                        cut ? "x" : "(1 - x)", ratio, cut ? "2*" : "", share));
        }
    }
    if (terms.size() < 2) {
        return terms.empty() ? "0" : fmt::format("{}/(1 - {})", terms[0], share);
    }
    return fmt::format("({} + {})/(1 - {})", terms[0], terms[1], share);
}

}  // namespace

// The pieces of a kept rounding may end at its constants, and then move with them.
std::string BlueprintWriter::length_text(const Rational& length) const {
    for (const Node& constant :
         document_.entries(document_.root, "constants", Node::Shape::table)) {
        if (blueprint_.keeps_rounding() && !length.is_integer() && constant.key != "x" &&
            rational_value(parse_number(constant.key, {context_.definitions.get()})) == length) {
            return constant.key;
        }
    }
    return blueprint_.keeps_rounding() ? decimal_text(length) : length.to_string();
}

// How far along the range x lies.
std::string BlueprintWriter::share_text(const Range& range) const {
    const std::string low = length_text(range.at(0));
    const std::string high = length_text(range.at(1));
    if (!blueprint_.keeps_rounding()) {
        const Rational scale = 1 / range.width();
        return (scale == 1 ? "x" : scale.to_string() + "*x") +
               (low == "0" ? "" : " - " + (scale * range.at(0)).to_string());
    }
    return low != "0"                            ? fmt::format("(x - {0})/({1} - {0})", low, high)
           : high == "1"                         ? "x"
           : high.find('/') == std::string::npos ? "x/" + high
                                                 : "x/(" + high + ")";
}

// The polynomial of t in [0, 1] with the Bernstein coefficients k0, k1, ...
std::string BlueprintWriter::arc_function(std::size_t degree) {
    if (const auto known = arcs_.find(degree); known != arcs_.end()) {
        return known->second;
    }
    const auto power = [](const std::string& base, std::size_t exponent) {
        return exponent == 0   ? ""
               : exponent == 1 ? "*" + base
                               : fmt::format("*{}^{}", base, exponent);
    };
    std::vector<std::string> parameters;
    std::vector<std::string> terms;
    for (std::size_t k = 0, binomial = 1; k <= degree; ++k) {
        parameters.push_back(fmt::format("k{}", k));
        terms.push_back((binomial == 1 ? "" : fmt::format("{}*", binomial)) + parameters.back() +
                        power("t", k) + power("(1 - t)", degree - k));
        binomial = binomial * (degree - k) / (k + 1);
    }
    const std::string name =
        unused_name(document_, degree == 1 ? "line" : fmt::format("arc{}", degree));
    std::vector<Node>& functions = section(document_, "functions").children;
    functions.insert(functions.begin(),
                     Node::of_text(fmt::format("{}(t, {})", name, fmt::join(parameters, ", ")),
                                   fmt::format("{}", fmt::join(terms, " + "))));
    return arcs_[degree] = name;
}

std::string BlueprintWriter::formula(const Range& range, const std::vector<double>& coefficients) {
    std::vector<std::string> values(coefficients.size());
    std::ranges::transform(coefficients, values.begin(), six_decimals);
    if (std::ranges::count(values, values[0]) == std::ssize(values)) {
        return values[0];
    }
    return fmt::format("{}({}, {})", arc_function(values.size() - 1), share_text(range),
                       fmt::join(values, ", "));
}

// A list of pieces, or one formula if that is all. Neighbours with one value are joined.
Node BlueprintWriter::function(const std::string& name, std::size_t kind,
                               const Coefficients& coefficients) {
    std::vector<std::pair<Range, std::string>> parts;
    for (const Piece& piece : blueprint_.kinds[kind]) {
        const std::string value = formula(piece.range, coefficients(piece));
        if (!parts.empty() && parts.back().second == value) {
            parts.back().first.high = piece.range.high;
        } else {
            parts.emplace_back(piece.range, value);
        }
    }
    if (parts.size() == 1) {
        return Node::of_text(name, parts[0].second);
    }
    Node list{Node::Shape::list, name};
    for (const auto& [range, value] : parts) {
        const End low = range.low.value_or(End());
        const End high = range.high.value_or(End());
        const std::string on = fmt::format("{}{}, {}{}", low.open ? '(' : '[', length_text(low.at),
                                           length_text(high.at), high.open ? ')' : ']');
        list.children.push_back(
            table_node(name, {Node::of_text("on", on), Node::of_text("value", value)}));
    }
    return list;
}

// Defines the function unless it is one formula, and gives it as an expression in x.
std::string BlueprintWriter::call_of(const std::string& name, std::size_t kind,
                                     const Coefficients& coefficients) {
    Node written = function(unused_name(document_, name), kind, coefficients);
    return written.shape == Node::Shape::text
               ? written.text
               : section(document_, "functions").set(std::move(written)).key + "(x)";
}

std::string BlueprintWriter::chance(const std::string& key, std::size_t kind, std::size_t side) {
    const auto call = [&](const std::string& suffix, std::size_t line) {
        return call_of(
            key + "_" + context_.scheme.kinds[kind].tag + suffix, kind, [&](const Piece& piece) {
                return std::vector{piece.chances[line][0].value, piece.chances[line][1].value};
            });
    };
    if (blueprint_.kinds[kind].front().chances.size() == blueprint_.sides()) {
        return call("", side);
    }
    const Range weights = context_.scheme.edges[kind].weights.value_or(Range::closed(0, 1));
    const std::string light = call("_light", side);
    const std::string heavy = call("_heavy", blueprint_.sides() + side);
    std::string share = weights.at(0) == 0 ? "w" : "(w - " + weights.at(0).to_string() + ")";
    share += weights.width() == 1 ? "" : "*" + (1 / weights.width()).to_string();
    return fmt::format("{}({}, {}, {})", arc_function(1), share, light, heavy);
}

void BlueprintWriter::write_rounding(const std::string& ratio) {
    const Scheme& scheme = context_.scheme;
    const bool mixes = six_decimals(blueprint_.sets.value) != "0";
    const std::string share = unused_name(document_, "share");
    if (mixes) {
        section(document_, "constants")
            .set(Node::of_text(share, six_decimals(blueprint_.sets.value)));
        section(document_, "mix").set(Node::of_text("sets", share));
    }
    for (std::size_t kind = scheme.kinds.size(); kind-- > 0;) {
        const std::string& name = scheme.kinds[kind].name;
        if (scheme.has_usual_instances() && !blueprint_.sampled && !mixes) {
            Node written = function(name, kind, [](const Piece& piece) {
                return std::vector{piece.chances[0][0].value, piece.chances[0][1].value};
            });
            section(document_, "functions").set(std::move(written));
            continue;
        }
        for (std::size_t side = 0; side < blueprint_.sides(); ++side) {
            const std::string key = !blueprint_.sampled ? "join" : side == 0 ? "inside" : "outside";
            Node written = Node::of_text(key, chance(key, kind, side));
            edge_table(document_, name).set(std::move(written));
        }
        if (mixes) {
            edge_table(document_, name)
                .set(Node::of_text("budget", budget_text(scheme.kinds[kind], ratio, share)));
        }
    }
}

std::vector<Node> BlueprintWriter::write_factors() {
    std::vector<Node> lists{{Node::Shape::list, "covariances"}, {Node::Shape::list, "squares"}};
    for (std::size_t factor = 0; factor < blueprint_.factors.size(); ++factor) {
        const bool square = blueprint_.factors[factor] == FactorType::square;
        Node& list = lists[square ? 1 : 0];
        Node by_kind = table_node(list.key, {});
        for (std::size_t kind = 0; kind < blueprint_.kinds.size(); ++kind) {
            const model::EdgeKind& own = context_.scheme.kinds[kind];
            const std::string call = call_of(
                fmt::format("{}{}_{}", square ? 'v' : 'u', list.children.size() + 1, own.tag), kind,
                [&](const Piece& piece) { return piece.factors[factor]; });
            // A kind that is left out has the factor 0, and its triangles may need no z.
            if (call != "0" || (by_kind.children.empty() && kind + 1 == blueprint_.kinds.size())) {
                by_kind.set(Node::of_text(own.name, call));
            }
        }
        list.children.push_back(std::move(by_kind));
    }
    std::erase_if(lists, [](const Node& list) { return list.children.empty(); });
    return lists;
}

}  // namespace pivotcert::research
