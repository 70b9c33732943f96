// The triangles that hold up the ratio of a charge which `tune --find-charge` found. They are a
// numerical result, kept in the case for readers and plots, and nothing checks them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert {

// Or a pair, with one kind and one length.
struct HoldingTriangle {
    EdgeKinds kinds;
    Point lengths;
    std::optional<Rational> z;
    Rational share;
};

// What the charge lists under `held_by`. Throws InputError with the line.
std::vector<HoldingTriangle> held_by(const Case& context, const std::string& charge);

}  // namespace pivotcert
