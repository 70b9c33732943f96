#include "prove/search.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>
#include <numeric>
#include <utility>

#include "numeric/bernstein.hpp"
#include "prove/farkas.hpp"
#include "prove/leaf.hpp"
#include "prove/parallel.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t batch_size = 128;
constexpr std::size_t work_unit = 1'000'000;
constexpr unsigned deepest = 600;
constexpr unsigned first_bits = 40;
constexpr unsigned most_bits = 8000;

struct Task {
    // A cell that has not been looked at is still a path.
    std::optional<Path> path;
    std::shared_ptr<const SolvedCell> solved;
    Region region;
    Proof* proof = nullptr;
    std::optional<Examination> found;
    std::exception_ptr error;
};

Box place_of(const Task& task) {
    if (task.path) {
        return task.path->box;
    }
    Box box = task.region.box;
    const auto& solved = task.solved->cell.solved;
    for (auto step = solved.rbegin(); step != solved.rend(); ++step) {
        const Grid grid(step->second.degrees(box.size()));
        const auto [low, high] = std::ranges::minmax(bernstein(step->second, box, grid));
        box[step->first] = Range::closed(low, high);
    }
    return box;
}

}  // namespace

class Search::State {
public:
    State(const Obligation& obligation, const Effort& effort, std::function<bool()> abandoned)
        : obligation_(obligation),
          effort_(effort),
          abandoned_(std::move(abandoned)),
          cells_(obligation) {}

    std::optional<Outcome> advance(std::size_t pause_at) {
        // Every cell is seen once before any is split: a witness is most often at a corner.
        while (!cells_.done() && !ended_) {
            process(new_cells());
            work_ = 0;
        }
        while (!open_.empty() && !ended_) {
            if (work_ / work_unit >= effort_.budget) {
                give_up(Obstacle::budget, place_of(last_split_));
                break;
            }
            if (work_ / work_unit >= pause_at) {
                return std::nullopt;
            }
            const auto end =
                open_.begin() + static_cast<std::ptrdiff_t>(std::min(open_.size(), batch_size));
            std::vector<Task> batch(std::make_move_iterator(open_.begin()),
                                    std::make_move_iterator(end));
            open_.erase(open_.begin(), end);
            process(std::move(batch));
        }
        if (outcome_.verdict != Verdict::refuted && !stuck_) {
            outcome_.verdict = Verdict::proved;
            std::ranges::move(proofs_, std::back_inserter(outcome_.cells));
            outcome_.tight = tight_points(obligation_, std::move(maybe_tight_));
        }
        return std::move(outcome_);
    }

private:
    [[nodiscard]] bool out_of_time() const { return abandoned_() || has_passed(effort_.deadline); }

    void give_up(Obstacle obstacle, Box box) {
        ended_ = ended_ || obstacle == Obstacle::time;
        if (!std::exchange(stuck_, true)) {
            box.resize(obligation_.variables.size());
            outcome_.stuck = {obstacle, std::move(box)};
        }
    }

    std::vector<Task> new_cells() {
        std::vector<Task> batch;
        while (batch.size() < batch_size && !cells_.done()) {
            if (out_of_time()) {
                give_up(Obstacle::time, obligation_.box());
                break;
            }
            if (auto path = cells_.follow()) {
                batch.push_back({.path = std::move(path), .proof = &proofs_.emplace_back()});
            }
        }
        return batch;
    }

    Examination look_at(Task& task) const {
        if (task.path) {
            Cell cell(*task.path);
            if (obligation_.partitions) {
                return examine_partitions(obligation_, *obligation_.partitions, std::move(cell));
            }
            if (const auto index = plainly_false(cell)) {
                return {{CombineStep{{{*index, {}, {1}}}}}};
            }
            task.solved = std::make_shared<const SolvedCell>(std::move(cell));
            task.path.reset();
            task.proof->steps = task.solved->steps;
            task.region = {task.solved->cell.box,
                           std::vector<std::size_t>(task.solved->cell.constraints.size()), 0,
                           first_bits};
            std::iota(task.region.active.begin(), task.region.active.end(), 0);
        }
        return examine(obligation_, *task.solved, task.region);
    }

    void process(std::vector<Task> batch) {
        std::atomic<std::size_t> first_to_end = batch.size();
        for_each_index(batch.size(), [&](std::size_t index) {
            Task& task = batch[index];
            try {
                if (index < first_to_end && !out_of_time()) {
                    task.found = look_at(task);
                }
            } catch (const InputError&) {
                task.error = std::current_exception();
            }
            if ((task.error || (task.found && task.found->witness)) && index < first_to_end) {
                first_to_end = index;
            }
        });
        for (Task& task : batch) {
            if (task.error) {
                std::rethrow_exception(task.error);
            }
            if (!task.found) {
                give_up(Obstacle::time, place_of(task));
            } else if (task.found->witness) {
                refute(std::move(*task.found->witness));
                return;
            } else {
                record(task, *task.found);
            }
        }
        if (effort_.on_boxes) {
            effort_.on_boxes(batch.size());
        }
    }

    void refute(Witness witness) {
        outcome_.verdict = Verdict::refuted;
        outcome_.witness = obligation_.partitions ? std::move(witness)
                                                  : simplified(obligation_, std::move(witness));
        ended_ = true;
    }

    void record(Task& task, Examination& found) {
        work_ += found.work;
        Region& region = task.region;
        outcome_.depth = std::max(outcome_.depth, region.depth);
        if (!found.leaf.empty()) {
            std::ranges::move(found.leaf, std::back_inserter(task.proof->steps));
            std::ranges::move(found.maybe_tight, std::back_inserter(maybe_tight_));
            ++outcome_.leaves;
        } else if (obligation_.partitions) {
            give_up(Obstacle::not_linear, place_of(task));
        } else if (found.axis && region.depth < deepest) {
            split(task, *found.axis);
            last_split_ = std::move(task);
        } else if (!task.solved->dependent.empty() && region.bits < most_bits) {
            region.bits = std::min(4 * region.bits, most_bits);
            open_.push_back(last_split_ = {{}, task.solved, region, task.proof});
        } else {
            give_up(Obstacle::precision, place_of(task));
        }
    }

    // At the simplest rational near the middle, so that a tight point with small coordinates
    // soon becomes a corner.
    void split(const Task& task, std::size_t axis) {
        const Range& range = task.region.box[axis];
        const Rational at = simplest_between(range.at(Rational(1, 4)), range.at(Rational(3, 4)));
        Step& step = task.proof->steps.emplace_back(SplitStep{axis, at, std::vector<Proof>(2)});
        std::vector<Proof>& halves = std::get<SplitStep>(step).halves;
        for (Proof& half : halves) {
            Region region = task.region;
            (&half == &halves.front() ? region.box[axis].high : region.box[axis].low) = End{at};
            ++region.depth;
            region.bits = std::min(region.bits + 2, most_bits);
            open_.push_back({{}, task.solved, std::move(region), &half});
        }
    }

    const Obligation& obligation_;
    const Effort& effort_;
    std::function<bool()> abandoned_;
    Cells cells_;
    // A deque, because tasks point into it.
    std::deque<Proof> proofs_;
    std::deque<Task> open_;
    Task last_split_;
    std::vector<Point> maybe_tight_;
    std::size_t work_ = 0;
    bool stuck_ = false;
    bool ended_ = false;
    Outcome outcome_;
};

bool all_proved(const std::vector<Outcome>& outcomes) {
    return std::ranges::all_of(
        outcomes, [](const Outcome& outcome) { return outcome.verdict == Verdict::proved; });
}

Search::Search(const Obligation& obligation, const Effort& effort, std::function<bool()> abandoned)
    : state_(std::make_unique<State>(obligation, effort, std::move(abandoned))) {}
Search::Search(Search&& other) noexcept = default;
Search::~Search() = default;

std::optional<Outcome> Search::advance(std::size_t pause_at) { return state_->advance(pause_at); }

}  // namespace pivotcert
