// The one place that decides what Coq is told of each claim. An export, a run of Coq and the
// forecast that `certify` shows all come from here.
#pragma once

#include "export/coq_development.hpp"
#include "prove/certify.hpp"

namespace pivotcert::report {

// A claim, or obligations that only Coq needs.
struct CoqEntry {
    std::string id;
    std::optional<std::size_t> claim;
    // Those that state and prove it. None if it is left out.
    std::vector<std::string> modules;
    // Why it is left out, or else what is stated.
    std::string note;
    // Set if Coq proves the claim itself, and not only its obligations. See CoqTheorem.
    std::optional<std::map<Role, Standing>> roles;
    // Whether it has the formula of a derivative, which Coq does not check.
    bool differentiates = false;
};

// The case and the certification must outlive it.
class CoqClaims : CoqSources {
public:
    CoqClaims(const Case& subject, const Certification& certification, CertifyOptions options,
              CoqDepth depth);

    // After all that it rests on. Throws OutOfTime at the deadline.
    void add(const Exportable& source);

    [[nodiscard]] const std::vector<CoqEntry>& entries() const { return entries_; }
    [[nodiscard]] const CoqDevelopment& development() const { return development_; }
    // Nothing may be added afterwards.
    CoqModules take_modules();

private:
    using Replay = CoqDevelopment::Replay;

    // Each throws an InputError that says why the claim is left out.
    CoqEntry add_claim(const Exportable& source, std::size_t position);
    CoqEntry add_theorem(const Claim& claim, const CoqTheorem& theorem, const std::string& about);
    CoqEntry add_shape(std::size_t position);
    CoqEntry add_obligations(std::size_t position);
    CoqEntry add_scheme(const Exportable& source);
    Replay add_searched(const CoqHeading& heading, const std::vector<Obligation>& obligations);

    const CoqLemmas& cite(const Replay& replay);
    CoqGlossary& glossary() override { return development_.glossary(); }
    const CoqLemmas& of_scheme() override;
    const CoqLemmas& of_claim(std::size_t position) override;
    CoqLemmas searched(const std::string& tag, const std::string& title,
                       const std::vector<Obligation>& obligations) override;

    const Case& subject_;
    const Certification& certification_;
    CertifyOptions options_;
    CoqDepth depth_;
    CoqDevelopment development_;
    std::optional<Replay> scheme_;
    // By the position of a claim.
    std::map<std::size_t, Replay> replays_;
    std::vector<CoqEntry> entries_;
    // The claim that is being added, and the modules that its proof cites.
    std::string current_id_;
    std::set<std::string> cited_;
};

}  // namespace pivotcert::report
