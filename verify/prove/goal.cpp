// The order in which methods are tried. Splitting alone gives the proofs that are quickest to
// check, so a small bounded cell starts with that. Rewriting takes first what loses nothing: cuts
// from the side conditions, identities, equations, finite ranges and slides. A Taylor model, a
// derivative and a cell without some conditions are weaker than the cell itself. They are only
// attempts, with a few boxes each, and if one fails the search goes on from the cell.
#include "prove/goal.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <numeric>

#include "numeric/work.hpp"
#include "prove/calculus.hpp"
#include "prove/charts.hpp"
#include "prove/local_search.hpp"
#include "prove/relations.hpp"
#include "prove/slides.hpp"
#include "prove/taylor.hpp"
#include "prove/tightening.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t work_per_box = 1000;
// The checker allows 2,000 levels of JSON. A split takes two of them, and a slide up to four.
constexpr unsigned deepest = 600;
constexpr unsigned first_bits = 40;
constexpr unsigned most_bits = 8000;
// With more variables than this, splitting alone is not even tried.
constexpr std::size_t most_for_splitting = 4;
constexpr unsigned most_changes = 8;
constexpr double cheap_blow_up = 1000;
constexpr double largest_blow_up = 30'000;
constexpr unsigned search_locally_every = 4;
constexpr int scattered_starts = 6;
// A Taylor model that is exact at a point may have to be rewritten around it, so it gets more.
constexpr std::size_t boxes_for_a_model = 8;
constexpr std::size_t boxes_for_an_exact_model = 64;
constexpr std::size_t work_for_a_model = 10'000'000;
// A derivative leaves whole claims to prove. Each failure on the way quarters what the next may
// use.
constexpr std::size_t boxes_for_a_derivation = 600;
constexpr std::size_t work_for_a_derivation = 16'000'000;
constexpr unsigned most_derivations = 8;

bool is_exp_or_log(const Atom& atom) { return atom.kind != Atom::Kind::root; }

class Pursuit {
public:
    Pursuit(const Obligation& obligation, Goal& goal)
        : obligation_(obligation),
          goal_(goal),
          solved_(*goal.solved),
          examiner_(goal.method == Method::rewriting_a_model ? nullptr : &obligation, solved_,
                    goal.region) {}

    Advance run() {
        assert(!goal_.fresh && goal_.region.box.size() == solved_.cell.box.size());
        if (!examiner_.cheap_tests() &&
            !(goal_.method == Method::splitting ? examiner_.costly_tests() : with_rewriting())) {
            split();
        }
        Examination& found = examiner_.result();
        std::ranges::move(found.leaf, std::back_inserter(goal_.proof->steps));
        std::ranges::move(found.maybe_tight, std::back_inserter(advance_.maybe_tight));
        advance_.witness = std::move(found.witness);
        return std::move(advance_);
    }

private:
    // Says whether the box is dealt with. What makes the cell simpler comes before the costly
    // tests, and what may make it harder comes after them.
    bool with_rewriting() {
        if (has_solution() || examiner_.with_found_squares()) {
            return true;
        }
        if (goal_.depth >= deepest) {
            return false;
        }
        if (goal_.depth == 0 && without_earlier_conditions()) {
            return true;
        }
        Proof steps{examiner_.enclosures()};
        OpenCell open{cell_on_box(), &steps};
        const bool is_new = goal_.region.splits == 0;
        if (const auto cut = cut_from_conditions(open.cell)) {
            return adopt(steps, split_cell(std::move(open), cut->variable, cut->at));
        }
        if ((is_new && goal_.calculus && apply_algebra(open)) || expose_equation(open)) {
            return adopt(steps, {std::move(open)});
        }
        if (is_new && with_calculus(open.cell)) {
            return true;
        }
        if (const auto variable = unbounded_variable(open.cell)) {
            return adopt(steps, make_bounded(std::move(open), *variable));
        }
        const std::vector<std::size_t> variables = examiner_.splittable();
        // One split among many variables seldom makes a slide possible.
        if (auto slide = goal_.region.splits % (1 + variables.size() / 3) == 0
                             ? choose_slide(open.cell)
                             : std::nullopt) {
            return adopt(steps, slide_cell(open, std::move(*slide)));
        }
        const bool may_change = goal_.changes < most_changes;
        if (auto change =
                may_change ? choose_straightening(open.cell, variables.size()) : std::nullopt) {
            OpenCells cells = change_variable(open, std::move(*change));
            cells.push_back(std::move(open));
            return adopt(steps, std::move(cells), 1);
        }
        const std::vector<Expansion> expansions = choose_expansions(open.cell);
        const auto face = may_change && expansions.empty()
                              ? tight_face(open.cell, variables, examiner_.candidates())
                              : std::nullopt;
        if (!face || !face->simplifies) {
            if (with_taylor_model(open.cell, expansions, variables.size()) ||
                (!is_new && is_worth_calculus(expansions, variables.size()) &&
                 with_calculus(open.cell)) ||
                examiner_.costly_tests()) {
                return true;
            }
            // Most tight corners close after a few splits.
            if (!face || goal_.region.splits < variables.size() ||
                face->size_after > largest_blow_up ||
                (face->size_after > cheap_blow_up && examiner_.yields_to_splitting(face->corner))) {
                return false;
            }
        }
        if (auto corner = original_point(solved_, face->corner)) {
            advance_.maybe_tight.push_back(std::move(*corner));
        }
        return adopt(steps, blow_up(std::move(open), *face), 1);
    }

    // In a model, a solution ends the attempt. Elsewhere it is near a witness.
    bool has_solution() {
        const std::vector<Point>& candidates = examiner_.candidates();
        const auto solution = std::ranges::find_if(
            candidates, [&](const Point& point) { return clearly_solves(solved_, point); });
        if (goal_.method == Method::rewriting_a_model) {
            return advance_.stuck = solution != candidates.end();
        }
        if (solution == candidates.end() && goal_.depth % search_locally_every != 0) {
            return false;
        }
        const Point start = solution == candidates.end() ? examiner_.likeliest_point() : *solution;
        auto witness = search_locally(obligation_, *goal_.original, original_point(solved_, start),
                                      goal_.depth == 0 ? scattered_starts : 0);
        if (witness) {
            examiner_.result().witness = witness;
        }
        return witness.has_value();
    }

    [[nodiscard]] Cell cell_on_box() const {
        Cell cell = solved_.cell;
        cell.box = examiner_.box();
        for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
            if (!std::ranges::binary_search(goal_.region.active, index)) {
                cell.constraints[index] = {};
            }
        }
        return cell;
    }

    [[nodiscard]] Goal goal_for(OpenCell open, Method method) const {
        return {method,
                open.proof,
                goal_.original,
                std::move(open.cell),
                nullptr,
                {.bits = goal_.region.bits},
                goal_.depth + 1,
                goal_.changes,
                goal_.calculus,
                goal_.derivations,
                goal_.failed_derivations};
    }

    // Makes `steps` part of the goal's proof, and the cells that they leave open its subgoals.
    bool adopt(Proof& steps, OpenCells cells, unsigned changes = 0) {
        std::ranges::move(steps.steps, std::back_inserter(goal_.proof->steps));
        for (OpenCell& open : cells) {
            open.proof = open.proof == &steps ? goal_.proof : open.proof;
            advance_.subgoals.push_back(goal_for(std::move(open), goal_.method));
            advance_.subgoals.back().changes += changes;
        }
        return true;
    }

    // A model loses something, so it is only an attempt: if it fails, the box itself is split.
    bool with_taylor_model(const Cell& cell, const std::vector<Expansion>& expansions,
                           std::size_t variables) {
        const bool exact = std::ranges::any_of(expansions, [](const Expansion& expansion) {
            return expansion.exact || expansion.singular;
        });
        if (expansions.empty() || !std::ranges::all_of(expansions, &Expansion::promising) ||
            (variables > 2 && (!exact || examiner_.candidates().empty()))) {
            return false;
        }
        const int more = 2 * static_cast<int>(std::min<std::size_t>(
                                 goal_.region.splits / (3 * variables + 1), 5));
        const int order = (variables <= 1 ? 6 : variables == 2 ? 4 : 2) + more;
        return with_model(exact ? boxes_for_an_exact_model : boxes_for_a_model, [&](Proof& steps) {
            return taylor_model({cell, &steps}, expansions, order, goal_.region.bits);
        });
    }

    // On part of a cell, a derivative can succeed where it failed on the whole: beside a point at
    // which an atom is unbounded, or at which the claim is tight.
    [[nodiscard]] bool is_worth_calculus(const std::vector<Expansion>& expansions,
                                         std::size_t variables) const {
        const unsigned splits = goal_.region.splits;
        return variables <= 3 && std::has_single_bit(splits) &&
               (std::ranges::any_of(expansions, &Expansion::singular) ||
                (splits > variables && !examiner_.candidates().empty()));
    }

    // Like a model, a derivative loses something, and is only an attempt.
    bool with_calculus(const Cell& cell) {
        if (!goal_.calculus || goal_.derivations >= most_derivations || !calls_for_calculus(cell)) {
            return false;
        }
        if (auto free = goal_.region.splits == 0 ? without_calculus(cell) : std::nullopt;
            free && with_model(
                        boxes_for_a_derivation / 4,
                        [&](Proof& steps) {
                            return std::optional(OpenCells{{std::move(*free), &steps}});
                        },
                        work_for_a_derivation / 8)) {
            return true;
        }
        for (DeriveStep& step : choose_derivations(cell)) {
            const unsigned shift =
                2 * std::min(goal_.failed_derivations + (goal_.derivations > 0 ? 1 : 0), 2U);
            ++goal_.derivations;
            const bool closed = with_model(
                boxes_for_a_derivation,
                [&](Proof& steps) {
                    return std::optional(derive_cell({cell, &steps}, std::move(step)));
                },
                work_for_a_derivation >> shift);
            --goal_.derivations;
            if (closed) {
                return true;
            }
            ++goal_.failed_derivations;
        }
        return false;
    }

    // Where the last part of "A and B and C" fails, the cell also says that A and B hold. That is
    // seldom needed, and if they are curved it keeps variables from sliding.
    bool without_earlier_conditions() {
        Cell cell = cell_on_box();
        std::vector<std::size_t> curved;
        for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
            if (cell.starts_equation(index)) {
                ++index;
            } else if (cell.constraints[index].polynomial.total_degree() > 2) {
                curved.push_back(index);
            }
        }
        if (curved.size() < 2 || !solved_.dependent.empty()) {
            return false;
        }
        curved.pop_back();
        for (const std::size_t index : curved) {
            cell.constraints[index] = {};
        }
        return with_model(boxes_for_an_exact_model, [&](Proof& steps) {
            return std::optional(OpenCells{{std::move(cell), &steps}});
        });
    }

    // Tries to close the cells that `make` leaves open, within so many boxes.
    bool with_model(std::size_t boxes, const std::function<std::optional<OpenCells>(Proof&)>& make,
                    std::size_t work = work_for_a_model) {
        Proof steps{examiner_.enclosures()};
        bool closed = false;
        try {
            within_work(work, [&] {
                auto cells = make(steps);
                closed = cells && close_model(std::move(*cells), boxes);
            });
        } catch (const InputError&) {
            // The model passes a limit, which the cell itself need not.
            return false;
        }
        return closed && adopt(steps, {});
    }

    bool close_model(OpenCells cells, std::size_t boxes) {
        std::vector<Goal> open;
        for (OpenCell& cell : cells) {
            open.push_back(goal_for(std::move(cell), Method::rewriting_a_model));
            open.back().changes = 0;
        }
        std::vector<Point> maybe_tight;
        for (std::size_t next = 0; next < open.size(); ++next) {
            if (open.size() > boxes) {
                return false;
            }
            Advance found = pursue(obligation_, open[next]);
            if (found.stuck) {
                return false;
            }
            std::ranges::move(found.subgoals, std::back_inserter(open));
            std::ranges::move(found.maybe_tight, std::back_inserter(maybe_tight));
        }
        advance_.maybe_tight = std::move(maybe_tight);
        return true;
    }

    // At the simplest rational near the middle, so that a tight point with small coordinates
    // soon becomes a corner. Where nothing is left to split, the atoms get more precision.
    void split() {
        const std::optional<std::size_t> axis =
            goal_.depth < deepest ? examiner_.choose_axis() : std::nullopt;
        if (!axis) {
            advance_.stuck = solved_.dependent.empty() || goal_.region.bits >= most_bits;
            if (!advance_.stuck) {
                advance_.subgoals.push_back(goal_);
                advance_.subgoals.back().region.bits = std::min(4 * goal_.region.bits, most_bits);
            }
            return;
        }
        const Range& range = goal_.region.box[*axis];
        const Rational at = simplest_between(range.at(Rational(1, 4)), range.at(Rational(3, 4)));
        Step& step = goal_.proof->steps.emplace_back(SplitStep{*axis, at, std::vector<Proof>(2)});
        std::vector<Proof>& halves = std::get<SplitStep>(step).halves;
        for (Proof& half : halves) {
            Goal& part = advance_.subgoals.emplace_back(goal_);
            Range& side = part.region.box[*axis];
            (&half == &halves.front() ? side.high : side.low) = End{at};
            part.proof = &half;
            ++part.depth;
            ++part.region.splits;
            part.region.bits = std::min(part.region.bits + 2, most_bits);
        }
    }

    const Obligation& obligation_;
    Goal& goal_;
    const SolvedCell& solved_;
    Examiner examiner_;
    Advance advance_;
};

}  // namespace

Goal first_goal(std::shared_ptr<const Cell> original, Proof& proof) {
    const std::span own(original->box.data(), original->first_atom());
    const bool simple =
        std::ranges::all_of(own, &Range::bounded) &&
        own.size() - static_cast<std::size_t>(std::ranges::count_if(own, &Range::is_point)) <=
            most_for_splitting;
    Cell fresh = *original;
    return {simple ? Method::splitting : Method::rewriting,
            &proof,
            std::move(original),
            std::move(fresh),
            nullptr,
            {.bits = first_bits}};
}

Goal second_goal(std::shared_ptr<const Cell> original, Proof& proof) {
    Goal goal = first_goal(std::move(original), proof);
    goal.method = Method::rewriting;
    goal.calculus = std::ranges::any_of(goal.original->atoms, is_exp_or_log);
    return goal;
}

bool has_second_goal(const Goal& first) {
    return first.method == Method::splitting ||
           std::ranges::any_of(first.original->atoms, is_exp_or_log);
}

Advance pursue(const Obligation& obligation, Goal& goal) {
    spend(work_per_box);
    if (goal.fresh) {
        if (const auto index = plainly_false(*goal.fresh)) {
            goal.proof->steps.emplace_back(CombineStep{{{*index, {}, {1}}}});
            return {};
        }
        goal.solved = std::make_shared<const SolvedCell>(*std::exchange(goal.fresh, std::nullopt),
                                                         goal.original);
        std::ranges::copy(goal.solved->steps, std::back_inserter(goal.proof->steps));
        goal.region.box = goal.solved->cell.box;
        goal.region.active.resize(goal.solved->cell.constraints.size());
        std::iota(goal.region.active.begin(), goal.region.active.end(), 0);
    }
    return Pursuit(obligation, goal).run();
}

}  // namespace pivotcert
