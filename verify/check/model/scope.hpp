// What a name means. There is one rule for every key that takes an expression:
//
//   A text sees the variables that its Source lists. Any other name in it is a constant, a
//   parameter or a function of the case. No statement shows a name in two of these meanings.
//
// A case that breaks the last part is refused. An old certificate has been proved with the
// constant, so there the constant's definition is printed in its place.
#pragma once

#include "check/kernel/tokens.hpp"
#include "check/model/model.hpp"

namespace pivotcert::check::model {

using NameSet = std::set<std::string>;

inline const Texts edge_names{"a", "b", "c"};
inline const Texts triple_names{"a", "b", "c", "z"};
inline const Texts weight_names{"wa", "wb", "wc"};
inline const Texts joint_names{"a", "b", "c", "z", "p", "q"};

inline bool mentions(const Source& source, std::string_view name) {
    return contains(tokenize(source.text), name);
}
inline bool is_called(const Tokens& tokens, size_t i) {
    return tokens[i + 1] == "(" || tokens[i + 1] == "'";
}
template <class List>
Texts names_in(const List& named) {
    Texts names;
    names.reserve(named.size());
    for (const auto& item : named) {
        names.push_back(item.name);
    }
    return names;
}

// The names in the text that are not called. A function and a variable may share a name.
NameSet values_in(const std::string& text);
// The tokens of the text, and of each definition of the case that it names, directly or not.
NameSet names_reached(const Model& model, const std::string& text);
// Replaces either the names that are called, or those that are not.
enum class Named : std::uint8_t { values, functions };
std::string renamed(const std::string& text, const std::map<std::string, std::string>& names,
                    Named which = Named::values);
// A user's text in brackets, which it cannot break out of.
std::string bracketed(const Source& source);

// Refuses names that a case may not introduce.
void require_new_names(const Model& model, const Texts& names, size_t line);
// The variables that statements about the scheme show: x, and the weights if there are any.
Texts scheme_variables(const Scheme& scheme);
// The text, for a statement in which the `taken` names are variables.
Source apart(const Model& model, Source source, const Texts& taken);
// The same for each formula in the sentence. Gives the names that it uses as variables.
Texts keep_names_apart(const Model& model, Sentence& sentence);

// Positions in an order in which each range names only variables before it, and otherwise as given.
std::vector<size_t> dependency_order(const std::vector<Quantifier>& variables);

// The values of expressions, for the keys that need a number. These may not depend on a parameter.
struct Numbers {
    const Model& model;
    Constants& constants;

    [[nodiscard]] bool moves(const Source& source) const;
    [[nodiscard]] Interval interval(const Source& source) const;
    [[nodiscard]] Interval range(const Source& source) const;
    [[nodiscard]] Rational rational(const Source& source) const;
    // Nothing if it moves or is irrational.
    [[nodiscard]] std::optional<Rational> if_rational(const Source& source) const;
    // Here an end may move. The other ends become numbers.
    [[nodiscard]] Variable variable(const Quantifier& quantifier) const;
};

}  // namespace pivotcert::check::model
