#include "research/design/design.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <random>

#include "language/approximate.hpp"
#include "prove/scan/scan.hpp"
#include "research/design/ledger.hpp"
#include "research/design/polygons.hpp"
#include "support/printers.hpp"

namespace pivotcert::research {
namespace {

using testing::HasSubstr, testing::Not;

// The larger of x^2 + y and (x - 2)^2 + y.
class TwoBowls : public Rows {
public:
    [[nodiscard]] std::vector<double> heights(std::span<const double> at) const override {
        return {at[0] * at[0] + at[1], (at[0] - 2) * (at[0] - 2) + at[1]};
    }
    void differentiate(std::size_t row, std::span<const double> at, double multiplier,
                       std::vector<Slope>& slopes, QuadraticForm& curvature) const override {
        slopes.insert(slopes.end(), {{0, 2 * (at[0] - (row == 0 ? 0 : 2))}, {1, 1}});
        curvature.add(0, 0, multiplier);
    }
};

TEST(Minimax, FindsARidgeAndAWall) {
    std::vector<Unknown> unknowns{{5}, {1, 0.25, 2}};
    const Minimum minimum = minimise(TwoBowls(), unknowns, {1e-4, 200}, {});
    EXPECT_TRUE(minimum.converged);
    EXPECT_NEAR(unknowns[0].value, 1, 1e-4);
    EXPECT_EQ(unknowns[1].value, 0.25);
    EXPECT_THAT(minimum.multipliers, testing::Each(testing::DoubleNear(0.5, 0.02)));
}

// Random numbers with three decimals, and one factor of each type that the case allows.
Ledger random_ledger(const Draft& draft, std::mt19937& random) {
    const auto landscape = std::make_shared<const Landscape>(draft, draft.start());
    const Blueprint start = starting_blueprint(landscape->scheme(), draft.freedom(), {}, 2);
    Ledger ledger(landscape, with_weight_layers(start, landscape->scheme()).value_or(start));
    const std::vector<double> zeros(ledger.basis_size());
    ledger.add_factor(FactorType::square, zeros);
    if (draft.freedom().covariances) {
        ledger.add_factor(FactorType::covariance, zeros);
    }
    for (Unknown& unknown : ledger.unknowns()) {
        unknown.value =
            unknown.pinned() ? unknown.value : static_cast<double>(100 + random() % 700) / 1000;
    }
    return ledger;
}

void expect_true_slopes(const Ledger& ledger, const Site& site) {
    std::vector<double> at = ledger.values();
    std::vector<Slope> slopes;
    QuadraticForm curvature(at.size());
    ledger.differentiate(site, at, 1, slopes, curvature);
    std::vector<double> gradient(at.size());
    for (const auto& [unknown, value] : slopes) {
        gradient[unknown] += value;
    }
    const double here = ledger.ratio(site, at);
    for (std::size_t unknown = 0; unknown < at.size(); ++unknown) {
        if (!ledger.unknowns()[unknown].pinned()) {
            at[unknown] += 1e-7;
            EXPECT_NEAR((ledger.ratio(site, at) - here) / 1e-7, gradient[unknown], 1e-3);
            at[unknown] -= 1e-7;
        }
    }
}

// The search has accounts of its own for speed, and must steer by what will be certified.
TEST(Ledger, AgreesWithTheWrittenCaseAndHasTrueSlopes) {
    std::mt19937 random(7);
    for (const char* name : {"cluster-lp", "ccc-thinned", "cmsy-metric-weights"}) {
        SCOPED_TRACE(name);
        const Case subject = load_case(name);
        const Draft draft(subject, Task::rounding_and_charge);
        const Ledger ledger = random_ledger(draft, random);
        const std::vector<double> at = ledger.values();
        const Case written = parse_case(draft.text({2}, ledger.blueprint(), {}), "f.toml");
        std::size_t pattern = 0;
        for (const Obligation& bound : written.claims[0].obligations) {
            if (bound.purpose != Purpose::bound) {
                continue;
            }
            scan::Coordinates shares(bound.variables.size());
            std::ranges::generate(shares,
                                  [&] { return static_cast<double>(1 + random() % 8) / 9; });
            const scan::Coordinates point = scan::Domain(written.scheme, bound).at(shares);
            Site site;
            ledger.locate(site, ledger.region_of(pattern++, point), point);
            const auto [paid, released] = ledger.terms(site, at);
            EXPECT_NEAR((2 * released - paid) / (1 - at[0]), approximate(*bound.slack(), point),
                        1e-9);
            expect_true_slopes(ledger, site);
        }
    }
}

std::string designed_text(const Tuned& tuned) {
    return tuned.best ? tuned.best->subject.source : "";
}

TEST(Design, FindsThePapersRatioAgainUnderHardConstraints) {
    const Tuned tuned = design(load_case("threshold"), {.pieces = 4, .with_charge = false}, {});
    EXPECT_GE(tuned.ratio, Rational(16, 7));
    EXPECT_LE(tuned.ratio, exactly("2.29"));
    EXPECT_FALSE(tuned.cut_short);
    EXPECT_THAT(designed_text(tuned), HasSubstr("problem = \"constrained\""));
    EXPECT_THAT(designed_text(tuned), Not(HasSubstr("charge")));
}

TEST(Design, TakesNothingOfTheGivenRounding) {
    const DesignOptions few{.pieces = 2, .with_charge = false};
    const auto after_title = [](const std::string& text) {
        return text.substr(text.find("[const"));
    };
    EXPECT_EQ(after_title(designed_text(design(load_case("acn-pivot"), few, {}))),
              after_title(designed_text(design(load_case("cmsy"), few, {}))));
}

TEST(Design, AssumesNoMoreThanTheGivenTheorem) {
    const Case metric = load_case("cmsy");
    const Freedom plain = Draft(metric, Task::rounding_and_charge).freedom();
    EXPECT_FALSE(plain.covariances || plain.sample || plain.mix || plain.strict);
    const Case lifted = load_case("ccc-psd");
    const Freedom semidefinite = Draft(lifted, Task::rounding_and_charge).freedom();
    EXPECT_TRUE(semidefinite.covariances && semidefinite.strict);
    EXPECT_FALSE(semidefinite.sample || semidefinite.mix);
}

TEST(Design, KeepsWhatItHasCertifiedWhenItIsStopped) {
    std::atomic<bool> certified = false;
    CertifyOptions options;
    options.effort.deadline.listener = std::make_shared<Listener>(
        Listener{.wants_stop = [&] { return certified.load(); },
                 .on_milestone = [&](const std::string& /*line*/) { certified = true; }});
    const Tuned tuned = design(load_case("acn-lp"), {.pieces = 3}, options);
    EXPECT_TRUE(tuned.cut_short);
    EXPECT_LT(tuned.ratio, exactly("2.5"));
    EXPECT_THAT(designed_text(tuned), HasSubstr("kind = \"theorem\""));
}

// A neutral edge must not be joined over near the length 1, so 1 - x has no finite ratio.
TEST(Design, FindsWhereTheChancesMustVanish) {
    const Tuned tuned = design(load_case("cmsy-partite"), {.pieces = 3, .with_charge = false}, {});
    EXPECT_GE(tuned.ratio, 3);
    EXPECT_LT(tuned.ratio, exactly("3.9"));
}

// No barrier can pass the ratio 2 of the threshold at 1/2.
TEST(Barrier, ComesCloseToTheRatioOfClusterDeletion) {
    const Tuned tuned = find_barrier(load_case("threshold-deletion"), {});
    EXPECT_GT(tuned.ratio, exactly("1.99"));
    EXPECT_LE(tuned.ratio, 2);
    EXPECT_THAT(designed_text(tuned), HasSubstr("kind = \"barrier\""));
}

// Three plus edges t, t, 2t that join with the chance 1 - x need a ratio that tends to 2 with t.
TEST(Scan, LooksBesideACornerWhereNothingIsReleased) {
    const Case subject = load_case("acn-lp");
    const Obligation& bound = subject.claims[0].obligations[3];
    const Accounts accounts = bound.accounts.value_or(Accounts());
    const auto peaks = scan::survey(
        scan::Domain(subject.scheme, bound),
        [&](const scan::Coordinates& point) {
            return scan::needed_ratio(approximate(*accounts.cost, point),
                                      approximate(*accounts.lp, point));
        },
        3);
    EXPECT_NEAR(peaks.at(0).height, 2, 1e-3);
    EXPECT_LT(std::ranges::max(peaks.at(0).point), 1e-3);
}

}  // namespace
}  // namespace pivotcert::research
