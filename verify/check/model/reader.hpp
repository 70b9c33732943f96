// What the readers of the model share. Private to this folder.
#pragma once

#include "check/kernel/tokens.hpp"
#include "check/model/model.hpp"

namespace pivotcert::check::model {

inline const Texts triple_names{"a", "b", "c", "z"};
inline const Texts edge_names{"a", "b", "c"};

inline Source users(const Json& json) { return {json.text(), Author::user, json.line}; }
inline bool mentions(const Source& source, std::string_view name) {
    return contains(tokenize(source.text), name);
}
inline bool is_name(const std::string& text) {
    return is_letter(text[0]) && std::ranges::all_of(text, is_name_part);
}
// The text with some of its names replaced. A function and a variable may share a name, so it
// replaces either the names that are called, or those that are not.
enum class Named : std::uint8_t { values, functions };
std::string renamed(const std::string& text, const std::map<std::string, std::string>& names,
                    Named which = Named::values);
// The tokens of the text, and of each definition of the case that it names, directly or not.
std::set<std::string> names_reached(const Model& model, const std::string& text);

inline size_t position_in(const Texts& choices, const Json& json) {
    REQUIRE_AT(json, contains(choices, json.text()),
               quote(json.key) + " may not be " + quote(json.text()), json.text(), choices);
    return std::ranges::find(choices, json.text()) - choices.begin();
}
template <class Enum>
Enum choice(const Json& json) {
    return static_cast<Enum>(position_in(names_of(Enum{}), json));
}
size_t whole_number(const Json& json, size_t least, size_t most);

// A list of three names of kinds or of one, or a string of signs.
EdgeKinds read_pattern(const Scheme& scheme, const Json& json);
// The conditions on the lengths a, b, c and perhaps on z that the relaxation guarantees.
std::vector<Source> triangle_domain(const Scheme& scheme, bool with_z);
// The conditions on the weights wa, wb, wc of a triangle, in every order of its edges.
std::vector<Source> instance_conditions(const Scheme& scheme, const EdgeKinds& pattern);
// The least relaxation that the scheme names and that has these.
Relaxation relaxation_with(const Scheme& scheme, int rounds, bool semidefinite = false);
void describe_pattern(Sentence& sentence, const Scheme& scheme, const EdgeKinds& pattern);
void describe_instances(Sentence& sentence, const Scheme& scheme);

// One claim while it is read.
struct Reader {
    const Json& json;
    Constants& constants;
    const Model& model;
    Claim claim;
    const Scheme& scheme = model.scheme;
    Sentence& sentence = claim.sentence;

    // The keys of its kind.
    void allow(Tokens keys) const;
    // These three take the user's text, and note whether it has a prime.
    Source source(const Json& text);
    std::vector<Source> sources(std::string_view key);
    void bind_key(const std::string& name, const Texts& parameters, std::string_view key) {
        claim.bindings.push_back({name, parameters, {source(json[key])}});
    }
    void bind(const std::string& name, const Texts& parameters, const std::string& body) {
        claim.bindings.push_back({name, parameters, {{body}}});
    }
    // Its variables lie in [0, 1].
    Demand& demand(Purpose purpose, std::string label, const Texts& variables, std::string show);
    // Adds the variables of `for` to the demand and to the sentence.
    void quantify(Demand& demand);
    void add_given(const Texts& variables);
    const Charge& charge();
};

Texts names_in(const std::vector<Variable>& variables);

Inequality read_inequality(Reader& reader);
Smooth read_smooth(Reader& reader);
Shape read_shape(Reader& reader);
Bound read_triangle(Reader& reader);
Barrier read_barrier(Reader& reader);
Constraints read_constraints(Reader& reader);
Supernodes read_supernodes(Reader& reader);
Partitions read_partitions(Reader& reader);
ChargeSum read_charge_sum(Reader& reader);
Assumption read_assumption(Reader& reader);
Theorem read_theorem(Reader& reader);

// The lengths a, b, c, perhaps z, and the weights.
std::vector<Variable> variables_of(const Scheme& scheme, const EdgeKinds& pattern, bool with_z);
// In the pattern's variables and the chances p0, p1, p2 of joining over its edges. The scheme's
// sample, joint law and budgets count only if `rounded`.
Accounts accounts_of(const Scheme& scheme, const EdgeKinds& pattern, const std::string& z,
                     bool rounded);
// budget - cost, as the call of a function of the ratio, the variables and the chances. The order
// of evaluation decides the cells, so certificates depend on it.
std::string slack_at(Reader& reader, const Accounts& accounts, Texts parameters,
                     const Texts& values, const Texts& chances);
// Binds the claim's ratio to _ratio, and reads its charge.
Bound start_bound(Reader& reader);
// What the charge and the reserve take from a triangle or a pair. A pair with a `z` other than "0"
// stands for a triangle of which two nodes share a supernode.
std::string charge_on(const Reader& reader, const Bound& bound, const EdgeKinds& pattern,
                      const std::string& z);
std::string times_lp(const Bound& bound);
// Adds "cost + charge <= ratio*lp".
void describe_bound(Reader& reader, const Bound& bound);

}  // namespace pivotcert::check::model
