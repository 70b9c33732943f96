// The semidefinite program for a charge.
//
// A charge is a sum over factors u of u(a)*u(b), times a covariance or not. With each u a
// combination of basis functions, it is linear in the Gram matrix of the coefficients, and any
// positive semidefinite matrix is such a sum. So "slack >= charge" on one triangle is one linear
// condition, once the slack is linearised in the ratio and the free constants. There are
// infinitely many triangles: the program holds a sample of them, and after each solution adds those
// that it violates most. The multipliers of the conditions are a mix of triangles on which no
// charge gains, which shows why the ratio goes no lower.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "research/charge/landscape.hpp"
#include "research/charge/sdp.hpp"

namespace pivotcert::research {

class ChargeProgram {
public:
    // Its place is relative to the pieces, so that it moves with their ends.
    struct Sample {
        Region region;
        Coordinates shares;
    };
    struct Solution {
        double ratio = 0;
        std::vector<double> unknowns;
        std::vector<std::pair<Sample, double>> multipliers;
    };

    // The draft must outlive it. Throws InputError if the case is not valid at the setting.
    ChargeProgram(const Draft& draft, const Setting& setting, bool by_kind);

    [[nodiscard]] const Setting& setting() const { return landscape_->setting(); }
    [[nodiscard]] const Basis& basis() const { return basis_; }
    [[nodiscard]] std::size_t unknowns() const { return squares_.end(); }

    // Keeps the samples and the basis. False if the case is not valid there or has other pieces.
    [[nodiscard]] bool move_to(const Setting& setting);
    // Adds a triangle at which the prover refuted a bound of the draft.
    void learn(std::size_t obligation, const Obligation& refuted, const Point& witness);

    // The least ratio with the constants as they are, to within the tolerance.
    std::optional<Solution> least_ratio(double tolerance, const Deadline& deadline);
    // The constants for which the linearised program promises the least ratio, each within `radius`
    // of the width of its range.
    [[nodiscard]] std::optional<Setting> best_step(const Solution& from, double radius,
                                                   const Deadline& deadline) const;
    // Few factors with short coefficients, for the ratio of the setting, which exceeds the least.
    std::optional<Factors> short_factors(double least, const Deadline& deadline);
    [[nodiscard]] std::vector<HoldingTriangle> holding_triangles(const Solution& solution) const;

private:
    // The slack on a grid in one region, which is worked out once for each setting.
    struct Survey {
        Region region;
        std::vector<std::pair<Coordinates, Slack>> points;
    };

    // Calls `term` with each unknown of the charge on the triangle, and its coefficient.
    template <class Term>
    void for_each_term(const Landscape& landscape, const Region& region, const Coordinates& point,
                       const Term& term) const;
    // By how much the ratio would have to rise to pay the charge.
    [[nodiscard]] double shortfall(const Region& region, const Coordinates& point, Slack slack,
                                   const std::vector<double>& unknowns) const;
    [[nodiscard]] std::vector<Peak> peaks(Survey& survey,
                                          const std::vector<double>& unknowns) const;
    [[nodiscard]] LinearCondition condition(const Landscape& landscape, const Sample& sample) const;
    [[nodiscard]] SemidefiniteProgram sampled(double cost_of_ratio, double cost_of_trace) const;
    // Adds the worst triangles as samples, and gives by how much the ratio falls short on them.
    double add_violated(const std::vector<double>& unknowns, double tolerance,
                        const Deadline& deadline);
    void drop_slack_samples(const std::vector<double>& unknowns);
    [[nodiscard]] std::vector<double> unknowns_of(const Factors& factors) const;

    const Draft* draft_;
    std::shared_ptr<const Landscape> landscape_;
    Basis basis_;
    // The first unknown is the change of the ratio.
    MatrixUnknown covariances_;
    MatrixUnknown squares_;
    std::vector<Sample> samples_;
    std::vector<Survey> surveys_;
};

}  // namespace pivotcert::research
