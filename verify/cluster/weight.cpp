#include "cluster/weight.hpp"

#include <fmt/format.h>

namespace pivotcert::cluster {

std::string digits_of(Weight weight) { return fmt::format("{}", weight); }

}  // namespace pivotcert::cluster
