#include "cluster/simulate/comparison.hpp"

namespace pivotcert::cluster {

std::uint64_t SimulationOptions::runs_for(std::uint64_t size) const {
    constexpr std::uint64_t work = 100'000'000;
    return runs.value_or(std::clamp<std::uint64_t>(work / (1 + size), 100, 100'000));
}

Figure exactly(const Rational& value) { return {value.to_double(), value}; }

Figure figure_of(const Enclosure& value) {
    return value.exact() ? exactly(value.low) : Figure{value.middle().to_double()};
}

Figure mean_of(const Sample& sample, double scale) {
    return {scale * sample.mean(), std::nullopt, scale * sample.margin()};
}

bool Comparison::agrees() const {
    const double room = observed.margin + 1e-9 * std::max(1.0, std::abs(predicted.value));
    const bool exact = observed.exact && predicted.exact;
    const bool above =
        exact ? observed.exact > predicted.exact : observed.value > predicted.value + room;
    const bool below =
        exact ? observed.exact < predicted.exact : observed.value < predicted.value - room;
    return (!above || relation == Relation::at_least) && (!below || relation == Relation::at_most);
}

void Simulation::cite(const Guarantee& guarantee) {
    if (std::ranges::count(guarantees, guarantee.id, &Guarantee::id) == 0) {
        guarantees.push_back(guarantee);
    }
}

std::size_t Simulation::disagreements() const {
    return std::ranges::count(comparisons, false, &Comparison::agrees);
}

}  // namespace pivotcert::cluster
