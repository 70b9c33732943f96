// The model: which inequalities a claim needs. docs/obligations.md says why they suffice. It works
// on text alone, and throws Malformed. A claim passes through four stages, each in its own files:
//
//   reading.hpp     from JSON to a typed claim
//   demands.hpp     the mathematics: from the typed claim to its obligations
//   parameters.hpp  parameters and moving ends of ranges become variables and conditions
//   wording.hpp     from the typed claim to the sentence that is printed
//
// scope.hpp says what a name means in all of them.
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

// For each name that depends on parameters, their names in byte order.
using Dependence = std::map<std::string, Texts, std::less<>>;

struct Model {
    // Formats 1 and 2 allowed names to clash, and told the usual edges by their spelling. Their
    // proofs are of the obligations that those rules gave.
    bool old_rules = false;
    // The case's constants and functions, and the model's, all of whose names the case may use
    // unless they start with an underscore. They may name each other in any order.
    std::map<std::string, Definition, std::less<>> own;
    std::vector<Definition> supplied;
    // The model's functions that this case does not have, and why.
    std::map<std::string, std::string> unavailable;
    // Each range names only parameters before it.
    std::vector<Quantifier> parameters;
    std::vector<Variable> parameter_variables;
    Dependence dependence;
    Scheme scheme;
    bool lists_edges = false;
    std::map<std::string, Charge> charges;
    std::vector<Demand> scheme_demands;
    Texts scheme_parameters;
    bool scheme_takes_derivatives = false;  // in a rounding, a cost, a condition or a charge
    std::vector<Claim> claims;
    std::map<std::string, size_t> positions;  // of the claims, by id
};

// These are called in this order. Once the first has returned, constants can be evaluated.
Model read_definitions(const Json& written, size_t format);
void add_scheme(const Json& written, Constants& constants, Model& model);
const Claim& add_claim(const Json& written, Constants& constants, Model& model);

// The definition as it is evaluated: the parameters that it depends on are its last arguments.
Definition with_parameters(const Model& model, const Definition& definition);
// The same for an expression whose only variables are the parameters.
Source with_parameters(const Model& model, const Source& source);

// The variable's range, with each moving end made infinite.
std::string box_of(Variable variable);

// The case's definitions as they are printed.
Texts definition_lines(const Model& model);

// Whether the algorithm exists only by an assumption with the role `joint`.
bool assumes_rounding(const Scheme& scheme);

}  // namespace pivotcert::check::model
