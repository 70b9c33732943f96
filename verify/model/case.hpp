// A case with its meaning worked out: definitions, and claims with their obligations. The meaning
// comes from the checker's model; here its text becomes the prover's expressions.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "check/model/scheme.hpp"
#include "language/definitions.hpp"
#include "model/obligation.hpp"

namespace pivotcert {

using Verdict = check::Verdict;
using model::Kind, model::Problem, model::RatioForm, model::Relaxation, model::Role;

inline std::string to_string(Verdict verdict) { return model::name_of(verdict); }
inline std::string to_string(Kind kind) { return model::name_of(kind); }

// The contents that have a ratio, with that ratio parsed. Its variables are the case's parameters.
struct Bound : model::Bound {
    Expr ratio;
};
struct Barrier : model::Barrier {
    Expr ratio;
};
struct Theorem : model::Theorem {
    // Exact if the form is rational, rounded up if it is irrational, and 0 if it is parametric.
    Rational ratio;
    Expr value;
};
using Content = std::variant<model::Inequality, Bound, model::Constraints, model::Supernodes,
                             model::Smooth, model::Shape, model::Partitions, model::ChargeSum,
                             Barrier, model::Assumption, model::All, Theorem>;

struct Claim {
    std::string id;
    Kind kind = Kind::inequality;
    std::string title;
    std::string note;
    // The sentence as one line of text.
    std::string statement;
    std::size_t line = 0;
    Verdict expect = Verdict::proved;
    // Positions of earlier claims.
    std::vector<std::size_t> uses;
    std::vector<Obligation> obligations;
    model::Sentence sentence;
    Content content;
    // What the model named for this claim's obligations, such as _ratio.
    std::map<std::string, Symbol> bindings;
    // The case's parameters for all of whose values the claim is made.
    std::vector<std::string> parameters;

    // Null if the claim is of another kind.
    template <class Type>
    [[nodiscard]] const Type* as() const {
        return std::get_if<Type>(&content);
    }
};

struct Charge {
    // For each kind of edge, a function of its length, or null where the factor is 0.
    using Factor = std::vector<FunctionPtr>;

    // T(a, b, c, z) and P(a). Both are null for a charge of factors.
    FunctionPtr triangle;
    FunctionPtr pair;
    bool reads_z = false;
    std::vector<Factor> covariances;
    std::vector<Factor> squares;
};

// A kind of edge, parsed.
struct EdgeFormulas {
    Range lengths;
    std::optional<Range> weights;
    std::map<model::Quantity, Expr> formulas;

    // In the variables (x, w). Without a sample, `inside` and `outside` are `join` and `gain` is 0.
    // `budget` is null unless the kind has one.
    [[nodiscard]] const Expr& of(model::Quantity quantity) const { return formulas.at(quantity); }
};

struct Scheme : model::Scheme {
    // That the scheme rounds with probabilities, and that its costs are costs.
    std::vector<Obligation> obligations;
    // The members from here on are empty without a rounding, or if it depends on a parameter.
    // One for each of `kinds`.
    std::vector<EdgeFormulas> edges;
    // The `joint` law in (a, b, c, z, p, q), if there is one.
    Expr joint_chance;
    // 0 without a mix.
    Expr chance_of_sets;
};

struct Case {
    Document document;
    // The file's text, if the case came from one. If it extends another, the text of both merged.
    std::string source;
    std::string title;
    // A constant or a function that depends on parameters has them as its last arguments here.
    std::shared_ptr<const Definitions> definitions;
    // For showing the case's text: here nothing has more arguments, and a parameter is a constant
    // without a value. Without parameters these are `definitions`.
    std::shared_ptr<const Definitions> as_written;
    Scheme scheme;
    std::map<std::string, Charge> charges;
    // The constants that `tune` may move.
    std::vector<Variable> free;
    std::vector<Claim> claims;
    // An end that moves with another parameter is infinite here.
    std::vector<Variable> parameters;
    // For each definition that depends on parameters, their names.
    std::map<std::string, std::vector<std::string>> dependence;

    // The last arguments of a constant or a function in `definitions`.
    [[nodiscard]] std::vector<std::string> parameters_of(const std::string& name) const;
    // For work that needs numbers, such as "ratio". Throws InputError if the case has a parameter.
    void require_values(const std::string& work) const;
    // A range as the model writes it: the lengths or weights of a kind of edge, for one.
    [[nodiscard]] Range range(const std::string& text) const;
    // Throws InputError, with a suggestion, for an unknown id.
    [[nodiscard]] std::size_t position(const std::string& id) const;
    // All that the claim rests on, directly or not, in the case's order.
    [[nodiscard]] std::vector<std::size_t> support(std::size_t claim) const;
    // The assumed claims among those.
    [[nodiscard]] std::vector<std::size_t> assumptions(std::size_t claim) const;
    // The same case with only these claims and what they rest on.
    [[nodiscard]] Case restricted_to(const std::vector<std::size_t>& wanted) const;
};

// These throw an InputError that names the file, the line and the cause.
Case build_case(Document written);
// The tree of a case file, merged with the cases that it extends.
Document read_case(std::string_view text, const std::string& file);
// Each override is NAME=VALUE for one of the case's constants or parameters.
Case parse_case(std::string text, const std::string& file,
                const std::vector<std::string>& overrides = {});
// A built-in name comes before a file of that name, and "-" is standard input.
Case load_case(const std::string& name_or_path, const std::vector<std::string>& overrides = {});

struct BuiltInCase {
    std::string_view name;
    std::string_view text;
};
const std::vector<BuiltInCase>& built_in_cases();

}  // namespace pivotcert
