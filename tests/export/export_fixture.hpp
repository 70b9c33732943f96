// Runs `pivotcert export` in a scratch folder that holds a user's case, own.toml.
#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <map>
#include <nlohmann/json.hpp>

#include "support/sandbox.hpp"

namespace pivotcert::test {

// A user's polynomial scheme, and claims that use every operation and awkward name.
inline constexpr const char* own_case = R"toml(
title = "*) \" (* $(shell false)"
[constants]
a = "0.25"
R = "-0.5"
fun = "sqrt(2)"
ratio = "11/4"
[functions]
plus = "1 - x^2"
minus = "1 - x"
step = [{ on = "(-1, 0]", value = "-x" }, { on = "(0, 1/2)", value = "x^2" }, { on = "[1/2, 3)", value = "a" }]
"match(end, at)" = "end*at + a"
inverse = "1/(2 + x)"
[[claim]]
id = "triangles"
kind = "triangle"
ratio = "ratio"
[[claim]]
id = "../a b*)\"$(x)\n(assert false)"
title = "(* \" *) Axiom"
kind = "inequality"
for = { a = "(-1, 2]", in = "[-1/2, 1)" }
given = ["not a = 0 or in > 0 or in < -1/4"]
show = "step(a) >= 0 and match(a, in) < 3 and -0 - R = --0.5 and abs(in) <= max(1, a, -a^2) and min(a, in) <= a"
[[claim]]
id = "roots"
kind = "inequality"
for = { x = "[1/8, 1]" }
show = "x^(1/3) >= x and x^(-3/2) >= 1 and sqrt(4*x) = 2*sqrt(x) and fun > 1.41 and 8^(2/3) = 4 and sqrt(1/(1 + x)) < x^0"
[[claim]]
id = "Roots"
kind = "inequality"
for = { x = "[0, 1]", y = "[0, 1]" }
show = "if(x >= y and y > 1/2 and not x = 1 or y <= 0, inverse(x), x/(-1 - y)) <= 1/2 and inverse''(x) > 0"
[[claim]]
id = "exp"
kind = "inequality"
for = { x = "[0, 1]" }
show = "exp(x) >= 1 + x and x/(1 + x) <= log(1 + x) <= x and exp(1) < 2.7183 and log(2) > 0.6931"
[[claim]]
id = "diagonal"
kind = "inequality"
for = { x = "[0, 1]", y = "[0, 1]" }
given = ["x + y <= 1"]
show = "x^3*y^2 <= 108/3125 and x^2 + y^2 >= 2*x*y"
[[claim]]
id = "unbounded"
kind = "inequality"
for = { n = "[142, inf)", m = "(-inf, inf)" }
show = "0.0001*n^6 > 2*(n^4 + n*(n - 1)/2) and m^2 + 1 > m"
[[claim]]
id = "smooth"
kind = "smooth"
function = "inverse"
on = "[0, 1]"
order = 2
[[claim]]
id = "falls"
kind = "shape"
function = "step"
is = "strictly decreasing"
on = "(-1, 0]"
[[claim]]
id = "kink"
kind = "shape"
function = "step"
is = "convex"
on = "[-1/2, 1/2)"
[[claim]]
id = "rounds"
kind = "assumed"
role = "rounds"
[[claim]]
id = "theorem"
kind = "theorem"
problem = "unconstrained"
uses = ["triangles", "rounds"]
[[claim]]
id = "ü"
kind = "partitions"
nodes = 3
spokes = "(0, 1/2)"
events = { law = "0 1 2" }
show = "x12 < 1 and law > 0"
)toml";

class Export : public testing::Test {
protected:
    Export() { box.write("own.toml", own_case); }

    [[nodiscard]] std::string output(const std::string& command, int exit = 0) const {
        const Outcome outcome = box.run(command);
        EXPECT_EQ(outcome.exit, exit) << command << "\n" << outcome.err << outcome.out;
        return outcome.out + outcome.err;
    }
    void run(const std::string& command) const { static_cast<void>(output(command)); }

    // The entries of `--json`, by id.
    [[nodiscard]] std::map<std::string, nlohmann::json> claims(const std::string& arguments,
                                                               int exit = 0) const {
        const auto json =
            nlohmann::json::parse(output("pivotcert export --json " + arguments, exit));
        std::map<std::string, nlohmann::json> by_id;
        for (const auto& claim : json["claims"]) {
            by_id[claim["id"]] = claim;
        }
        return by_id;
    }

    // The distinct lines that a solver prints for the files of a folder.
    [[nodiscard]] std::string answers(const std::string& solver, const std::string& folder) const {
        return output(
            fmt::format("for f in {}/*.smt2; do {} $f; done 2>&1 | sort -u", folder, solver));
    }

    Sandbox box;
};

}  // namespace pivotcert::test
