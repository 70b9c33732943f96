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

// Names constants and functions, and writes their definitions when they are first needed.
class CoqGlossary {
public:
    struct Entry {
        std::string name;
        bool differentiates = false;
    };

    explicit CoqGlossary(const Case& subject);

    // For a constant or a call. Throws InputError if a formula is too long to write out.
    const Entry& entry(const Expression& node);
    std::string fresh(std::string_view wish) { return names_.fresh(wish); }
    // The definitions written since the last call.
    CoqText take_definitions() { return std::exchange(definitions_, {}); }

private:
    Entry define_constant(const Expression& constant);
    Entry define_function(const Function& function);

    NamePool names_;
    std::vector<std::string> public_names_;
    std::map<const Function*, std::string> charge_names_;
    std::map<const void*, Entry> entries_;
    CoqText definitions_;
};

struct CoqStatement : CoqText {
    // For an obligation about partitions, its events as data.
    std::string events;
    bool differentiates = false;
};

CoqStatement coq_statement(const Obligation& obligation, CoqGlossary& glossary);

}  // namespace pivotcert::report
