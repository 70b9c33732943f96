#include "model/triangle.hpp"

#include "language/approximate.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert::triangle {

EdgeValues<double> approximate_edge(const EdgeFormulas& kind, double length, double weight) {
    using enum model::Quantity;
    const std::array point{length, weight};
    const auto value = [&](model::Quantity wanted) { return approximate(*kind.of(wanted), point); };
    return {length, value(cut), value(joined), value(join), value(gain)};
}

std::optional<EdgeValues<Rational>> exact_edge(const EdgeFormulas& kind, const Rational& length,
                                               const Rational& weight) {
    using enum model::Quantity;
    constexpr unsigned bits = 256;
    bool all_exact = true;
    const auto value = [&](model::Quantity wanted) {
        const std::optional<Enclosure> found =
            evaluate_at(*kind.of(wanted), {length, weight}, bits).value;
        all_exact = all_exact && found && found->exact();
        return found ? found->low : Rational();
    };
    const EdgeValues<Rational> edge{length, value(cut), value(joined), value(join), value(gain)};
    return all_exact ? std::optional(edge) : std::nullopt;
}

}  // namespace pivotcert::triangle
