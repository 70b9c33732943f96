#include "export/coq_axioms.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <string_view>

namespace pivotcert::report {

std::optional<std::vector<std::string>> listed_axioms(const std::string& output) {
    std::vector<std::string> axioms;
    bool closed = false;
    bool headed = false;
    std::istringstream lines(output);
    for (std::string line; std::getline(lines, line);) {
        if (line == "Closed under the global context") {
            closed = true;
        } else if (line == "Axioms:") {
            headed = true;
        } else if (!line.empty() && line.front() != ' ' &&
                   !line.starts_with("Fetching opaque proofs")) {
            // An entry is "name : type", and its later lines are indented.
            axioms.push_back(line.substr(0, line.find(" :")));
        }
    }
    if (axioms.empty() ? !closed || headed : !headed) {
        return std::nullopt;
    }
    std::ranges::sort(axioms);
    return axioms;
}

bool is_standard_axiom(const std::string& name) {
    constexpr std::array<std::string_view, 4> standard{
        ".ClassicalDedekindReals.sig_forall_dec", ".ClassicalDedekindReals.sig_not_dec",
        ".Classical_Prop.classic", ".FunctionalExtensionality.functional_extensionality_dep"};
    // Coq prints as much of a name's path as it takes to tell it from others.
    return std::ranges::any_of(standard,
                               [&](std::string_view axiom) { return axiom.ends_with("." + name); });
}

}  // namespace pivotcert::report
