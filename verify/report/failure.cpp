// Why a claim is refuted or undecided, in words. These functions are declared in wording.hpp.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/messages.hpp"
#include "language/point_evaluation.hpp"
#include "model/formula.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr int most_digits_of_an_end = 15;

Expr difference(const Expr& left, const Expr& right) {
    return make(Operation::sum, {left, make(Operation::negate, {right})});
}

// Whether two sides differ, by so little that ten digits of each may not show it.
bool look_alike(const Expr& size, const Expr& gap, const Point& point) {
    const auto whole = enclosure_at(size, point);
    const auto part = enclosure_at(gap, point);
    return whole && part && !(part->exact() && part->low.is_zero()) &&
           abs(part->middle()) * 100'000'000 <= abs(whole->middle());
}

// Of conditions that must all hold, the first that does not.
const Expr& failing_part(const Expr& condition, const Witness& witness) {
    for (const Expr& part : condition->operands) {
        if (condition->operation != Operation::all) {
            break;
        }
        const PointResult result = evaluate_at(*part, witness.point, std::max(witness.bits, 128U));
        if (result.state == PointResult::State::known && !result.truth) {
            return failing_part(part, witness);
        }
    }
    return condition;
}

std::string account_values(const Scheme& scheme, const Obligation& obligation,
                           const Accounts& accounts, const Point& point) {
    std::string text =
        fmt::format("cost {}, lp {}", value_at(accounts.cost, point), value_at(accounts.lp, point));
    if (!accounts.charge->folded) {
        text += ", charge " + value_at(accounts.charge, point);
    }
    if (scheme.has_budgets()) {
        text += ", budget " + value_at(accounts.budget, point);
    }
    const Expr slack = obligation.slack();
    return slack && look_alike(accounts.cost, slack, point)
               ? text + "; the slack is " + value_at(slack, point)
               : text;
}

// What a reader needs to see that the witness is one.
std::string evidence(const Scheme& scheme, const Obligation& obligation, const Witness& witness) {
    if (witness.undefined != nullptr) {
        return fmt::format(": undefined there ({})", witness.undefined);
    }
    const Point& point = witness.point;
    if (obligation.accounts) {
        return ": " + account_values(scheme, obligation, *obligation.accounts, point);
    }
    const Expr& show = failing_part(obligation.show, witness);
    if (show->operation != Operation::compare ||
        (show->operands[0]->folded && obligation.partitions)) {
        return "";
    }
    const Expr& left = show->operands[0];
    const Expr& right = show->operands[1];
    const std::string lead = show == obligation.show ? ": " : ": in one comparison ";
    const std::string one = value_at(left, point);
    const std::string other = value_at(right, point);
    const bool rounded = one.starts_with("about") || other.starts_with("about");
    if (!rounded || !look_alike(left, difference(left, right), point)) {
        return fmt::format("{}the sides are {} and {}", lead, one, other);
    }
    return lead +
           (show->relation == Relation::equal ? "the left side less the right is "
                                              : "the slack is ") +
           value_at(
               show->relation < Relation::equal ? difference(right, left) : difference(left, right),
               point);
}

std::string approximate_range(const Range& range) {
    if (range.bounded() && range.is_point()) {
        return "= " + range.at(0).to_string();
    }
    const int digits = range.bounded() ? digits_apart(range.low->at, range.high->at, 9) : 9;
    if (digits > most_digits_of_an_end) {
        return "near " + decimal(range.at(0), 10);
    }
    return (range.low ? "in [" + decimal(range.low->at, digits) : "in (-inf") + ", " +
           (range.high ? decimal(range.high->at, digits) + "]" : "inf)");
}

std::string refutation(const Scheme& scheme, const Obligation& obligation, const Witness& witness) {
    // The label of a plain bound is its pattern, which the place repeats.
    const bool labelled = !obligation.label.empty() && obligation.purpose != Purpose::bound;
    return fmt::format("{}{}{}",
                       labelled                ? "its obligation '" + obligation.label + "' fails"
                       : witness.point.empty() ? "is false as it stands"
                                               : "fails",
                       witness.point.empty() ? "" : " at " + place(scheme, obligation, witness),
                       evidence(scheme, obligation, witness));
}

const char* obstacle_words(Obstacle obstacle) {
    switch (obstacle) {
        case Obstacle::budget:
            return "the budget ran out";
        case Obstacle::time:
            return "time ran out";
        case Obstacle::precision:
            return "no finer subdivision is possible";
        case Obstacle::not_linear:
            return "the claim is not linear in its probabilities";
        case Obstacle::rejected:
            break;
    }
    return "there is no accepted proof or witness";
}

std::string impasse(const Obligation& obligation, const Stuck& stuck) {
    std::vector<std::string> parts;
    if (!obligation.label.empty()) {
        parts.push_back(obligation.label);
    }
    for (std::size_t index = 0; index < stuck.box.size() && !obligation.partitions; ++index) {
        parts.push_back(obligation.variables[index].name + " " +
                        (stuck.point ? "near " + decimal((*stuck.point)[index], 10)
                                     : approximate_range(stuck.box[index])));
    }
    return fmt::format("{}{}{}; {}", obstacle_words(stuck.obstacle),
                       parts.empty() ? "" : "; stuck at ", fmt::join(parts, ", "), stuck.advice());
}

std::string own_failure(const Case& subject, const Certification& certification,
                        std::size_t claim) {
    const Result& result = certification.results[claim];
    if (result.culprit) {
        const Obligation& obligation = subject.claims[claim].obligations[*result.culprit];
        const Outcome& outcome = result.outcomes[*result.culprit];
        if (outcome.verdict != Verdict::refuted) {
            return impasse(obligation, outcome.stuck);
        }
        const std::string text = refutation(subject.scheme, obligation, outcome.witness);
        return result.fails_sufficient_test()
                   ? "a sufficient test fails, so the claim may still be true: " + text +
                         (outcome.witness.at_tie ? ", but a derivative is taken at a tie" : "")
                   : text;
    }
    if (const auto open = certification.unproved_scheme_obligation()) {
        return impasse(subject.scheme.obligations[*open], certification.scheme[*open].stuck);
    }
    return "the certificate holds no proof";
}

}  // namespace

std::string fall(const Case& subject, const Certification& certification, std::size_t claim) {
    const std::size_t cause = certification.cause(claim);
    const bool refuted = certification.results[claim].verdict == Verdict::refuted;
    return fmt::format("{} {}, which is {}", refuted ? "it includes" : "it falls with its premise",
                       shown_id(subject.claims[cause].id),
                       to_string(certification.results[cause].verdict));
}

std::string failure(const Case& subject, const Certification& certification, std::size_t claim) {
    const Verdict verdict = certification.results[claim].verdict;
    if (verdict == Verdict::proved || verdict == Verdict::assumed) {
        return "";
    }
    const std::size_t cause = certification.cause(claim);
    return (cause == claim ? "" : fall(subject, certification, claim) + ": ") +
           own_failure(subject, certification, cause);
}

std::string cut_chance_hint(const Case& subject) {
    std::vector<std::string> rising;
    for (const model::EdgeKind& kind : subject.scheme.kinds) {
        if (subject.scheme.has_rounding && !kind.weights) {
            const Formula chance = Formula::of_edge(subject, kind, model::Quantity::join);
            if (chance.approximate(std::array{0.0, 0.0}) <
                chance.approximate(std::array{1.0, 0.0})) {
                rising.push_back(in_quotes(kind.name));
            }
        }
    }
    return rising.empty()
               ? ""
               : fmt::format(
                     "{} {} larger at length 1 than at 0, like chances of being cut. pivotcert "
                     "takes the chance of joining the pivot, so write 1 - f for a cut chance f.",
                     fmt::join(rising, " and "), rising.size() == 1 ? "is" : "are");
}

}  // namespace pivotcert::report
