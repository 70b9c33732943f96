// What Coq has proved of a case's claims, or can prove. The export decides it, and the reports only
// show it. See docs/export.md.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace pivotcert {

// From the best to the worst.
enum class CoqStatus : std::uint8_t {
    // Coq has built the proof, from the standard axioms alone.
    accepted,
    // The export states it, and Coq has not run.
    stated,
    // The export cannot state it.
    left_out,
    // Coq was stopped first.
    unfinished,
    // The build failed, or rests on an unexpected axiom.
    rejected
};

// Of one claim. The lists split the assumptions that it rests on, as positions in the case's order.
// An assumed claim lists itself. After a run, only an accepted proof lifts an assumption.
struct CoqCoverage {
    CoqStatus status = CoqStatus::left_out;
    // One line: why it is not accepted, or that Coq checked only its obligations.
    std::string reason;
    // Coq proves them.
    std::vector<std::size_t> discharged;
    // The semidefinite constraint: Coq's theorem is about the solutions that meet it, and Coq
    // proves that every clustering does.
    std::vector<std::size_t> hypotheses;
    // Coq does not prove them, but it proves the claim without them.
    std::vector<std::size_t> unneeded;
    // Coq takes them on trust too.
    std::vector<std::size_t> assumed;
};

struct CoqFindings {
    // As "Coq 8.16.1". Empty for a forecast, for which nothing ran.
    std::string version;
    // All that the accepted proofs rest on, as Coq listed them.
    std::vector<std::string> axioms;
    // By position. Nothing checks the assumptions of a claim that is absent.
    std::map<std::size_t, CoqCoverage> claims;

    [[nodiscard]] bool ran() const { return !version.empty(); }
    [[nodiscard]] bool any(CoqStatus status) const {
        return std::ranges::any_of(
            claims, [&](const auto& claim) { return claim.second.status == status; });
    }
};

}  // namespace pivotcert
