#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "case_options.hpp"
#include "commands.hpp"
#include "interrupts.hpp"
#include "report/results_json.hpp"
#include "report/terminal.hpp"
#include "report/wording.hpp"
#include "research/charge/find_charge.hpp"
#include "research/tune.hpp"

namespace pivotcert::cli {
namespace {

struct TuneArguments : CaseOptions {
    std::string out;
    std::string certificate;
    bool find_charge = false;
};

std::string unused_name(const std::string& input) {
    const std::string stem = std::filesystem::path(input).stem().string() + "-tuned";
    std::string name = stem + ".toml";
    for (int copy = 2; std::filesystem::exists(name); ++copy) {
        name = fmt::format("{}-{}.toml", stem, copy);
    }
    return name;
}

nlohmann::ordered_json holding_json(const Scheme& scheme, const HoldingTriangle& triangle) {
    nlohmann::ordered_json json{{"signs", scheme.label(triangle.kinds)}};
    for (std::size_t edge = 0; edge < triangle.kinds.size(); ++edge) {
        json["kinds"].push_back(scheme.kinds[triangle.kinds[edge]].name);
        json["lengths"].push_back(triangle.lengths[edge].to_string());
    }
    if (triangle.z) {
        json["z"] = triangle.z->to_string();
    }
    json["share"] = triangle.share.to_string();
    return json;
}

std::string limit_text(const Scheme& scheme, const research::ChargeLimit& limit) {
    report::Rows rows{{"share", "triangle or pair"}};
    for (const HoldingTriangle& triangle : limit.held_by) {
        std::vector<std::string> lengths(triangle.lengths.size());
        std::ranges::transform(triangle.lengths, lengths.begin(), research::decimal_text);
        rows.push_back(
            {fmt::format("{:.1f}%", 100 * triangle.share.to_double()),
             fmt::format("{} ({}){}", scheme.label(triangle.kinds), fmt::join(lengths, ", "),
                         triangle.z ? " with z = " + research::decimal_text(*triangle.z) : "")});
    }
    return "\n" +
           paragraph(fmt::format(
               "Why it stops: this mix needs a ratio of about {:.5f}, and no charge "
               "from the basis sums to less than 0 on it. That is numerical, and not proved.",
               limit.ratio)) +
           report::table(rows) +
           paragraph(limit.with_covariances
                         ? ""
                         : "Only squares were tried. Covariances need the cluster LP, "
                           "or Sherali-Adams and an assumption with the role 'psd'.");
}

std::string as_json(const research::Tuned& tuned, const std::string& file) {
    const auto& [subject, certification] = tuned.certified;
    nlohmann::ordered_json json{{"ratio", tuned.ratio.to_string()},
                                {"start", nullptr},
                                {"constants", nlohmann::ordered_json::object()},
                                {"file", file},
                                {"cut_short", tuned.cut_short}};
    if (tuned.start) {
        json["start"] = tuned.start->to_string();
    }
    for (const research::Change& change : tuned.changes) {
        json["constants"][change.name] = change.after;
    }
    if (tuned.limit) {
        json["estimate"] = tuned.limit->ratio;
        json["held_by"] = nlohmann::ordered_json::array();
        for (const HoldingTriangle& triangle : tuned.limit->held_by) {
            json["held_by"].push_back(holding_json(subject.scheme, triangle));
        }
    }
    json["claim"] = report::claim_json(subject, certification, tuned.goal);
    return report::json_text(json);
}

std::string why_cut_short() {
    return was_interrupted() ? "The search was interrupted" : "The time ran out";
}

std::string as_text(const research::Tuned& tuned, const std::string& file) {
    const auto& [subject, certification] = tuned.certified;
    report::Rows rows{{"constant", "before", "after"}};
    for (const auto& [name, before, after] : tuned.changes) {
        rows.push_back({name, before, after});
    }
    const auto assumed = report::assumed_ids(subject, certification, tuned.goal);
    return (tuned.changes.empty() ? "" : report::table(rows) + "\n") +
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
           (tuned.limit ? limit_text(subject.scheme, *tuned.limit) : "") +
           (tuned.cut_short ? "\n" + why_cut_short() + ", so a longer search may do better.\n"
                            : "");
}

Exit run_tune(const TuneArguments& arguments) {
    const Case subject = arguments.load();
    const std::string file = arguments.out.empty() ? unused_name(arguments.name) : arguments.out;
    if (file == arguments.certificate) {
        throw InputError(file, 0, "the case and its certificate need two names");
    }
    check_output(file, arguments.name);
    check_output(arguments.certificate, arguments.name);
    keep_result_on_interrupt();
    const CertifyOptions options = arguments.start();
    // Each attempt has a share of the time that is left, so a search may give up just short of it.
    const Deadline late = part_of(options.effort.deadline, 0.9);
    const research::Commentary commentary = arguments.json ? research::Commentary() : remark;
    const auto tuned = arguments.find_charge ? research::find_charge(subject, options, commentary)
                                             : research::tune(subject, options, commentary);
    if (!tuned) {
        const bool cut_short = has_passed(late);
        print(arguments.json ? report::json_text({{"ratio", nullptr}, {"cut_short", cut_short}})
              : cut_short    ? why_cut_short() + " before anything was certified.\n"
              : arguments.find_charge
                  ? "No charge was found with which the rounding certifies.\n"
                  : "No constants were found within their ranges with which the case certifies.\n");
        return Exit::undecided;
    }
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
    const auto arguments = std::make_shared<TuneArguments>();
    arguments->name.clear();
    return {
        "tune", "Search a case's free constants for the best ratio, then certify it",
        "pivotcert tune cmsy --set a=0.1 --set b=0.6\n"
        "pivotcert tune ccc --out better.toml --certificate better.json\n"
        "pivotcert tune ccc-thinned --find-charge --timeout 120",
        arguments->after(
            {{"case", &arguments->name, "A case file, or a built-in case's name", true},
             {"--find-charge", &arguments->find_charge,
              "Find a new charge too, by semidefinite programming"},
             {"--out,-o", &arguments->out, "Write the improved case here, not to CASE-tuned.toml"},
             {"--certificate", &arguments->certificate, "Write its certificate to this file"}}),
        [arguments] { return run_tune(*arguments); }};
}

}  // namespace pivotcert::cli
