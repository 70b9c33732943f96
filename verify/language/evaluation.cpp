#include "language/evaluation.hpp"

#include <algorithm>
#include <stdexcept>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

using Alternatives = std::vector<Alternative>;

Relation opposite(Relation relation) {
    switch (relation) {
        case Relation::less:
            return Relation::greater_equal;
        case Relation::less_equal:
            return Relation::greater;
        case Relation::greater:
            return Relation::less_equal;
        case Relation::greater_equal:
            return Relation::less;
        case Relation::equal:
            break;
    }
    throw std::logic_error("an equation has two opposites");
}

bool satisfies(Sign sign, Relation relation) {
    if (sign == Sign::zero) {
        return relation != Relation::less && relation != Relation::greater;
    }
    return sign == Sign::positive ? relation > Relation::equal : relation < Relation::equal;
}

// The last alternative is undefined if `undefined` names an operation.
Alternatives fork_on(const Fraction& value, std::initializer_list<Relation> relations,
                     const char* undefined = nullptr) {
    const NormalForm normal(value.numerator());
    Alternatives alternatives;
    for (const Relation relation : relations) {
        alternatives.push_back({{normal.compared_to_zero(relation)}});
    }
    alternatives.back().undefined = undefined;
    return alternatives;
}

Alternatives fork_on_divisor(const Fraction& divisor) {
    return fork_on(divisor, {Relation::greater, Relation::less, Relation::equal},
                   "division by zero");
}

Alternatives fork_on_pieces(const Function& function, const Fraction& argument) {
    const auto against = [&](const End& end) {
        return NormalForm((argument - Polynomial(end.at)).numerator());
    };
    const auto above = [](const End& low) {
        return low.open ? Relation::greater : Relation::greater_equal;
    };
    const auto below = [](const End& high) {
        return high.open ? Relation::less : Relation::less_equal;
    };
    const End& first = *function.pieces.front().on.low;
    const End& last = *function.pieces.back().on.high;
    Alternatives alternatives;
    NormalForm junction = against(first);
    const Restriction too_low = junction.compared_to_zero(opposite(above(first)));
    for (const Piece& piece : function.pieces) {
        const Restriction from = junction.compared_to_zero(above(*piece.on.low));
        junction = against(*piece.on.high);
        alternatives.push_back({{from, junction.compared_to_zero(below(*piece.on.high))}});
    }
    const char* const outside = "a function outside its pieces";
    alternatives.push_back({{too_low}, outside});
    alternatives.push_back({{junction.compared_to_zero(opposite(below(last)))}, outside});
    return alternatives;
}

// The piece in which a variable already lies, as it does from the second call on it.
std::optional<std::size_t> known_piece(const Function& function, const Fraction& argument,
                                       const Box& box) {
    const Polynomial& above = argument.numerator();
    if (!argument.is_polynomial() || above.terms().size() != 1 || above.total_degree() != 1 ||
        above.leading() != 1) {
        return std::nullopt;
    }
    const Range& range = box[above.terms().front().monomial.span() - 1];
    if (!range.bounded()) {
        return std::nullopt;
    }
    const auto piece = std::ranges::partition_point(function.pieces, [&](const Piece& other) {
        return Range{range.low, other.on.high}.empty();
    });
    return piece != function.pieces.end() && intersect(piece->on, range) == range
               ? std::optional(static_cast<std::size_t>(piece - function.pieces.begin()))
               : std::nullopt;
}

bool has_primes(const Expression& call) {
    return !call.function->differentiated_by.empty() && !call.by_chain_rule;
}

int small(const Rational& value) { return static_cast<int>(value.to_integer().value_or(0)); }

Sign divisor_sign(std::size_t alternative) {
    return alternative == 0 ? Sign::positive : Sign::negative;
}

}  // namespace

Evaluation::Evaluation(const Expression& expression, std::vector<Value> arguments, Box box)
    : values_(std::move(arguments)), path_{std::move(box)} {
    start(expression, 0);
}

void Evaluation::start(const Expression& node, std::size_t frame) {
    limits::steps.enforce(++steps_);
    spend(2);
    if (node.folded) {
        push(node.folded, false);
    } else if (node.operation == Operation::variable) {
        const std::size_t slot = frame + node.index;
        push(values_[slot], slot < moving_.size() && moving_[slot]);
    } else {
        tasks_.push_back({&node, frame});
    }
}

const Fraction& Evaluation::operand(std::size_t index) const {
    return *values_[values_.size() - tasks_.back().node->operands.size() + index];
}

void Evaluation::push(Value value, bool moving) {
    if (watching_) {
        moving_.resize(values_.size());
        moving_.push_back(moving);
    }
    values_.push_back(std::move(value));
}

bool Evaluation::has_moving_operand() const {
    const auto operands = static_cast<std::ptrdiff_t>(tasks_.back().node->operands.size());
    return watching_ && std::count(moving_.end() - operands, moving_.end(), true) > 0;
}

void Evaluation::watch_call(Task& task) {
    const Expression& node = *task.node;
    const std::size_t first = values_.size() - node.operands.size();
    task.had_moving_argument = has_moving_operand();
    moving_[first] = moving_[first] || has_primes(node);
    const std::vector<Piece>& pieces = node.function->pieces;
    for (std::size_t index = 1; moving_[first] && index < pieces.size(); ++index) {
        watched_.push_back((operand(0) - Polynomial(pieces[index].on.low->at)).numerator());
    }
}

void Evaluation::finish(Value result) {
    const bool moving = has_moving_operand();
    values_.resize(values_.size() - tasks_.back().node->operands.size());
    moving_.resize(std::min(moving_.size(), values_.size()));
    if (result) {
        push(std::move(result), moving);
    }
    tasks_.pop_back();
}

void Evaluation::finish(Fraction result) {
    finish(std::make_shared<const Fraction>(std::move(result)));
}

std::vector<Alternative> Evaluation::run() {
    while (!tasks_.empty()) {
        Task& task = tasks_.back();
        const Expression& node = *task.node;
        if (node.operation == Operation::choose || node.operation > Operation::compare) {
            step_logic(task);
        } else if (task.stage < node.operands.size()) {
            start(*node.operands[task.stage++], task.frame);
        } else if (Alternatives fork = apply(task); !fork.empty()) {
            return fork;
        }
    }
    return {};
}

void Evaluation::step_logic(Task& task) {
    const Expression& node = *task.node;
    const std::size_t frame = task.frame;
    const bool goes_on = task.stage < node.operands.size() && node.operation != Operation::choose &&
                         truth_ == (node.operation == Operation::all);
    if (task.stage == 0 || goes_on) {
        start(*node.operands[task.stage++], frame);
        return;
    }
    tasks_.pop_back();
    if (node.operation == Operation::choose) {
        start(*node.operands[truth_ ? 1 : 2], frame);
    } else if (node.operation == Operation::negation) {
        truth_ = !truth_;
    }
}

std::vector<Alternative> Evaluation::apply(Task& task) {
    const Expression& node = *task.node;
    switch (node.operation) {
        case Operation::negate:
            finish(-operand(0));
            break;
        case Operation::sum: {
            Fraction total = operand(0);
            for (std::size_t index = 1; index < node.operands.size(); ++index) {
                total = total + operand(index);
            }
            finish(std::move(total));
            break;
        }
        case Operation::multiply:
            finish(operand(0) * operand(1));
            break;
        case Operation::divide:
            return fork_on_divisor(operand(1));
        case Operation::power:
            return apply_power(task);
        case Operation::exp:
            finish(path_.exp(operand(0)));
            break;
        case Operation::log:
            return fork_on(operand(0), {Relation::greater, Relation::less_equal},
                           "log of a number that is not positive");
        case Operation::abs:
            return apply_comparison(Relation::greater_equal, operand(0));
        case Operation::min:
            return apply_comparison(Relation::less_equal, operand(0) - operand(1));
        case Operation::max:
            return apply_comparison(Relation::greater_equal, operand(0) - operand(1));
        case Operation::compare:
            return operand(1).rational() == 0
                       ? apply_comparison(node.relation, operand(0))
                       : apply_comparison(node.relation, operand(0) - operand(1));
        case Operation::call:
            return apply_call(task);
        case Operation::constant:
        case Operation::last:
            finish(values_.back());
            break;
        case Operation::number:
        case Operation::variable:
        case Operation::choose:
        case Operation::all:
        case Operation::any:
        case Operation::negation:
            throw std::logic_error("this operation is not applied to operands");
    }
    return {};
}

std::vector<Alternative> Evaluation::apply_comparison(Relation relation,
                                                      const Fraction& difference) {
    if (has_moving_operand()) {
        watched_.push_back(difference.numerator());
    }
    if (difference.numerator().is_constant()) {
        take(satisfies(difference.numerator().constant_term().sign(), relation) ? 0 : 1);
        return {};
    }
    return relation == Relation::equal
               ? fork_on(difference, {Relation::equal, Relation::less, Relation::greater})
               : fork_on(difference, {relation, opposite(relation)});
}

// Stage 1 takes the root, and stage 2 the power.
std::vector<Alternative> Evaluation::apply_power(Task& task) {
    const Rational& exponent = task.node->number;
    if (task.stage == 1 && !exponent.is_integer()) {
        return fork_on(operand(0), {Relation::greater_equal, Relation::less},
                       "a root of a negative number");
    }
    task.stage = 2;
    if (exponent < 0) {
        return fork_on_divisor(operand(0));
    }
    const int power = small(exponent.numerator());
    if (power % 2 == 0 && operand(0).numerator().terms().size() > 1) {
        path_.squared.push_back(values_.back());
    }
    finish(operand(0).power(power));
    return {};
}

std::vector<Alternative> Evaluation::apply_call(Task& task) {
    const Expression& node = *task.node;
    if (task.stage > node.operands.size()) {
        const bool moving =
            watching_ && (has_primes(node) ? task.had_moving_argument : moving_.back());
        Value result = std::move(values_.back());
        values_.resize(values_.size() - 1 - node.operands.size());
        tasks_.pop_back();
        push(std::move(result), moving);
        return {};
    }
    if (watching_ && !node.operands.empty()) {
        watch_call(task);
    }
    const std::optional<std::size_t> piece =
        node.function->piecewise() ? known_piece(*node.function, operand(0), path_.box) : 0;
    if (!piece) {
        return fork_on_pieces(*node.function, operand(0));
    }
    enter_piece(*piece);
    return {};
}

void Evaluation::enter_piece(std::size_t piece) {
    const Expression& node = *tasks_.back().node;
    ++tasks_.back().stage;
    const std::size_t frame = values_.size() - node.operands.size();
    // At a single point there is no next cell to share the work with.
    const bool on_symbols = path_.first_atom() > 0 && !watching_;
    if (Value known =
            on_symbols ? expansions_->value_of(*node.function, piece,
                                               std::span(values_).subspan(frame), path_.box.size())
                       : nullptr) {
        push(std::move(known), false);
    } else {
        start(*node.function->pieces[piece].value, frame);
    }
}

void Evaluation::take(std::size_t alternative) {
    Task& task = tasks_.back();
    const Expression& node = *task.node;
    switch (node.operation) {
        case Operation::divide:
            finish(operand(0).divided_by(operand(1), divisor_sign(alternative)));
            break;
        case Operation::power:
            if (task.stage++ == 1) {
                values_.back() = std::make_shared<const Fraction>(
                    path_.root(operand(0), small(node.number.denominator())));
            } else {
                finish(Fraction(Polynomial(1))
                           .divided_by(operand(0), divisor_sign(alternative))
                           .power(-small(node.number.numerator())));
            }
            break;
        case Operation::log:
            finish(path_.log(operand(0)));
            break;
        case Operation::abs:
            finish(alternative == 0 ? operand(0) : -operand(0));
            break;
        case Operation::min:
        case Operation::max:
            finish(values_[values_.size() - 2 + alternative]);
            break;
        case Operation::call:
            enter_piece(alternative);
            break;
        case Operation::compare:
            truth_ = alternative == 0;
            finish(Value());
            break;
        case Operation::number:
        case Operation::variable:
        case Operation::constant:
        case Operation::negate:
        case Operation::sum:
        case Operation::multiply:
        case Operation::exp:
        case Operation::choose:
        case Operation::last:
        case Operation::all:
        case Operation::any:
        case Operation::negation:
            throw std::logic_error("this operation has no fork");
    }
}

}  // namespace pivotcert
