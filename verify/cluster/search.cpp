#include "cluster/search.hpp"

#include <atomic>
#include <numeric>
#include <stdexcept>

#include "cluster/lp/metric.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::cluster {
namespace {

// Without this, a run that is out of time from the start would leave every node alone.
constexpr double first_answer_seconds = 0.5;
// Half of a first pass is worth far less than all of it, so it may end a little late.
constexpr double first_answer_overrun_seconds = 0.7;
// Parts up to this size are mostly settled by a few short rounds and a small LP.
constexpr std::uint64_t small_part_steps = 2'000;
constexpr int short_rounds = 3;
constexpr double first_turn_sweeps = 5'000;
// What the LPs and the branching of all parts may spend in one turn: a few seconds.
constexpr double branching_turn_steps = 1.3e9;

// Renames the supernodes of a part's proof, and notes the means that it uses.
void restate(Proof& proof, const std::function<Node(Node)>& node_of, BoundSource& source) {
    for (auto& step : proof) {
        if (auto* pair = std::get_if<Pair>(&step)) {
            *pair = {node_of(pair->low), node_of(pair->high)};
            source = BoundSource::branching;
            continue;
        }
        auto& packing = std::get<Packing>(step);
        std::ranges::transform(packing.nodes, packing.nodes.begin(), node_of);
        if (std::ranges::count(packing.items, Shape::cycle, &Packing::Item::shape) > 0) {
            source = std::max(source, BoundSource::cycles);
        }
    }
}

}  // namespace

Search::Search(Supernodes graph, const SearchOptions& options, Deadline deadline)
    : parts_(parts_of(std::move(graph))), options_(options), deadline_(std::move(deadline)) {
    brackets_.reserve(parts_.list.size());
    for (const Part& part : parts_.list) {
        brackets_.emplace_back(part.graph, options.seed + brackets_.size(), options.restarts);
    }
    const Deadline late = extended(deadline_, first_answer_overrun_seconds);
    // On one thread, the bound must get its turn.
    const Deadline moves_end = with_grace(part_of(late, 0.8), first_answer_seconds);
    const Deadline end = with_grace(late, 1.1 * first_answer_seconds);
    for_each_open(
        [&](std::size_t part, double share) { brackets_[part].open(share, moves_end, end); });
}

void Search::for_each_of(const std::vector<std::size_t>& parts,
                         const std::function<void(std::size_t)>& work) {
    // Each thread takes the next part, so the largest start first and the smallest fill the gaps.
    constexpr std::size_t most_threads = 256;
    std::atomic<std::size_t> next = 0;
    for_each_index(std::min(parts.size(), most_threads), [&](std::size_t /*thread*/) {
        for (std::size_t at = next++; at < parts.size(); at = next++) {
            work(parts[at]);
        }
    });
}

void Search::for_each_open(const std::function<void(std::size_t, double)>& work) {
    std::vector<std::size_t> open;
    double total = 0;
    for (std::size_t part = 0; part < brackets_.size(); ++part) {
        if (!brackets_[part].is_closed()) {
            open.push_back(part);
            total += static_cast<double>(brackets_[part].size());
        }
    }
    for_each_of(open, [&](std::size_t part) {
        work(part, static_cast<double>(brackets_[part].size()) / total);
    });
}

double Search::branching_steps(std::size_t part, double share) const {
    // In an unweighted part the stars have come close to what the LP can reach, so only a narrow
    // gap is worth a try.
    const Bracket& bracket = brackets_[part];
    const auto gap = static_cast<double>(bracket.best.cost() - bracket.bound());
    const double worth = !parts_.list[part].graph.is_unweighted ? 1
                         : gap <= 4 * options_.effort           ? 0.1
                                                                : 0;
    // Who sets the number of runs wants a set, small effort.
    return branching_turn_steps * options_.effort * share * worth * (options_.restarts ? 0.1 : 1);
}

void Search::run(const std::function<void(Standing)>& on_progress) {
    on_progress(standing());
    for_each_open([&](std::size_t part, double share) {
        Bracket& bracket = brackets_[part];
        if (bracket.size() > small_part_steps) {
            return;
        }
        for (int round = 0; round < short_rounds; ++round) {
            bracket.narrow(share, deadline_);
        }
        bracket.repack(share, deadline_);
        bracket.branch(
            options_.effort * std::min(first_turn_sweeps * static_cast<double>(bracket.size()),
                                       2 * share * branching_turn_steps),
            deadline_);
        if (bracket.is_closed()) {
            bracket.settle();
        }
    });
    for (std::atomic<bool> goes_on = true; goes_on.exchange(false);) {
        on_progress(standing());
        for_each_open([&](std::size_t part, double share) {
            if (brackets_[part].narrow(share, deadline_)) {
                goes_on = true;
            }
        });
    }
    for_each_open(
        [&](std::size_t part, double share) { brackets_[part].repack(share, deadline_); });
    // The second turn is for the parts that resist, whose shares have grown.
    for (int turn = 0; turn < 2; ++turn) {
        on_progress(standing());
        for_each_open([&](std::size_t part, double share) {
            brackets_[part].branch(branching_steps(part, share), deadline_);
        });
    }
}

std::vector<Node> Search::first_nodes() const {
    std::vector<Node> firsts(parts_.supernodes);
    for (auto node = static_cast<Node>(parts_.of.size()); node-- > 0;) {
        firsts[parts_.of[node]] = node;
    }
    return firsts;
}

void Search::offer(const Clustering& clustering) {
    Clustering labels = first_nodes();
    for (Node& label : labels) {
        label = clustering[label];
    }
    // Closed parts too, so that a start which is optimal stays as it is.
    std::vector<std::size_t> all(brackets_.size());
    std::iota(all.begin(), all.end(), 0);
    for_each_of(all, [&](std::size_t part) {
        brackets_[part].best.offer(parts_.list[part].restricted(labels), deadline_);
    });
}

Standing Search::standing() const {
    Standing total{parts_.unavoidable, parts_.unavoidable};
    for (const Bracket& bracket : brackets_) {
        total.cost += bracket.best.cost();
        total.bound += bracket.bound();
    }
    return total;
}

Clustering Search::clustering() const {
    Clustering labels = singletons(parts_.supernodes);
    for (std::size_t part = 0; part < brackets_.size(); ++part) {
        const std::vector<Node>& members = parts_.list[part].members;
        for (Node own = 0; own < members.size(); ++own) {
            labels[members[own]] = members[brackets_[part].best.clustering()[own]];
        }
    }
    Clustering expanded = parts_.of;
    for (Node& label : expanded) {
        label = labels[label];
    }
    return renumbered(expanded);
}

double Search::metric_reach() const {
    auto reach = static_cast<double>(parts_.unavoidable);
    for (const Bracket& bracket : brackets_) {
        reach += std::min(static_cast<double>(bracket.best.cost()),
                          metric_value_at_most(bracket.best.graph(), bracket.best.clustering()));
    }
    return reach;
}

LowerBound Search::verified() {
    std::vector<std::size_t> proving;
    for (std::size_t part = 0; part < brackets_.size(); ++part) {
        if (brackets_[part].bound() > 0) {
            proving.push_back(part);
        }
    }
    std::vector<std::optional<Weight>> bounds(brackets_.size());
    for_each_of(proving, [&](std::size_t part) {
        brackets_[part].settle();
        bounds[part] = verified_bound(parts_.list[part].graph, brackets_[part].proof);
    });
    const std::vector<Node> firsts = first_nodes();
    LowerBound bound{parts_.unavoidable};
    for (const std::size_t part : proving) {
        if (bounds[part] != brackets_[part].bound()) {
            throw std::logic_error("the proof of the lower bound fails its check");
        }
        bound.value += brackets_[part].bound();
        restate(
            bound.proofs.emplace_back(std::move(brackets_[part].proof)),
            [&](Node own) { return firsts[parts_.list[part].members[own]]; }, bound.source);
    }
    return bound;
}

}  // namespace pivotcert::cluster
