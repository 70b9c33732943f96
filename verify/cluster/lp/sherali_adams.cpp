#include "cluster/lp/sherali_adams.hpp"

#include <bit>

#include "cluster/lp/linear_program.hpp"

namespace pivotcert::cluster {
namespace {

using Blocks = std::vector<Subset>;

// Every way to merge the blocks, each with its coefficient in the Möbius function of partitions.
struct Merging {
    Blocks blocks;
    std::vector<int> parts;
    int moebius = 1;
};

std::vector<Merging> mergings_of(const Blocks& blocks) {
    std::vector<Merging> mergings(1);
    for (const Subset block : blocks) {
        std::vector<Merging> longer;
        for (Merging& merging : mergings) {
            for (std::size_t i = 0; i < merging.blocks.size(); ++i) {
                Merging& joined = longer.emplace_back(merging);
                joined.blocks[i] |= block;
                joined.moebius *= -joined.parts[i]++;
            }
            merging.blocks.push_back(block);
            merging.parts.push_back(1);
            longer.push_back(std::move(merging));
        }
        mergings = std::move(longer);
    }
    return mergings;
}

Pair ends_of(Subset pair) {
    return {static_cast<Node>(std::countr_zero(pair)), static_cast<Node>(std::bit_width(pair) - 1)};
}

// A column is the chance that each of some disjoint blocks is together. The sets share these
// columns, which makes their distributions consistent. The chance of one exact partition follows
// by Möbius inversion, and a row says that it is at least 0.
class LiftedProgram {
public:
    explicit LiftedProgram(const Supernodes& graph) : graph_(graph) {
        for (Subset pair = 0; pair < Subset{1} << graph.count(); ++pair) {
            if (std::popcount(pair) == 2 &&
                graph.link(ends_of(pair).low, ends_of(pair).high).forbidden) {
                forbidden_.push_back(pair);
            }
        }
    }

    Lifted solve(std::size_t rounds, const Deadline& deadline) {
        for (Subset set = 0; set < Subset{1} << graph_.count(); ++set) {
            if (static_cast<std::size_t>(std::popcount(set)) == rounds) {
                add_rows_of(set);
            }
        }
        const bool finished = program_.solve(deadline);
        const std::vector<Steps> values = feasible_values();
        Point point(graph_.count());
        Triples triples;
        for (const auto& [blocks, column] : columns_) {
            if (blocks.size() == 1 && std::popcount(blocks[0]) == 2) {
                point.set(ends_of(blocks[0]), values[column]);
            } else if (blocks.size() == 1 && std::popcount(blocks[0]) == 3) {
                triples[blocks[0]] = values[column];
            }
        }
        return {with_bound(graph_, std::move(point), program_.lower_bound(), finished),
                std::move(triples)};
    }

private:
    [[nodiscard]] bool is_allowed(const Blocks& blocks) const {
        return std::none_of(forbidden_.begin(), forbidden_.end(), [&](Subset pair) {
            return std::any_of(blocks.begin(), blocks.end(),
                               [&](Subset block) { return (block & pair) == pair; });
        });
    }

    int column_of(const Blocks& blocks) {
        const auto [entry, is_new] = columns_.try_emplace(blocks);
        if (is_new) {
            const Pair ends = ends_of(blocks[0]);
            const bool is_pair = blocks.size() == 1 && std::popcount(blocks[0]) == 2;
            entry->second = program_.add_column(
                is_pair ? as_count(graph_.join_cost(ends.low, graph_.link(ends.low, ends.high)))
                        : 0);
        }
        return entry->second;
    }

    void add_rows_of(Subset set) {
        Blocks alone;
        for (Subset rest = set; rest != 0; rest &= rest - 1) {
            alone.push_back(rest & -rest);
        }
        for (const Merging& partition : mergings_of(alone)) {
            std::vector<Term> terms;
            int constant = 0;
            for (Merging& coarser : mergings_of(partition.blocks)) {
                std::erase_if(coarser.blocks, std::has_single_bit<Subset>);
                if (coarser.blocks.empty()) {
                    constant = 1;
                } else if (is_allowed(coarser.blocks)) {
                    terms.push_back({column_of(coarser.blocks), -coarser.moebius});
                }
            }
            if (!terms.empty()) {
                program_.add_row(terms, constant);
            }
        }
    }

    // Mixes the solver's values with as little of an inner point as meets every row exactly. That
    // point has the chance 1/base for each merge, as when every supernode draws one of `base`
    // colours. With forbidden pairs, a larger base lets each row's first term outweigh the others.
    [[nodiscard]] std::vector<Steps> feasible_values() const {
        const Steps base = forbidden_.empty() ? 8 : 32;
        std::vector<Steps> values(columns_.size());
        for (Steps inner_share = 0;; inner_share = std::min(2 * inner_share + 1, whole)) {
            for (const auto& [blocks, column] : columns_) {
                Steps inner = whole;
                for (const Subset block : blocks) {
                    for (int merge = 1; merge < std::popcount(block); ++merge) {
                        inner /= base;
                    }
                }
                const Steps solved = snap_probability(program_.value(column));
                values[column] =
                    solved + static_cast<Steps>(ManySteps{inner - solved} * inner_share / whole);
            }
            if (inner_share == whole || program_.is_feasible(values)) {
                return values;
            }
        }
    }

    const Supernodes& graph_;
    std::vector<Subset> forbidden_;
    // The blocks of a key ascend by their first members, as mergings_of leaves them.
    std::map<Blocks, int> columns_;
    LinearProgram program_;
};

bool is_clustering(const Point& point) {
    for (Node from = 0; from < point.size(); ++from) {
        for (const Share& share : point.near(from)) {
            if (share.together != 0 && share.together != whole) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace

void require_liftable(const Supernodes& graph) {
    if (graph.count() > limits::lifted_supernodes.most) {
        throw InputError(limits::lifted_supernodes.message() + ", and this instance has " +
                         std::to_string(graph.count()) + "; use the metric relaxation");
    }
}

Lifted solve_sherali_adams(const Supernodes& graph, const Deadline& deadline) {
    require_liftable(graph);
    // Fewer rounds are far quicker, and an optimum that is a clustering is one for all rounds.
    const auto rounds = std::min<std::size_t>(graph.count(), sherali_adams_rounds);
    Rational bound = 0;
    for (std::size_t fewer = 3; fewer < rounds; ++fewer) {
        Lifted lifted = LiftedProgram(graph).solve(fewer, deadline);
        if (is_clustering(lifted.relaxed.point)) {
            return lifted;
        }
        bound = std::max(bound, lifted.relaxed.lower_bound);
    }
    Lifted lifted = LiftedProgram(graph).solve(rounds, deadline);
    lifted.relaxed.lower_bound = std::max(bound, lifted.relaxed.lower_bound);
    return lifted;
}

}  // namespace pivotcert::cluster
