// Evaluates an expression along each of its paths, depth first. See "Evaluation" in the format.
// A path keeps its own stacks, so a fork copies it and no work before the fork is repeated.
#pragma once

#include <utility>

#include "check/kernel/expression.hpp"

namespace pivotcert::check {

struct Outcome {
    Region region;
    Shared<Value> value;  // null if undefined
    // At a single point: a derivative was taken where its function changes from one formula to
    // another, so that the value says nothing about the function's true derivative.
    bool met_tie = false;

    [[nodiscard]] bool is_true() const { return value && !value->numerator.is_zero(); }
};

class Paths {
public:
    Paths(Expression expression, Region region, std::vector<Shared<Value>> variables)
        : moving_(region.bits != 0 ? variables.size() : 0),
          waiting_{{std::move(region), std::move(variables), {{expression}}}} {}

    // The end of the next path, if there is one.
    std::optional<Outcome> next() {
        if (waiting_.empty()) {
            return std::nullopt;
        }
        path_ = std::move(waiting_.back());
        waiting_.pop_back();
        bool defined = true;
        while (defined && !path_.tasks.empty()) {
            defined = step();
        }
        return Outcome{std::move(path_.region), defined ? path_.values.back() : nullptr, met_tie_};
    }

private:
    // A node in evaluation. Its variables start at values[frame]; its operands' values are on top.
    struct Task {
        Expression node;
        size_t frame = 0;
        size_t started = 0;
        bool had_moving_argument = false;
    };
    struct Path {
        Region region;
        std::vector<Shared<Value>> values;
        std::vector<Task> tasks;
        size_t steps = 0;
        std::optional<size_t> alternative;  // what a waiting path takes at the fork that made it
    };

    // The possible alternatives of a fork, each with the region that assumes it.
    using Possible = std::vector<std::pair<size_t, Region>>;

    // Starts the top task's next part, or replaces its parts by its value. False if undefined.
    bool step() {
        const auto [node, frame, started, had_moving_argument] = path_.tasks.back();
        std::vector<Shared<Value>>& values = path_.values;
        Task part{nullptr, frame};
        if (node->op == Op::branch && started == 1) {
            part.node = node->operands[values.back()->numerator.is_zero() ? 2 : 1];
        } else if (started < (node->op == Op::branch ? 1 : node->operands.size())) {
            part.node = node->operands[started];
        } else if (node->op == Op::call && started == node->operands.size()) {
            watch_call(*node);
            const size_t piece = choose_piece(*node->function);
            if (piece >= node->function->formulas.size()) {
                return false;
            }
            if (Shared<Value> known = shortcut(node->function->expanded[piece], started)) {
                values.push_back(std::move(known));
                ++path_.tasks.back().started;
                return true;
            }
            part = {node->function->formulas[piece], values.size() - started};
        } else {
            path_.steps += started > 0 ? 1 : 0;
            LIMIT(path_.steps <= max_steps, "steps on a path");
            spend(1);
            watch_operation(*node, frame, started, had_moving_argument);
            Shared<Value> result = apply(*node, frame, values.size() - started);
            values.resize(values.size() - started);
            values.push_back(std::move(result));
            path_.tasks.pop_back();
            return values.back() != nullptr;
        }
        ++path_.tasks.back().started;
        path_.tasks.push_back(part);
        return true;
    }

    // The value of an expanded formula at the top values. Null if it must be evaluated in steps.
    Shared<Value> shortcut(const std::optional<Polynomial>& formula, size_t arity) {
        const auto arguments = std::span(std::as_const(path_.values)).last(arity);
        const auto is_plain = [](const Shared<Value>& value) {
            return value->factors.empty() && value->numerator.terms().size() <= 8;
        };
        return formula && path_.region.bits == 0 &&
                       path_.region.variables.size() <= first_parameter &&
                       std::ranges::all_of(arguments, is_plain)
                   ? applications_[&*formula].at(*formula, arguments)
                   : nullptr;
    }

    // At a single point, a value is moving if it depends on the argument of a function with primes
    // that is being evaluated. A tie is a moving value that lies exactly on a fork.
    void watch(const Value& difference) {
        met_tie_ = met_tie_ || path_.region.ask(difference.numerator).sign == zero;
    }

    void watch_call(const Node& call) {
        if (path_.region.bits == 0 || call.operands.empty()) {
            return;
        }
        const auto first = moving_.end() - static_cast<std::ptrdiff_t>(call.operands.size());
        path_.tasks.back().had_moving_argument = std::count(first, moving_.end(), true) > 0;
        *first = *first || call.has_primes;
        for (size_t i = 1; *first && i < call.function->pieces.size(); ++i) {
            watch(*path_.values.back() - Value{call.function->pieces[i].low->at});
        }
    }

    void watch_operation(const Node& node, size_t frame, size_t parts, bool had_moving_argument) {
        if (path_.region.bits == 0) {
            return;
        }
        const auto first = moving_.end() - static_cast<std::ptrdiff_t>(parts);
        bool moving = std::count(first, moving_.end(), true) > 0;
        if (moving && node.op == Op::abs) {
            watch(*path_.values.back());
        } else if (moving && (node.op == Op::select || node.op == Op::compare)) {
            watch(*path_.values.end()[-2] - *path_.values.back());
        } else if (node.op == Op::call || node.op == Op::branch) {
            moving = node.has_primes ? had_moving_argument : moving_.back();
        } else if (node.op == Op::variable) {
            moving = moving_[frame + node.index];
        }
        moving_.erase(first, moving_.end());
        moving_.push_back(moving);
    }

    // The operands' values start at values[first]. Null if undefined.
    Shared<Value> apply(const Node& node, size_t frame, size_t first) {
        static const Shared<Value> yes = share(Value{Rational(1)});
        static const Shared<Value> no = share(Value{});
        if (node.op == Op::number || node.op == Op::variable) {
            return node.op == Op::number ? node.number : path_.values[frame + node.index];
        }
        Shared<Value> a = path_.values[first];
        const Shared<Value>& b = path_.values.back();
        Region& region = path_.region;
        switch (node.op) {
            case Op::sum:
                for (size_t i = first + 1; i < path_.values.size(); ++i) {
                    a = share(*a + *path_.values[i]);
                }
                return a;
            case Op::negate:
                return share(-*a);
            case Op::multiply:
                return share(*a * *b);
            case Op::divide: {
                const size_t sign = fork_on_sign(*b, {positive, negative, zero});
                return sign == 2 ? nullptr
                                 : share(a->divided_by(*b, sign == 0 ? positive : negative));
            }
            case Op::power:
                return node.index == 1 ? a : share(a->power(node.index));
            case Op::root:
                return has(*a, not_negative) ? share(region.root(*a, node.index)) : nullptr;
            case Op::exp:
                return share(region.exp(*a));
            case Op::log:
                return has(*a, positive) ? share(region.log(*a)) : nullptr;
            case Op::abs:
                return has(*a, not_negative) ? a : share(-*a);
            case Op::select:
                return has(*a, *b, node.signs) ? a : b;
            case Op::compare:
                return has(*a, *b, node.signs) ? yes : no;
            case Op::branch:
            case Op::call:
            case Op::then:
                return b;  // the value of its last part
            case Op::number:
            case Op::variable:
                break;
        }
        throw std::logic_error("this operation has no operands");
    }

    // Whether a - b has one of the signs. A waiting path has its answer, and need not subtract.
    bool has(const Value& a, const Value& b, Signs signs) {
        return path_.alternative || b == Value{} ? has(a, signs) : has(a - b, signs);
    }

    bool has(const Value& value, Signs signs) {
        const auto others = static_cast<Signs>((negative | zero | positive) & ~signs);
        return (signs == zero ? fork_on_sign(value, {zero, negative, positive})
                              : fork_on_sign(value, {signs, others})) == 0;
    }

    size_t fork_on_sign(const Value& value, std::initializer_list<Signs> alternatives) {
        if (path_.alternative) {
            return *std::exchange(path_.alternative, std::nullopt);
        }
        const Question question = path_.region.ask(value.numerator);
        std::vector<Interval> wanted;
        wanted.reserve(alternatives.size());
        for (const Signs& signs : alternatives) {
            if (question.shape) {
                wanted.push_back(question.where(signs));
            } else if ((signs & question.sign) != 0) {
                return &signs - alternatives.begin();
            }
        }
        return fork_on_shape(question.shape, wanted);
    }

    // Each piece at the top value; then below the first, and above the last.
    size_t choose_piece(const Function& function) {
        if (path_.alternative || function.pieces.empty()) {
            return std::exchange(path_.alternative, std::nullopt).value_or(0);
        }
        const Value& argument = *path_.values.back();
        for (const Row& variable : path_.region.variables) {
            if (path_.region.bits == 0 && argument.factors.empty() &&
                argument.numerator == *variable.shape) {
                return fork_on_shape(variable.shape, function.alternatives);
            }
        }
        const auto assume = [&](Region& region, const std::optional<End>& end, Signs side) {
            return !end || region.assume(region.ask((argument - Value{end->at}).numerator),
                                         end->open ? side : static_cast<Signs>(side | zero));
        };
        Possible possible;
        for (size_t i = 0; i < function.alternatives.size(); ++i) {
            const auto& [low, high] = function.alternatives[i];
            if (Region region = path_.region;
                assume(region, low, positive) && assume(region, high, negative)) {
                possible.emplace_back(i, std::move(region));
            }
        }
        return fork(std::move(possible));
    }

    // The intervals cover all numbers, so if only one is possible, it says nothing new.
    size_t fork_on_shape(const Shared<Polynomial>& shape, const std::vector<Interval>& wanted) {
        const Interval& known = path_.region.known_of(*shape);
        const auto meets = [&](const Interval& interval) { return interval.meets(known); };
        const auto first = std::ranges::find_if(wanted, meets);
        assert(first != wanted.end());
        if (std::none_of(first + 1, wanted.end(), meets)) {
            return first - wanted.begin();
        }
        Possible possible;
        for (size_t i = 0; i < wanted.size(); ++i) {
            if (meets(wanted[i])) {
                possible.emplace_back(i, path_.region).second.narrow(shape, wanted[i]);
            }
        }
        return fork(std::move(possible));
    }

    // Takes the first possible alternative; a copy of the path waits for each later one. One is
    // always possible: give each row any value in its interval, and the signs pick an alternative.
    size_t fork(Possible possible) {
        for (; possible.size() > 1; possible.pop_back()) {
            ++count_;
            LIMIT(count_ <= 1'000'000, "cells");
            waiting_.push_back({std::move(possible.back().second), path_.values, path_.tasks,
                                path_.steps, possible.back().first});
        }
        path_.region = std::move(possible.at(0).second);
        return possible[0].first;
    }

    std::map<const Polynomial*, Application> applications_;
    std::vector<bool> moving_;  // at a single point, one for each value
    bool met_tie_ = false;
    std::vector<Path> waiting_;
    Path path_;
    size_t count_ = 1;
};

// At a single point every sign is decided, so there is one path.
inline Outcome evaluate_at(Expression expression, const std::vector<Rational>& point, size_t bits) {
    std::vector<Shared<Value>> values(point.size());
    std::ranges::transform(point, values.begin(),
                           [](const Rational& x) { return share(Value{x}); });
    return *Paths(expression, {.bits = precision(bits)}, values).next();
}

// The value of an expression without variables, if it is rational.
inline std::optional<Rational> rational_value(Expression expression) {
    const auto [region, value, met_tie] = evaluate_at(expression, {}, 256);
    if (!value) {
        return std::nullopt;
    }
    const Interval n = region.enclose(value->numerator);
    const Interval d = region.enclose(value->denominator());
    const bool exact = n.low == n.high && d.low == d.high;
    return exact ? std::optional<Rational>(n.low->at / d.low->at) : std::nullopt;
}

}  // namespace pivotcert::check
