#include "prove/columns.hpp"

#include <algorithm>
#include <cassert>

namespace pivotcert {
namespace {

Degrees raised(Degrees degrees, const std::vector<std::size_t>& over) {
    for (const std::size_t variable : over) {
        ++degrees[variable];
    }
    return degrees;
}

bool has_bit(std::size_t corner, std::size_t bit) { return ((corner >> bit) & 1U) != 0; }

// The form times the variable's share of its lower or upper end, one degree higher.
std::vector<double> times_share(const std::vector<double>& form, std::size_t stride,
                                std::size_t degree, bool upper) {
    const std::size_t blocks = form.size() / (stride * (degree + 1));
    std::vector<double> result(blocks * stride * (degree + 2));
    for (std::size_t block = 0; block < blocks; ++block) {
        for (std::size_t index = 0; index <= degree; ++index) {
            const double weight = static_cast<double>(upper ? index + 1 : degree + 1 - index) /
                                  static_cast<double>(degree + 1);
            const std::size_t from = (block * (degree + 1) + index) * stride;
            const std::size_t to = (block * (degree + 2) + index + (upper ? 1 : 0)) * stride;
            for (std::size_t offset = 0; offset < stride; ++offset) {
                result[to + offset] = weight * form[from + offset];
            }
        }
    }
    return result;
}

}  // namespace

Columns::Columns(const std::vector<const Constraint*>& constraints, const Box& box, Degrees degrees,
                 std::vector<std::size_t> over)
    : over_(std::move(over)), base_(degrees), grid_(raised(std::move(degrees), over_)) {
    assert(!constraints.empty() && std::ranges::is_sorted(over_));
    for (const Constraint* const constraint : constraints) {
        assert(bounded_on(constraint->polynomial, box));
        forms_.emplace_back(constraint->polynomial, box, base_);
    }
    set_units();
}

void Columns::set_units() {
    units_.clear();
    for (const Form& form : forms_) {
        units_.push_back(pow(Rational(2), -form.exponent()));
    }
}

double Columns::error() const {
    return std::ranges::max_element(forms_, {}, &Form::error)->error();
}

std::vector<std::vector<double>> Columns::values() const {
    std::vector<std::vector<double>> columns;
    for (const Form& form : forms_) {
        std::vector<std::vector<double>> corners{form.values()};
        for (const std::size_t variable : over_) {
            const auto degree = static_cast<std::size_t>(base_.degrees()[variable]);
            std::vector<std::vector<double>> doubled;
            for (const bool upper : {false, true}) {
                for (const auto& corner : corners) {
                    doubled.push_back(times_share(corner, grid_.stride(variable), degree, upper));
                }
            }
            corners = std::move(doubled);
        }
        std::ranges::move(corners, std::back_inserter(columns));
    }
    return columns;
}

bool Columns::reaches(std::size_t column, std::size_t position) const {
    for (std::size_t bit = 0; bit < over_.size(); ++bit) {
        const int opposite_end = has_bit(column, bit) ? 0 : grid_.degrees()[over_[bit]];
        if (grid_.index(position, over_[bit]) == opposite_end) {
            return false;
        }
    }
    return true;
}

std::vector<double> Columns::curvature(std::size_t constraint) const {
    const std::vector<double>& form = forms_[constraint].values();
    std::vector<double> spreads;
    for (const int degree : base_.degrees()) {
        const std::size_t stride = base_.stride(spreads.size());
        const std::size_t block = base_.stride(spreads.size() + 1);
        double least = 2;
        double greatest = -2;
        for (std::size_t start = 0; start < form.size(); start += block) {
            for (std::size_t position = start; position + stride < start + block; ++position) {
                least = std::min(least, form[position + stride] - form[position]);
                greatest = std::max(greatest, form[position + stride] - form[position]);
            }
        }
        spreads.push_back(degree == 0 ? 0 : degree * (greatest - least));
    }
    return spreads;
}

std::vector<Term> Columns::terms(const std::vector<Rational>& multipliers) const {
    const auto corners = static_cast<std::ptrdiff_t>(1) << over_.size();
    std::vector<Term> result;
    auto first = multipliers.begin();
    for (std::size_t index = 0; index < forms_.size(); ++index, first += corners) {
        if (std::count(first, first + corners, *first) < corners) {
            result.push_back({index, over_, {first, first + corners}});
        } else if (!first->is_zero()) {
            result.push_back({index, {}, {*first}});
        }
    }
    return result;
}

void Columns::sharpen() {
    for (Form& form : forms_) {
        form.exact();
    }
    set_units();
}

Rational Columns::exact(std::size_t column, std::size_t position) {
    assert(column < size() && position < grid_.size());
    if (!reaches(column, position)) {
        return 0;
    }
    Rational weight = unit(column);
    std::size_t source = 0;
    for (std::size_t variable = 0, bit = 0; variable < grid_.degrees().size(); ++variable) {
        int index = grid_.index(position, variable);
        if (bit < over_.size() && over_[bit] == variable) {
            const int degree = grid_.degrees()[variable];
            const bool upper = has_bit(column, bit++);
            weight *= Rational(upper ? index : degree - index, degree);
            index -= upper ? 1 : 0;
        }
        source += static_cast<std::size_t>(index) * base_.stride(variable);
    }
    return weight * forms_[constraint(column)].exact()[source];
}

}  // namespace pivotcert
