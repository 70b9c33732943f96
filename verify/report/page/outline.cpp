#include "report/page/outline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <numeric>
#include <set>

#include "base/messages.hpp"
#include "base/sha256.hpp"
#include "model/glossary.hpp"
#include "report/assumptions.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

// More than these would bury the conclusion; the rest are named below it.
constexpr std::size_t most_in_full = 6;

// The claims that no other claim uses.
Positions final_claims(const Case& subject) {
    std::set<std::size_t> unused;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        unused.insert(claim);
        for (const std::size_t used : subject.claims[claim].uses) {
            unused.erase(used);
        }
    }
    return {unused.begin(), unused.end()};
}

std::string erratum_anchor(std::size_t erratum) { return fmt::format("erratum-{}", erratum + 1); }

std::vector<Fact> filled_facts(std::vector<Fact> facts) {
    std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
    return facts;
}

class Composer {
public:
    Composer(const Findings& findings, std::string case_words)
        : findings_(findings),
          subject_(findings.subject),
          certification_(findings.certification),
          finals_(final_claims(subject_)),
          case_words_(std::move(case_words)) {}

    [[nodiscard]] Entry entry(std::size_t claim) const {
        const Claim& own = subject_.claims[claim];
        const Result& result = certification_.results[claim];
        std::vector<Text> tight;
        for (const std::string& place : tight_places(subject_.scheme, own, result)) {
            tight.push_back(unbroken(figures(place)));
        }
        const bool proved = result.verdict == Verdict::proved;
        const auto* const theorem = own.as<Theorem>();
        std::vector<Fact> facts{
            {words("Ratio"), theorem != nullptr && proved ? ratio(*theorem) : Text()},
            {words("Corrected"),
             words(fmt::format("{}", fmt::join(findings_.changes(claim), "; ")))},
            {words(result.verdict == Verdict::refuted ? "Witness" : "Not proved"), reason(claim)}};
        std::ranges::move(assuming(claim), std::back_inserter(facts));
        facts.insert(
            facts.end(),
            {{words("Caution"), words(vacuity(own, result))},
             {words("Values"), join(exact_values(findings_, claim), "; ")},
             {words("Tight at"), join(tight, "; ")},
             {words("Uses"), own.kind == Kind::all ? Text() : references(findings_, own.uses)},
             {words("Proof"), words(proved && !own.obligations.empty() ? method(own, result) : "")},
             {words("Errata"), errata_links(claim)}});
        const std::string& says = findings_.paper.claims[claim].says;
        const char* const remark = findings_.against_expectation(claim) ? "against expectation"
                                   : result.verdict == Verdict::refuted ? "as expected"
                                                                        : "";
        return {findings_.status(claim),
                reference(findings_, claim),
                words(to_string(own.kind)),
                words(findings_.verdict_words(claim)),
                words(remark),
                own.kind == Kind::all ? "It consists of " + references(findings_, own.uses) + "."
                                      : statement(findings_, claim),
                filled_facts(std::move(facts)),
                words(one_line(own.title)),
                words(notes(own)),
                without_assumptions(findings_.parts(claim)),
                says.empty() ? Text() : emphasised("“" + words(says) + "”"),
                without_assumptions(findings_.included(claim))};
    }

    [[nodiscard]] Positions without_assumptions(Positions claims) const {
        std::erase_if(claims,
                      [&](std::size_t one) { return subject_.claims[one].kind == Kind::assumed; });
        return claims;
    }

    // Bad news first, then the theorems from the best ratio on.
    [[nodiscard]] Positions conclusions() const {
        Positions main = findings_.theorems();
        Positions chosen = all_where([&](std::size_t claim) {
            return findings_.fails(claim) && certification_.cause(claim) == claim &&
                   std::ranges::count(main, claim) == 0;
        });
        std::stable_partition(chosen.begin(), chosen.end(), [&](std::size_t claim) {
            return findings_.against_expectation(claim);
        });
        chosen.resize(std::min(chosen.size(), most_in_full));
        if (const Positions rest = results_beside(chosen);
            main.empty() && rest.size() <= most_in_full) {
            main = rest;
        }
        chosen.insert(chosen.end(), main.begin(), main.end());
        return chosen;
    }

    [[nodiscard]] std::vector<Fact> others(const Positions& conclusions) const {
        std::vector<std::pair<std::string, std::vector<Text>>> lists;
        Positions rest = results_beside(conclusions);
        std::ranges::stable_sort(rest, {}, [&](std::size_t claim) {
            return std::tuple(!findings_.fails(claim), findings_.status(claim),
                              findings_.verdict_words(claim));
        });
        for (const std::size_t claim : rest) {
            const std::string verdict =
                capitalised(findings_.verdict_words(claim)) +
                (findings_.against_expectation(claim) ? ", against expectation" : "");
            if (lists.empty() || lists.back().first != verdict) {
                lists.push_back({verdict, {}});
            }
            lists.back().second.push_back(reference(findings_, claim));
        }
        std::vector<Fact> facts;
        facts.reserve(lists.size());
        for (const auto& [verdict, links] : lists) {
            facts.push_back({words(verdict), join(links, ", ")});
        }
        return facts;
    }

    [[nodiscard]] std::vector<Group> assumptions(const Positions& conclusions) const {
        Positions needed;
        const auto is_new = [&](std::size_t claim) {
            return std::ranges::count(needed, claim) == 0;
        };
        for (const std::size_t claim : conclusions) {
            std::ranges::copy_if(subject_.assumptions(claim), std::back_inserter(needed), is_new);
        }
        const Positions rest = all_where([&](std::size_t claim) {
            return findings_.verdict(claim) == Verdict::assumed && is_new(claim);
        });
        std::vector<Group> groups = needed_assumptions(conclusions, needed);
        if (!rest.empty() && needed.empty()) {
            groups.push_back({words("These statements are cited or argued in prose. The checker "
                                    "takes them on trust."),
                              rest});
        } else if (!rest.empty()) {
            groups.push_back({strong(words("Also assumed.")) +
                                  " The conclusions above do not rest on these statements.",
                              rest});
        }
        if (groups.empty()) {
            groups.push_back({words("Nothing: the case makes no assumption.")});
        }
        return groups;
    }

    [[nodiscard]] std::vector<ErrataGroup> errata() const {
        std::vector<ErrataGroup> groups;
        std::optional<Erratum::Weight> weight;
        for (std::size_t position = 0; position < findings_.paper.errata.size(); ++position) {
            const Erratum& erratum = findings_.paper.errata[position];
            const Positions concerned = all_where([&](std::size_t claim) {
                return std::ranges::count(findings_.paper.claims[claim].errata, position) > 0;
            });
            if (concerned.empty()) {
                continue;
            }
            if (std::exchange(weight, erratum.weight) != erratum.weight) {
                groups.push_back({words(weight_heading(erratum.weight))});
            }
            groups.back().errata.push_back(
                {erratum_anchor(position), words(shown_id(erratum.id)), words(erratum.where),
                 words(erratum.in == Erratum::Place::statement ? "in the statement"
                                                               : "in the proof only"),
                 filled_facts({{words(printed_label(erratum)), words(erratum.printed)},
                               {words("Corrected"), words(erratum.corrected)},
                               {words("Why"), words(erratum.why)},
                               {words("See"), references(findings_, concerned)}})});
        }
        return groups;
    }

    // That a theorem stands is said only if this certificate proves it, with no erratum of its own.
    [[nodiscard]] std::vector<Text> about_errata() const {
        std::vector<Text> paragraphs;
        for (const std::size_t claim : findings_.theorems()) {
            if (subject_.claims[claim].kind == Kind::theorem &&
                !findings_.paper.claims[claim].called.empty() &&
                findings_.verdict(claim) == Verdict::proved &&
                findings_.corrections(claim).empty()) {
                paragraphs.push_back(strong(words(findings_.name(claim) + " stands.")) +
                                     " It is proved above, from the assumptions named there and "
                                     "with the constants shown. No erratum changes its statement.");
            }
        }
        const std::string& tests = findings_.paper.errata_tested_in;
        paragraphs.push_back(
            words(
                "The errata are graded from the heaviest on. One marked “in the proof only” leaves "
                "the statement as it is printed. “Printed” quotes the paper in plain notation, and "
                "“Issue” describes it. Their wording is the case's own, and nothing checks it.") +
            (tests.empty() ? Text()
                           : " The command " + command("pivotcert certify " + tests) +
                                 " refutes printed forms and proves their corrections."));
        return paragraphs;
    }

private:
    template <class Test>
    [[nodiscard]] Positions all_where(const Test& test) const {
        Positions claims(subject_.claims.size());
        std::iota(claims.begin(), claims.end(), 0);
        std::erase_if(claims, std::not_fn(test));
        return claims;
    }

    // A surprise is a result even if another claim uses it, and so is a lemma of the paper.
    [[nodiscard]] Positions results_beside(const Positions& shown) const {
        return all_where([&](std::size_t claim) {
            return (std::ranges::binary_search(finals_, claim) ||
                    findings_.against_expectation(claim) ||
                    !findings_.paper.claims[claim].called.empty()) &&
                   findings_.verdict(claim) != Verdict::assumed &&
                   std::ranges::count(shown, claim) == 0;
        });
    }

    [[nodiscard]] Text ratio(const Theorem& theorem) const {
        const std::string digits = findings_.ratio_digits(theorem);
        return digits.empty() ? strong(formula_in(subject_, theorem.ratio_text))
                              : (digits == theorem.ratio_text
                                     ? Text()
                                     : formula_in(subject_, theorem.ratio_text) + " = ") +
                                    strong(figures(digits));
    }

    [[nodiscard]] std::vector<Fact> assuming(std::size_t claim) const {
        std::vector<Fact> facts;
        for (const AssumptionGroup& group : assumption_groups(findings_, claim)) {
            facts.push_back({words("Assuming"), references(findings_, group.claims) + " — " +
                                                    strong(words(group.remark()))});
        }
        if (const std::string line = coq_command(findings_, claim, case_words_); !line.empty()) {
            facts.push_back({words("To run Coq"), command(line)});
        }
        return facts;
    }

    // By the worst that Coq makes of each under any of the conclusions, from the worst on.
    [[nodiscard]] std::vector<Group> needed_assumptions(const Positions& conclusions,
                                                        const Positions& needed) const {
        std::map<std::size_t, InCoq> worst;
        for (const std::size_t claim : conclusions) {
            for (const AssumptionGroup& group : assumption_groups(findings_, claim)) {
                for (const std::size_t assumed : group.claims) {
                    worst[assumed] = std::max(worst[assumed], group.standing);
                }
            }
        }
        std::vector<Group> groups{
            {strong(words("Checked by nothing.")) +
             " The conclusion rests on these statements, which are cited or argued in prose."},
            {strong(words("Left to Coq.")) +
             " The checker takes these statements on trust. Coq can prove them or do without them, "
             "with the commands shown above. It has not run for this report."},
            {strong(words("A hypothesis on the solution.")) +
             " The theorem in Coq is about the solutions that meet this constraint, and Coq can "
             "prove "
             "that every clustering does."},
            {words("The claims above use these statements, which the checker takes on trust.")}};
        // In the order of InCoq.
        constexpr std::array<std::size_t, 5> group_of{1, 1, 2, 3, 0};
        for (const std::size_t assumed : needed) {
            const auto found = worst.find(assumed);
            groups[found == worst.end() ? 3 : group_of.at(static_cast<std::size_t>(found->second))]
                .claims.push_back(assumed);
        }
        std::erase_if(groups, [](const Group& group) { return group.claims.empty(); });
        return groups;
    }

    [[nodiscard]] Text errata_links(std::size_t claim) const {
        std::array<std::vector<Text>, 2> links;
        for (const std::size_t position : findings_.errata(claim)) {
            const Erratum& erratum = findings_.paper.errata[position];
            links.at(static_cast<std::size_t>(erratum.in))
                .push_back(link(shown_id(erratum.id), erratum_anchor(position)));
        }
        const auto& [in_statement, in_proof] = links;
        return (in_statement.empty() ? Text() : "in the statement: " + join(in_statement, ", ")) +
               (in_statement.empty() || in_proof.empty() ? "" : "; ") +
               (in_proof.empty() ? Text() : "in the proof only: " + join(in_proof, ", "));
    }

    // Only in the cause's own account is every hyphen a minus sign.
    [[nodiscard]] Text reason(std::size_t claim) const {
        const std::size_t cause = certification_.cause(claim);
        return words(cause == claim ? "" : fall(subject_, certification_, claim) + ": ") +
               figures(failure(subject_, certification_, cause));
    }

    const Findings& findings_;
    const Case& subject_;
    const Certification& certification_;
    Positions finals_;
    std::string case_words_;
};

std::vector<Text> opening(const Findings& findings) {
    std::vector<Text> paragraphs;
    if (const Text values = constants(findings.subject, true); !values.empty()) {
        paragraphs.push_back("Constants: " + values);
    }
    if (const Text ranges = parameters(findings.subject); !ranges.empty()) {
        paragraphs.push_back("Parameters, for all of whose values the claims are made: " + ranges);
    }
    if (const std::string overridden = overrides(written_constants(findings.subject));
        !overridden.empty()) {
        paragraphs.push_back(words("Overridden: " + overridden));
    }
    if (!findings.paper.note.empty()) {
        paragraphs.push_back(words("The case notes: “" + findings.paper.note + "”"));
    }
    if (const std::string hint = findings.hint(); !hint.empty()) {
        paragraphs.push_back(words("Hint: " + hint));
    }
    return paragraphs;
}

}  // namespace

Text Entry::verdict_in_full() const { return verdict + (remark.empty() ? remark : ", " + remark); }

Text Entry::label() const { return title + (title.empty() || note.empty() ? "" : ". ") + note; }

std::vector<Fact> Outline::checked_for(const Entry& entry) const {
    std::vector<Fact> facts;
    for (const std::size_t claim : entry.checked) {
        const Entry& part = entries[claim];
        facts.push_back({part.name + ", " + part.verdict, part.statement});
    }
    return facts;
}

Outline outline(const Findings& findings, const Origin& origin) {
    const Case& subject = findings.subject;
    const std::string named_case = !origin.case_words.empty()
                                       ? origin.case_words
                                       : built_in_name(subject).value_or("CASE.toml");
    const Composer composer(findings, named_case);
    Outline result;
    result.subject = words(subject.title.empty() ? "An untitled case"
                                                 : "The case “" + one_line(subject.title) + "”");
    result.opening = opening(findings);
    result.summary = words("Claims: " + tally(subject, findings.certification) +
                           ". The checker has verified every proof and witness. Words in italics "
                           "are the case's own, and nothing checks them.");
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        result.entries.push_back(composer.entry(claim));
    }
    result.conclusions = composer.conclusions();
    result.others = composer.others(result.conclusions);
    result.assumptions = composer.assumptions(result.conclusions);
    result.errata = composer.errata();
    result.about_errata = composer.about_errata();
    result.about_claims = words(
        "A proved claim holds on its whole domain. One that is conditionally proved needs the "
        "assumptions named beside it, and one proved as corrected differs from the paper's text. "
        "A refuted claim has a checked witness. An undecided one is neither proved nor refuted. "
        "Upright statements are set from what was checked. The claims' names, the case's title and "
        "all words in italics are the case's own, and nothing checks them.");
    for (const auto& [heading, claims] : findings.groups()) {
        if (Positions decided = composer.without_assumptions(claims); !decided.empty()) {
            result.sections.push_back({words(heading), std::move(decided)});
        }
    }
    result.definitions = definitions_of(subject);
    result.about_checking = words(
        "The checker rebuilds every inequality from the statements in the certificate and follows "
        "the proofs in exact or outward-rounded arithmetic. It does no search, and shares no "
        "arithmetic with the prover. How each kind of claim reduces to inequalities is argued in "
        "pivotcert's documentation.");
    result.sha256 = sha256(findings.certification.certificate);
    const std::string file = shell_file(origin.certificate);
    std::string making = "pivotcert certify " + named_case;
    if (!origin.claims.empty()) {
        making = "pivotcert lemma --case " + named_case;
    }
    making += " --out " + file;
    const bool dashed = std::ranges::any_of(
        origin.claims, [](const std::string& id) { return id.starts_with('-'); });
    making += dashed ? " --" : "";
    for (const std::string& id : origin.claims) {
        making += " " + shell_word(id);
    }
    result.command = (origin.from_case ? making + " && " : "") + "pivotcert-check " + file;
    return result;
}

void add_proofs(Outline& outline, const Findings& findings, const Deadline& deadline) {
    for (std::size_t claim = 0; claim < outline.entries.size(); ++claim) {
        report_progress(deadline, fmt::format("writing proofs: claim {} of {}", claim + 1,
                                              outline.entries.size()));
        outline.entries[claim].proof = written_proof(findings, claim, deadline);
    }
}

}  // namespace pivotcert::report
