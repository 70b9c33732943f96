#include "model/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/messages.hpp"
#include "language/approximate.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert {
namespace {

const Charge& charge_named(const Case& context, const std::string& name) {
    const auto found = context.charges.find(name);
    if (found == context.charges.end() || !found->second.triangle) {
        throw InputError(context.document.file, 0,
                         "there is no charge " + in_quotes(name) + " with a formula for triangles");
    }
    return found->second;
}

}  // namespace

Formula::Formula(const Case& context, std::string text, std::vector<std::string> variables)
    : text_(std::move(text)), expression_(context.document.at(context.document.root, [&] {
          return parse_number(text_, {context.definitions.get(), std::move(variables)});
      })) {}

Formula Formula::of_edge(const Case& context, const model::EdgeKind& kind,
                         model::Quantity quantity) {
    return {model::name_of(quantity) + " of " + kind.name,
            parse_number(kind.at(quantity), {context.definitions.get(), {"x", "w"}, true})};
}

Formula Formula::triangle_charge(const Case& context, const std::string& charge) {
    return {charge, charge_named(context, charge).triangle->pieces.front().value};
}

Formula Formula::pair_charge(const Case& context, const std::string& charge) {
    return {charge, charge_named(context, charge).pair->pieces.front().value};
}

Enclosure Formula::at(const Point& point) const {
    PointResult result;
    for (const unsigned bits : {128U, 4096U}) {
        result = evaluate_at(*expression_, point, bits);
        if (result.value) {
            return *result.value;
        }
    }
    std::vector<std::string> coordinates;
    for (const Rational& coordinate : point) {
        coordinates.push_back(coordinate.to_string());
    }
    throw InputError(
        fmt::format("{} has no value at ({}): {}", in_quotes(text_), fmt::join(coordinates, ", "),
                    result.undefined != nullptr ? result.undefined : "too close to call"));
}

double Formula::approximate(std::span<const double> point) const {
    return pivotcert::approximate(*expression_, point);
}

}  // namespace pivotcert
