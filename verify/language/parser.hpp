// Text to expressions, by the grammar in docs/obligations.md.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "language/expression.hpp"

namespace pivotcert {

// A constant or a function.
using Symbol = std::variant<Expr, FunctionPtr>;

// Where the names that are not variables come from.
class Names {
public:
    virtual ~Names() = default;
    // `depth` is how deeply the name is nested, the definitions that led to it included.
    [[nodiscard]] virtual const Symbol* find(const std::string& name, std::size_t depth) const = 0;
    [[nodiscard]] virtual std::vector<std::string> public_names() const = 0;
};

struct Scope {
    const Names* names = nullptr;
    std::vector<std::string> variables;
    // Only the model's own text may use names that start with an underscore.
    bool internal = false;
    std::map<std::string, Symbol> locals;
    std::size_t depth = 0;
};

// Each throws an InputError without a place.
Expr parse_number(std::string_view text, const Scope& scope);
Expr parse_condition(std::string_view text, const Scope& scope);
Range parse_interval(std::string_view text, const Scope& scope);
// An interval whose ends may be infinite.
Range parse_range(std::string_view text, const Scope& scope);

// Whether a user may give this name to a variable, a constant or a function.
void check_name(const std::string& name);
// Whether the text has the name as a token.
bool mentions(std::string_view text, std::string_view name);

}  // namespace pivotcert
