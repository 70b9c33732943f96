// What a deadline leaves. It is set from the count of boxes, so that no test depends on speed.
#include "prove/stated_cases.hpp"
#include "support/printers.hpp"

namespace pivotcert {
namespace {

std::string inequality_text(const std::string& id, const std::string& show) {
    return test::claim_text(
        id, "kind = 'inequality'\nfor = { x = '[0, 2]', y = '[0, 1]' }\nshow = '" + show + "'");
}

// After so many boxes, the deadline is set to that long ago.
Certification cut_short(const std::string& text, std::size_t boxes, std::chrono::seconds ago) {
    CertifyOptions options{.effort = {.budget = 1'000'000}, .jobs = 1};
    std::size_t seen = 0;
    options.effort.on_boxes = [&](std::size_t more) {
        if ((seen += more) >= boxes) {
            options.effort.deadline.end = std::chrono::steady_clock::now() - ago;
        }
    };
    return certify(parse_case(text, "f.toml"), options);
}

TEST(Deadline, LeavesAnEasyClaimItsTurnBehindAnEndlessOne) {
    // The first fails on a curve without rational points.
    const Certification found = cut_short(
        inequality_text("hard", "not x^2 + y^2 = 3") + inequality_text("easy", "x^2 + y^2 < 6"),
        1200, std::chrono::seconds(0));
    EXPECT_EQ(found.results[0].verdict, Verdict::undecided);
    EXPECT_EQ(found.results[0].outcomes[0].stuck.obstacle, Obstacle::time);
    EXPECT_EQ(found.results[1].verdict, Verdict::proved);
}

TEST(Deadline, GivesUpAProofThatThereIsNoTimeToCheck) {
    const Certification found =
        cut_short(inequality_text("easy", "x^2 + y^2 < 6"), 1, std::chrono::seconds(5));
    EXPECT_EQ(found.results[0].verdict, Verdict::undecided);
    EXPECT_EQ(found.results[0].outcomes[0].stuck.advice(), "a longer --timeout may help");
    EXPECT_THAT(found.certificate, testing::Not(testing::HasSubstr("proved")));
}

TEST(Impasse, IsAPointOfTheDomainWithAdvice) {
    const Case subject = parse_case(
        inequality_text("c", "x^4 - 4*x^2 + 4 + y > 0") + "given = ['y < x - 1']", "f.toml");
    const Stuck stuck = certify(subject, {{1}, 1}).results[0].outcomes[0].stuck;
    const Point point = stuck.point.value();
    EXPECT_NEAR(point[0].to_double(), 1.4142, 1e-3);
    EXPECT_TRUE(point[1] >= 0 && point[1] < point[0] - 1);
    EXPECT_THAT(std::string(stuck.advice()), testing::HasSubstr("a little room"));
}

}  // namespace
}  // namespace pivotcert
