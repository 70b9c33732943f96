// Evaluation on symbols. It pauses wherever it depends on a sign, and its stack is explicit so
// that a copy can follow each alternative without repeating the work before the fork.
#pragma once

#include <vector>

#include "language/expansion.hpp"
#include "language/expression.hpp"
#include "language/path.hpp"

namespace pivotcert {

struct Alternative {
    std::vector<Restriction> restrictions;
    // The operation that is undefined here, if any.
    const char* undefined = nullptr;
};

class Evaluation {
public:
    // The expression must outlive the evaluation.
    Evaluation(const Expression& expression, std::vector<Value> arguments, Box box);

    // Runs to the next fork and gives its alternatives, or to the end and gives none.
    std::vector<Alternative> run();
    // Continues along one alternative of the fork just given, which must be defined.
    void take(std::size_t alternative);

    // From now on, `forks_under_primes` collects the quantities that chose a formula for a function
    // with primes, and depend on its argument. Where one is 0, the derivative is taken at a tie.
    void watch_for_ties() {
        watching_ = true;
        moving_.resize(values_.size());
    }
    [[nodiscard]] const std::vector<Polynomial>& forks_under_primes() const { return watched_; }

    [[nodiscard]] Path& path() { return path_; }
    // The result of a condition, and of a number.
    [[nodiscard]] bool truth() const { return truth_; }
    [[nodiscard]] const Fraction& value() const { return *values_.back(); }

private:
    struct Task {
        const Expression* node;
        // Where the variables in scope start among the values.
        std::size_t frame;
        // Counts the operands started, then the operation's own phases.
        std::size_t stage = 0;
        // For a call with primes: whether an argument was moving before the call made it so.
        bool had_moving_argument = false;
    };

    void start(const Expression& node, std::size_t frame);
    void step_logic(Task& task);
    std::vector<Alternative> apply(Task& task);
    std::vector<Alternative> apply_power(Task& task);
    std::vector<Alternative> apply_call(Task& task);
    std::vector<Alternative> apply_comparison(Relation relation, const Fraction& difference);
    [[nodiscard]] const Fraction& operand(std::size_t index) const;
    [[nodiscard]] bool has_moving_operand() const;
    void enter_piece(std::size_t piece);
    void watch_call(Task& task);
    void push(Value value, bool moving);
    // Ends the current task: its result replaces its operands.
    void finish(Value result);
    void finish(Fraction result);

    std::vector<Task> tasks_;
    std::vector<Value> values_;
    // For each value, whether it depends on the argument of a function with primes that is being
    // evaluated. It stays empty unless `watching_`.
    std::vector<bool> moving_;
    std::vector<Polynomial> watched_;
    bool watching_ = false;
    bool truth_ = false;
    std::size_t steps_ = 0;
    Path path_;
    // Shared with the copies, so only one of them may run at a time.
    std::shared_ptr<Expansions> expansions_ = std::make_shared<Expansions>();
};

}  // namespace pivotcert
