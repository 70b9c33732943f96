#include "research/panel.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/messages.hpp"
#include "language/point_evaluation.hpp"

namespace pivotcert::research {
namespace {

const Rational ratio_step(1, 1'000'000);

}  // namespace

Rational ratio_of(const Claim& claim) {
    const auto ratio = claim.theorem ? claim.theorem->ratio : rational_value(claim.bound->ratio);
    if (!ratio) {
        throw InputError("the ratio of " + in_quotes(claim.id) + " must be rational to be tuned");
    }
    return *ratio;
}

std::size_t goal_of(const Case& subject) {
    std::optional<std::size_t> goal;
    for (std::size_t index = 0; index < subject.claims.size(); ++index) {
        const Claim& claim = subject.claims[index];
        const bool bound =
            claim.bound && !claim.bound->conditional && claim.expect == Verdict::proved;
        if (claim.theorem ||
            (bound && (!goal || (!subject.claims[*goal].theorem &&
                                 ratio_of(claim) > ratio_of(subject.claims[*goal]))))) {
            goal = index;
        }
    }
    if (!goal) {
        throw InputError("tuning needs a theorem, or a triangle claim without 'given'");
    }
    if (const Claim& claim = subject.claims[*goal]; !claim.theorem && !claim.charge.empty()) {
        throw InputError("the bound " + in_quotes(claim.id) +
                         " has a charge, which could buy any ratio; add a theorem that uses it, "
                         "with a 'charge' claim");
    }
    return *goal;
}

Panel::Panel(const Case& subject) : subject_(subject), goal_(goal_of(subject)) {
    find_dials();
    sort_claims();
}

Rational Panel::value_of(const Dial& dial) const {
    const auto value =
        evaluate_at(*parse_number(dial.text(subject_.document), {subject_.definitions.get()}), {},
                    64)
            .value;
    return value ? value->low : dial.range.at(Rational(1, 2));
}

std::optional<Case> Panel::with(const Dial& dial, const Rational& value) const {
    Document document = subject_.document;
    dial.set(document, value);
    try {
        return build_case(std::move(document));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

bool Panel::moves_goal(const Dial& dial) const {
    return std::ranges::any_of(
        std::array{dial.range.low->at, dial.range.high->at}, [&](const Rational& end) {
            const auto other = with(dial, end);
            return other && ratio_of(other->claims[goal_]) != ratio_of(subject_.claims[goal_]);
        });
}

void Panel::find_dials() {
    std::vector<Dial> setting;
    for (const auto& [name, range] : subject_.free) {
        const Dial dial{name, range};
        (moves_goal(dial) ? setting : shape_).push_back(dial);
    }
    if (subject_.free.empty() || setting.size() > 1) {
        throw InputError(
            R"(list the constants to tune under [free], as a = "[0, 1]"; at most one of them may set the ratio)");
    }
    ratio_ = setting.empty() ? implicit_ratio() : setting.front();
    for (const Dial& dial : shape_) {
        const Rational share =
            dial.range.is_point() ? 0 : (value_of(dial) - dial.range.low->at) / dial.range.width();
        start_.push_back(std::clamp(share.to_double(), 0.0, 1.0));
    }
}

// When no free constant sets the ratio: the constant or the literals that do.
Dial Panel::implicit_ratio() const {
    Dial dial{"ratio", Range::closed(0, 1000)};
    const Node* const constants = subject_.document.root.find("constants");
    for (std::size_t index = 0; index < subject_.claims.size(); ++index) {
        const Claim& claim = subject_.claims[index];
        if (claim.bound && claim.expect == Verdict::proved &&
            ratio_of(claim) == ratio_of(subject_.claims[goal_])) {
            dial.claims.push_back(index);
        }
    }
    const std::string& text = dial.text(subject_.document);
    return constants != nullptr && constants->find(text) != nullptr ? Dial{text, dial.range} : dial;
}

void Panel::sort_claims() {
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
        const bool own = claim.bound && claim.expect == Verdict::proved &&
                         ratio_of(low->claims[index]) != ratio_of(high->claims[index]);
        moves.push_back(
            own || std::ranges::any_of(claim.uses, [&](std::size_t used) { return moves[used]; }));
        if (own || !moves.back()) {
            (own ? estimated_ : others_).push_back(index);
        }
    }
}

Point Panel::values_at(const std::vector<double>& shares, int digits) const {
    Point values;
    for (const Dial& dial : shape_) {
        const Range& range = dial.range;
        const double width = range.is_point() ? 1 : range.width().to_double();
        const Rational unit =
            pow(Rational(10), static_cast<int>(std::ceil(std::log10(width))) - digits);
        const Rational wanted = range.at(Rational::from_double(shares[values.size()]));
        const Rational inset = std::min(unit, range.width() / 2);
        values.push_back(std::clamp((wanted / unit + Rational(1, 2)).floor() * unit,
                                    range.low->at + (range.low->open ? inset : 0),
                                    range.high->at - (range.high->open ? inset : 0)));
    }
    return values;
}

Document Panel::turned(const Point& values, const std::optional<Rational>& ratio) const {
    Document document = subject_.document;
    for (std::size_t index = 0; index < shape_.size(); ++index) {
        shape_[index].set(document, values[index]);
    }
    if (ratio) {
        ratio_.set(document, *ratio);
    }
    return document;
}

Rational Panel::step() const { return loosens_upward_ ? ratio_step : -ratio_step; }

Rational Panel::loosest() const {
    return (loosens_upward_ ? ratio_.range.high->at : ratio_.range.low->at) / step();
}

Rational Panel::setting(const Rational& steps) const {
    return std::clamp(steps * step(), ratio_.range.low->at, ratio_.range.high->at);
}

Rational Panel::steps_for(double wanted) const {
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
