// The numbers in a case that `tune` may move, in its tree and in its text.
#pragma once

#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::research {

struct Parameter {
    std::string name;
    Range range;
    // The claims whose `ratio` it is, if it is not a constant.
    std::vector<std::size_t> claims;

    [[nodiscard]] const std::string& text(const Document& document) const;
    // Exact if it is rational, and otherwise close.
    [[nodiscard]] Rational value_in(const Case& subject) const;
    // How far along the range the value lies, from 0 to 1.
    [[nodiscard]] double share_of(const Rational& value) const;
    // The value at that share, to so many digits of the range's width.
    [[nodiscard]] Rational value_at(double share, int digits) const;
    void set(Document& document, const Rational& value) const;
};

// A finite decimal as such, and any other rational as a fraction.
std::string decimal_text(const Rational& value);

// The case file's text with the constants and ratios of `wanted`. All else stays as it was written.
std::string rewritten(const std::string& source, const Document& wanted);

}  // namespace pivotcert::research
