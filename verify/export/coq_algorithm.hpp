// The algorithm that a theorem in Coq speaks of, and all that the theorem takes as given.
#pragma once

#include "export/coq_scheme.hpp"
#include "export/coq_sources.hpp"

namespace pivotcert::report {

struct CoqAlgorithm {
    // The modules of the library that the statement and the proof import.
    std::vector<std::string> vocabulary{"Algorithm", "General"};
    std::vector<std::string> library{"Assembly"};
    // The statement's own definitions, and those that only the proof needs.
    std::string definitions;
    std::string hidden_definitions;

    // The variables of a solution, and its constraints. Every clustering must meet them.
    std::string solution = "x";
    std::vector<std::string> constraints;
    // Whatever else the guarantee holds for, and takes as given. Each variable follows a space.
    std::string variables;
    std::vector<std::string> hypotheses;
    // The law of the clustering.
    std::string output;

    // Whether the proof needs the lemma `coupled` of coq_premises.hpp.
    bool needs_coupling = false;
    // The tactic that proves the guarantee from the lemmas of coq_premises.hpp.
    std::string conclusion;
    std::map<Role, Standing> roles{{Role::rounds, Standing::discharged},
                                   {Role::turan, Standing::discharged}};
};

// Throws InputError if the library has no such algorithm.
CoqAlgorithm coq_algorithm(const Scheme& scheme, const Theorem& theorem, const CoqScheme& terms);

}  // namespace pivotcert::report
