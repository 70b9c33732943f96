#include "research/tuning_problem.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/messages.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert::research {
namespace {

const Rational ratio_step(1, 1'000'000);

bool is_true_bound(const Claim& claim) {
    return claim.kind == Kind::triangle && claim.expect == Verdict::proved;
}

}  // namespace

Rational ratio_of(const Claim& claim) {
    const Theorem* const theorem = claim.as<Theorem>();
    const auto ratio = theorem == nullptr ? rational_value(claim.as<Bound>()->ratio)
                       : theorem->form == RatioForm::rational ? std::optional(theorem->ratio)
                                                              : std::nullopt;
    if (!ratio) {
        throw InputError("the ratio of " + in_quotes(claim.id) + " must be rational to be tuned");
    }
    return *ratio;
}

std::size_t goal_of(const Case& subject) {
    std::optional<std::size_t> goal;
    for (std::size_t index = 0; index < subject.claims.size(); ++index) {
        const Claim& claim = subject.claims[index];
        const bool bound = is_true_bound(claim) && !claim.as<Bound>()->conditional;
        if (claim.kind == Kind::theorem ||
            (bound && (!goal || (subject.claims[*goal].kind != Kind::theorem &&
                                 ratio_of(claim) > ratio_of(subject.claims[*goal]))))) {
            goal = index;
        }
    }
    if (!goal) {
        throw InputError("tuning needs a theorem, or a triangle claim without 'given'");
    }
    // A charge of squares sums to at least 0 by its form.
    const auto needs_proof = [&](const std::optional<std::string>& charge) {
        return charge && (subject.charges.at(*charge).triangle ||
                          !subject.charges.at(*charge).covariances.empty());
    };
    if (const Claim& claim = subject.claims[*goal];
        is_true_bound(claim) && needs_proof(claim.as<Bound>()->charge)) {
        throw InputError("the bound " + in_quotes(claim.id) +
                         " has a charge, which could buy any ratio; add a theorem that uses it, "
                         "with a 'charge' claim");
    }
    return *goal;
}

TuningProblem::TuningProblem(const Case& subject) : subject_(subject), goal_(goal_of(subject)) {
    find_parameters();
    sort_claims();
}

std::optional<Case> TuningProblem::with(const Parameter& parameter, const Rational& value) const {
    Document document = subject_.document;
    parameter.set(document, value);
    try {
        return build_case(std::move(document));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

bool TuningProblem::moves_goal(const Parameter& parameter) const {
    return std::ranges::any_of(
        std::array{parameter.range.low->at, parameter.range.high->at}, [&](const Rational& end) {
            const auto other = with(parameter, end);
            return other && ratio_of(other->claims[goal_]) != ratio_of(subject_.claims[goal_]);
        });
}

void TuningProblem::find_parameters() {
    std::vector<Parameter> setting;
    for (const auto& [name, range] : subject_.free) {
        const Parameter parameter{name, range};
        (moves_goal(parameter) ? setting : shape_).push_back(parameter);
    }
    if (subject_.free.empty() || setting.size() > 1) {
        throw InputError(
            R"(list the constants to tune under [free], as a = "[0, 1]"; at most one of them may set the ratio)");
    }
    ratio_ = setting.empty() ? implicit_ratio() : setting.front();
    for (const Parameter& parameter : shape_) {
        start_.push_back(parameter.share_of(parameter.value_in(subject_)));
    }
}

// When no free constant sets the ratio: the constant or the literals that do.
Parameter TuningProblem::implicit_ratio() const {
    Parameter parameter{"ratio", Range::closed(0, 1000)};
    const Node* const constants = subject_.document.root.find("constants");
    for (std::size_t index = 0; index < subject_.claims.size(); ++index) {
        const Claim& claim = subject_.claims[index];
        if (is_true_bound(claim) && ratio_of(claim) == ratio_of(subject_.claims[goal_])) {
            parameter.claims.push_back(index);
        }
    }
    const std::string& text = parameter.text(subject_.document);
    return constants != nullptr && constants->find(text) != nullptr
               ? Parameter{text, parameter.range}
               : parameter;
}

void TuningProblem::sort_claims() {
    const auto low = with(ratio_, ratio_.range.low->at);
    const auto high = with(ratio_, ratio_.range.high->at);
    if (!low || !high) {
        throw InputError("the case must be valid at both ends of the range of " +
                         in_quotes(ratio_.name));
    }
    loosens_upward_ = ratio_of(high->claims[goal_]) > ratio_of(low->claims[goal_]);
    std::vector<bool> moves;
    for (std::size_t index = 0; index < subject_.claims.size(); ++index) {
        const Claim& claim = subject_.claims[index];
        const bool own =
            is_true_bound(claim) && ratio_of(low->claims[index]) != ratio_of(high->claims[index]);
        moves.push_back(
            own || std::ranges::any_of(claim.uses, [&](std::size_t used) { return moves[used]; }));
        if (own || !moves.back()) {
            (own ? estimated_ : others_).push_back(index);
        }
    }
}

Point TuningProblem::values_at(const std::vector<double>& shares, int digits) const {
    Point values;
    for (const Parameter& parameter : shape_) {
        values.push_back(parameter.value_at(shares[values.size()], digits));
    }
    return values;
}

Document TuningProblem::with_values(const Point& values,
                                    const std::optional<Rational>& ratio) const {
    Document document = subject_.document;
    for (std::size_t index = 0; index < shape_.size(); ++index) {
        shape_[index].set(document, values[index]);
    }
    if (ratio) {
        ratio_.set(document, *ratio);
    }
    return document;
}

Rational TuningProblem::step() const { return loosens_upward_ ? ratio_step : -ratio_step; }

Rational TuningProblem::loosest() const {
    return (loosens_upward_ ? ratio_.range.high->at : ratio_.range.low->at) / step();
}

Rational TuningProblem::setting(const Rational& steps) const {
    return std::clamp(steps * step(), ratio_.range.low->at, ratio_.range.high->at);
}

Rational TuningProblem::steps_for(double wanted) const {
    Rational tight =
        ((loosens_upward_ ? ratio_.range.low->at : ratio_.range.high->at) / step()).floor() - 1;
    Rational loose = loosest().ceil();
    while (loose - tight > 1) {
        const Rational middle = ((tight + loose) / 2).floor();
        const auto trial = with(ratio_, setting(middle));
        (trial && ratio_of(trial->claims[goal_]).to_double() >= wanted - 1e-9 ? loose : tight) =
            middle;
    }
    return loose;
}

}  // namespace pivotcert::research
