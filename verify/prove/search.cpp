// The outcome must not depend on the threads or the machine. So boxes are taken in batches whose
// sizes follow from counted work, not from time, and a batch's results are used in order. Only the
// deadline looks at a clock, and it can only make an obligation undecided.
#include "prove/search.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>
#include <cmath>
#include <deque>
#include <exception>
#include <utility>

#include "language/approximate.hpp"
#include "numeric/work.hpp"
#include "prove/farkas.hpp"
#include "prove/goal.hpp"
#include "prove/parallel.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t work_unit = 1'000'000;
constexpr std::size_t smallest_batch = 4;
constexpr std::size_t largest_batch = 128;
// Batches are kept near this size, so that a search can pause soon after it is asked to.
constexpr std::size_t work_per_batch = 2 * work_unit;
// What a cell may spend on its first goal, before it is started again with all methods.
constexpr std::size_t work_for_first_goal = work_unit;
// How long a better witness is sought once one at a tie is known.
constexpr std::size_t work_after_a_tie = 5 * work_unit;
constexpr std::size_t most_places_tried = 24;
constexpr double small_slack = 1e-6;
// For the work that follows the verdict: a shorter witness, tight points, the place of an impasse.
constexpr auto grace = std::chrono::milliseconds(300);

// A box of the first variables that holds the goal's.
Box box_around(const Goal& goal) {
    const Cell& cell = goal.fresh ? *goal.fresh : goal.solved->cell;
    Box box = goal.fresh ? cell.box : goal.region.box;
    for (auto step = cell.solved.rbegin(); step != cell.solved.rend(); ++step) {
        box[step->variable] = quotient_range(step->numerator, step->denominator, box);
    }
    for (std::size_t variable = 0; variable < cell.first_atom(); ++variable) {
        const Range common = intersect(box[variable], goal.original->box[variable]);
        box[variable] = common.empty() ? goal.original->box[variable] : common;
    }
    return box;
}

// At least 1, so that a slack near 0 is small even where both sides vanish.
double size_of_sides(const Obligation& obligation, const std::vector<double>& point) {
    double size = 1;
    for (const Expr& side : obligation.show->operands) {
        size = std::max(size, std::abs(approximate(*side, point)));
    }
    return size;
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
        while (!ended_ && (!cells_.done() || !open_.empty())) {
            // Every cell is seen once before any is split: a witness is most often at a corner.
            // That first look is not charged to the budget.
            const bool first_look = !cells_.done();
            if (tie_ && !first_look && work_ > work_at_tie_ + work_after_a_tie) {
                break;
            }
            if (!first_look && (work_ - first_look_work_) / work_unit >= effort_.budget) {
                give_up(Obstacle::budget);
                break;
            }
            if (work_ / work_unit >= pause_at) {
                return std::nullopt;
            }
            process(first_look ? new_cells() : oldest_goals());
            first_look_work_ = first_look ? work_ : first_look_work_;
        }
        conclude();
        return std::move(outcome_);
    }

private:
    // The attempt to prove one cell with its first goal.
    struct FirstAttempt {
        Proof* proof = nullptr;
        std::size_t work = 0;
        bool abandoned = false;
    };

    struct Task {
        // A cell that has not been looked at is still a path.
        std::optional<Path> path;
        Goal goal;
        std::shared_ptr<FirstAttempt> attempt;
        std::optional<Advance> found;
        std::size_t work = 0;
        std::exception_ptr error;

        [[nodiscard]] bool abandoned() const { return attempt && attempt->abandoned; }
    };

    [[nodiscard]] bool out_of_time() const { return abandoned_() || has_passed(effort_.deadline); }

    void give_up(Obstacle obstacle) {
        ended_ = ended_ || obstacle == Obstacle::time;
        if (!std::exchange(stuck_, true)) {
            outcome_.stuck.obstacle = obstacle;
        }
    }

    std::vector<Task> new_cells() {
        std::vector<Task> batch;
        const std::size_t before = work_done();
        try {
            const WorkWatch watch([this] { return out_of_time(); });
            while (batch.size() < batch_size_ && !cells_.done() &&
                   work_done() - before < work_per_batch) {
                if (out_of_time()) {
                    throw Interrupted();
                }
                if (auto path = cells_.follow()) {
                    batch.push_back({std::move(path), {.proof = &proofs_.emplace_back()}});
                }
            }
        } catch (const Interrupted&) {
            give_up(Obstacle::time);
        }
        work_ += work_done() - before;
        return batch;
    }

    std::vector<Task> oldest_goals() {
        std::vector<Task> batch;
        for (; batch.size() < batch_size_ && !open_.empty(); open_.pop_front()) {
            if (!open_.front().abandoned()) {
                batch.push_back(std::move(open_.front()));
            }
        }
        return batch;
    }

    Advance look_at(Task& task) const {
        if (task.path) {
            Proof& proof = *task.goal.proof;
            Cell cell(*std::exchange(task.path, std::nullopt));
            if (obligation_.partitions) {
                Examination found =
                    examine_partitions(obligation_, *obligation_.partitions, std::move(cell));
                proof.steps = std::move(found.leaf);
                return {{}, std::move(found.witness), proof.steps.empty()};
            }
            if (const auto index = plainly_false(cell)) {
                proof.steps.emplace_back(CombineStep{{{*index, {}, {1}}}});
                return {};
            }
            task.goal = first_goal(std::make_shared<const Cell>(std::move(cell)), proof);
            if (has_second_goal(task.goal)) {
                task.attempt = std::make_shared<FirstAttempt>(FirstAttempt{&proof});
            }
        }
        if (!task.attempt) {
            return pursue(obligation_, task.goal);
        }
        Advance found{.stuck = true};
        within_work(work_for_first_goal, [&] { found = pursue(obligation_, task.goal); });
        return found;
    }

    void run(Task& task) const {
        const std::size_t before = work_done();
        try {
            const WorkWatch watch([this] { return out_of_time(); });
            task.found = look_at(task);
        } catch (const Interrupted&) {
            // The task has no result, which says so.
        } catch (const InputError&) {
            // A limit that only the search's own rewriting has passed is no fault of the input.
            if (task.goal.method == Method::rewriting && task.goal.depth > 0) {
                task.found = {.stuck = true};
            } else {
                task.error = std::current_exception();
            }
        }
        task.work = work_done() - before;
    }

    static bool refutes(const Task& task) {
        return task.found && task.found->witness && !task.found->witness->at_tie;
    }

    void process(std::vector<Task> batch) {
        std::atomic<std::size_t> first_to_end = batch.size();
        for_each_index(batch.size(), [&](std::size_t index) {
            Task& task = batch[index];
            if (index < first_to_end && !out_of_time()) {
                run(task);
            }
            if ((task.error || refutes(task)) && index < first_to_end) {
                first_to_end = index;
            }
        });
        const std::size_t before = work_;
        for (Task& task : batch) {
            if (task.error) {
                std::rethrow_exception(task.error);
            }
            if (refutes(task)) {
                outcome_.verdict = Verdict::refuted;
                outcome_.witness = std::move(*task.found->witness);
                ended_ = true;
                return;
            }
            record(task);
        }
        batch_size_ = std::clamp(work_per_batch * batch.size() / (work_ - before + 1),
                                 smallest_batch, largest_batch);
        if (effort_.on_boxes) {
            effort_.on_boxes(batch.size());
        }
    }

    void record(Task& task) {
        work_ += task.work;
        if (task.abandoned()) {
            return;
        }
        if (!task.found) {
            give_up(Obstacle::time);
            remember_place(task);
            return;
        }
        Advance& found = *task.found;
        if (found.witness && !tie_) {
            tie_ = std::move(found.witness);
            work_at_tie_ = work_;
        }
        std::ranges::move(found.maybe_tight, std::back_inserter(maybe_tight_));
        if (task.attempt) {
            task.attempt->work += task.work;
            if (found.stuck ||
                (!found.subgoals.empty() && task.attempt->work > work_for_first_goal)) {
                start_again(task);
                return;
            }
        }
        if (found.stuck) {
            give_up(obligation_.partitions ? Obstacle::not_linear : Obstacle::precision);
            remember_place(task);
        }
        for (Goal& goal : found.subgoals) {
            open_.push_back({{}, std::move(goal), task.attempt});
        }
        if (!found.subgoals.empty()) {
            remember_place(task);
        }
    }

    // The boxes of the first attempt that are still queued point into the proof that is cleared
    // here. They share `attempt`, and are dropped unseen once it is abandoned.
    void start_again(Task& task) {
        assert(task.attempt && !task.attempt->abandoned);
        task.attempt->abandoned = true;
        task.attempt->proof->steps.clear();
        open_.push_back({{}, second_goal(task.goal.original, *task.attempt->proof)});
    }

    // Keeps the last few goals that were not closed, unless one is already stuck for good.
    void remember_place(Task& task) {
        if (task.goal.solved && !(stuck_ && !places_.empty())) {
            places_.push_front(std::move(task.goal));
            places_.resize(std::min(places_.size(), most_places_tried));
        }
    }

    void conclude() {
        const ProofSize size = size_of(outcome_.cells = {std::make_move_iterator(proofs_.begin()),
                                                         std::make_move_iterator(proofs_.end())});
        outcome_.leaves = size.leaves;
        outcome_.depth = size.depth;
        if (outcome_.verdict != Verdict::refuted && tie_) {
            outcome_.verdict = Verdict::refuted;
            outcome_.witness = std::move(*tie_);
        } else if (outcome_.verdict != Verdict::refuted && !stuck_) {
            outcome_.verdict = Verdict::proved;
        }
        if (outcome_.verdict != Verdict::proved) {
            outcome_.cells.clear();
        }
        try {
            const WorkWatch watch([this] { return abandoned_() || is_past_grace(); });
            describe_verdict();
        } catch (const Interrupted&) {
            // The verdict stands without it.
        }
    }

    [[nodiscard]] bool is_past_grace() const {
        const auto& [end, listener] = effort_.deadline;
        return end && has_passed({*end + grace, listener});
    }

    void describe_verdict() {
        if (outcome_.verdict == Verdict::proved) {
            outcome_.tight = tight_points(obligation_, std::move(maybe_tight_));
        } else if (outcome_.verdict == Verdict::undecided) {
            outcome_.stuck.box = finite_part(obligation_.box());
            describe_impasse(outcome_.stuck);
        } else if (!obligation_.partitions && !outcome_.witness.at_tie) {
            outcome_.witness = simplified(obligation_, outcome_.witness);
        }
    }

    // Of the points of the domain in the last open boxes, the one with the least slack.
    void describe_impasse(Stuck& stuck) const {
        const Expr slack = obligation_.slack();
        const Goal* chosen = places_.empty() ? nullptr : &places_.front();
        for (const Goal& goal : places_) {
            const Box window = finite_part(goal.region.box);
            std::vector<Point> points = near_solutions(*goal.solved, window, {});
            points.resize(std::min<std::size_t>(points.size(), 2));
            points.push_back(point_at(*goal.solved, window, {}));
            for (Point& point : points) {
                auto original = original_point(*goal.solved, std::move(point));
                if (!original) {
                    continue;
                }
                const double room = slack ? approximate(*slack, to_doubles(*original)) : 0;
                const double scale = slack ? size_of_sides(obligation_, to_doubles(*original)) : 1;
                Witness place{std::move(*original)};
                if (!std::isnan(room / scale) &&
                    (!stuck.point || room / scale < stuck.slack / stuck.scale) &&
                    judge(obligation_, place) != Truth::outside) {
                    stuck.point = std::move(place.point);
                    stuck.slack = room;
                    stuck.scale = scale;
                    chosen = &goal;
                }
            }
        }
        if (chosen != nullptr) {
            Box box = finite_part(box_around(*chosen));
            box.resize(obligation_.variables.size());
            stuck.box = std::move(box);
        }
    }

    const Obligation& obligation_;
    const Effort& effort_;
    std::function<bool()> abandoned_;
    Cells cells_;
    // A deque, because tasks point into it.
    std::deque<Proof> proofs_;
    std::deque<Task> open_;
    std::deque<Goal> places_;
    std::vector<Point> maybe_tight_;
    // A failure that proves nothing about a derivative. It is given only if there is no other.
    std::optional<Witness> tie_;
    std::size_t work_at_tie_ = 0;
    std::size_t work_ = 0;
    std::size_t first_look_work_ = 0;
    std::size_t batch_size_ = 4 * smallest_batch;
    bool stuck_ = false;
    bool ended_ = false;
    Outcome outcome_;
};

std::string Stuck::advice() const {
    if (obstacle == Obstacle::rejected) {
        return "the checker did not accept what the search found (" + complaint +
               "). That is pivotcert's fault, not the case's; please report it";
    }
    if (obstacle == Obstacle::not_linear) {
        return "state it in linear conditions";
    }
    if (point && std::abs(slack) <= small_slack * scale) {
        return "the claim looks tight there, so give it a little room";
    }
    if (obstacle == Obstacle::precision) {
        return "the search can go no deeper there; try a finite range or a simpler form";
    }
    return obstacle == Obstacle::time ? "a longer --timeout may help"
                                      : "a larger --budget may help";
}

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
