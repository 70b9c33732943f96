// Parsed expressions and functions. Names are resolved and nodes never change, so threads share
// them freely.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "numeric/fraction.hpp"
#include "numeric/range.hpp"

namespace pivotcert {

enum class Relation : std::uint8_t { less, less_equal, equal, greater_equal, greater };

std::string_view symbol_of(Relation relation);

enum class Operation : std::uint8_t {
    number,
    variable,
    constant,  // its operand is its definition
    negate,
    sum,  // any number of operands; a - b is a + (-b)
    multiply,
    divide,
    power,
    exp,
    log,
    abs,
    min,
    max,
    choose,  // condition, then, else
    call,
    last,  // evaluates all operands and keeps the last: a formula, then its derivatives
    // The rest are conditions.
    compare,
    all,
    any,
    negation,
};

struct Expression;
struct Function;
using Expr = std::shared_ptr<const Expression>;
using Value = std::shared_ptr<const Fraction>;

struct Expression {
    Operation operation = Operation::number;
    std::vector<Expr> operands;
    // A number's value, or a power's exponent.
    Rational number;
    // Of a variable or a constant; for a number, its literal if it had one.
    std::string name;
    // A variable's position among the parameters or the obligation's variables.
    std::size_t index = 0;
    Relation relation = Relation::equal;
    std::shared_ptr<const Function> function;
    // A call of a derivative that the chain rule made, and that nobody wrote with primes.
    bool by_chain_rule = false;
    // A `choose` that was written as base^exponent. It only matters to those who print it.
    bool is_real_power = false;

    // These are filled in by `make`. `folded` is set for plain arithmetic on numbers.
    Value folded;
    double approximate = 0;
    std::size_t height = 1;

    [[nodiscard]] bool is_condition() const { return operation >= Operation::compare; }
};

struct Piece {
    // Without ends, for a function that has no pieces.
    Range on;
    Expr value;
};

struct Function {
    std::string name;
    std::vector<std::string> parameters;
    std::vector<Piece> pieces;
    // The parameters by which the named function has been differentiated, in order.
    std::vector<std::size_t> differentiated_by;

    [[nodiscard]] bool piecewise() const { return pieces.front().on.bounded(); }
    [[nodiscard]] std::shared_ptr<const Function> derivative(std::size_t parameter) const;

    struct Cache {
        std::mutex mutex;
        std::map<std::size_t, std::shared_ptr<const Function>> derivatives;
        // For each piece; see expansion.hpp.
        std::once_flag expanding;
        std::vector<std::optional<Polynomial>> expanded;
    };
    std::unique_ptr<Cache> cache = std::make_unique<Cache>();
};

using FunctionPtr = std::shared_ptr<const Function>;

// Each enforces the limits on nesting and exponents.
Expr make(Expression node);
Expr make(Operation operation, std::vector<Expr> operands);
Expr make_number(const Rational& value);
Expr make_power(Expr base, const Rational& exponent);
// For an exponent that is not a rational constant: exp(exponent*log(base)), but 0 to a positive
// power is 0.
Expr make_real_power(const Expr& base, const Expr& exponent);
// The base and the exponent.
std::pair<Expr, Expr> parts_of_real_power(const Expression& node);
Expr make_comparison(Expr left, Relation relation, Expr right);
Expr make_call(FunctionPtr function, std::vector<Expr> arguments);

}  // namespace pivotcert
