// The model: which inequalities a claim needs. docs/obligations.md says why they suffice. It works
// on text alone, and throws Malformed.
#pragma once

#include "check/kernel/json.hpp"
#include "check/kernel/numbers.hpp"
#include "check/model/scheme.hpp"

namespace pivotcert::check::model {

// Evaluates constant expressions, with the arithmetic of the program that asks.
class Constants {
public:
    virtual ~Constants() = default;
    virtual Interval interval(const Source& source) = 0;
    // The same, but its ends may be infinite.
    virtual Interval range(const Source& source) = 0;
    virtual std::optional<Rational> rational(const Source& source) = 0;
};

struct Model {
    // The case's constants and functions, and the model's, all of whose names the case may use
    // unless they start with an underscore. They may name each other in any order.
    std::map<std::string, Definition, std::less<>> own;
    std::vector<Definition> supplied;
    // The model's functions that this case does not have, and why.
    std::map<std::string, std::string> unavailable;
    Scheme scheme;
    std::map<std::string, Charge> charges;
    Texts lines;  // the case's definitions as they are printed
    std::vector<Demand> scheme_demands;
    bool scheme_takes_derivatives = false;  // in a rounding, a cost, a condition or a charge
    std::vector<Claim> claims;
    std::map<std::string, size_t> positions;  // of the claims, by id
};

// These are called in this order. Once the first has returned, constants can be evaluated.
Model read_definitions(const Json& written);
void read_ranges(const Json& written, Constants& constants, Model& model);
const Claim& read_claim(const Json& written, Constants& constants, Model& model);

// Whether the algorithm exists only by an assumption with the role `joint`.
bool assumes_rounding(const Scheme& scheme);

}  // namespace pivotcert::check::model
