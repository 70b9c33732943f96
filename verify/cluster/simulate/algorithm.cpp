#include "cluster/simulate/algorithm.hpp"

#include <cassert>

namespace pivotcert::cluster {

Algorithm::Algorithm(const Case& source, const Specimen& specimen, const Tableau* tableau,
                     Fault fault)
    : tableau_(tableau),
      fault_(fault),
      unplaced_(specimen.count()),
      tickets_(fault == Fault::pivot_by_supernode ? singletons(specimen.count())
                                                  : specimen.graph.of) {
    if (source.scheme.is_plain()) {
        Rounding rounding = rounding_of(source);
        if (fault == Fault::swapped_functions) {
            std::swap(rounding.plus, rounding.minus);
        }
        plain_.emplace(candidates_of(specimen.graph, specimen.point, rounding), tickets_);
    }
    assert(plain_ || tableau_ != nullptr);
}

std::vector<Node> Algorithm::pivot_round(const Clustering& labels, Random& random) const {
    Node pivot = 0;
    do {
        pivot = tickets_[random.below(tickets_.size())];
    } while (labels[pivot] != unplaced_);

    const std::vector<Node>* sample = nullptr;
    double threshold = 0;
    const auto draw_for_all = [&] {
        if (tableau_->coupling == model::Coupling::sample) {
            const std::vector<std::size_t>& proposals = tableau_->solution().sets_through(pivot);
            sample = &tableau_->solution().sets()[proposals[random.below(proposals.size())]];
        }
        threshold = random.fraction();
    };
    draw_for_all();
    std::vector<Node> cluster{pivot};
    for (Node other = 0; other < unplaced_; ++other) {
        if (other == pivot || labels[other] != unplaced_) {
            continue;
        }
        if (fault_ == Fault::ignored_coupling) {
            draw_for_all();
        }
        const Bundle& bundle = tableau_->between[pivot][other];
        const bool sampled = sample != nullptr && std::ranges::binary_search(*sample, other);
        const double drawn =
            tableau_->coupling == model::Coupling::threshold ? threshold : random.fraction();
        const bool joins = drawn < (sampled ? bundle.inside : bundle.outside);
        if (joins != (fault_ == Fault::swapped_functions)) {
            cluster.push_back(other);
        }
    }
    return cluster;
}

std::vector<Node> Algorithm::first_cluster(Random& random) const {
    return plain_ ? plain_->first_cluster(random)
                  : pivot_round(Clustering(unplaced_, unplaced_), random);
}

Algorithm::Run Algorithm::run(Random& random) const {
    if (plain_) {
        return {plain_->run(random)};
    }
    Run result{Clustering(unplaced_, unplaced_),
               fault_ != Fault::ignored_mix && random.chance(tableau_->chance_of_sets)};
    Clustering& labels = result.clustering;
    Node placed = 0;
    const auto place = [&](const std::vector<Node>& cluster) {
        const Node label = placed;
        for (const Node member : cluster) {
            if (labels[member] == unplaced_) {
                labels[member] = label;
                ++placed;
            }
        }
    };
    while (placed < unplaced_) {
        if (result.by_sets) {
            const std::vector<std::vector<Node>>& sets = tableau_->solution().sets();
            place(sets[random.below(sets.size())]);
        } else {
            place(pivot_round(labels, random));
        }
    }
    return result;
}

}  // namespace pivotcert::cluster
