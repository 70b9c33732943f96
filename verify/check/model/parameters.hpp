// The kernel knows neither parameters nor ranges with moving ends, so the last stage of the model
// removes both. "Parameters and moving ends" in docs/obligations.md has the rules.
#pragma once

#include "check/model/model.hpp"

namespace pivotcert::check::model {

// Which parameters each parameter's range and each definition reach, directly or not.
Dependence dependence_of(const Model& model);
// The parameters that the text depends on, in byte order.
Texts parameters_in(const Model& model, const Source& source);
// Those that any cost, weight or chance of the scheme depends on.
Texts parameters_of_scheme(const Model& model);

// Afterwards each of the claim's demands has a box of numbers, and the parameters that it depends
// on as its last variables. Adds those to the claim's.
void close_demands(const Model& model, Claim& claim);

}  // namespace pivotcert::check::model
