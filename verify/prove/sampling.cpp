#include "prove/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "numeric/work.hpp"
#include "prove/witness.hpp"

namespace pivotcert {
namespace {

constexpr int samples_per_variable = 64;

double draw_from(const Range& range, std::minstd_rand& random) {
    const double share = (static_cast<double>(random() % 1000) + 0.5) / 1000;
    const auto kind = random() % 16;
    const bool from_low = range.low && (!range.high || random() % 2 == 0);
    const std::optional<End>& end = from_low ? range.low : range.high;
    const double start = end ? end->at.to_double() : 0;
    if (kind == 0 && end && !end->open) {
        return start;
    }
    const double direction = from_low || (!end && random() % 2 == 0) ? 1 : -1;
    const int octaves = static_cast<int>(random() % 12);
    if (range.bounded()) {
        return start +
               direction * range.width().to_double() * std::ldexp(share, kind < 6 ? -octaves : 0);
    }
    return start + direction * std::ldexp(1 + share, kind < 3   ? -octaves
                                                     : kind < 7 ? octaves
                                                                : octaves / 2 - 3);
}

// False if an atom is undefined there, or beyond what doubles can hold.
bool draw_point(const Cell& cell, std::minstd_rand& random, std::vector<double>& point) {
    for (std::size_t variable = 0; variable < point.size(); ++variable) {
        point[variable] = cell.is_free(variable) ? draw_from(cell.box[variable], random) : 0;
    }
    spend(point.size());
    for (std::size_t variable = cell.first_atom(); variable < point.size(); ++variable) {
        if (cell.roles[variable] != VariableRole::dependent) {
            continue;
        }
        const Atom& atom = cell.atom(variable);
        const double argument =
            read(atom.numerator, point).value / read(atom.denominator, point).value;
        point[variable] = atom.approximate(argument);
        if (!std::isfinite(point[variable]) ||
            (atom.kind == Atom::Kind::exp ? std::abs(argument) > 100 : argument < 0)) {
            return false;
        }
    }
    return true;
}

}  // namespace

bool seems_solvable(const Cell& cell) {
    // The last constraint is the one that is meant to fail, so it is tried first.
    std::vector<const Constraint*> tests;
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        const Constraint& constraint = cell.constraints[index];
        if (cell.starts_equation(index)) {
            ++index;
        } else if (constraint.strict || !constraint.polynomial.is_zero()) {
            tests.insert(tests.begin(), &constraint);
        }
    }
    int variables = 0;
    for (std::size_t variable = 0; variable < cell.box.size(); ++variable) {
        variables += cell.is_free(variable) ? 1 : 0;
    }
    std::minstd_rand random;
    std::vector<double> point(cell.box.size());
    const auto holds = [&](const Constraint* test) {
        const auto [value, size] = read(test->polynomial, point);
        return value > 1e-10 * size ||
               (!test->strict && value == 0 && test->polynomial.terms().size() <= 2);
    };
    for (int sample = 0; sample <= samples_per_variable * std::min(variables, 4); ++sample) {
        if (draw_point(cell, random, point) && std::ranges::all_of(tests, holds)) {
            return true;
        }
    }
    return false;
}

}  // namespace pivotcert
