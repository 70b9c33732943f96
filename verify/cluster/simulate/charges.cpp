#include "cluster/simulate/charges.hpp"

#include "model/formula.hpp"

namespace pivotcert::cluster {
namespace {

// The charges of the triangles and pairs that meet exactly one, two or three given supernodes.
std::map<Subset, Rational> charges_by_support(const Formula& triangle, const Formula& pair,
                                              const Specimen& specimen) {
    const std::vector<std::int64_t>& sizes = specimen.graph.sizes;
    const auto pairs_in = [&](Node node) { return Rational(sizes[node] * (sizes[node] - 1), 2); };
    std::map<Subset, Rational> charges;
    for (Node u = 0; u < sizes.size(); ++u) {
        charges[1U << u] = pairs_in(u) * (pair.at({Rational(0)}).high +
                                          triangle.at({0, 0, 0, 1}).high * (sizes[u] - 2) / 3);
        for (Node v = 0; v < u; ++v) {
            const Rational a = specimen.point.length(u, v);
            charges[1U << u | 1U << v] = specimen.pairs(u, v) * pair.at({a}).high +
                                         (pairs_in(u) * sizes[v] + pairs_in(v) * sizes[u]) *
                                             triangle.at({a, a, 0, 1 - a}).high;
            for (Node w = 0; w < v; ++w) {
                const Rational z = specimen.together(u, v, w);
                charges[1U << u | 1U << v | 1U << w] =
                    triangle.at({a, specimen.point.length(u, w), specimen.point.length(v, w), z})
                        .high *
                    specimen.pairs(u, v) * sizes[w];
            }
        }
    }
    return charges;
}

// `chosen` is the centre and then the clique, a supernode for each node.
std::size_t grown_clique(const Specimen& specimen, const Range& spokes, const Range& rim,
                         std::size_t enough, std::vector<Node>& chosen) {
    std::size_t largest = chosen.size() - 1;
    for (Node next = largest == 0 ? 0 : chosen.back();
         next < specimen.graph.count() && largest < enough; ++next) {
        if (std::ranges::count(chosen, next) < specimen.graph.sizes[next] &&
            spokes.contains(specimen.point.length(chosen[0], next)) &&
            std::all_of(chosen.begin() + 1, chosen.end(), [&](Node other) {
                return rim.contains(specimen.point.length(other, next));
            })) {
            chosen.push_back(next);
            largest = std::max(largest, grown_clique(specimen, spokes, rim, enough, chosen));
            chosen.pop_back();
        }
    }
    return largest;
}

}  // namespace

Rational least_sum(std::map<Subset, Rational> charges, Node count) {
    std::erase_if(charges, [](const auto& entry) { return entry.second.is_zero(); });
    std::optional<Rational> least;
    for (Subset set = 1; set < Subset{1} << count; ++set) {
        std::optional<Rational> sum;
        for (const auto& [support, amount] : charges) {
            if ((support & set) == support) {
                sum = sum.value_or(0) + amount;
            }
        }
        if (sum && (!least || *sum < *least)) {
            least = sum;
        }
    }
    return least.value_or(0);
}

Rational least_charge_sum(const Case& source, const std::string& charge, const Specimen& specimen) {
    return least_sum(charges_by_support(Formula::triangle_charge(source, charge),
                                        Formula::pair_charge(source, charge), specimen),
                     specimen.count());
}

std::size_t largest_clique(const Specimen& specimen, const Range& spokes, const Range& rim,
                           std::size_t enough) {
    std::size_t largest = 0;
    for (Node centre = 0; centre < specimen.graph.count(); ++centre) {
        std::vector<Node> chosen{centre};
        largest = std::max(largest, grown_clique(specimen, spokes, rim, enough, chosen));
    }
    return largest;
}

}  // namespace pivotcert::cluster
