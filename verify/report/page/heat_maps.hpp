// The pictures of one slice of a bound on triangles.
#pragma once

#include <string>
#include <vector>

#include "report/page/slice.hpp"

namespace pivotcert::report {

Picture heat_map(const Slice& slice);
Picture subdivision(const Slice& slice, const std::vector<Polygon>& leaves);
// "c = a + b"
std::string equation(const Slice& slice);

}  // namespace pivotcert::report
