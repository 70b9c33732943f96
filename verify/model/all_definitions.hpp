// A case's definitions and the model's, parsed by the prover. Private to this folder.
#pragma once

#include <memory>

#include "check/model/model.hpp"
#include "language/definitions.hpp"

namespace pivotcert {

// Case::as_written, and Case::definitions where the two differ.
std::shared_ptr<const Definitions> written_definitions(const Document& document,
                                                       const check::model::Model& meaning);
std::shared_ptr<const Definitions> evaluated_definitions(const Document& document,
                                                         const check::model::Model& meaning);

}  // namespace pivotcert
