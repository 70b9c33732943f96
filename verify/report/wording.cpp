#include "report/wording.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "base/messages.hpp"
#include "base/unicode.hpp"
#include "report/terminal.hpp"

namespace pivotcert::report {

std::string counted(std::size_t amount, const char* one, const char* many) {
    return fmt::format("{} {}", amount, amount == 1 ? one : many);
}

std::string as_label(const std::string& text) {
    std::string line = one_line(text);
    std::ranges::replace(line, '"', '\'');
    return '"' + line + '"';
}

std::string shown_id(const std::string& id) {
    const bool plain = std::ranges::all_of(id, [](unsigned char letter) {
        return std::isalnum(letter) != 0 ||
               std::string_view("._-+/'").find(static_cast<char>(letter)) != std::string_view::npos;
    });
    if (plain) {
        return id;
    }
    std::string text = "\"";
    for (std::string_view rest = id; !rest.empty();) {
        const auto [value, bytes] = unicode::take(rest);
        const bool hidden = unicode::is_control(value) || unicode::reorders_text(value) ||
                            (value == ' ' && text.back() == ' ');
        text += hidden || value == '"' || value == '\\'
                    ? fmt::format("\\u{:04X}", static_cast<unsigned>(value))
                    : std::string(bytes);
    }
    return text + '"';
}

std::string shell_word(const std::string& word) {
    std::string text;
    bool plain = !word.empty();
    for (const char letter : without_controls(word)) {
        text += letter == '\'' ? R"('\'')" : std::string(1, letter);
        plain = plain && (std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
                          std::string_view(".-_/=+").find(letter) != std::string_view::npos);
    }
    return plain ? text : "'" + text + "'";
}

std::string shell_file(const std::string& path) {
    return shell_word((path.starts_with('-') ? "./" : "") + path);
}

std::string capitalised(std::string text) {
    if (!text.empty()) {
        text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
    }
    return text;
}

std::string overrides(const std::vector<WrittenConstant>& constants) {
    std::vector<std::string> changes;
    for (const auto& [name, text, replaced] : constants) {
        if (replaced) {
            changes.push_back(fmt::format("{} = {} in place of {}", name, text, *replaced));
        }
    }
    return fmt::format("{}", fmt::join(changes, ", "));
}

std::string case_words(const Case& subject) {
    std::string text = shell_file(subject.document.file);
    for (const WrittenConstant& constant : written_constants(subject)) {
        text +=
            constant.replaced ? " --set " + shell_word(constant.name + "=" + constant.text) : "";
    }
    return text;
}

std::string blocks(const Partition& partition) {
    std::map<int, std::vector<std::size_t>> members;
    for (std::size_t node = 0; node < partition.size(); ++node) {
        members[partition[node]].push_back(node);
    }
    std::vector<std::string> texts;
    texts.reserve(members.size());
    for (const auto& entry : members) {
        texts.push_back(fmt::format("{}", fmt::join(entry.second, " ")));
    }
    return fmt::format("{{{}}}", fmt::join(texts, " | "));
}

std::string coordinates(std::span<const Rational> point) {
    std::vector<std::string> parts(point.size());
    std::ranges::transform(point, parts.begin(), &Rational::to_string);
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string place(const Scheme& scheme, const Obligation& obligation, const Witness& witness) {
    std::vector<std::string> parts;
    for (const auto& [partition, weight] : witness.distribution) {
        parts.push_back(weight.to_string() + " " + blocks(partition));
    }
    if (!parts.empty()) {
        return fmt::format("the distribution {}", fmt::join(parts, ", "));
    }
    if (!obligation.accounts) {
        return obligation.assignments(witness.point);
    }
    const Accounts& accounts = *obligation.accounts;
    std::vector<std::string> others;
    for (std::size_t index = accounts.kinds.size(); index < witness.point.size(); ++index) {
        others.push_back(obligation.variables[index].name + " = " +
                         witness.point[index].to_string());
    }
    return fmt::format("{} ({}){}{}", scheme.label(accounts.kinds),
                       coordinates(std::span(witness.point).first(accounts.kinds.size())),
                       others.empty() ? "" : " with ", fmt::join(others, ", "));
}

std::string notes(const Claim& claim) {
    const auto* const assumption = claim.as<model::Assumption>();
    return one_line((assumption != nullptr && assumption->role ? assumption->text : "") + " " +
                    claim.note);
}

std::vector<std::string> tight_places(const Scheme& scheme, const Claim& claim,
                                      const Result& result) {
    std::vector<std::string> places;
    // The other kinds' obligations are steps, whose tightness says little about the claim.
    const bool meaningful = claim.kind == Kind::inequality || claim.kind == Kind::triangle;
    for (std::size_t index = 0; index < result.outcomes.size(); ++index) {
        for (const Witness& witness : result.outcomes[index].tight) {
            std::string text = place(scheme, claim.obligations[index], witness);
            if (meaningful && claim.obligations[index].purpose != Purpose::budget &&
                result.verdict == Verdict::proved && !text.empty() &&
                std::ranges::count(places, text) == 0) {
                places.push_back(std::move(text));
            }
        }
    }
    return places;
}

std::string vacuity(const Claim& claim, const Result& result) {
    if (!result.vacuous) {
        return "";
    }
    return claim.kind == Kind::theorem
               ? "no triangle meets the conditions on instances, so none has three nodes"
               : "no point satisfies its conditions, so it says nothing";
}

std::string method(const Claim& claim, const Result& result) {
    if (result.verdict == Verdict::refuted && result.culprit) {
        return "by evaluating the statement at the witness";
    }
    if (result.verdict != Verdict::proved) {
        return "";
    }
    if (claim.obligations.empty()) {
        return "from the claims that it uses";
    }
    std::size_t cells = 0;
    std::size_t leaves = 0;
    unsigned depth = 0;
    for (const Outcome& outcome : result.outcomes) {
        cells += outcome.cells.size();
        leaves += outcome.leaves;
        depth = std::max(depth, outcome.depth);
    }
    if (cells == 0) {
        const bool numbers = std::ranges::all_of(
            claim.obligations, [](const Obligation& one) { return one.variables.empty(); });
        return numbers ? "by exact evaluation"
                       : "by exact algebra: the conditions for it to fail contradict each other";
    }
    if (claim.kind == Kind::partitions) {
        return "by an exact Farkas vector over the partitions, for " +
               counted(cells, "cell", "cells");
    }
    return fmt::format("{} closed by {}{}", counted(cells, "cell", "cells"),
                       counted(leaves, "exact leaf", "exact leaves"),
                       depth == 0 ? "" : fmt::format(", split to depth {}", depth));
}

std::vector<std::string> assumed_ids(const Case& subject, const Certification& certification,
                                     std::size_t claim) {
    std::vector<std::string> ids;
    if (certification.results[claim].verdict == Verdict::proved) {
        for (const std::size_t assumption : subject.assumptions(claim)) {
            ids.push_back(subject.claims[assumption].id);
        }
    }
    return ids;
}

std::string tally(const Case& subject, const Certification& certification) {
    std::vector<std::string> parts;
    for (const Verdict verdict :
         {Verdict::proved, Verdict::refuted, Verdict::undecided, Verdict::assumed}) {
        std::size_t total = 0;
        std::size_t unexpected = 0;
        for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
            if (certification.results[claim].verdict == verdict) {
                ++total;
                unexpected += subject.claims[claim].expect != verdict ? 1 : 0;
            }
        }
        std::string remark;
        if (verdict != Verdict::undecided && unexpected > 0) {
            remark = unexpected == total ? " against expectation"
                                         : fmt::format(" ({} against expectation)", unexpected);
        } else if (verdict == Verdict::refuted) {
            remark = " as expected";
        }
        if (total > 0) {
            parts.push_back(fmt::format("{} {}{}", total, to_string(verdict), remark));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace pivotcert::report
