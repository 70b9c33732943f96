// What `lemma` and the reports make of weights, kinds of edge, budgets and couplings.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "prove/certificate.hpp"
#include "report/lemma_text.hpp"
#include "report/page/outline.hpp"
#include "report/page/slice.hpp"
#include "report/worked_triangle.hpp"
#include "support/sandbox.hpp"

namespace pivotcert::report {
namespace {

// These tests are about what is shown, so they need no search.
Certified undecided(const std::string& name) {
    Case subject = load_case(name);
    Certification certification;
    for (const Claim& claim : subject.claims) {
        certification.results.emplace_back().verdict =
            claim.kind == Kind::assumed ? Verdict::assumed : Verdict::undecided;
    }
    return {std::move(subject), std::move(certification)};
}

std::vector<std::string> general_cases() {
    std::vector<std::string> names{"ccc-thinned", "ccc-correlated", "threshold"};
    for (const auto& file :
         std::filesystem::directory_iterator(test::source_dir() / "cases/atlas")) {
        names.push_back(file.path().stem());
    }
    std::ranges::sort(names);
    return names;
}

double number_in(const std::string& value) {
    const std::string_view about = "about ";
    return Rational::parse(value.substr(value.starts_with(about) ? about.size() : 0))
        .value_or(-1)
        .to_double();
}

class GeneralCase : public testing::TestWithParam<std::string> {};

// The terms are written apart from the model, and the totals are the model's.
TEST_P(GeneralCase, WorkedTermsAddUpToTheModelsCostAndLp) {
    std::vector<std::string> values_of_parameters;
    for (const Variable& parameter : load_case(GetParam()).parameters) {
        values_of_parameters.push_back(parameter.name + "=" +
                                       parameter.range.at(Rational(1, 3)).to_string());
    }
    const Case subject = load_case(GetParam(), values_of_parameters);
    std::size_t triangles = 0;
    for (const Claim& claim : subject.claims) {
        for (const Obligation& obligation : claim.obligations) {
            if (obligation.purpose != Purpose::bound || !obligation.accounts ||
                obligation.accounts->kinds.size() != 3) {
                continue;
            }
            Witness witness;
            for (std::size_t index = 0; index < obligation.variables.size(); ++index) {
                const Range& range = obligation.variables[index].range;
                witness.point.push_back(range.bounded() ? range.at(Rational(4 + index, 15))
                                                        : sample_weights(range).back());
            }
            std::map<std::string, double> values;
            for (const WorkedTerm& term : worked_terms(subject, *obligation.accounts, &witness)) {
                values[term.name] = number_in(term.value);
            }
            for (const std::string name : {"cost", "lp"}) {
                EXPECT_NEAR(values.at(name + "_w(uv)") + values.at(name + "_v(uw)") +
                                values.at(name + "_u(vw)"),
                            values.at(name + "(uvw)"), 1e-8)
                    << name << " on " << obligation.label;
            }
            ++triangles;
        }
    }
    // The other cases hold bare inequalities.
    EXPECT_EQ(triangles > 0, subject.scheme.has_rounding);
}

TEST_P(GeneralCase, IsShownByLemmaAndInEveryFormat) {
    using testing::HasSubstr, testing::Not;
    const Certified open = undecided(GetParam());
    const Findings findings(open.subject, open.certification);
    Positions all(open.subject.claims.size());
    std::iota(all.begin(), all.end(), 0);
    EXPECT_THAT(lemma_text(findings, all, {}, {}),
                HasSubstr(!open.subject.parameters.empty()   ? "Parameters: "
                          : open.subject.scheme.has_rounding ? "cost(uvw)"
                                                             : "[inequality]"));
    const Outline content = outline(findings, {"c.json"});
    EXPECT_THAT(as_markdown(content, {}, ""),
                HasSubstr(open.subject.scheme.has_rounding ? "## Definitions" : "## Claims"));
    EXPECT_THAT(as_tex(content), Not(HasSubstr("[U+")));
    // A formula that could not be set is shown as code, and so is the name of a charge.
    for (const Definition& group : content.definitions) {
        for (const Text& line : group.lines) {
            EXPECT_THAT(line.html, Not(testing::ContainsRegex("<code>[^<]*[ (*]")));
        }
    }
}

INSTANTIATE_TEST_SUITE_P(BuiltIn, GeneralCase, testing::ValuesIn(general_cases()),
                         [](const auto& named) {
                             std::string name = named.param;
                             std::ranges::replace(name, '-', '_');
                             return name;
                         });

// These bounds are certified and nearly tight, so the worst slice must end just below them.
TEST(GeneralSlices, ComeCloseToTheCertifiedBound) {
    for (const char* const name : {"cmsy-weighted", "lambdacc", "clln"}) {
        const Certified open = undecided(name);
        double closest = 0;
        for (const Slice& slice : worst_slices({open.subject, open.certification})) {
            closest = std::max(closest, slice.peak() / slice.bound);
        }
        EXPECT_LE(closest, 1 + 1e-9) << name;
        EXPECT_GE(closest, 0.95) << name;
    }
}

TEST(GeneralSlices, AreLeftOutWithARemarkWhenTimeHasRunOut) {
    const Certified open = undecided("cmsy-partite");
    const std::vector<Figure> shown =
        figures_of({open.subject, open.certification}, deadline_after(0));
    ASSERT_EQ(shown.size(), 1U);
    EXPECT_THAT(shown[0].caption.back().markdown, testing::HasSubstr("Time ran out"));
}

TEST(GeneralSlices, FollowOnlyTheSplitsThatMeetTheSlice) {
    Certified weighted = undecided("cmsy-weighted");
    Slice slice = worst_slices({weighted.subject, weighted.certification}).at(0);
    const auto leaves_if_first = [&](std::vector<Step> steps) {
        Outcome outcome{.verdict = Verdict::proved};
        outcome.cells.push_back({std::move(steps)});
        slice.outcome = &outcome;
        return slice.leaves().size();
    };
    const Proof leaf{{CombineStep()}};
    const SplitStep on_length{slice.plane.across, Rational(1, 20), {leaf, leaf}};
    const SplitStep on_weight{slice.accounts->weights[0].value_or(0), Rational(1, 3), {leaf, leaf}};
    EXPECT_EQ(leaves_if_first({on_length}), 2U);
    EXPECT_EQ(leaves_if_first({on_weight}), 1U);
    EXPECT_EQ(leaves_if_first({ChangeStep(), on_length}), 1U);
}

}  // namespace
}  // namespace pivotcert::report
