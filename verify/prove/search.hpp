// Deciding one obligation. Boxes are examined breadth first and in parallel, and their results
// are taken in order, so the outcome does not depend on the number of threads.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "model/case.hpp"
#include "prove/proof.hpp"

namespace pivotcert {

struct Effort {
    // What one obligation may spend after a first look at each cell, in millions of units of work.
    std::size_t budget = 200;
    Deadline deadline;
    // Called from any thread, after each batch of boxes, with their number.
    std::function<void(std::size_t)> on_boxes;
};

enum class Obstacle : std::uint8_t { budget, time, precision, not_linear, rejected };

struct Stuck {
    Obstacle obstacle = Obstacle::budget;
    // A finite box of the obligation's variables around a place that is still open.
    Box box;
    // A point of the domain there, if one was found, and roughly the claim's slack at it.
    std::optional<Point> point;
    double slack = 0;
    // The size of the claim's sides there, against which the slack is small or not.
    double scale = 1;
    // With `rejected`: the end of the checker's message.
    std::string complaint;

    // What would help, as a clause.
    [[nodiscard]] std::string advice() const;
};

struct Outcome {
    Verdict verdict = Verdict::undecided;
    std::vector<Proof> cells;
    std::vector<Witness> tight;
    // By the verdict, one of these says why the obligation is not proved.
    Witness witness;
    Stuck stuck;
    std::size_t leaves = 0;
    unsigned depth = 0;
};

bool all_proved(const std::vector<Outcome>& outcomes);

// The arguments must outlive it.
class Search {
public:
    // It gives up early once `abandoned` is true.
    Search(const Obligation& obligation, const Effort& effort, std::function<bool()> abandoned);
    Search(Search&& other) noexcept;
    ~Search();

    // Gives the outcome, or pauses after about `pause_at` units of the budget. Throws InputError
    // past a limit.
    std::optional<Outcome> advance(std::size_t pause_at);

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace pivotcert
