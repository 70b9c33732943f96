// A claim that is more than its obligations, and what its proof in Coq may cite.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "export/coq_glossary.hpp"

namespace pivotcert::report {

// An obligation that Coq proves, and the full name of that theorem.
struct CoqLemma {
    Obligation obligation;
    std::string name;
};
using CoqLemmas = std::vector<CoqLemma>;

// What a proof in Coq makes of an assumption, from the best to the worst.
enum class Standing : std::uint8_t { unneeded, discharged, hypothesis, assumed };

// A file that states the claim, and one that proves it.
struct CoqTheorem {
    // The modules of the library that each of the two files imports.
    std::vector<std::string> vocabulary;
    std::vector<std::string> library;
    std::string statement;
    std::string proof;
    // The statement defines these, and the proof proves each as NAME_proof.
    std::vector<std::string> parts;
    // Of the assumptions that the claim uses. The proof does not need the others.
    std::map<Role, Standing> roles;
};

// Each function throws an InputError that says why Coq cannot have what is asked for.
class CoqSources {
public:
    CoqSources() = default;
    CoqSources(const CoqSources&) = delete;
    CoqSources& operator=(const CoqSources&) = delete;
    virtual ~CoqSources() = default;

    virtual CoqGlossary& glossary() = 0;
    virtual const CoqLemmas& of_scheme() = 0;
    // One for each obligation of an earlier claim, or of the claim itself.
    virtual const CoqLemmas& of_claim(std::size_t position) = 0;
    // Has the search prove what the certificate does not. The index lists it as "ID (tag)".
    virtual CoqLemmas searched(const std::string& tag, const std::string& title,
                               const std::vector<Obligation>& obligations) = 0;
};

}  // namespace pivotcert::report
