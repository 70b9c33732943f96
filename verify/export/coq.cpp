#include "export/coq.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "export/coq_axioms.hpp"
#include "export/coq_build.hpp"
#include "export/coq_coverage.hpp"
#include "prove/parallel.hpp"

namespace pivotcert::report {
namespace {

CoqFate is_stated(const CoqEntry& /*entry*/) { return {}; }

std::vector<std::string> ids_of(const Case& subject, const std::vector<std::size_t>& claims) {
    std::vector<std::string> ids(claims.size());
    std::ranges::transform(claims, ids.begin(),
                           [&](std::size_t claim) { return subject.claims[claim].id; });
    return ids;
}

// An entry for each claim, all of which ran out of time.
std::vector<CoqEntry> all_late(const Case& subject) {
    std::vector<CoqEntry> entries;
    for (const Exportable& source : exportables(subject)) {
        entries.push_back({source.id, source.claim, {}, OutOfTime().what()});
    }
    return entries;
}

bool add_all(CoqClaims& claims, const std::vector<Exportable>& sources) {
    try {
        for (const Exportable& source : sources) {
            claims.add(source);
        }
        return true;
    } catch (const OutOfTime&) {
        return false;
    }
}

// The claims that rest on an assumption, with all that they rest on.
std::vector<bool> around_assumptions(const Case& subject) {
    std::vector<bool> chosen(subject.claims.size());
    for (std::size_t claim = 0; claim < chosen.size(); ++claim) {
        chosen[claim] = subject.claims[claim].kind == Kind::assumed ||
                        std::ranges::any_of(subject.claims[claim].uses,
                                            [&](std::size_t used) -> bool { return chosen[used]; });
    }
    for (std::size_t claim = chosen.size(); claim-- > 0;) {
        for (const std::size_t used : subject.claims[claim].uses) {
            chosen[used] = chosen[used] || chosen[claim];
        }
    }
    return chosen;
}

std::vector<ExportedClaim> index_of(const Case& subject, const std::vector<CoqEntry>& entries,
                                    const std::map<std::size_t, CoqCoverage>& coverage) {
    std::vector<ExportedClaim> index;
    std::map<std::size_t, std::size_t> rows;
    for (const CoqEntry& entry : entries) {
        ExportedClaim& row = index.emplace_back(ExportedClaim{entry.id, {}, entry.note});
        for (const std::string& module : entry.modules) {
            row.files.push_back(module + ".v");
        }
        if (!entry.claim) {
            continue;
        }
        rows[*entry.claim] = index.size() - 1;
        const bool is_theorem = subject.claims[*entry.claim].kind == Kind::theorem;
        if (!entry.roles || entry.roles->empty()) {
            if (is_theorem) {
                row.assumes = ids_of(subject, subject.assumptions(*entry.claim));
            }
            continue;
        }
        // A theorem changes what there is to say of the assumptions before it.
        const CoqCoverage& its = coverage.at(*entry.claim);
        row.assumes = ids_of(subject, its.assumed);
        row.note += "; assumes " + (its.assumed.empty()
                                        ? "nothing"
                                        : one_line(fmt::to_string(fmt::join(*row.assumes, ", "))));
        for (const std::size_t assumption : its.discharged) {
            if (ExportedClaim& earlier = index[rows.at(assumption)]; earlier.files.empty()) {
                earlier.files = {row.files.back()};
                earlier.note = "proved in Coq, on the way to the theorem";
            }
        }
        for (const std::size_t assumption : its.hypotheses) {
            index[rows.at(assumption)].note =
                "a hypothesis on the theorem's solution, which every clustering is proved to meet";
        }
    }
    return index;
}

// A built module counts only once Coq has listed its axioms, and they are the standard ones.
CoqFate audit(CoqBuild& build, const CoqDevelopment& development,
              std::vector<std::string>& axioms) {
    std::vector<std::string> built = development.proof_modules();
    std::erase_if(built, [&](const std::string& module) {
        return build.fate_of(module).status != CoqStatus::accepted;
    });
    if (built.empty()) {
        return {CoqStatus::rejected, "Coq built no proof"};
    }
    build.add("Conclusion", development.conclusion(built));
    build.make({"Conclusion"});
    if (CoqFate fate = build.fate_of("Conclusion"); fate.status != CoqStatus::accepted) {
        return fate;
    }
    const std::optional<std::vector<std::string>> listed =
        listed_axioms(build.output_of("Conclusion"));
    if (!listed) {
        return {CoqStatus::rejected, "Coq did not list the axioms of the proofs"};
    }
    axioms = *listed;
    const auto strange = std::ranges::find_if_not(axioms, is_standard_axiom);
    if (strange != axioms.end()) {
        return {CoqStatus::rejected, "the proofs rest on the unexpected axiom " + *strange};
    }
    return {CoqStatus::accepted};
}

}  // namespace

Bundle export_coq(const Case& subject, const Certification& certification,
                  const CertifyOptions& options) {
    CoqClaims claims(subject, certification, options, CoqDepth::full);
    if (!add_all(claims, exportables(subject))) {
        return {.claims = index_of(subject, all_late(subject), {}), .timed_out = true};
    }
    Bundle bundle{
        .claims = index_of(subject, claims.entries(),
                           coq_coverage(subject, certification, claims.entries(), is_stated)),
        .command = "make -j2"};
    const CoqDevelopment& development = claims.development();
    if (const std::vector<std::string> proofs = development.proof_modules(); !proofs.empty()) {
        CoqModules modules = claims.take_modules();
        modules["Conclusion"] = development.conclusion(proofs) + development.display();
        bundle.files["Makefile"] = coq_makefile(modules);
        for (auto& [name, text] : modules) {
            bundle.files[name + ".v"] = std::move(text);
        }
    }
    return bundle;
}

CoqFindings forecast_coq(const Case& subject, const Certification& certification,
                         const CertifyOptions& options) {
    const std::vector<bool> chosen = around_assumptions(subject);
    if (std::ranges::count(chosen, true) == 0) {
        return {};
    }
    std::vector<Exportable> sources;
    for (const Exportable& source : exportables(subject)) {
        if (!source.claim || chosen[*source.claim]) {
            sources.push_back(source);
        }
    }
    CoqClaims claims(subject, certification, options, CoqDepth::forecast);
    if (!add_all(claims, sources)) {
        return {};
    }
    return {.claims = coq_coverage(subject, certification, claims.entries(), is_stated)};
}

CoqFindings run_coq(const CoqProgram& program, const Case& subject,
                    const Certification& certification, const CertifyOptions& options) {
    const Deadline& deadline = options.effort.deadline;
    CoqFindings findings{.version = program.version};
    CoqClaims claims(subject, certification, options, CoqDepth::full);
    if (!add_all(claims, exportables(subject))) {
        throw_if_stopped(deadline);
        findings.claims = coq_coverage(subject, certification, all_late(subject), is_stated);
        for (auto& [claim, coverage] : findings.claims) {
            coverage.status = CoqStatus::unfinished;
        }
        return findings;
    }
    const unsigned cores = available_cores();
    CoqBuild build(program, claims.take_modules(),
                   options.jobs == 0 ? cores : std::min(options.jobs, cores), deadline);
    build.make(claims.development().proof_modules());
    const CoqFate audited = audit(build, claims.development(), findings.axioms);
    findings.claims =
        coq_coverage(subject, certification, claims.entries(), [&](const CoqEntry& entry) {
            for (const std::string& module : entry.modules) {
                if (CoqFate fate = build.fate_of(module); fate.status != CoqStatus::accepted) {
                    return fate;
                }
            }
            return CoqFate(audited);
        });
    return findings;
}

}  // namespace pivotcert::report
