// An obligation as a statement in Coq, and as data for the checker there.
#pragma once

#include <string>

#include "export/coq_formula.hpp"

namespace pivotcert::report {

struct CoqStatement : CoqText {
    // That its formulas are defined wherever they are evaluated. Empty if none can be undefined.
    std::string definedness;
    // For an obligation about partitions, its events as data.
    std::string events;
    bool differentiates = false;
};

CoqStatement coq_statement(const Obligation& obligation, CoqGlossary& glossary);

}  // namespace pivotcert::report
