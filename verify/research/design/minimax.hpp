// Lowering the largest of many smooth functions, the rows, within a box. The design of a rounding,
// the semidefinite program for a charge and the search for a barrier are all of this form. Eigen is
// used here and nowhere else in this folder.
#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include "base/deadline.hpp"

namespace pivotcert::research {

struct Unknown {
    double value = 0;
    double low = -std::numeric_limits<double>::infinity();
    double high = std::numeric_limits<double>::infinity();

    static Unknown pinned_at(double value) { return {value, value, value}; }
    [[nodiscard]] bool pinned() const { return low == high; }
};

// One term of a gradient. An unknown may have several.
struct Slope {
    std::size_t unknown;
    double value;
};

// A sum of terms weight*x[row]*x[column].
class QuadraticForm {
public:
    explicit QuadraticForm(std::size_t order) : order_(order), weights_(order * order) {}

    void add(std::size_t row, std::size_t column, double weight) {
        weights_[row * order_ + column] += weight;
    }
    [[nodiscard]] std::size_t order() const { return order_; }
    [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

private:
    std::size_t order_;
    std::vector<double> weights_;
};

struct Eigenpair {
    double value = 0;
    std::vector<double> vector;
};

// Of the symmetric matrix of the form, the least first. The vectors have length 1.
std::vector<Eigenpair> eigenpairs(const QuadraticForm& form);

class Rows {
public:
    virtual ~Rows() = default;

    // A row that is NaN does not count.
    [[nodiscard]] virtual std::vector<double> heights(std::span<const double> at) const = 0;
    // Appends the row's gradient to `slopes`, and adds the second-order terms of its Taylor series,
    // times the multiplier, to `curvature`.
    virtual void differentiate(std::size_t row, std::span<const double> at, double multiplier,
                               std::vector<Slope>& slopes, QuadraticForm& curvature) const = 0;
};

struct Pace {
    // The result lies a few times this far above a local minimum. A larger value gives longer
    // steps, and keeps the rows that need not be highest further down.
    double smoothing = 1e-3;
    int most_steps = 30;
    // It stops once an unknown has moved this far.
    double reach = std::numeric_limits<double>::infinity();
};

struct Minimum {
    // Of the highest row.
    double height = 0;
    bool converged = false;
    // One for each row, with the sum 1: a mix of rows that no small move lowers.
    std::vector<double> multipliers;
    // For each unknown, the mean size of its slopes under that mix.
    std::vector<double> influence;
};

// Moves the unknowns. A row must be finite at the start for anything to happen.
Minimum minimise(const Rows& rows, std::vector<Unknown>& unknowns, const Pace& pace,
                 const Deadline& deadline);

}  // namespace pivotcert::research
