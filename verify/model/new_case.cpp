#include "model/new_case.hpp"

#include "model/case.hpp"

namespace pivotcert {
namespace {

constexpr const char* starter =
    R"toml(# A rounding for Correlation Clustering, with the theorem that it gives.
#
#   pivotcert certify FILE   proves or refutes each claim
#   pivotcert ratio FILE     finds the best ratio of this rounding
#   pivotcert design FILE    looks for a better rounding
version = 3
title = "My rounding"

[constants]
rho = "5/2"

# `pivotcert tune FILE` may move these constants.
[free]
rho = "[2, 3]"

# The chance that a node joins the pivot over an edge of LP length x. A function may have pieces:
#   plus = [{ on = "[0, 1/2)", value = "1 - x^2" }, { on = "[1/2, 1]", value = "0" }]
[functions]
plus = "1 - x"
minus = "1 - x"

# For a problem of your own, put its kinds of edge in place of the two functions, and set the
# theorem's problem to "general":
#   [edges.mixed]
#   weight = "[0, 1]"
#   cut = "w"
#   joined = "1 - w"
#   join = "1 - x"

# cost <= rho*lp on every triangle and pair.
[[claim]]
id = "triangles"
kind = "triangle"
ratio = "rho"

# The sum over the rounds, which every pivot analysis takes from the literature.
[[claim]]
id = "rounds"
kind = "assumed"
role = "rounds"

[[claim]]
id = "theorem"
kind = "theorem"
problem = "unconstrained"
uses = ["triangles", "rounds"]
)toml";

}  // namespace

std::string new_case_text(const std::optional<std::string>& from) {
    return from ? load_case(*from).source : starter;
}

}  // namespace pivotcert
