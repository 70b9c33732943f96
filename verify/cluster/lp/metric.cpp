#include "cluster/lp/metric.hpp"

#include <array>
#include <unordered_set>

#include "cluster/lp/linear_program.hpp"
#include "cluster/random.hpp"

namespace pivotcert::cluster {
namespace {

// Smaller violations are the solver's noise, and are left to the exact repair.
constexpr double noise = 1e-7;
constexpr int no_column = -1;
constexpr std::size_t most_repaired_columns = 500'000;

// The pair that closes a row's triangle. Rows whose closing pair is in no other row keep the
// solver's bases sparse and nearly always carry the bound, so the other kinds wait their turn.
enum class Closing : std::uint8_t { fresh, repelling, any };

// The columns are y = 1 - x, and a row is y(centre, one) + y(centre, other) - y(one, other) <= 1.
// A pair without a column has y = 0. That loses nothing from the bound: such a pair is forbidden,
// or is in no row and costs at least 0 to join.
class MetricProgram {
public:
    explicit MetricProgram(const Supernodes& graph)
        : graph_(graph), sides_(graph.count()), column_to_(graph.count(), no_column) {
        for (const Pair pair : graph.attracting_pairs()) {
            add_column(pair);
        }
    }

    Relaxed solve(const Deadline& deadline) {
        bool finished = true;
        for (const Closing stage : {Closing::fresh, Closing::repelling, Closing::any}) {
            stage_ = stage;
            while (finished && add_violated_rows(deadline)) {
                finished = program_.solve(deadline);
            }
            if (!deferred_) {
                break;
            }
        }
        finished = finished && !has_passed(deadline);
        // Out of time, a large point is not worth its repair, which mostly leaves every length 1.
        const bool dropped = !finished && quota_.size() > most_repaired_columns;
        const Deadline repair_time = finished ? Deadline{} : with_grace(deadline, 0.3);
        return with_bound(graph_,
                          dropped ? Point(graph_.count()) : repaired(graph_, point(), repair_time),
                          program_.lower_bound(), finished);
    }

private:
    struct Side {
        Node to;
        int column;
    };

    int add_column(Pair pair) {
        const int column = program_.add_column(
            as_count(graph_.join_cost(pair.low, graph_.link(pair.low, pair.high))));
        sides_[pair.low].push_back({pair.high, column});
        sides_[pair.high].push_back({pair.low, column});
        quota_.push_back(quota_of(column));
        return column;
    }

    // A pair joins few new rows a round: about as many as its cost can pay the prices of. All
    // violated rows at once would number the sum of the squared degrees.
    [[nodiscard]] std::int64_t quota_of(int column) const {
        return std::abs(program_.cost(column)) + 1 + round_ / 4;
    }

    [[nodiscard]] bool is_in_turn(int closing) const {
        return closing == no_column || stage_ == Closing::any ||
               (stage_ == Closing::repelling && program_.cost(closing) >= 0);
    }

    [[nodiscard]] double value(int column) const {
        return column == no_column ? 0 : program_.value(column);
    }

    bool add_violated_rows(const Deadline& deadline) {
        for (std::size_t column = 0; column < quota_.size(); ++column) {
            quota_[column] = quota_of(static_cast<int>(column));
        }
        ++round_;
        deferred_ = false;
        for (std::vector<Side>& sides : sides_) {
            if (has_passed(deadline)) {
                return false;
            }
            random_.shuffle(sides);
            std::stable_sort(sides.begin(), sides.end(), [&](const Side& a, const Side& b) {
                return value(a.column) > value(b.column);
            });
        }
        first_open_.assign(graph_.count(), 0);
        const std::size_t before = program_.row_count();
        for (Node end = 0; end < graph_.count() && !has_passed(deadline); ++end) {
            for (const Side& side : sides_[end]) {
                column_to_[side.to] = side.column;
            }
            // Columns that these calls append are at 0, and so violate nothing.
            for (std::size_t i = 0, known = sides_[end].size(); i < known; ++i) {
                add_rows_through(end, sides_[end][i]);
            }
            for (const Side& side : sides_[end]) {
                column_to_[side.to] = no_column;
            }
        }
        return program_.row_count() > before;
    }

    // The violated rows whose centre is `first.to` and that have `end` as one of their ends.
    void add_rows_through(Node end, Side first) {
        const std::vector<Side>& seconds = sides_[first.to];
        std::size_t& open = first_open_[first.to];
        while (open < seconds.size() && quota_[seconds[open].column] == 0) {
            ++open;
        }
        for (std::size_t i = open; i < seconds.size() && quota_[first.column] > 0; ++i) {
            const Side second = seconds[i];
            const double needed = value(first.column) + value(second.column) - 1;
            if (needed <= noise) {
                break;
            }
            const int closing = column_to_[second.to];
            if (second.to == end || needed - value(closing) <= noise) {
                continue;
            }
            if (!is_in_turn(closing)) {
                deferred_ = true;
            } else if (quota_[second.column] > 0 && (closing == no_column || quota_[closing] > 0)) {
                add_row(end, first, second);
            }
        }
    }

    void add_row(Node end, Side first, Side second) {
        if (!rows_.insert(Pair(first.column, second.column).key()).second) {
            return;
        }
        int& closing = column_to_[second.to];
        if (closing == no_column && !graph_.link(end, second.to).forbidden) {
            closing = add_column({end, second.to});
        }
        const std::array<Term, 3> all{{{first.column, 1}, {second.column, 1}, {closing, -1}}};
        const auto terms = std::span(all).first(closing == no_column ? 2 : 3);
        program_.add_row(terms, 1);
        for (const Term& term : terms) {
            --quota_[term.column];
        }
    }

    Point point() {
        Point point(graph_.count());
        for (Node from = 0; from < graph_.count(); ++from) {
            // In ascending order, each pair is appended to the point.
            std::sort(sides_[from].begin(), sides_[from].end(),
                      [](const Side& a, const Side& b) { return a.to < b.to; });
            for (const Side& side : sides_[from]) {
                if (from < side.to) {
                    point.set({from, side.to}, snap_probability(value(side.column)));
                }
            }
        }
        return point;
    }

    const Supernodes& graph_;
    LinearProgram program_;
    std::vector<std::vector<Side>> sides_;
    std::unordered_set<std::uint64_t> rows_;
    Random random_{0};
    int round_ = 0;
    Closing stage_ = Closing::fresh;
    // The last round passed over a violated row that belongs to a later stage.
    bool deferred_ = false;
    // For the round in hand: the rows that each column may still join, each supernode's first side
    // that may join one, and the columns at the end being scanned.
    std::vector<std::int64_t> quota_;
    std::vector<std::size_t> first_open_;
    std::vector<int> column_to_;
};

}  // namespace

Relaxed solve_metric(const Supernodes& graph, const Deadline& deadline) {
    return MetricProgram(graph).solve(deadline);
}

double metric_value_at_most(const Supernodes& graph, const Clustering& clustering) {
    // In quarters. Each link is seen from both ends.
    std::int64_t value = 4 * as_count(graph.inner_cost + graph.outer_plus);
    std::vector<std::int64_t> change_if_kept(graph.count());
    std::vector<std::int64_t> sizes(graph.count());
    for (Node from = 0; from < graph.count(); ++from) {
        std::int64_t& change = change_if_kept[clustering[from]];
        change += 4 * graph.sizes[from] * sizes[clustering[from]];
        sizes[clustering[from]] += graph.sizes[from];
        for (const Link& link : graph.links[from]) {
            const std::int64_t attraction = as_count(graph.attraction(from, link));
            value -= attraction;
            change += clustering[link.to] == clustering[from] ? attraction - 4 * link.plus()
                                                              : 2 * attraction;
        }
    }
    for (const std::int64_t change : change_if_kept) {
        value += std::min<std::int64_t>(change, 0);
    }
    return static_cast<double>(value) / 4;
}

}  // namespace pivotcert::cluster
