// A constraint's Bernstein coefficients on a box: in doubles first, and exactly when those are
// too coarse.
#pragma once

#include <vector>

#include "numeric/bernstein.hpp"
#include "prove/cell.hpp"

namespace pivotcert {

// The polynomial, box and grid must outlive it.
class Form {
public:
    Form(const Polynomial& polynomial, const Box& box, const Grid& grid);

    // The coefficients over 2^exponent(), which puts them in [-1, 1], each within error().
    [[nodiscard]] const std::vector<double>& values() const { return values_; }
    [[nodiscard]] int exponent() const { return exponent_; }
    [[nodiscard]] double error() const { return error_; }
    // The coefficients themselves. From then on, each value has full relative precision.
    const std::vector<Rational>& exact();

private:
    const Polynomial* polynomial_;
    const Box* box_;
    const Grid* grid_;
    std::vector<double> values_;
    int exponent_ = 0;
    double error_ = 0;
    std::vector<Rational> exact_;
};

// For each test point of the leaf rule, the positions of the coefficients on its face.
std::vector<std::vector<std::size_t>> test_faces(const Box& box, const Grid& grid);

// Whether every variable of the polynomial has finite ends.
bool bounded_on(const Polynomial& polynomial, const Box& box);

enum class BoxTest : std::uint8_t {
    // The leaf rule refutes the constraint alone: with room to spare, or only just.
    fails,
    fails_barely,
    // It is true on the whole box, so it refutes nothing.
    holds,
    open
};

BoxTest test_on_box(const Constraint& constraint, const Box& box);

// Which of "g >= 0" and "g <= 0" hold on the box, in the sense of the certificate format.
struct SignsOnBox {
    bool never_negative = false;
    bool never_positive = false;
};

SignsOnBox signs_on_box(const Polynomial& polynomial, const Box& box);

// "g >= 0 on the box", or "g > 0", in the sense of the certificate format.
bool holds_on_box(const Constraint& constraint, const Box& box);

}  // namespace pivotcert
