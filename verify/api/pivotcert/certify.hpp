// Deciding claims: a whole case, some of its claims, or one inequality.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "common.hpp"

namespace pivotcert::api {

enum class Verdict : std::uint8_t { proved, refuted, undecided, assumed };

struct Claim {
    std::string id;
    std::string statement;
    Verdict verdict = Verdict::undecided;
    // A proved claim holds only if these assumed claims do.
    std::vector<std::string> assumptions;
    // Where a refuted claim fails: each variable's exact value, such as "1/3".
    std::map<std::string, std::string> witness;
    // In words, why it is refuted or undecided.
    std::string reason;
};

// What Coq made of a claim.
struct CoqVerdict {
    // It built the proof, and listed only the standard axioms.
    bool accepted = false;
    // The ids of the assumed claims that are still taken on trust.
    std::vector<std::string> assumes;
    // Why it is not accepted.
    std::string reason;
};

struct DecidedClaim : Claim {
    // Of a theorem, if its ratio is rational.
    std::optional<Exact> ratio;
    // After a run of Coq, for a proved claim, or an assumed one that Coq was to prove.
    std::optional<CoqVerdict> coq;
};

struct ProofOptions {
    CaseSource source;
    // A file for the certificate, if any.
    std::string out;
    // Whether to have Coq check the proofs too. It runs in child processes.
    bool coq = false;
};

struct ProofResult : Answer {
    std::vector<DecidedClaim> claims;
    // The JSON text that the checker accepted. It is empty if `lemma` took claims from two cases.
    std::string certificate;
};

ProofResult certify(const ProofOptions& options, const Control& control = {});

// Some claims, and all that they rest on. A name is an id, a number or a LaTeX label of the paper,
// or an erratum's id.
ProofResult lemma(const std::vector<std::string>& names, const ProofOptions& options,
                  const Control& control = {});

// A claim of the kind `inequality`, in the expressions of a case file.
struct Inequality {
    std::string show;
    // An interval for each variable, such as "[0, 1)".
    std::map<std::string, std::string> ranges;
    std::vector<std::string> given;
};

ProofResult prove(const Inequality& inequality, const Control& control = {});

// Short forms of `certify` and `check`.

struct Report {
    std::vector<Claim> claims;
    // The JSON text that the checker accepted.
    std::string certificate;
};

struct Options {
    // Expressions that override the case's constants, by name.
    std::map<std::string, std::string> constants;
    std::optional<double> timeout_seconds;
    // 0 for all cores.
    unsigned jobs = 0;
};

// A case file's path, or a built-in case's name.
Report certify_case(const std::string& name_or_path, const Options& options = {});
// The text of a case file.
Report certify_text(const std::string& toml, const Options& options = {});
Report check_certificate(const std::string& json);

}  // namespace pivotcert::api
