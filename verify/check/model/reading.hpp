// From JSON to typed definitions and claims. Nothing here decides what must be proved.
#pragma once

#include "check/model/scope.hpp"

namespace pivotcert::check::model {

// A user's text, which sees these variables.
inline Source users(const Json& json, Texts variables = {}) {
    return {json.text(), Author::user, json.line, std::move(variables)};
}

inline size_t position_in(const Texts& choices, const Json& json) {
    REQUIRE_AT(json, contains(choices, json.text()),
               quote(json.key) + " may not be " + quote(json.text()), json.text(), choices);
    return std::ranges::find(choices, json.text()) - choices.begin();
}
template <class Enum>
Enum choice(const Json& json) {
    return static_cast<Enum>(position_in(names_of(Enum{}), json));
}

// A list of three names of kinds or of one, or a string of signs.
EdgeKinds read_pattern(const Scheme& scheme, const Json& json);
// A table of names and their ranges, which may name each other. They come in that order.
std::vector<Quantifier> read_quantifiers(const Model& model, std::span<const Json> table);

// What read_definitions has left, because it needs the values of constants.
void read_ranges(const Json& written, const Numbers& numbers, Model& model);
// The claim has no demands and no sentence yet.
Claim read_claim(const Json& written, const Model& model);

}  // namespace pivotcert::check::model
