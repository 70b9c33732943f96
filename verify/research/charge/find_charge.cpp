#include "research/charge/find_charge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "prove/parallel.hpp"
#include "research/charge/program.hpp"

namespace pivotcert::research {
namespace {

// How closely the least ratio is worked out, and what counts as a gain.
constexpr double ratio_tolerance = 4e-5;
constexpr double least_gain = 1e-4;
constexpr int most_steps = 20;
constexpr int most_witnesses = 8;
// One step of the solver takes the cube of this, and it cannot be interrupted.
constexpr std::size_t most_unknowns = 1200;

// A ratio to certify: the first multiple of 1/units that leaves this room above the least ratio.
struct Margin {
    int units;
    double room;
};
constexpr std::array<Margin, 4> loose_margins{
    {{1000, 3e-4}, {1000, 2e-3}, {100, 5e-3}, {10, 5e-2}}};
constexpr std::array<Margin, 2> tight_margins{{{10'000, 5e-5}, {10'000, 2e-4}}};

class ChargeFinder {
public:
    ChargeFinder(const Case& subject, const CertifyOptions& options, const Commentary& commentary)
        : subject_(subject), options_(options), commentary_(commentary), draft_(subject) {}

    std::optional<Tuned> run() {
        const std::optional<Tuned> given = as_given();
        if (given) {
            say("Certified as given: " + decimal_text(given->ratio));
        }
        Setting setting = draft_.start();
        search(setting, false);
        if (subject_.scheme.kinds.size() > 1 && !has_passed(deadline())) {
            search(setting, true);
        }
        if (certifiable_ && !certify_uncharged(certifiable_->first, certifiable_->second)) {
            certify_first(certifiable_->first, certifiable_->second, tight_margins);
        }
        std::optional<Tuned> best =
            given && (!best_ || given->ratio < best_->ratio) ? given : best_;
        if (best) {
            best->start = given ? std::optional(given->ratio) : std::nullopt;
            best->cut_short = has_passed(deadline());
            best->limit = limit_;
        }
        return best;
    }

private:
    using Solution = ChargeProgram::Solution;

    [[nodiscard]] const Deadline& deadline() const { return options_.effort.deadline; }

    void say(const std::string& line) const {
        if (commentary_) {
            commentary_(line);
        }
    }

    // The case itself, if it has a theorem that certifies.
    [[nodiscard]] std::optional<Tuned> as_given() const {
        if (std::ranges::count(subject_.claims, Kind::theorem, &Claim::kind) == 0) {
            return std::nullopt;
        }
        CertifyOptions brief = options_;
        brief.effort.deadline = extended(part_of(deadline(), 0.25), 0.4);
        const std::string text = rewritten(subject_.source, subject_.document);
        return tuned_if_expected(certified_text(text, subject_.document.file, brief));
    }

    void search(Setting& setting, bool by_kind) {
        ChargeProgram program(draft_, setting, by_kind);
        if (program.unknowns() > most_unknowns) {
            say(fmt::format("A basis of {} functions is too large.", program.basis().size));
            return;
        }
        std::optional<Solution> solution = program.least_ratio(ratio_tolerance, deadline());
        if (!solution) {
            return;
        }
        say(fmt::format("{} from a basis of {} functions: about {:.4f}",
                        by_kind ? "Factors for each kind of edge" : "Factors", program.basis().size,
                        solution->ratio));
        certify_loosely(program, *solution);
        if (!by_kind && move_constants(program, *solution)) {
            certify_loosely(program, *solution);
        }
        setting = program.setting();
    }

    [[nodiscard]] bool side_claims_hold(const Setting& setting) const {
        try {
            const Case side = draft_.side_claims(setting);
            const Certification found = explore(side, options_);
            return all_proved(found.scheme) && as_expected(side, found);
        } catch (const InputError&) {
            return false;
        }
    }

    // Steps within a trust region, which shrinks when the linearised program promises too much.
    bool move_constants(ChargeProgram& program, Solution& solution) const {
        const Deadline stop = part_of(deadline(), 0.7);
        bool moved = false;
        double radius = 0.1;
        for (int step = 0; step < most_steps && radius > 1e-3 && !draft_.parameters().empty();
             ++step) {
            const std::optional<Setting> next = program.best_step(solution, radius, stop);
            const double promised = next ? solution.ratio - next->ratio.to_double() : 0;
            if (!next || promised < least_gain / 2) {
                break;
            }
            ChargeProgram trial = program;
            std::optional<Solution> found;
            if (side_claims_hold(*next) && trial.move_to(*next)) {
                found = trial.least_ratio(ratio_tolerance, stop);
            }
            const double gain = found ? solution.ratio - found->ratio : 0;
            radius *= gain > 0.7 * promised ? 1.5 : gain > 0.3 * promised ? 1 : 0.4;
            if (found && gain > 0) {
                program = std::move(trial);
                solution = std::move(*found);
                moved = true;
                say(fmt::format("With the constants moved: about {:.4f}", solution.ratio));
            }
        }
        return moved;
    }

    // A loose ratio is quick to prove, so that an interrupted search has something to show.
    void certify_loosely(const ChargeProgram& program, const Solution& solution) {
        if (limit_ && solution.ratio > limit_->ratio - least_gain) {
            return;
        }
        limit_ = {solution.ratio, program.holding_triangles(solution), draft_.allows_covariances()};
        if (certify_first(program, solution.ratio, loose_margins)) {
            certifiable_.emplace(program, solution.ratio);
        }
    }

    // Where no charge helps, the rounding's own ratio is often simple, and holds exactly.
    bool certify_uncharged(const ChargeProgram& program, double least) {
        const Setting setting{simplest_near(Rational::from_double(least), Rational(1, 10'000)),
                              program.setting().shape};
        if (setting.ratio.denominator() > 10 || has_passed(deadline())) {
            return false;
        }
        const std::string text =
            draft_.text(setting, program.basis(), {}, limit_.value_or(ChargeLimit()).held_by);
        CertifyOptions brief = options_;
        brief.effort.budget = std::min<std::size_t>(brief.effort.budget, 20);
        return keep(tuned_if_expected(certified_text(text, subject_.document.file, brief)),
                    setting);
    }

    // Tries the margins in turn, until a ratio is certified that is at least as good.
    bool certify_first(ChargeProgram program, double least, std::span<const Margin> margins) {
        return std::ranges::any_of(margins, [&](const Margin& margin) {
            const Rational ratio(std::llround(std::ceil((least + margin.room) * margin.units)),
                                 margin.units);
            return (best_ && best_->ratio <= ratio) || certify_at(program, least, ratio);
        });
    }

    bool certify_at(ChargeProgram& program, double least, const Rational& ratio) {
        if (has_passed(deadline()) || !program.move_to({ratio, program.setting().shape})) {
            return false;
        }
        for (int attempt = 0; attempt < most_witnesses; ++attempt) {
            const std::optional<Factors> factors = program.short_factors(least, deadline());
            if (!factors) {
                return false;
            }
            const std::string text = draft_.text(program.setting(), program.basis(), *factors,
                                                 limit_.value_or(ChargeLimit()).held_by);
            Certified trial = certified_text(text, subject_.document.file, options_);
            const Result& bound = trial.certification.results.front();
            if (bound.verdict != Verdict::refuted || !bound.culprit) {
                return keep(tuned_if_expected(std::move(trial)), program.setting());
            }
            program.learn(*bound.culprit, trial.subject.claims.front().obligations[*bound.culprit],
                          bound.outcomes[*bound.culprit].witness.point);
        }
        return false;
    }

    bool keep(std::optional<Tuned> tuned, const Setting& setting) {
        if (!tuned) {
            return false;
        }
        std::vector<Parameter> moved = draft_.parameters();
        if (subject_.definitions->find(draft_.ratio_name(), 0) != nullptr) {
            moved.push_back({draft_.ratio_name()});
        }
        tuned->changes = changes_of(moved, subject_, tuned->certified.subject);
        best_ = std::move(tuned);
        say("Certified: " + decimal_text(setting.ratio));
        return true;
    }

    const Case& subject_;
    const CertifyOptions& options_;
    const Commentary& commentary_;
    Draft draft_;
    std::optional<Tuned> best_;
    std::optional<ChargeLimit> limit_;
    // The best program that gave a certified charge, with its least ratio.
    std::optional<std::pair<ChargeProgram, double>> certifiable_;
};

}  // namespace

std::optional<Tuned> find_charge(const Case& subject, const CertifyOptions& options,
                                 const Commentary& commentary) {
    std::optional<Tuned> found;
    with_threads(options.jobs == 0 ? available_cores() : options.jobs, [&] {
        found = subject.document.at(subject.document.root, [&] {
            return ChargeFinder(subject, options, commentary).run();
        });
    });
    return found;
}

}  // namespace pivotcert::research
