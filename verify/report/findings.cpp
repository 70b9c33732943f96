#include "report/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "report/wording.hpp"

namespace pivotcert::report {

std::string status_name(Status status) {
    constexpr std::array names{"proved", "conditional", "refuted", "undecided", "assumed"};
    return names.at(static_cast<std::size_t>(status));
}

Findings::Findings(const Case& own, const Certification& results, CoqFindings from_coq)
    : subject(own),
      certification(results),
      paper(read_paper(own)),
      coq(std::move(from_coq)),
      whole_(own.claims.size()) {
    for (const auto& [claim, coverage] : coq.claims) {
        if (coq.ran() && coverage.status == CoqStatus::accepted) {
            proved_by_coq_.insert(coverage.discharged.begin(), coverage.discharged.end());
            if (own.claims[claim].kind != Kind::assumed) {
                proved_by_coq_.insert(claim);
            }
        }
    }
    std::iota(whole_.begin(), whole_.end(), 0);
    for (std::size_t claim = 0; claim < own.claims.size(); ++claim) {
        for (const std::size_t used : own.claims[claim].uses) {
            if (own.claims[claim].kind == Kind::all && whole_[used] == used &&
                own.claims[used].id.starts_with(own.claims[claim].id + ".") &&
                paper.claims[used].called.empty()) {
                whole_[used] = claim;
            }
        }
    }
}

std::string Findings::name(std::size_t claim) const {
    const std::string& called = paper.claims[claim].called;
    return (called.empty() ? "" : called + " ") + shown_id(subject.claims[claim].id);
}

Verdict Findings::verdict(std::size_t claim) const { return certification.results[claim].verdict; }

Status Findings::status(std::size_t claim) const {
    switch (verdict(claim)) {
        case Verdict::proved:
            return open_assumptions(claim).empty() ? Status::proved : Status::conditional;
        case Verdict::refuted:
            return Status::refuted;
        case Verdict::undecided:
            return Status::undecided;
        case Verdict::assumed:
            break;
    }
    return proved_by_coq(claim) ? Status::proved : Status::assumed;
}

Positions Findings::open_assumptions(std::size_t claim) const {
    if (verdict(claim) != Verdict::proved) {
        return {};
    }
    const auto found = coq.claims.find(claim);
    return proved_by_coq(claim) && found != coq.claims.end() ? found->second.assumed
                                                             : subject.assumptions(claim);
}

bool Findings::proved_by_coq(std::size_t claim) const { return proved_by_coq_.contains(claim); }

std::string Findings::verdict_words(std::size_t claim) const {
    std::string text =
        (status(claim) == Status::conditional ? "conditionally " : "") + to_string(verdict(claim));
    if (verdict(claim) == Verdict::assumed && proved_by_coq(claim)) {
        text = "proved by Coq";
    }
    const Positions own = errata(claim);
    if (!paper.tests_errata) {
        const bool holds = verdict(claim) == Verdict::proved || verdict(claim) == Verdict::assumed;
        return text + (holds && !corrections(claim).empty() ? " as corrected" : "");
    }
    if (own.empty() || fails(claim)) {
        return text;
    }
    // Where a result is narrowed, the printed argument fails and the statement may still be true.
    const Erratum& erratum = paper.errata[own.front()];
    if (erratum.in == Erratum::Place::proof || erratum.weight == Erratum::Weight::narrows) {
        return "step " + text;
    }
    return text + (verdict(claim) == Verdict::refuted ? " as printed" : " as corrected");
}

bool Findings::against_expectation(std::size_t claim) const {
    return verdict(claim) != subject.claims[claim].expect && verdict(claim) != Verdict::undecided;
}

bool Findings::fails(std::size_t claim) const {
    return verdict(claim) != subject.claims[claim].expect;
}

Positions Findings::parts(std::size_t claim) const {
    std::set<std::size_t> found;
    for (const std::size_t used : subject.claims[claim].uses) {
        if (whole_[used] == claim) {
            const Positions own = with_parts(used);
            found.insert(own.begin(), own.end());
        }
    }
    return {found.begin(), found.end()};
}

Positions Findings::with_parts(std::size_t claim) const {
    Positions all = parts(claim);
    all.insert(all.begin(), claim);
    return all;
}

Positions Findings::included(std::size_t claim) const {
    std::set<std::size_t> found{claim};
    // Claims use only earlier ones, so one backward pass finds them all.
    for (auto next = found.end(); next != found.begin();) {
        if (const Claim& own = subject.claims[*--next]; own.kind == Kind::all) {
            found.insert(own.uses.begin(), own.uses.end());
        }
    }
    std::erase_if(found, [&](std::size_t one) {
        return one == claim || subject.claims[one].kind == Kind::all;
    });
    return {found.begin(), found.end()};
}

std::vector<ClaimGroup> Findings::groups() const {
    std::vector<ClaimGroup> groups;
    if (paper.tests_errata) {
        for (const Erratum& erratum : paper.errata) {
            groups.push_back({erratum.where + ": " + erratum_grade(erratum)});
        }
    } else {
        for (const Section& section : paper.sections) {
            groups.push_back({"Section " + section.number + ": " + section.title});
        }
    }
    const std::size_t rest = groups.size();
    groups.push_back({rest == 0 ? "" : "Other claims"});
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        const ClaimLabels& labels = paper.claims[claim];
        const std::size_t group = !paper.tests_errata     ? labels.section.value_or(rest)
                                  : labels.errata.empty() ? rest
                                                          : labels.errata.front();
        if (whole_[claim] == claim) {
            groups[group].claims.push_back(claim);
        }
    }
    std::erase_if(groups, [](const ClaimGroup& group) { return group.claims.empty(); });
    return groups;
}

Positions Findings::theorems() const {
    std::vector<std::pair<Rational, std::size_t>> by_ratio;
    Positions others;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        if (const auto* const theorem = subject.claims[claim].as<Theorem>();
            theorem != nullptr && theorem->form != RatioForm::parametric) {
            by_ratio.emplace_back(theorem->ratio, claim);
        } else if (theorem != nullptr || paper.claims[claim].called == "Theorem") {
            others.push_back(claim);
        }
    }
    std::ranges::sort(by_ratio);
    Positions found;
    for (const auto& entry : by_ratio) {
        found.push_back(entry.second);
    }
    found.insert(found.end(), others.begin(), others.end());
    return found;
}

Positions Findings::errata(std::size_t claim) const {
    std::set<std::size_t> found;
    for (const std::size_t part : with_parts(claim)) {
        found.insert(paper.claims[part].errata.begin(), paper.claims[part].errata.end());
    }
    return {found.begin(), found.end()};
}

Positions Findings::corrections(std::size_t claim) const {
    Positions found = paper.tests_errata ? Positions() : errata(claim);
    std::erase_if(found, [&](std::size_t erratum) {
        return paper.errata[erratum].in != Erratum::Place::statement;
    });
    return found;
}

std::vector<std::string> Findings::changes(std::size_t claim) const {
    std::vector<std::string> texts;
    bool only_parts = true;
    for (const std::size_t position : corrections(claim)) {
        const Erratum& erratum = paper.errata[position];
        texts.push_back("in " + erratum.where + ": " + erratum.corrected);
        only_parts = only_parts && std::ranges::count(paper.claims[claim].errata, position) == 0;
    }
    std::vector<std::string> untouched;
    for (const std::size_t part : texts.empty() || !only_parts ? Positions() : parts(claim)) {
        const auto* const bound = subject.claims[part].as<Bound>();
        if (corrections(part).empty() && subject.claims[part].kind != Kind::all) {
            const bool plain = bound != nullptr && !bound->charge && !bound->conditional;
            untouched.push_back(
                plain ? fmt::format("the ratio {} ({})", bound->ratio_text, name(part))
                      : name(part));
        }
    }
    if (!untouched.empty()) {
        texts.push_back(fmt::format("nothing changes in {}", fmt::join(untouched, ", ")));
    }
    return texts;
}

std::string Findings::ratio_digits(const Theorem& theorem) const {
    int digits = 10;
    if (theorem.form != RatioForm::rational) {
        const auto value = theorem.form == RatioForm::irrational
                               ? enclosure_at(theorem.value, Point(subject.parameters.size()))
                               : std::nullopt;
        // Digits are shown only as far as both ends of the enclosure have them.
        const std::string shown = value ? leading_digits(value->low, digits) : "";
        return value && shown == leading_digits(value->high, digits) ? shown : "";
    }
    for (const Claim& other : subject.claims) {
        if (const auto* const rival = other.as<Theorem>()) {
            digits = digits_apart(theorem.ratio, rival->ratio, digits);
        }
    }
    // Cutting off can hide a difference that rounding shows.
    return leading_digits(theorem.ratio, digits > 10 ? digits + 1 : digits);
}

std::string Findings::ratio_value(const Theorem& theorem) const {
    const std::string value = ratio_digits(theorem);
    return value.empty() || value == theorem.ratio_text ? theorem.ratio_text
                                                        : theorem.ratio_text + " = " + value;
}

std::string Findings::hint() const {
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        if (subject.claims[claim].kind == Kind::triangle && fails(claim) &&
            subject.parameters.empty()) {
            return cut_chance_hint(subject);
        }
    }
    return "";
}

std::string weight_word(Erratum::Weight weight) {
    constexpr std::array words{"narrows", "gap", "slip"};
    return words.at(static_cast<std::size_t>(weight));
}

std::string weight_heading(Erratum::Weight weight) {
    constexpr std::array headings{"Results that are narrower than announced",
                                  "Steps that need a new sentence or argument", "Slips of the pen"};
    return headings.at(static_cast<std::size_t>(weight));
}

std::string printed_label(const Erratum& erratum) { return erratum.quoted ? "Printed" : "Issue"; }

std::string erratum_grade(const Erratum& erratum) {
    if (erratum.weight == Erratum::Weight::narrows) {
        return "the proof needs a hypothesis that the statement lacks";
    }
    return "a " + weight_word(erratum.weight) +
           (erratum.in == Erratum::Place::statement ? " in the statement"
                                                    : " in the proof, not in the statement");
}

}  // namespace pivotcert::report
