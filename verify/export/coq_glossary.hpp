// The case's constants and functions in Coq: their names, and their definitions.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "export/bundle.hpp"

namespace pivotcert::report {

// The function that one of the model's own only passes its arguments to, or else itself.
FunctionPtr without_wrappers(FunctionPtr function);

// What the three files of definitions gain.
struct CoqDefinitions {
    std::string statements;
    std::string domains;
    std::string terms;

    void append(const CoqDefinitions& more) {
        statements += more.statements;
        domains += more.domains;
        terms += more.terms;
    }
};

// Names constants and functions, and writes their definitions when they are first needed. Each
// member throws InputError if a formula is too long to write out.
class CoqGlossary {
public:
    struct Entry {
        std::string name;
        // The predicate that says where it is defined. Empty if that is everywhere.
        std::string domain;
        bool differentiates = false;
        bool piecewise = false;
        bool positive_integer = false;
    };

    explicit CoqGlossary(const Case& subject);

    // For a constant or a call.
    const Entry& entry(const Expression& node);
    const Entry& entry(const FunctionPtr& function);
    // A function's name, and a number or a condition, for a file that does not import Statements.v.
    std::string qualified(const FunctionPtr& function);
    std::string qualified(const Expr& formula, const std::vector<std::string>& variables = {});

    std::string fresh(std::string_view wish) { return names_.fresh(wish); }
    // The definitions written since the last call.
    CoqDefinitions take_definitions() { return std::exchange(definitions_, {}); }

private:
    Entry define_constant(const Expression& constant);
    Entry define_function(const Function& function);

    NamePool names_;
    std::vector<std::string> public_names_;
    std::map<const Function*, std::string> charge_names_;
    std::map<const Expression*, Entry> constants_;
    std::map<FunctionPtr, Entry> functions_;
    CoqDefinitions definitions_;
};

}  // namespace pivotcert::report
