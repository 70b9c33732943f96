// What the searches for a rounding and for a charge share: a list of stages, the best program so
// far, and the way from that program to a case.
#pragma once

#include <deque>
#include <functional>
#include <optional>

#include "research/design/program.hpp"
#include "research/tuned.hpp"

namespace pivotcert::research {

class ProgramOptimiser : public Optimiser {
public:
    // Descends, and says where the search ended.
    Tuned run(std::optional<Candidate> given, const CertifyOptions& options);

    bool improve(const Deadline& deadline) override;
    [[nodiscard]] double estimate() const override { return best_ ? best_->ratio() : HUGE_VAL; }
    std::optional<Candidate> candidate(const Rational& ratio, const Deadline& deadline) override;
    bool learn(const Certified& refuted, const Deadline& deadline) override;

    [[nodiscard]] const Draft& draft() const { return draft_; }

protected:
    using Stage = std::function<void(const Deadline&)>;

    // The smoothing at which programs are compared, and how the last one is settled.
    static constexpr double fine = 5e-5;
    static constexpr Cooling polish{.from = fine, .to = 1.5e-5, .thorough = true};

    ProgramOptimiser(const Case& subject, Task task);

    // One in which factors are added as far as the task allows.
    [[nodiscard]] Cooling growing(double from, double to) const;
    // Settles another blueprint, and keeps it if it needs no more than the limit.
    bool change_to(const std::optional<Blueprint>& other, double limit, const Deadline& deadline);
    void drop_spare_factors(double limit, const Deadline& deadline);

    const Case& subject_;
    Task task_;
    Draft draft_;
    std::deque<Stage> stages_;
    std::optional<Program> best_;
};

}  // namespace pivotcert::research
