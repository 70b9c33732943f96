#include "cluster/bound/branching.hpp"

#include <fmt/format.h>

#include <limits>
#include <utility>

#include "cluster/bound/pricing.hpp"

namespace pivotcert::cluster {
namespace {

class Brancher {
public:
    Brancher(Incumbent& incumbent, Allowance allowance, std::uint64_t seed)
        : incumbent_(incumbent),
          graph_(incumbent.graph()),
          edges_(graph_),
          program_(graph_, edges_, incumbent.cost()),
          allowance_(std::move(allowance)),
          random_(seed) {}

    Proof run(Packing start) {
        for (const Packing::Item& item : start.items) {
            program_.add(start.conflict(item));
        }
        root_ = std::move(start);
        if (!prove(0)) {
            proof_.clear();
            proof_.emplace_back(std::move(root_));
        }
        return std::move(proof_);
    }

private:
    // Well within what the checker allows.
    static constexpr std::size_t deepest = 200;
    // A gap below this share of the program's scale may be Clp's error.
    static constexpr double blurred = 1e-4;

    // Appends the proof that nothing under the present decisions beats the incumbent.
    bool prove(std::size_t depth) {
        std::optional<Packing> packing = closing_packing();
        if (depth == 0 && !packing) {
            if (Packing found = program_.packing(); found.bound() > root_.bound()) {
                root_ = std::move(found);
            }
        }
        program_.zoom_out();
        if (packing) {
            proof_.emplace_back(std::move(*packing));
            return true;
        }
        const std::optional<Pair> pair = most_undecided_pair();
        if (!pair || depth == deepest || has_failed_ || allowance_.is_spent()) {
            return false;
        }
        proof_.emplace_back(*pair);
        for (const PairState state : {PairState::joined, PairState::cut}) {
            program_.decide(*pair, state);
            if (!prove(depth + 1)) {
                return false;
            }
        }
        program_.decide(*pair, std::nullopt);
        return true;
    }

    // Small parts end too soon to be worth a line.
    void show_progress(double gap) const {
        constexpr std::int64_t least_shown_steps = 50'000'000;
        if (allowance_.steps >= least_shown_steps) {
            const double percent = 100 * gap / static_cast<double>(incumbent_.cost());
            report_progress(allowance_.deadline,
                            fmt::format("in a part of {} nodes: {}", graph_.count(),
                                        proof_.empty() ? fmt::format("gap {:.2f}%", percent)
                                                       : fmt::format("branch {}", proof_.size())));
        }
    }

    // Adds conflicts until their packing meets the incumbent's cost, or no longer gains.
    std::optional<Packing> closing_packing() {
        double gap_at_stars = std::numeric_limits<double>::infinity();
        double gap_at_thinning = gap_at_stars;
        while (!(has_failed_ = !program_.solve(allowance_))) {
            const Weight cost = incumbent_.cost();
            const double gap = program_.gap_to(cost);
            show_progress(gap);
            if (gap < 1 + blurred * program_.scale()) {
                if (Packing packing = program_.packing(); packing.bound() >= cost) {
                    return packing;
                }
                if (gap < blurred * program_.scale() && program_.zoom_in(cost)) {
                    continue;
                }
            }
            // Without a gain in between, the same conflicts could leave and enter for ever.
            if (gap < 0.999 * gap_at_thinning) {
                program_.thin_out();
                gap_at_thinning = gap;
            }
            if (add_cheap_cycles(program_, graph_, edges_, random_, allowance_)) {
                continue;
            }
            allowance_.spend(16 * graph_.sweep_steps());
            incumbent_.offer(cheap_components(program_, graph_, edges_, 0.49), allowance_.deadline);
            if (incumbent_.cost() < cost) {
                continue;
            }
            const double needed_gain = proof_.empty() ? 0.01 : 0.1;
            if (gap > (1 - needed_gain) * std::exchange(gap_at_stars, gap) ||
                !add_cheap_stars(program_, graph_, edges_, random_, allowance_)) {
                break;
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] std::optional<Pair> most_undecided_pair() const {
        std::optional<Pair> best;
        double best_score = 0;
        for (Edge edge = 0; edge < edges_.pairs.size(); ++edge) {
            const double doubt = std::min(program_.cut_price(edge), 1 - program_.cut_price(edge));
            const double score = doubt * static_cast<double>(edges_.weights[edge]);
            if (doubt > blurred && score > best_score && !program_.is_decided(edges_.pairs[edge])) {
                best = edges_.pairs[edge];
                best_score = score;
            }
        }
        return best;
    }

    Incumbent& incumbent_;
    const Supernodes& graph_;
    Attractions edges_;
    PackingProgram program_;
    Allowance allowance_;
    Random random_;
    bool has_failed_ = false;
    Packing root_;
    Proof proof_;
};

}  // namespace

Proof branch_and_bound(Incumbent& incumbent, Packing start, Allowance allowance,
                       std::uint64_t seed) {
    assert(start.bound() < incumbent.cost());
    return Brancher(incumbent, std::move(allowance), seed).run(std::move(start));
}

}  // namespace pivotcert::cluster
