// `export`: a case's claims as files for another prover.
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/folder_output.hpp"
#include "base/messages.hpp"
#include "case_options.hpp"
#include "commands.hpp"
#include "export/coq.hpp"
#include "export/smt2.hpp"
#include "report/results_json.hpp"

namespace pivotcert::cli {
namespace {

struct ExportArguments : CaseOptions {
    std::string to;
    std::string out;
    std::vector<std::string> ids;

    [[nodiscard]] Case chosen() const {
        Case whole = load();
        if (ids.empty()) {
            return whole;
        }
        std::vector<std::size_t> wanted;
        wanted.reserve(ids.size());
        for (const std::string& id : ids) {
            wanted.push_back(whole.position(id));
        }
        return whole.restricted_to(wanted);
    }
};

std::string as_json(const ExportArguments& arguments, const report::Bundle& bundle) {
    auto claims = nlohmann::ordered_json::array();
    for (const auto& [id, files, note, assumes] : bundle.claims) {
        claims.push_back(
            {{"id", id}, {"exported", !files.empty()}, {"files", files}, {"note", note}});
        if (assumes) {
            claims.back()["assumes"] = *assumes;
        }
    }
    return report::json_text({{"to", arguments.to}, {"out", arguments.out}, {"claims", claims}});
}

void deliver(const ExportArguments& arguments, const Case& subject, report::Bundle bundle) {
    const auto left_out = static_cast<std::size_t>(std::ranges::count_if(
        bundle.claims, [](const report::ExportedClaim& claim) { return claim.files.empty(); }));
    std::string account = fmt::format("{}\n{} exported, {} not.\n", bundle.account(),
                                      bundle.claims.size() - left_out, left_out);
    if (left_out < bundle.claims.size()) {
        account += fmt::format("To check, run in the folder: {}\n", bundle.command);
    }
    bundle.files["INDEX.txt"] = fmt::format(
        "{}\nWritten by `pivotcert export --to {}`. The next export to this folder replaces its "
        "files.\n\n{}",
        one_line(subject.title), arguments.to, account);
    write_folder(arguments.out, bundle.files);
    print(arguments.json ? as_json(arguments, bundle) : account);
}

Exit run_export(const ExportArguments& arguments) {
    const Case subject = arguments.chosen();
    const CertifyOptions options = arguments.start();
    if (arguments.to == "coq") {
        const Certification certification = certify(subject, options);
        deliver(arguments, subject, report::export_coq(subject, certification, options));
        return exit_for(subject, certification);
    }
    report::Bundle bundle = report::export_smt2(subject, options.effort.deadline);
    const Exit exit = bundle.timed_out ? Exit::undecided : Exit::expected;
    deliver(arguments, subject, std::move(bundle));
    return exit;
}

}  // namespace

Command export_command() {
    const auto arguments = std::make_shared<ExportArguments>();
    return {"export", "Write claims for another prover: an SMT solver, or Coq",
            "pivotcert export ccc --to coq --claim 1.3 --out proof && make -C proof\n"
            "pivotcert export ccc --to smt2 --claim 5.6.ratio --set bound=9/4 --out cells",
            arguments->after(
                {{"case", &arguments->name, "A case file, or a built-in case's name"},
                 {"--to", &arguments->to, "The other prover's language", true, {"smt2", "coq"}},
                 {"--out,-o", &arguments->out, "The folder to write", true},
                 {"--claim", &arguments->ids,
                  "Only this claim and what it rests on; may be repeated"}}),
            [arguments] { return run_export(*arguments); }};
}

}  // namespace pivotcert::cli
