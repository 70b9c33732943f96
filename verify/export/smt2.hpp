// A case's cells as SMT-LIB files. No proof is searched for, so false claims are exported too.
#pragma once

#include "export/bundle.hpp"
#include "prove/search.hpp"

namespace pivotcert::report {

// One QF_NRA file for each cell. A claim's obligations hold if all its files are `unsat`.
Bundle export_smt2(const Case& subject, const Deadline& deadline);

}  // namespace pivotcert::report
