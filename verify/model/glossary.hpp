// What a case defines, in the order and the form in which it was written, for showing to a reader.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/case.hpp"

namespace pivotcert {

struct WrittenConstant {
    std::string name;
    std::string text;
    // If it was overridden, what the case's own text has.
    std::optional<std::string> replaced;
};

// An infinite end is null.
struct WrittenRange {
    Expr low;
    Expr high;
    bool low_open = false;
    bool high_open = false;
};

struct WrittenFunction {
    FunctionPtr function;
    // One for each piece, or none.
    std::vector<WrittenRange> pieces;
};

std::vector<WrittenConstant> written_constants(const Case& subject);
std::vector<WrittenFunction> written_functions(const Case& subject);
std::vector<std::pair<std::string, WrittenRange>> written_parameters(const Case& subject);
// The text must be an interval that the case has accepted. Its ends may name the variables.
WrittenRange written_range(const Case& subject, const std::string& text,
                           const std::vector<std::string>& variables = {});
// H(a, b, c, z), if the charge is written as a sum over a triangle's centres. Otherwise null.
Expr written_centre(const Case& subject, const std::string& charge);

// What the statements of a case's claims name, directly or through a definition.
struct NamesInUse {
    // Of constants, functions and charges, among other words.
    std::set<std::string, std::less<>> names;
    // Whether a statement is about the rounding, with its costs.
    bool rounding = false;

    [[nodiscard]] bool has(std::string_view name) const { return names.contains(name); }
};
NamesInUse names_in_use(const Case& subject);

// The whole case, as a certificate holds it.
nlohmann::ordered_json written_json(const Case& subject);
// The built-in case that says the same, if there is one.
std::optional<std::string> built_in_name(const Case& subject);

}  // namespace pivotcert
