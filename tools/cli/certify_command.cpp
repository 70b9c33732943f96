// `certify` and `lemma`: a whole case, or some claims with what they rest on.
#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "case_options.hpp"
#include "commands.hpp"
#include "prove/vacuous.hpp"
#include "report/claim_names.hpp"
#include "report/lemma_text.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::cli {
namespace {

struct CertifyArguments : CaseOptions {
    std::vector<std::string> ids;
    std::string out;
    std::string colour = "auto";
    bool verbose = false;

    std::vector<Option> with_output(std::vector<Option> own) {
        own.insert(
            own.end(),
            {{"--out,-o", &out, "Write the certificate to this file"},
             {"--verbose,-v", &verbose, "Show every part of a lemma, and every statement"},
             {"--color", &colour, "When to use colour", false, {"auto", "always", "never"}}});
        return after(std::move(own));
    }

    [[nodiscard]] report::TextOptions text_options(const Case& whole) const {
        report::Terminal terminal = report::Terminal::of_stdout();
        terminal.colour = colour == "auto" ? terminal.colour : colour == "always";
        return {terminal, verbose, written_constants(whole), report::case_words(whole)};
    }

    [[nodiscard]] Certification certify_and_save(const Case& subject,
                                                 const CertifyOptions& options) const {
        // A bad label or output is reported before the search, not after it.
        check_output(out, name);
        read_paper(subject);
        Certification certification = certify(subject, options);
        mark_vacuous(subject, options, certification);
        if (!out.empty()) {
            write_output(out, name, certification.certificate);
        }
        return certification;
    }

    [[nodiscard]] Exit certify_case() const {
        const Case subject = load();
        const Certification certification = certify_and_save(subject, start());
        const report::Findings findings(subject, certification);
        print(json ? report::json_text(report::results_json(findings))
                   : report::results_text(findings, text_options(subject)));
        return exit_for(subject, certification);
    }

    // The case that tests the errata takes those overrides for which it has constants.
    [[nodiscard]] Case errata_tests(const Case& whole) const {
        const std::string other = read_paper(whole).errata_tested_in;
        const std::vector<WrittenConstant> known = written_constants(load_case(other));
        std::vector<std::string> shared;
        for (const WrittenConstant& own : written_constants(whole)) {
            if (own.replaced && std::ranges::count(known, own.name, &WrittenConstant::name) > 0) {
                shared.push_back(own.name + "=" + own.text);
            }
        }
        return load_case(other, shared);
    }

    [[nodiscard]] Exit certify_claims() const {
        std::vector<std::pair<Case, report::Selection>> requests;
        const Case named = load();
        const report::Selections chosen = report::select_by_name(named, ids);
        if (!chosen.own.claims.empty()) {
            requests.emplace_back(named, chosen.own);
        }
        if (!chosen.tests.claims.empty()) {
            requests.emplace_back(errata_tests(named), chosen.tests);
        }
        if (requests.size() > 1 && !out.empty()) {
            throw InputError("a certificate holds claims of one case, and " +
                             in_quotes(chosen.tests.claims.front()) + " is in " +
                             requests.back().first.document.file);
        }
        const CertifyOptions options = start();
        Exit exit = Exit::expected;
        std::string text;
        nlohmann::ordered_json results;
        for (const auto& [whole, selection] : requests) {
            const Case subject = whole.restricted_to(positions(whole, selection));
            const Certification certification = certify_and_save(subject, options);
            const report::Findings findings(subject, certification);
            const report::Positions asked = positions(subject, selection);
            if (json) {
                report::add_results(results, report::results_json(findings, asked));
            } else {
                text += (text.empty() ? "" : "\n") +
                        report::lemma_text(findings, asked, selection.errata, text_options(whole));
            }
            const Exit own = exit_for(subject, certification);
            exit = exit == Exit::unexpected || own == Exit::expected ? exit : own;
        }
        print(json ? report::json_text(results) : text);
        return exit;
    }

    static report::Positions positions(const Case& subject, const report::Selection& selection) {
        report::Positions found;
        for (const std::string& id : selection.claims) {
            found.push_back(subject.position(id));
        }
        return found;
    }
};

}  // namespace

Command certify_command() {
    const auto arguments = std::make_shared<CertifyArguments>();
    return {"certify", "Decide every claim of a case, and have the proof checked",
            "pivotcert certify\n"
            "pivotcert certify ccc-star --out star.json\n"
            "pivotcert certify my-scheme.toml --set rho=2.1 --timeout 60",
            arguments->with_output(
                {{"case", &arguments->name, "A case file, or a built-in case's name"}}),
            [arguments] { return arguments->certify_case(); }};
}

Command lemma_command() {
    const auto arguments = std::make_shared<CertifyArguments>();
    return {"lemma", "Decide some claims and all that they rest on",
            "pivotcert lemma 5.6\n"
            "pivotcert lemma Theorem 1.3 --set gamma=9/7000000\n"
            "pivotcert lemma lem:hPositive 6.1\n"
            "pivotcert lemma 5.9.sum\n"
            "pivotcert lemma theorem --case cmsy",
            arguments->with_output(
                {{"id", &arguments->ids,
                  "A claim's id, its number or LaTeX label in the paper, or an erratum's id", true},
                 {"--case", &arguments->name, "A case file, or a built-in case's name"}}),
            [arguments] { return arguments->certify_claims(); }};
}

}  // namespace pivotcert::cli
