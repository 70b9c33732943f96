#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "case_options.hpp"
#include "commands.hpp"
#include "report/results_json.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"
#include "research/tune.hpp"

namespace pivotcert::cli {
namespace {

struct Arguments : CaseOptions {
    std::string out;
    std::string certificate;
};

std::string unused_name(const std::string& input) {
    const std::string stem = std::filesystem::path(input).stem().string() + "-tuned";
    std::string name = stem + ".toml";
    for (int copy = 2; std::filesystem::exists(name); ++copy) {
        name = fmt::format("{}-{}.toml", stem, copy);
    }
    return name;
}

std::string as_json(const research::Tuned& tuned, const std::string& file) {
    const auto& [subject, certification] = tuned.certified;
    nlohmann::ordered_json json{{"ratio", tuned.ratio.to_string()},
                                {"start", nullptr},
                                {"file", file},
                                {"cut_short", tuned.cut_short}};
    if (tuned.start) {
        json["start"] = tuned.start->to_string();
    }
    for (const research::Change& change : tuned.changes) {
        json["constants"][change.name] = change.after;
    }
    json["claim"] = report::claim_json(subject, certification, tuned.goal);
    return report::json_text(json);
}

std::string as_text(const research::Tuned& tuned, const std::string& file) {
    const auto& [subject, certification] = tuned.certified;
    report::Rows rows{{"constant", "before", "after"}};
    for (const auto& [name, before, after] : tuned.changes) {
        rows.push_back({name, before, after});
    }
    const auto assumed = report::assumed_ids(subject, certification, tuned.goal);
    return report::table(rows) + "\n" +
           report::table(
               {{"Before", !tuned.start                  ? "not certified"
                           : *tuned.start == tuned.ratio ? "the same; nothing better was found"
                                                         : report::with_decimal(*tuned.start)},
                {"Ratio", report::with_decimal(tuned.ratio)},
                {"Proved", subject.claims[tuned.goal].statement +
                               (assumed.empty() ? ""
                                                : one_line(fmt::format(", assuming {}",
                                                                       fmt::join(assumed, ", "))))},
                {"Claims",
                 report::tally(subject, certification) + ". The checker accepted the certificate."},
                {"Written to", one_line(file)}}) +
           (tuned.cut_short ? "\nThe time ran out, so a longer search may do better.\n" : "");
}

Exit run(const Arguments& arguments) {
    const auto tuned = research::tune(arguments.load(), arguments.start());
    if (!tuned) {
        print(arguments.json
                  ? report::json_text({{"ratio", nullptr}})
                  : "No constants were found within their ranges with which the case certifies.\n");
        return Exit::undecided;
    }
    const std::string file = arguments.out.empty() ? unused_name(arguments.name) : arguments.out;
    write_output(file, arguments.name, tuned->certified.subject.source);
    if (!arguments.certificate.empty()) {
        write_output(arguments.certificate, arguments.name,
                     tuned->certified.certification.certificate);
    }
    print(arguments.json ? as_json(*tuned, file) : as_text(*tuned, file));
    return Exit::expected;
}

}  // namespace

Command tune_command() {
    const auto arguments = std::make_shared<Arguments>();
    arguments->name.clear();
    return {
        "tune", "Search a case's free constants for the best ratio, then certify it",
        "pivotcert tune cmsy --set a=0.1 --set b=0.6\n"
        "pivotcert tune ccc --out better.toml --certificate better.json",
        arguments->after(
            {{"case", &arguments->name, "A case with a [free] section", true},
             {"--out,-o", &arguments->out, "Write the improved case here, not to CASE-tuned.toml"},
             {"--certificate", &arguments->certificate, "Write its certificate to this file"}}),
        [arguments] { return run(*arguments); }};
}

}  // namespace pivotcert::cli
