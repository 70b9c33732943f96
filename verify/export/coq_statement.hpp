// Obligations in Coq, each written twice: as a formula for the reader, and as data whose meaning
// (coq/Expressions.v) unfolds to that formula. Coq compares the two, so only the first is trusted.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "export/bundle.hpp"

namespace pivotcert::report {

struct CoqText {
    std::string formula;
    std::string data;
};

// Breaks lines at spaces, outside brackets where it can.
std::string coq_wrapped(std::string text, std::size_t indent);
// The text as a comment that nothing in it can close.
std::string coq_comment(std::string_view text);
// A value of type Q, and of type limit.
std::string coq_rational(const Rational& value);
std::string coq_limit(const End& end);
// "[a; b]"
std::string coq_list(const std::vector<std::string>& items, std::string_view separator = "; ");

// "(conj a (conj b c))", which proves the conjunction of what the parts prove.
std::string coq_conjunction(const std::vector<std::string>& proofs);
// The notations and helpers that the text needs, beyond the standard library's.
std::string coq_aids(std::string text);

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

struct CoqStatement : CoqText {
    // That its formulas are defined wherever they are evaluated. Empty if none can be undefined.
    std::string definedness;
    // For an obligation about partitions, its events as data.
    std::string events;
    bool differentiates = false;
};

CoqStatement coq_statement(const Obligation& obligation, CoqGlossary& glossary);
// "0 <= x < 1/2", for a range with at least one end.
std::string coq_within(const Range& range, const std::string& variable);

// An obligation that Coq proves, and the full name of that theorem.
struct CoqLemma {
    Obligation obligation;
    std::string name;
};
using CoqLemmas = std::vector<CoqLemma>;

// A claim that is more than its obligations: a file that states it, and one that proves it.
struct CoqTheorem {
    // The modules of the library that each of the two files imports.
    std::vector<std::string> vocabulary;
    std::vector<std::string> library;
    std::string statement;
    std::string proof;
    // The statement defines these, and the proof proves each as NAME_proof.
    std::vector<std::string> parts;
};

}  // namespace pivotcert::report
