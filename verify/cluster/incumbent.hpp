// The best clustering of a graph's supernodes so far, which every search may improve.
#pragma once

#include "cluster/local_search.hpp"

namespace pivotcert::cluster {

class Incumbent {
public:
    // It starts with every supernode alone.
    explicit Incumbent(const Supernodes& graph)
        : graph_(&graph),
          clustering_(singletons(graph.count())),
          cost_(graph.inner_cost + graph.outer_plus) {}

    // Takes the regions of this clustering, which keeps the constraints, that are no worse.
    void combine(const Clustering& other) {
        clustering_ = best_of_both(*graph_, clustering_, other);
        cost_ = cluster::cost(*graph_, clustering_);
    }
    // The same for any clustering, after it has been mended and has descended.
    void offer(Clustering other, const Deadline& deadline) {
        combine(descended(*graph_, std::move(other), deadline));
    }

    [[nodiscard]] const Supernodes& graph() const { return *graph_; }
    [[nodiscard]] const Clustering& clustering() const { return clustering_; }
    [[nodiscard]] Weight cost() const { return cost_; }

private:
    const Supernodes* graph_;
    Clustering clustering_;
    Weight cost_;
};

}  // namespace pivotcert::cluster
