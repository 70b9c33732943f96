#include "api/pivotcert/export.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "api/support.hpp"
#include "base/folder_output.hpp"
#include "base/messages.hpp"
#include "export/coq.hpp"
#include "export/smt2.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

// No case file starts with a brace.
bool names_a_certificate(const CaseSource& source) {
    char first = 0;
    std::error_code error;
    if (source.text) {
        std::istringstream(*source.text) >> first;
    } else if (std::filesystem::is_regular_file(source.name, error)) {
        std::ifstream(source.name) >> first;
    }
    return first == '{';
}

Case case_to_export(const ExportOptions& options) {
    Case whole = [&] {
        try {
            return case_of(options.source);
        } catch (const InputError&) {
            if (!names_a_certificate(options.source)) {
                throw;
            }
            throw InputError(options.source.name, 0,
                             "this is a certificate, and `export` wants the case that it came "
                             "from: a case file, or a built-in case's name");
        }
    }();
    if (options.claims.empty()) {
        return whole;
    }
    std::vector<std::size_t> wanted;
    wanted.reserve(options.claims.size());
    for (const std::string& id : options.claims) {
        wanted.push_back(whole.position(id));
    }
    return whole.restricted_to(wanted);
}

const char* prover_name(Prover prover) { return prover == Prover::coq ? "coq" : "smt2"; }

std::string export_account(const report::Bundle& bundle) {
    if (bundle.timed_out) {
        return "The time ran out, so nothing was written.\n";
    }
    const auto left_out = static_cast<std::size_t>(std::ranges::count_if(
        bundle.claims, [](const report::ExportedClaim& claim) { return claim.files.empty(); }));
    std::string account = fmt::format("{}\n{} exported, {} not.\n", bundle.account(),
                                      bundle.claims.size() - left_out, left_out);
    if (left_out < bundle.claims.size()) {
        account += fmt::format("To check, run in the folder: {}\n", bundle.command);
    }
    return account;
}

std::string export_json(const ExportOptions& options, const ExportResult& result) {
    auto claims = nlohmann::ordered_json::array();
    for (const auto& [id, files, note, assumes] : result.claims) {
        claims.push_back(
            {{"id", id}, {"exported", !files.empty()}, {"files", files}, {"note", note}});
        if (assumes) {
            claims.back()["assumes"] = *assumes;
        }
    }
    return report::json_text({{"to", prover_name(options.to)},
                              {"out", options.out},
                              {"written", result.written},
                              {"claims", claims}});
}

}  // namespace

ExportResult export_claims(const ExportOptions& options, const Control& control) {
    const CertifyOptions search = certify_options_of(control);
    const Deadline& deadline = search.effort.deadline;
    const Case subject = case_to_export(options);
    if (subject.claims.empty()) {
        throw InputError(subject.document.file, 0, "the case has no [[claim]]");
    }
    check_folder_writable(options.out);

    ExportResult result;
    report::Bundle bundle;
    if (options.to == Prover::coq) {
        Certification certification = explore(subject, search);
        // Nothing is written after the deadline, so the checker need not run past it.
        if (!has_passed(deadline)) {
            confirm(subject, certification, search);
            result.status = status_of(subject, certification);
        }
        bundle = report::export_coq(subject, certification, search);
    } else {
        bundle = report::export_smt2(subject, deadline);
    }
    throw_if_stopped(deadline);

    const std::string account = export_account(bundle);
    result.written = !bundle.timed_out;
    if (result.written) {
        bundle.files["INDEX.txt"] = fmt::format(
            "{}\nWritten by `pivotcert export --to {}`. The next export to this folder replaces "
            "its files.\n\n{}",
            one_line(subject.title), prover_name(options.to), account);
        write_folder(options.out, bundle.files, deadline);
    } else if (result.status == Status::expected) {
        result.status = Status::undecided;
    }
    for (report::ExportedClaim& claim : bundle.claims) {
        if (!result.written && !claim.files.empty()) {
            claim = {claim.id, {}, report::OutOfTime().what()};
        }
        result.claims.push_back({claim.id, std::move(claim.files), claim.note, claim.assumes});
    }
    result.json = [options, result] { return export_json(options, result); };
    result.text = [account](const Style& /*style*/) { return std::string(account); };
    return result;
}

}  // namespace pivotcert::api
