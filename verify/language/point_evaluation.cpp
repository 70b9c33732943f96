#include "language/point_evaluation.hpp"

#include "language/evaluation.hpp"

namespace pivotcert {
namespace {

// Reads signs of polynomials in the atoms of a path that has no other variable.
class Signs {
public:
    Signs(const Path& path, unsigned bits) : path_(path), bits_(bits) {}

    std::optional<Enclosure> enclose(const Polynomial& numerator, const Polynomial& denominator) {
        const Polynomial above = reduced(numerator);
        const Polynomial below = reduced(denominator);
        if (!(above.is_constant() && below.is_constant()) && !enclose_atoms()) {
            return std::nullopt;
        }
        return enclose_quotient(above, below, atoms_, bits_);
    }

    std::optional<Sign> sign(const Polynomial& polynomial) {
        const auto value = enclose(polynomial, Polynomial(1));
        if (value && value->low.sign() == value->high.sign() &&
            (!value->low.is_zero() || reduced(polynomial).is_zero())) {
            return value->low.sign();
        }
        return std::nullopt;
    }

    std::optional<bool> holds(const Alternative& alternative) {
        for (const auto& [form, range] : alternative.restrictions) {
            for (const Sign outside : {Sign::negative, Sign::positive}) {
                const auto& end = outside == Sign::negative ? range.low : range.high;
                if (!end) {
                    continue;
                }
                const auto side = form->is_zero() ? (-end->at).sign() : sign(*form - end->at);
                if (!side) {
                    return std::nullopt;
                }
                if (side == outside || (side == Sign::zero && end->open)) {
                    return false;
                }
            }
        }
        return true;
    }

private:
    [[nodiscard]] Polynomial reduced(Polynomial polynomial) const {
        for (std::size_t index = path_.atoms.size(); index-- > 0;) {
            const Atom& atom = *path_.atoms[index];
            if (atom.kind != Atom::Kind::root || polynomial.degree(index) < atom.degree) {
                continue;
            }
            const std::vector<Polynomial> parts = polynomial.by_powers_of(index);
            polynomial = {};
            for (int power = 0; const Polynomial& part : parts) {
                polynomial = polynomial + part * pow(atom.numerator, power / atom.degree) *
                                              pow(Polynomial::variable(index), power % atom.degree);
                ++power;
            }
        }
        return polynomial;
    }

    bool enclose_atoms() {
        while (atoms_.size() < path_.atoms.size()) {
            const Atom& atom = *path_.atoms[atoms_.size()];
            const auto argument = enclose_quotient(atom.numerator, atom.denominator, atoms_, bits_);
            const auto value = argument ? atom.enclose(*argument, bits_) : std::nullopt;
            if (!value) {
                return false;
            }
            atoms_.push_back(*value);
        }
        return true;
    }

    const Path& path_;
    unsigned bits_;
    std::vector<Enclosure> atoms_;
};

// Follows the one path that the point takes.
PointResult follow(Evaluation& evaluation, Signs& signs) {
    evaluation.path().is_single_point = true;
    for (auto fork = evaluation.run(); !fork.empty(); fork = evaluation.run()) {
        std::size_t taken = 0;
        for (; taken + 1 < fork.size(); ++taken) {
            const auto holds = signs.holds(fork[taken]);
            if (!holds) {
                return {PointResult::State::needs_precision};
            }
            if (*holds) {
                break;
            }
        }
        if (fork[taken].undefined != nullptr) {
            return {PointResult::State::undefined, fork[taken].undefined};
        }
        evaluation.take(taken);
    }
    return {.truth = evaluation.truth()};
}

}  // namespace

PointResult evaluate_at(const Expression& expression, const Point& point, unsigned bits) {
    std::vector<Value> arguments;
    for (const Rational& coordinate : point) {
        arguments.push_back(std::make_shared<const Fraction>(Polynomial(coordinate)));
    }
    Evaluation evaluation(expression, std::move(arguments), {});
    evaluation.watch_for_ties();
    Signs signs(evaluation.path(), bits);
    PointResult result = follow(evaluation, signs);
    for (const Polynomial& difference : evaluation.forks_under_primes()) {
        const std::optional<Sign> sign = signs.sign(difference);
        result.met_tie = result.met_tie || sign == Sign::zero;
        result.state = sign ? result.state : PointResult::State::needs_precision;
    }
    if (result.state == PointResult::State::known && !expression.is_condition()) {
        const Fraction& value = evaluation.value();
        result.sign = signs.sign(value.numerator());
        result.value = result.sign == Sign::zero
                           ? Enclosure{}
                           : signs.enclose(value.numerator(), value.denominator());
    }
    return result;
}

std::optional<Rational> rational_value(const Expr& expression) {
    constexpr unsigned bits = 128;
    Evaluation evaluation(*expression, {}, {});
    Signs signs(evaluation.path(), bits);
    return follow(evaluation, signs).state == PointResult::State::known
               ? evaluation.value().rational()
               : std::nullopt;
}

}  // namespace pivotcert
