#include "research/charge/program.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "prove/parallel.hpp"

namespace pivotcert::research {
namespace {

// The share close to 0 is for short triangles, where slack and charge both vanish.
constexpr std::array survey_shares{0.0, 0.03, 0.25, 0.5, 0.75, 1.0};
constexpr int most_cut_rounds = 40;
// Every condition is eased by this much, so that the program has an interior.
constexpr double easing = 1e-10;
// Bounds the diagonal of a Gram matrix while the sample is still too small to.
constexpr double largest_square = 100;
// A region is searched if it comes this close to needing a larger ratio.
constexpr double worth_an_ascent = -0.05;

double value_of(const LinearCondition& condition, const std::vector<double>& unknowns) {
    double sum = condition.constant;
    for (const auto& [unknown, coefficient] : condition.coefficients) {
        sum += coefficient * unknowns[unknown];
    }
    return sum;
}

Rational to_decimals(double value, int decimals) {
    return Rational(std::llround(value * std::pow(10, decimals))) / pow(Rational(10), decimals);
}

// Factors shorter than `negligible` are dropped.
std::vector<std::vector<Rational>> rounded_factors(const std::vector<std::vector<double>>& factors,
                                                   int decimals, double negligible) {
    std::vector<std::vector<Rational>> rounded;
    for (const std::vector<double>& factor : factors) {
        if (std::ranges::any_of(factor,
                                [&](double entry) { return std::abs(entry) > negligible; })) {
            std::ranges::transform(factor, std::back_inserter(rounded.emplace_back()),
                                   [&](double entry) { return to_decimals(entry, decimals); });
        }
    }
    return rounded;
}

}  // namespace

ChargeProgram::ChargeProgram(const Draft& draft, const Setting& setting, bool by_kind)
    : draft_(&draft),
      landscape_(std::make_shared<const Landscape>(draft, setting)),
      basis_(landscape_->pieces(), landscape_->idle_pieces(), by_kind),
      covariances_{1, draft.allows_covariances() ? basis_.size : 0},
      squares_{covariances_.end(), basis_.size} {}

bool ChargeProgram::move_to(const Setting& setting) {
    try {
        auto moved = std::make_shared<const Landscape>(*draft_, setting);
        if (moved->pieces().size() != landscape_->pieces().size()) {
            return false;
        }
        landscape_ = std::move(moved);
    } catch (const InputError&) {
        return false;
    }
    surveys_.clear();
    return true;
}

void ChargeProgram::learn(std::size_t obligation, const Obligation& refuted, const Point& witness) {
    const Region region = landscape_->region_of(obligation, witness);
    const auto z = landscape_->accounts(region).z;
    // A charge without covariances may leave z out, and then it stands for both of its ends.
    for (const double end : {0.0, 1.0}) {
        Coordinates point = approximately(witness);
        if (z && refuted.variables.size() < landscape_->obligation(region).variables.size()) {
            point.insert(point.begin() + static_cast<std::ptrdiff_t>(*z), end);
        }
        samples_.push_back({region, landscape_->domain(region).shares_of(point)});
    }
}

template <class Term>
void ChargeProgram::for_each_term(const Landscape& landscape, const Region& region,
                                  const Coordinates& point, const Term& term) const {
    if (landscape.obligation(region).purpose != Purpose::bound) {
        return;
    }
    const Accounts& accounts = landscape.accounts(region);
    const std::size_t edges = accounts.kinds.size();
    std::array<std::vector<Basis::Value>, 3> values;
    for (std::size_t edge = 0; edge < edges; ++edge) {
        const std::size_t piece = region.pieces[edge];
        values[edge] =
            basis_.at(accounts.kinds[edge], piece, landscape.share_of_piece(piece, point[edge]));
    }
    // A pair has one centre, at which its edge meets itself.
    for (std::size_t first = 0; first < edges; ++first) {
        const std::size_t second = (first + 1) % edges;
        const double together = accounts.z ? point[*accounts.z] : 1 - point[first];
        const double covariance = together - (1 - point[first]) * (1 - point[second]);
        for (const auto& [row, left] : values[first]) {
            for (const auto& [column, right] : values[second]) {
                term(squares_.entry(row, column), left * right);
                if (covariances_.order > 0) {
                    term(covariances_.entry(row, column), left * right * covariance);
                }
            }
        }
    }
}

LinearCondition ChargeProgram::condition(const Landscape& landscape, const Sample& sample) const {
    const Domain domain = landscape.domain(sample.region);
    const Coordinates point = domain.at(sample.shares);
    const auto [value, rate] = landscape.slack(sample.region, point);
    if (!domain.contains(point) || !std::isfinite(value + rate)) {
        return {1};
    }
    LinearCondition condition{value + easing, {{0, rate}}};
    for_each_term(landscape, sample.region, point, [&](std::size_t unknown, double coefficient) {
        condition.coefficients[unknown] -= coefficient;
    });
    return condition;
}

double ChargeProgram::shortfall(const Region& region, const Coordinates& point, Slack slack,
                                const std::vector<double>& unknowns) const {
    double missing = -slack.value - 2 * easing - slack.rate * unknowns[0];
    for_each_term(*landscape_, region, point, [&](std::size_t unknown, double coefficient) {
        missing += coefficient * unknowns[unknown];
    });
    // Where no ratio helps, the missing amount is still put on a comparable scale.
    return missing / (slack.rate > 0 ? slack.rate + 1e-7 : 0.01);
}

SemidefiniteProgram ChargeProgram::sampled(double cost_of_ratio, double cost_of_trace) const {
    SemidefiniteProgram program{std::vector<double>(unknowns()), {}, {covariances_, squares_}};
    for (const Sample& sample : samples_) {
        program.conditions.push_back(condition(*landscape_, sample));
    }
    program.objective[0] = cost_of_ratio;
    program.conditions.push_back({setting().ratio.to_double() - 1, {{0, 1}}});
    for (const MatrixUnknown& matrix : program.matrices) {
        for (std::size_t row = 0; row < matrix.order; ++row) {
            program.objective[matrix.entry(row, row)] = cost_of_trace;
            program.conditions.push_back({largest_square, {{matrix.entry(row, row), -1}}});
        }
    }
    return program;
}

// From the worst point of the grid, and from the worst of the samples.
std::vector<Peak> ChargeProgram::peaks(Survey& survey, const std::vector<double>& unknowns) const {
    const Region& region = survey.region;
    const Domain domain = landscape_->domain(region);
    if (survey.points.empty()) {
        for (const Coordinates& point : domain.grid(survey_shares)) {
            survey.points.emplace_back(point, landscape_->slack(region, point));
        }
    }
    const Domain::Height height = [&](const Coordinates& point) {
        return shortfall(region, point, landscape_->slack(region, point), unknowns);
    };
    std::vector<Peak> found(2);
    for (const auto& [point, slack] : survey.points) {
        // Triangles without any slack are tight for every charge, and lead nowhere.
        const double value = shortfall(region, point, slack, unknowns);
        if (value > found[0].height && (slack.rate > 0 || slack.value != 0 || value > 0)) {
            found[0] = {point, value};
        }
    }
    for (const Sample& sample : samples_) {
        if (sample.region == region) {
            const Coordinates point = domain.at(sample.shares);
            const double value = height(point);
            found[1] = value > found[1].height ? Peak{point, value} : found[1];
        }
    }
    std::erase_if(found, [](const Peak& peak) { return !(peak.height > worth_an_ascent); });
    for (Peak& peak : found) {
        peak = domain.ascend(height, peak.point, 0x1p-12);
    }
    return found;
}

double ChargeProgram::add_violated(const std::vector<double>& unknowns, double tolerance,
                                   const Deadline& deadline) {
    if (surveys_.empty()) {
        std::ranges::transform(landscape_->regions(), std::back_inserter(surveys_),
                               [](const Region& region) { return Survey{region}; });
    }
    std::vector<std::vector<Peak>> found(surveys_.size());
    for_each_index(surveys_.size(), [&](std::size_t index) {
        if (!has_passed(deadline)) {
            found[index] = peaks(surveys_[index], unknowns);
        }
    });
    double worst = has_passed(deadline) ? HUGE_VAL : 0;
    for (std::size_t index = 0; index < found.size(); ++index) {
        const Region& region = surveys_[index].region;
        for (const Peak& peak : found[index]) {
            worst = std::max(worst, peak.height);
            if (peak.height > tolerance / 4 &&
                (&peak == found[index].data() || peak.point != found[index][0].point)) {
                samples_.push_back({region, landscape_->domain(region).shares_of(peak.point)});
            }
        }
    }
    return worst;
}

void ChargeProgram::drop_slack_samples(const std::vector<double>& unknowns) {
    const std::size_t most = 300 + 3 * this->unknowns();
    if (samples_.size() <= most) {
        return;
    }
    std::multimap<double, Sample, std::greater<>> ranked;
    for (Sample& sample : samples_) {
        const Coordinates point = landscape_->domain(sample.region).at(sample.shares);
        const double value =
            shortfall(sample.region, point, landscape_->slack(sample.region, point), unknowns);
        ranked.emplace(std::isnan(value) ? -HUGE_VAL : value, std::move(sample));
    }
    samples_.clear();
    for (auto next = ranked.begin(); samples_.size() < most * 3 / 4; ++next) {
        samples_.push_back(std::move(next->second));
    }
}

std::optional<ChargeProgram::Solution> ChargeProgram::least_ratio(double tolerance,
                                                                  const Deadline& deadline) {
    if (samples_.empty()) {
        std::vector<double> no_charge(unknowns());
        no_charge[0] = 1 - setting().ratio.to_double();
        add_violated(no_charge, tolerance, deadline);
    }
    for (int round = 1;; ++round) {
        const auto solved = solve(sampled(1, 1e-6), deadline);
        if (!solved) {
            return std::nullopt;
        }
        Solution solution{setting().ratio.to_double() + solved->unknowns[0], solved->unknowns};
        for (std::size_t index = 0; index < samples_.size(); ++index) {
            solution.multipliers.emplace_back(samples_[index], solved->multipliers[index]);
        }
        drop_slack_samples(solution.unknowns);
        const double missing = add_violated(solution.unknowns, tolerance, deadline);
        // A budget need not be linear in the ratio, so it is linearised again nearer the answer.
        const double change = std::clamp(solution.unknowns[0], -0.1, 0.1);
        const bool far = landscape_->scheme().has_budgets() && std::abs(change) > 0.002;
        if (has_passed(deadline) || (far && round == most_cut_rounds)) {
            return std::nullopt;
        }
        if (far && missing < std::abs(change)) {
            if (!move_to({setting().ratio + to_decimals(change, 4), setting().shape})) {
                return std::nullopt;
            }
        } else if (!far && (missing <= tolerance || round == most_cut_rounds)) {
            solution.ratio += missing <= tolerance ? 0 : missing;
            return solution;
        }
    }
}

std::optional<Setting> ChargeProgram::best_step(const Solution& from, double radius,
                                                const Deadline& deadline) const {
    // The new unknowns are the constants' changes, as shares of their ranges.
    constexpr double nudge = 1e-6;
    const std::vector<Parameter>& parameters = draft_->parameters();
    SemidefiniteProgram program = sampled(1, 1e-6);
    for (std::size_t index = 0; index < parameters.size() && !has_passed(deadline); ++index) {
        const double share = parameters[index].share_of(setting().shape[index]);
        const std::size_t unknown = program.objective.size();
        program.objective.push_back(0);
        program.conditions.push_back({std::min(radius, share) + nudge, {{unknown, 1}}});
        program.conditions.push_back({std::min(radius, 1 - share) + nudge, {{unknown, -1}}});
        const int direction = share < 0.5 ? 1 : -1;
        Setting nudged = setting();
        nudged.shape[index] += parameters[index].range.width() * Rational(direction, 1'000'000);
        ChargeProgram other = *this;
        const bool valid = other.move_to(nudged);
        for (std::size_t row = 0; valid && row < samples_.size(); ++row) {
            const double change =
                value_of(condition(*other.landscape_, samples_[row]), from.unknowns) -
                value_of(condition(*landscape_, samples_[row]), from.unknowns);
            // A large change is a jump, of which a slope says nothing.
            if (std::abs(change) > 1e-13 && std::abs(change) < 1e3 * nudge) {
                program.conditions[row].coefficients[unknown] = direction * change / nudge;
            }
        }
    }
    const auto solved = solve(program, deadline);
    if (!solved) {
        return std::nullopt;
    }
    Setting step{setting().ratio + to_decimals(solved->unknowns[0], 5)};
    for (std::size_t index = 0; index < parameters.size(); ++index) {
        step.shape.push_back(
            parameters[index].value_at(parameters[index].share_of(setting().shape[index]) +
                                           solved->unknowns[unknowns() + index],
                                       3));
    }
    return step;
}

std::vector<double> ChargeProgram::unknowns_of(const Factors& factors) const {
    std::vector<double> values(unknowns());
    for (const auto& [matrix, list] :
         {std::pair(covariances_, &factors.covariances), std::pair(squares_, &factors.squares)}) {
        for (const std::vector<Rational>& factor : *list) {
            for (std::size_t row = 0; row < matrix.order; ++row) {
                for (std::size_t column = 0; column <= row; ++column) {
                    values[matrix.entry(row, column)] += (factor[row] * factor[column]).to_double();
                }
            }
        }
    }
    return values;
}

// The least trace favours a low rank. Half of the room above the least ratio is spent on that, and
// the rest on rounding. It is the factors that are rounded, so the matrices stay semidefinite.
std::optional<Factors> ChargeProgram::short_factors(double least, const Deadline& deadline) {
    const double room = setting().ratio.to_double() - least;
    std::vector<double> found;
    for (int round = 0; round < most_cut_rounds; ++round) {
        SemidefiniteProgram program = sampled(0, 0.1);
        // Squares are dearer, so that there are none where covariances suffice.
        for (std::size_t row = 0; row < covariances_.order; ++row) {
            program.objective[squares_.entry(row, row)] = 2;
        }
        program.conditions.push_back({-room / 2, {{0, -1}}});
        const auto solved = solve(program, deadline);
        if (!solved) {
            return std::nullopt;
        }
        found = solved->unknowns;
        const double missing = add_violated(found, room / 8, deadline);
        if (missing <= room / 8) {
            break;
        }
    }
    const auto covariances = gram_factors(covariances_, found);
    const auto squares = gram_factors(squares_, found);
    const std::size_t needed = samples_.size();
    for (const auto& [decimals, negligible] :
         {std::pair(2, 0.1), {3, 0.1}, {3, 0.02}, {4, 0.02}, {4, 0.005}, {5, 0.001}, {6, 1e-4}}) {
        Factors factors{rounded_factors(covariances, decimals, negligible),
                        rounded_factors(squares, decimals, negligible)};
        std::vector<double> values = unknowns_of(factors);
        values[0] = -room / 8;
        const double missing = add_violated(values, 0, deadline);
        samples_.resize(needed);
        if (missing <= 0) {
            return factors;
        }
    }
    return std::nullopt;
}

std::vector<HoldingTriangle> ChargeProgram::holding_triangles(const Solution& solution) const {
    // Samples that differ by less than this are one triangle, found in several rounds.
    constexpr double same_place = 0.02;
    struct Group {
        Region region;
        Coordinates point;
        double mass = 0;
    };
    auto multipliers = solution.multipliers;
    std::ranges::stable_sort(multipliers, std::greater(), &std::pair<Sample, double>::second);
    std::vector<Group> groups;
    double total = 0;
    for (const auto& [sample, mass] : multipliers) {
        const Coordinates point = landscape_->domain(sample.region).at(sample.shares);
        if (const Slack slack = landscape_->slack(sample.region, point);
            mass <= 0 || std::abs(slack.value) + slack.rate < 1e-6) {
            continue;
        }
        total += mass;
        const std::size_t obligation = sample.region.obligation;
        const auto near = std::ranges::find_if(groups, [&](const Group& group) {
            return group.region.obligation == obligation &&
                   std::ranges::equal(group.point, point, [&](double first, double second) {
                       return std::abs(first - second) < same_place;
                   });
        });
        (near == groups.end() ? groups.emplace_back(Group{sample.region, point}) : *near).mass +=
            mass;
    }
    std::ranges::stable_sort(groups, std::greater(), &Group::mass);
    std::vector<HoldingTriangle> triangles;
    for (const auto& [region, point, mass] : groups) {
        if (mass < 0.005 * total) {
            break;
        }
        const Accounts& accounts = landscape_->accounts(region);
        HoldingTriangle& triangle = triangles.emplace_back(
            HoldingTriangle{.kinds = accounts.kinds, .share = to_decimals(mass / total, 3)});
        for (std::size_t edge = 0; edge < accounts.kinds.size(); ++edge) {
            triangle.lengths.push_back(to_decimals(point[edge], 3));
        }
        if (accounts.z) {
            triangle.z = to_decimals(point[*accounts.z], 3);
        }
    }
    return triangles;
}

}  // namespace pivotcert::research
