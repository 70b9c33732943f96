// The files of an export to Coq, as claims are added to them.
#pragma once

#include "export/coq_statement.hpp"
#include "prove/search.hpp"

namespace pivotcert::report {

// What names a claim's files and heads them.
struct CoqHeading {
    std::string id;
    std::string title;
};

class CoqDevelopment {
public:
    // The file that replays the proofs of some obligations.
    struct Replay {
        std::string file;
        CoqLemmas lemmas;
        // The names of the statements, as in "claim_2_3".
        std::vector<std::string> names;
        bool differentiates = false;
    };

    explicit CoqDevelopment(const Case& subject);

    CoqGlossary& glossary() { return glossary_; }
    // Throws InputError, and adds nothing, if a formula is too long or a step cannot be replayed.
    Replay add_replay(const CoqHeading& heading, const std::vector<Obligation>& obligations,
                      const std::vector<Outcome>& outcomes);
    // The proof may cite the replays. Gives the names of the statement's file and the proof's.
    std::vector<std::string> add_theorem(const CoqHeading& heading, const CoqTheorem& theorem,
                                         const std::vector<Replay>& replays);
    // All files by name, or none if nothing was added. `left_out` lists the ids of the other
    // claims.
    std::map<std::string, std::string> finish(const std::vector<std::string>& left_out) &&;

private:
    // Definitions of one file, and the theorems that prove them.
    struct Conjunction {
        std::vector<std::string> statements;
        std::vector<std::string> proofs;

        void add(const std::string& module, const std::string& name);
        [[nodiscard]] std::string defined_as(const char* name) const;
    };

    void add_proof(const std::string& module, std::string text,
                   const std::vector<std::string>& needs);
    [[nodiscard]] std::string conclusion() const;

    bool has_rounding_;
    CoqGlossary glossary_;
    NamePool stems_;
    CoqDefinitions text_;
    Conjunction claims_;
    Conjunction definedness_;
    bool has_partitions_ = false;
    // By the stem of their files, with the names of their parts.
    std::vector<std::pair<std::string, std::vector<std::string>>> theorems_;
    std::vector<std::string> proof_modules_;
    std::string dependencies_;
    std::map<std::string, std::string> files_;
};

}  // namespace pivotcert::report
