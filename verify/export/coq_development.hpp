// The files of an export to Coq, as claims are added to them.
#pragma once

#include "export/coq_modules.hpp"
#include "export/coq_sources.hpp"
#include "prove/search.hpp"

namespace pivotcert::report {

// What names a claim's files and heads them.
struct CoqHeading {
    std::string id;
    std::string title;
};

// A forecast takes every decision of an export, but spares the work of writing out certificates.
enum class CoqDepth : std::uint8_t { forecast, full };

class CoqDevelopment {
public:
    // The module that replays the proofs of some obligations.
    struct Replay {
        std::string module;
        CoqLemmas lemmas;
        // The names of the statements, as in "claim_2_3".
        std::vector<std::string> names;
        bool differentiates = false;
    };
    struct TheoremModules {
        std::string stated;
        std::string proved;
    };

    CoqDevelopment(const Case& subject, CoqDepth depth, Deadline deadline);

    CoqGlossary& glossary() { return glossary_; }
    // Throws InputError, and adds nothing, if a formula is too long or a step cannot be replayed.
    Replay add_replay(const CoqHeading& heading, const std::vector<Obligation>& obligations,
                      const std::vector<Outcome>& outcomes);
    // The proof may cite those modules.
    TheoremModules add_theorem(const CoqHeading& heading, const CoqTheorem& theorem,
                               const std::set<std::string>& cited);

    // The modules that prove something.
    [[nodiscard]] std::vector<std::string> proof_modules() const;
    // Holds what these modules prove against the statements, and prints the axioms of all that.
    [[nodiscard]] std::string conclusion(const std::vector<std::string>& modules) const;
    // Prints the statements of the theorems.
    [[nodiscard]] const std::string& display() const { return display_; }
    // All modules but the conclusion, with the library. Nothing may be added afterwards. `left_out`
    // lists the ids of the other claims.
    CoqModules take_modules(const std::vector<std::string>& left_out);

private:
    bool has_rounding_;
    CoqDepth depth_;
    Deadline deadline_;
    CoqGlossary glossary_;
    NamePool stems_;
    CoqDefinitions text_;
    bool has_partitions_ = false;
    // By module, each as "(proof : statement)".
    std::map<std::string, std::vector<std::string>> proved_;
    std::string display_;
    CoqModules modules_;
};

}  // namespace pivotcert::report
