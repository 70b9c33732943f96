// The ways in which people write a formula, reduced to the one that the checker reads.
#pragma once

#include <string>
#include <string_view>

namespace pivotcert {

// Greek letters become their names, as in `alpha` and `Delta`.
std::string plain_letters(std::string_view text);

// That too, and signs pasted from a PDF, superscripts, `**` and `==` become plain text. So does
// `ln(`, unless the case has a function of that name. Throws InputError where two readings remain.
std::string plain_formula(std::string_view text, bool defines_ln = false);

}  // namespace pivotcert
