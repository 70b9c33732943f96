#include "api/pivotcert/tune.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"
#include "research/design/design.hpp"
#include "research/tune.hpp"

namespace pivotcert::api {
namespace {

constexpr std::uint64_t fewest_knots = 3;
constexpr std::uint64_t most_knots = 25;

enum class Sought : std::uint8_t { constants, charge, rounding, barrier };

// All that the text and the JSON are made from.
struct SearchFindings {
    Sought sought = Sought::constants;
    research::Tuned tuned;
    std::string file;
    bool stopped = false;

    [[nodiscard]] std::string why_cut_short() const {
        return stopped ? "The search was interrupted" : "The time ran out";
    }
};

std::string unused_file_name(const std::string& input, Sought sought) {
    const std::string stem =
        (input == "-" ? "case" : std::filesystem::path(input).stem().string()) +
        (sought == Sought::barrier    ? "-barrier"
         : sought == Sought::rounding ? "-designed"
                                      : "-tuned");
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

std::string found_json(const SearchFindings& findings) {
    const research::Tuned& tuned = findings.tuned;
    if (!tuned.best) {
        return report::json_text({{"ratio", nullptr}, {"cut_short", tuned.cut_short}});
    }
    const auto& [subject, certification] = *tuned.best;
    nlohmann::ordered_json json{{"ratio", tuned.ratio.to_string()},
                                {"start", nullptr},
                                {"constants", nlohmann::ordered_json::object()},
                                {"file", findings.file},
                                {"cut_short", tuned.cut_short}};
    if (tuned.start) {
        json["start"] = tuned.start->to_string();
    }
    for (const research::Change& change : tuned.changes) {
        json["constants"][change.name] = change.after;
    }
    if (tuned.standstill) {
        json["estimate"] = tuned.standstill->ratio;
        json["held_by"] = nlohmann::ordered_json::array();
        for (const HoldingTriangle& triangle : tuned.standstill->held_by) {
            json["held_by"].push_back(holding_json(subject.scheme, triangle));
        }
    }
    json["claim"] = report::claim_json(subject, certification, tuned.goal);
    return report::json_text(json);
}

// It says no more than the search knows: a local minimum, within the functions that it tried.
std::string standstill_text(const Scheme& scheme, const research::Standstill& standstill,
                            Sought sought, const report::Terminal& terminal) {
    report::Rows rows{{"share", "triangle or pair"}};
    for (const HoldingTriangle& triangle : standstill.held_by) {
        std::vector<std::string> lengths(triangle.lengths.size());
        std::ranges::transform(triangle.lengths, lengths.begin(), research::decimal_text);
        rows.push_back(
            {fmt::format("{:.1f}%", 100 * triangle.share.to_double()),
             fmt::format("{} ({}){}", scheme.label(triangle.kinds), fmt::join(lengths, ", "),
                         triangle.z ? " with z = " + research::decimal_text(*triangle.z) : "")});
    }
    std::string why = fmt::format(
        "Why it stops: at about {:.5f}, the search found no small change of {} that helps on all "
        "of the worst triangles at once. That is numerical, and no limit of the method: {} may do "
        "better.",
        standstill.ratio, sought == Sought::charge ? "the charge" : "the polygons",
        sought == Sought::charge ? "another rounding, or factors with more pieces,"
                                 : "more knots or another start");
    if (sought == Sought::charge && !standstill.with_covariances) {
        why +=
            " Only squares were tried. Covariances need the cluster LP, or Sherali-Adams and an "
            "assumption with the role 'psd'.";
    }
    return "\n" + report::table({{why}}, terminal) +
           (standstill.held_by.empty() ? "" : report::table(rows, terminal));
}

std::string nothing_found_text(const SearchFindings& findings) {
    if (findings.tuned.cut_short) {
        return findings.why_cut_short() + " before anything was certified.\n";
    }
    switch (findings.sought) {
        case Sought::constants:
            return "No constants were found within their ranges with which the case certifies.\n";
        case Sought::charge:
            return "No charge was found with which the rounding certifies.\n";
        case Sought::rounding:
            return "No rounding was found that certifies.\n";
        case Sought::barrier:
            break;
    }
    return "No barrier was found that certifies.\n";
}

std::string found_text(const SearchFindings& findings, const report::Terminal& terminal) {
    const research::Tuned& tuned = findings.tuned;
    if (!tuned.best) {
        return nothing_found_text(findings);
    }
    const auto& [subject, certification] = *tuned.best;
    report::Rows changes{{"constant", "before", "after"}};
    for (const auto& [name, before, after] : tuned.changes) {
        changes.push_back({name, before, after});
    }
    const auto assumed = report::assumed_ids(subject, certification, tuned.goal);
    report::Rows rows{
        {findings.sought == Sought::barrier ? "Barrier" : "Ratio",
         report::with_decimal(tuned.ratio)},
        {"Proved",
         subject.claims[tuned.goal].statement +
             (assumed.empty() ? ""
                              : one_line(fmt::format(", assuming {}", fmt::join(assumed, ", "))))},
        {"Claims",
         report::tally(subject, certification) + ". The checker accepted the certificate."}};
    if (findings.sought <= Sought::charge) {
        rows.insert(rows.begin(),
                    {"Before", !tuned.start                  ? "not certified"
                               : *tuned.start == tuned.ratio ? "the same; nothing better was found"
                                                             : report::with_decimal(*tuned.start)});
    }
    if (!findings.file.empty()) {
        rows.push_back({"Written to", one_line(findings.file)});
    }
    std::string text = (tuned.changes.empty() ? "" : report::table(changes, terminal) + "\n") +
                       report::table(rows, terminal);
    if (tuned.cut_short) {
        return text + "\n" + findings.why_cut_short() + ", so a longer search may do better.\n";
    }
    return tuned.standstill ? text + standstill_text(subject.scheme, *tuned.standstill,
                                                     findings.sought, terminal)
                            : text;
}

void describe_found(const research::Tuned& tuned, const Certified& best, FoundCase& found) {
    found.ratio = exact(tuned.ratio);
    if (tuned.start) {
        found.start = exact(*tuned.start);
    }
    for (const research::Change& change : tuned.changes) {
        found.constants[change.name] = change.after;
    }
    found.case_text = best.subject.source;
    found.certificate = best.certification.certificate;
    if (!tuned.standstill) {
        return;
    }
    found.estimate = tuned.standstill->ratio;
    for (const HoldingTriangle& triangle : tuned.standstill->held_by) {
        HeldBy& held = found.held_by.emplace_back(HeldBy{.share = exact(triangle.share)});
        for (std::size_t edge = 0; edge < triangle.kinds.size(); ++edge) {
            held.kinds.push_back(best.subject.scheme.kinds[triangle.kinds[edge]].name);
            held.lengths.push_back(exact(triangle.lengths[edge]));
        }
        if (triangle.z) {
            held.z = exact(*triangle.z);
        }
    }
}

using CaseSearch = std::function<research::Tuned(const Case&, const CertifyOptions&)>;

FoundCase found_by(const CaseSearch& search, Sought sought, const CaseSource& source,
                   const FoundFiles& files, const Control& control) {
    const CertifyOptions effort = certify_options_of(control);
    const Case subject = case_of(source);
    const auto chosen_name = [&] {
        return files.case_file.empty() && files.choose_name ? unused_file_name(source.name, sought)
                                                            : files.case_file;
    };
    if (const std::string file = chosen_name(); !file.empty() && file == files.certificate_file) {
        throw InputError(file, 0, "the case and its certificate need two names");
    }
    check_output(chosen_name(), source.name);
    check_output(files.certificate_file, source.name);
    const auto findings =
        std::make_shared<SearchFindings>(SearchFindings{sought, search(subject, effort)});
    findings->stopped = was_stopped(effort.effort.deadline);
    const research::Tuned& tuned = findings->tuned;
    FoundCase found;
    found.status = tuned.best ? Status::expected : Status::undecided;
    found.cut_short = tuned.cut_short;
    if (tuned.best) {
        describe_found(tuned, *tuned.best, found);
        // Another search may have taken the name meanwhile.
        found.file = findings->file = chosen_name();
        if (!found.file.empty()) {
            write_file(found.file, found.case_text);
        }
        if (!files.certificate_file.empty()) {
            write_file(files.certificate_file, found.certificate);
        }
    }
    found.text = [findings](const Style& style) {
        return found_text(*findings, terminal_of(style));
    };
    found.json = [findings] { return found_json(*findings); };
    return found;
}

}  // namespace

FoundCase tune(const TuneOptions& options, const Control& control) {
    return options.find_charge ? found_by(research::find_charge, Sought::charge, options.source,
                                          options.files, control)
                               : found_by(research::tune, Sought::constants, options.source,
                                          options.files, control);
}

FoundCase design(const DesignOptions& options, const Control& control) {
    if (options.barrier) {
        if (options.knots) {
            throw InputError("a barrier has no knots, so --barrier does not go with --knots");
        }
        return found_by(research::find_barrier, Sought::barrier, options.source, options.files,
                        control);
    }
    research::DesignOptions wanted{.with_charge = !options.no_charge};
    if (options.knots) {
        if (*options.knots < fewest_knots || *options.knots > most_knots) {
            throw InputError(fmt::format("--knots takes a number from {} to {}, not {}",
                                         fewest_knots, most_knots, *options.knots));
        }
        wanted.pieces = *options.knots - 1;
    }
    return found_by(
        [&](const Case& subject, const CertifyOptions& effort) {
            return research::design(subject, wanted, effort);
        },
        Sought::rounding, options.source, options.files, control);
}

}  // namespace pivotcert::api
