// The rule for theorems. A theorem is well formed if its premises leave nothing out, and its ratio
// and its relaxation follow from them. It has obligations only where bounds with `given` must
// together cover a pattern.
#include <numeric>

#include "check/model/demands.hpp"

namespace pivotcert::check::model {
namespace {

std::vector<size_t> premises_of(const Derivation& to) {
    std::set<size_t> found(to.claim.uses.begin(), to.claim.uses.end());
    // A claim uses only earlier ones, so one pass from the last to the first finds them all.
    for (auto next = found.end(); next != found.begin();) {
        if (const Claim& premise = to.model.claims[*--next]; premise.kind == Kind::all) {
            found.insert(premise.uses.begin(), premise.uses.end());
        }
    }
    return {found.begin(), found.end()};
}

bool has_premise(const Derivation& to, const Theorem& theorem, Kind kind) {
    return std::ranges::any_of(theorem.premises,
                               [&](size_t used) { return to.model.claims[used].kind == kind; });
}

void need_role(const Derivation& to, const Theorem& theorem, Role role) {
    REQUIRE(to.assumes(theorem.premises, role),
            "a theorem needs an assumption with the role " + quote(name_of(role)));
}

// Null unless the claim is a bound, on triangles or on mixed pairs.
const Bound* bound_stated_by(const Claim& claim) {
    const auto* mixed = std::get_if<Supernodes>(&claim.content);
    return mixed != nullptr && mixed->bound ? &*mixed->bound : std::get_if<Bound>(&claim.content);
}

EdgeKinds sorted(EdgeKinds pattern) {
    std::ranges::sort(pattern);
    return pattern;
}

// Where a bound with `given` holds on the pattern, as conditions on the pattern's variables. A
// triangle has no first edge, so there is one condition for each way to match the two.
Texts matches(const Scheme& scheme, const Bound& bound, const EdgeKinds& pattern) {
    Texts conditions;
    std::ranges::transform(bound.given, std::back_inserter(conditions), bracketed);
    Texts found;
    for (const EdgeKinds& own : bound.patterns) {
        std::vector<size_t> order(own.size());
        std::iota(order.begin(), order.end(), 0);
        for (bool more = sorted(own) == pattern; more;
             more = std::next_permutation(order.begin(), order.end())) {
            std::map<std::string, std::string> names;
            bool fits = true;
            for (size_t edge = 0; edge < own.size(); ++edge) {
                fits = fits && own[edge] == pattern[order[edge]];
                names[edge_names[edge]] = edge_names[order[edge]];
                if (scheme.kinds[own[edge]].weights) {
                    names[weight_names[edge]] = weight_names[order[edge]];
                }
            }
            if (fits) {
                found.push_back(renamed(joined(conditions, " and "), names));
            }
        }
    }
    return found;
}

// Demands that every triangle of the pattern meets the conditions of some bound. Says whether there
// is any such bound.
bool add_cover(Derivation& to, const Theorem& theorem, const EdgeKinds& pattern,
               std::set<size_t>& bounds) {
    Texts alternatives;
    for (const size_t premise : theorem.premises) {
        const Bound* bound = bound_stated_by(to.model.claims[premise]);
        for (const std::string& condition :
             bound != nullptr ? matches(to.scheme, *bound, pattern) : Texts()) {
            bounds.insert(premise);
            if (!contains(alternatives, condition)) {
                alternatives.push_back(condition);
            }
        }
    }
    if (alternatives.empty()) {
        return false;
    }
    const Source show{joined(alternatives, " or "), Author::user};
    const bool with_z = pattern.size() == 3 && mentions(show, "z");
    to.claim.demands.push_back({Purpose::cover,
                                "the bounds cover " + to.scheme.label(pattern),
                                variables_of(to.scheme, pattern, with_z),
                                show,
                                domain_of(to.scheme, pattern, with_z),
                                {},
                                Failure::says_nothing});
    return true;
}

// The bounds without `given`, and those with one on the patterns that the former leave out.
std::vector<size_t> covering_bounds(Derivation& to, const Theorem& theorem) {
    std::set<size_t> bounds;
    std::vector<EdgeKinds> missing = to.scheme.patterns();
    for (const size_t premise : theorem.premises) {
        if (const Bound* bound = bound_stated_by(to.model.claims[premise]);
            bound != nullptr && !bound->conditional) {
            bounds.insert(premise);
            for (const EdgeKinds& pattern : bound->patterns) {
                std::erase(missing, sorted(pattern));
            }
        }
    }
    Texts uncovered;
    for (const EdgeKinds& pattern : missing) {
        if (to.model.old_rules || !add_cover(to, theorem, pattern, bounds)) {
            uncovered.push_back(to.scheme.label(pattern));
        }
    }
    REQUIRE(uncovered.empty(),
            "a theorem needs 'triangle' premises on every pattern, but no bound covers " +
                joined(uncovered, ", "));
    return {bounds.begin(), bounds.end()};
}

// The largest of the bounds' ratios. A bound stays true at a larger ratio, since lp is not
// negative.
void take_ratio(Derivation& to, Theorem& theorem, const std::vector<Bound>& bounds) {
    std::optional<Rational> largest;
    std::string largest_text;
    Texts others;
    for (const Bound& bound : bounds) {
        const std::optional<Rational> ratio = to.numbers.if_rational(bound.written_ratio);
        if (ratio > largest) {
            largest = ratio;
            largest_text = bound.ratio_text;
        } else if (!ratio && !contains(others, bound.ratio_text)) {
            others.push_back(bound.ratio_text);
        }
    }
    if (others.empty()) {
        theorem.exact_ratio = largest.value_or(0).get_str();
        theorem.ratio_text = largest_text;
        theorem.written_ratio = {theorem.exact_ratio};
        return;
    }
    if (largest) {
        others.push_back(largest_text);
    }
    // Each of these has been parsed alone, as a number.
    theorem.ratio_text = fill(others.size() == 1 ? "$0" : "max($0)", {joined(others, ", ")});
    theorem.written_ratio = {theorem.ratio_text, Author::user};
    theorem.form =
        to.numbers.moves(theorem.written_ratio) ? RatioForm::parametric : RatioForm::irrational;
    to.bind("_ratio", theorem.written_ratio);
    // A bound evaluates its ratio only where its `given` holds.
    if (std::ranges::any_of(bounds, &Bound::conditional)) {
        to.demand(Purpose::defined, "the ratio is defined", {}, "_ratio = _ratio").failure =
            Failure::says_nothing;
    }
}

// The charge must sum to at least 0, and the relaxation must give all that the premises ask of it.
void take_charge(const Derivation& to, Theorem& theorem, const std::vector<Bound>& bounds) {
    theorem.charge = bounds.at(0).charge;
    int rounds = 0;
    for (const Bound& bound : bounds) {
        REQUIRE(bound.charge == theorem.charge,
                "a theorem needs all its bounds to name the same charge, or none");
        rounds = std::max(rounds, bound.relaxation.rounds);
    }
    const Charge charge = theorem.charge ? to.model.charges.at(*theorem.charge) : Charge{};
    bool paid = charge.has_factors();
    bool semidefinite = !charge.covariances.empty();
    if (semidefinite && to.scheme.relaxation != RelaxationKind::cluster) {
        need_role(to, theorem, Role::psd);
    }
    for (const size_t premise : theorem.premises) {
        const auto* sum = std::get_if<ChargeSum>(&to.model.claims[premise].content);
        if (sum != nullptr && sum->charge == theorem.charge) {
            paid = true;
            rounds = std::max(rounds, sum->relaxation.rounds);
            semidefinite = semidefinite || sum->relaxation.semidefinite;
        }
    }
    REQUIRE(paid,
            "a theorem needs a premise of kind 'charge', but no premise shows that its charge sums "
            "to at least 0");
    theorem.relaxation = relaxation_with(to.scheme, rounds, semidefinite);
}

// By the role `joint`, r + 2 rounds are enough once reserve >= (1 + ratio)/(4*sqrt(r)).
std::optional<std::string> seeded_rounds(const Derivation& to, const Theorem& theorem) {
    if (!samples_with_seeds(to.scheme) || theorem.form != RatioForm::rational) {
        return std::nullopt;
    }
    const Rational reserve =
        to.numbers.if_rational(to.scheme.reserve.value_or(Source())).value_or(0);
    if (reserve <= 0) {
        return std::nullopt;
    }
    const Rational least = power((1 + parse_rational(theorem.exact_ratio)) / (4 * reserve), 2);
    const Integer seeds = (least.get_num() + least.get_den() - 1) / least.get_den();
    return std::max<Integer>(seeds + 2, theorem.relaxation.rounds).get_str();
}

void require_problem(const Derivation& to, const Theorem& theorem) {
    const bool deletion = theorem.problem == Problem::deletion;
    const bool constrained = theorem.problem == Problem::constrained;
    REQUIRE(theorem.problem == Problem::general || to.scheme.has_usual_instances(),
            "these are not the usual plus and minus edges, so the problem is \"general\"");
    REQUIRE(!(deletion || constrained) || has_premise(to, theorem, Kind::constraints),
            "a theorem needs a premise of kind 'constraints' for this problem");
    REQUIRE(!constrained || has_premise(to, theorem, Kind::supernodes),
            "a theorem needs a premise of kind 'supernodes' for this problem");
    for (const EdgeKind& kind : to.scheme.kinds) {
        const Interval needed = closed(deletion && kind.name == "minus" ? 1 : 0, 1);
        REQUIRE(to.numbers.interval({kind.lengths}).includes(needed),
                fill("a theorem needs every length in $0, but some $1 lengths are left out",
                     {needed.text(), shown(kind.name)}));
    }
}

}  // namespace

void derive(Derivation& to, Theorem& theorem) {
    theorem.premises = premises_of(to);
    theorem.bounds = covering_bounds(to, theorem);
    std::vector<Bound> bounds;
    for (const size_t premise : theorem.bounds) {
        bounds.push_back(*bound_stated_by(to.model.claims[premise]));
    }
    take_ratio(to, theorem, bounds);
    take_charge(to, theorem, bounds);
    need_role(to, theorem, Role::rounds);
    theorem.assumes_rounding = assumes_rounding(to.scheme);
    if (theorem.assumes_rounding) {
        need_role(to, theorem, Role::joint);
        theorem.error_unpaid = !to.scheme.reserve || to.scheme.sets;
        theorem.relaxation.seeded_rounds = seeded_rounds(to, theorem);
    }
    require_problem(to, theorem);
}

}  // namespace pivotcert::check::model
