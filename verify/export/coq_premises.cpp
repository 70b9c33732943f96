#include "export/coq_premises.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "export/coq_bounds.hpp"
#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

using model::Coupling, model::Quantity, model::RelaxationKind;

// The first premise with this content that passes the test.
template <class Content, class Test = bool (*)(const Content&)>
std::optional<std::size_t> premise_of(
    const Case& subject, const Theorem& theorem,
    const Test& test = [](const Content& /*any*/) { return true; }) {
    const auto found = std::ranges::find_if(theorem.premises, [&](std::size_t premise) {
        const auto* content = subject.claims[premise].as<Content>();
        return content != nullptr && test(*content);
    });
    return found == theorem.premises.end() ? std::nullopt : std::optional(*found);
}

std::string span_of(const Range& range) {
    if (!range.bounded()) {
        throw InputError("Coq needs finite ends for the spokes and the rim of a clique");
    }
    return fmt::format("(in_span {} ({}) {} ({}))", range.low->open, range.low->at.to_string(),
                       range.high->open, range.high->at.to_string());
}

std::string relaxation_data(const Relaxation& relaxation) {
    return relaxation.kind == RelaxationKind::metric ? "MetricLP"
           : relaxation.kind == RelaxationKind::cluster
               ? "ClusterLP"
               : fmt::format("(SheraliAdams {} {})", relaxation.rounds, relaxation.semidefinite);
}

class PremiseWriter {
public:
    PremiseWriter(const Case& subject, const Theorem& theorem, const CoqScheme& terms,
                  CoqSources& sources)
        : subject_(subject),
          theorem_(theorem),
          terms_(terms),
          parameters_(terms.parameters()),
          sources_(sources),
          weakest_(weakest_bound(subject, theorem)),
          sum_(premise_of<model::ChargeSum>(
              subject, theorem,
              [&](const model::ChargeSum& sum) { return sum.charge == theorem.charge; })),
          relaxation_(relaxation_data(theorem.relaxation)),
          problem_(theorem.problem == Problem::constrained ? "Constrained"
                   : theorem.problem == Problem::deletion  ? "Deletion"
                                                           : "Unconstrained") {}

    std::string write(bool with_coupling) && {
        gather_bounds();
        define_rounding();
        state_bounds();
        if (terms_.is_signed()) {
            state_signed();
        } else {
            state_network(with_coupling);
        }
        if (theorem_.relaxation.seeded_rounds) {
            state_seeds(*theorem_.relaxation.seeded_rounds);
        }
        return std::move(text_);
    }

private:
    void lemma(const std::string& head, const std::string& statement, const std::string& tactic) {
        text_ += fmt::format("\nLemma {} : {}.\nProof. {}{}. Qed.\n", head, statement,
                             parameters_.recollection(), tactic);
    }

    // The lemma as a function of these variables. It is cited at those with its own names.
    [[nodiscard]] std::string cited(const CoqLemma& claim, const std::string& binders) const {
        const std::vector<std::string> arguments =
            parameters_.arguments(claim.obligation, parameters_.own_variables(claim.obligation));
        return arguments.empty()
                   ? claim.name
                   : fmt::format("({}{} {})", binders.empty() ? "" : "fun " + binders + " : R => ",
                                 claim.name, fmt::join(arguments, " "));
    }

    // The lemma for this purpose that has so many variables, as a function of them.
    [[nodiscard]] std::string cited(const CoqLemmas& lemmas, Purpose purpose,
                                    std::size_t variables) const {
        for (const CoqLemma& claim : lemmas) {
            const std::vector<std::string> own = parameters_.own_variables(claim.obligation);
            if (claim.obligation.purpose == purpose && own.size() == variables) {
                return cited(claim, fmt::to_string(fmt::join(own, " ")));
            }
        }
        throw std::logic_error("a premise lacks one of its obligations");
    }

    // The lemmas about one edge, as a tuple that depends on its length a and its weight w.
    [[nodiscard]] std::string on_an_edge(const CoqLemmas& lemmas, Purpose purpose) const {
        std::string text = "(fun a w : R => (nothing";
        for (const auto& [obligation, name] : lemmas) {
            if (obligation.purpose == purpose) {
                std::vector<std::string> own{"a", "w"};
                own.resize(parameters_.own_variables(obligation).size());
                text += fmt::format(",\n    {} {}", name,
                                    fmt::join(parameters_.arguments(obligation, own), " "));
            }
        }
        return text + "))";
    }

    // What the model has bound to a name for the claim on the charge's sum.
    [[nodiscard]] std::string of_sum(const std::string& name) const {
        return parameters_.symbol(subject_.claims[sum_.value()].bindings.at(name));
    }

    [[nodiscard]] std::string signed_parameters() const {
        return fmt::format("ratio {} both centre covariance_factors square_factors",
                           terms_.sign_functions());
    }

    void gather_bounds() {
        for (const std::size_t position : theorem_.bounds) {
            const Claim& bound = subject_.claims[position];
            if (bound.as<Bound>() != nullptr && names_same_ratio(bound, weakest_)) {
                std::ranges::copy(sources_.of_claim(position), std::back_inserter(bounds_));
            }
        }
        if (const auto weakened = weakened_bounds(subject_, theorem_); !weakened.empty()) {
            std::ranges::move(
                sources_.searched("bounds", "the sharper bounds at the theorem's own ratio",
                                  weakened),
                std::back_inserter(bounds_));
        }
    }

    void define_rounding() {
        text_ += terms_.factors(theorem_.charge ? subject_.charges.at(*theorem_.charge) : Charge());
        text_ += coq_definition("ratio", parameters_.symbol(ratio_of(weakest_)));
        text_ += coq_definition("centre : kernel", sum_ ? of_sum("_K") : "fun _ _ _ _ => 0");
        if (terms_.is_signed()) {
            text_ += coq_definition("rounding", "pure " + signed_parameters());
            return;
        }
        text_ += terms_.function(Quantity::budget);
        text_ += coq_definition(
            "rounding",
            "Build_scheme edge cut joined budget join both centre covariance_factors "
            "square_factors");
        text_ +=
            "Ltac unfold_rules ::=\n"
            "  cbv beta iota delta [all_orders occurs allowed has_weight kind_of weight] in *.\n";
    }

    // That the charge of a triangle, a pair or a node covers its share of the kernel.
    [[nodiscard]] std::string kernel_share(std::size_t variables) const {
        return sum_ ? cited(sources_.of_claim(*sum_), Purpose::kernel, variables)
               : variables == 0
                   ? "nothing"
                   : fmt::format("(fun {} : R => nothing)", variables == 1 ? "a" : "a b c z");
    }

    void state_bounds() {
        const bool is_signed = terms_.is_signed();
        const std::string usable =
            is_signed ? "(sign_lengths (deletes " + problem_ + "))" : "(fun e _ => allowed e)";
        const std::string setting = fmt::format("rounding {} {} {}", relaxation_, usable,
                                                is_signed ? "(fun _ _ _ => True)" : "occurs");
        std::set<EdgeKinds> stated;
        for (const CoqLemma& bound : bounds_) {
            if (bound.obligation.purpose != Purpose::bound ||
                !stated.insert(bound.obligation.accounts.value().kinds).second) {
                continue;
            }
            const EdgeKinds& kinds = bound.obligation.accounts.value().kinds;
            const bool pair = kinds.size() == 1;
            const std::string name = fmt::format("bound_{}", fmt::join(kinds, "_"));
            std::string head = name;
            std::string statement = pair ? "pair_covered rounding " + usable : "covered " + setting;
            for (std::size_t side = 0; side < kinds.size(); ++side) {
                const std::string weight = fmt::format("w{}", "abc"[side]);
                head += is_signed ? "" : " " + weight;
                statement += " " + terms_.edge(kinds[side], weight);
            }
            lemma(head, statement,
                  fmt::format("{}_from {}\n  {}", pair ? "pair" : "triangle",
                              cited(bound, pair ? "a" : "a b c z"), kernel_share(pair ? 1 : 4)));
            text_ += fmt::format("#[local] Hint Resolve {} : bounds.\n", name);
        }
        lemma("summed", fmt::format("summable {} centre", relaxation_), kernel_sum());
        lemma("established", "premises " + setting,
              fmt::format("premises_from summed {} {}", kernel_share(0),
                          subject_.scheme.reserve ? cited(sources_.of_scheme(), Purpose::reserve, 0)
                                                  : "nothing"));
    }

    [[nodiscard]] std::string kernel_sum() const {
        if (!sum_) {
            return "apply zero_summable";
        }
        const auto& sum = std::get<model::ChargeSum>(subject_.claims[*sum_].content);
        const CoqLemmas& lemmas = sources_.of_claim(*sum_);
        if (sum.method == model::Method::psd) {
            return fmt::format("psd_from {} {} {}", of_sum("_W"), of_sum("_L"),
                               cited(lemmas, Purpose::method, 0));
        }
        if (theorem_.relaxation.kind != RelaxationKind::sherali_adams) {
            throw InputError("Coq has this method for a charge's sum only under Sherali-Adams");
        }
        if (sum.method == model::Method::turan) {
            const std::size_t position = subject_.position(sum.clique);
            const auto& clique = std::get<model::Partitions>(subject_.claims[position].content);
            return fmt::format("turan_from {}%nat {} {}\n  {} {} {} {}", clique.nodes - 3,
                               span_of(subject_.range(clique.spokes)),
                               span_of(subject_.range(clique.rim)), of_sum("_bad"), of_sum("_good"),
                               sources_.of_claim(position).front().name,
                               cited(lemmas, Purpose::method, 1));
        }
        const CoqLemma& draws = *std::ranges::find_if(
            lemmas, [](const CoqLemma& its) { return its.obligation.partitions.has_value(); });
        return fmt::format("draws_from {}%nat {} {} {} {}",
                           draws.obligation.partitions.value().nodes - 1, of_sum("_W"),
                           of_sum("_G"), cited(lemmas, Purpose::method, 1), draws.name);
    }

    [[nodiscard]] std::string mixed_pairs() const {
        const std::size_t claim = premise_of<model::Supernodes>(subject_, theorem_).value();
        const Claim& mixed = subject_.claims[claim];
        const std::string pairs = cited(sources_.of_claim(claim), Purpose::mixed_pair, 2);
        if (!std::get<model::Supernodes>(mixed.content).bound) {
            return "convex_by " + pairs;
        }
        const auto is_sharper = std::ranges::find_if(bounds_, [&](const CoqLemma& its) {
            return its.obligation.purpose == Purpose::statement && its.obligation.label == mixed.id;
        });
        return fmt::format("bounded_by {} {} {} {}", parameters_.symbol(ratio_of(mixed)),
                           is_sharper == bounds_.end() ? "nothing" : is_sharper->name, pairs,
                           kernel_share(1));
    }

    void state_signed() {
        std::string strict = "exact I";
        if (theorem_.problem == Problem::constrained || theorem_.problem == Problem::deletion) {
            const CoqLemmas& hard =
                sources_.of_claim(premise_of<model::Constraints>(subject_, theorem_).value());
            strict = fmt::format("strict_by {} {}", cited(hard, Purpose::hard_constraint, 1),
                                 cited(hard, Purpose::hard_constraint, 3));
        }
        lemma(
            "ready",
            fmt::format("signed_premises {}\n  {} {}", signed_parameters(), relaxation_, problem_),
            fmt::format("signed_from established {}\n  ltac:({})\n  ltac:({})",
                        on_an_edge(sources_.of_scheme(), Purpose::chance), strict,
                        theorem_.problem == Problem::constrained ? mixed_pairs() : "exact I"));
    }

    // The model has counted the rounds. Coq checks that the reserve pays at that number.
    void state_seeds(const std::string& rounds) {
        const std::string reserve = parameters_.call("_reserve");
        lemma("coupled",
              fmt::format("sampled {} both square_factors inside outside ({})",
                          terms_.sign_functions(), reserve),
              "sampled_from " + on_an_edge(sources_.of_scheme(), Purpose::chance));
        const Obligation enough{
            .show = parse_condition(fmt::format("1 <= _ratio and 0 < _reserve and "
                                                "(1 + _ratio)^2 <= 16*({} - 2)*_reserve^2",
                                                rounds),
                                    {subject_.definitions.get(), {}, true, weakest_.bindings})};
        lemma(
            "enough", fmt::format("enough_rounds ratio ({}) {}", reserve, rounds),
            "exact " +
                sources_.searched("rounds", "the reserve pays for the error of the seeds", {enough})
                    .front()
                    .name);
    }

    void state_network(bool with_coupling) {
        const Scheme& scheme = subject_.scheme;
        if (with_coupling) {
            lemma("coupled",
                  fmt::format("is_{} allowed rounding{}", name_of(scheme.coupling),
                              scheme.coupling == Coupling::sample ? " inside outside" : ""),
                  "coupling_from " + on_an_edge(sources_.of_scheme(), Purpose::chance));
        }
        std::string spent = "budget_of rounding";
        if (scheme.sets) {
            const std::string share = "(" + parameters_.call("_sets") + ")";
            lemma("share", fmt::format("0 <= {} <= 1", share),
                  "by_claim " + cited(sources_.of_scheme(), Purpose::share, 0));
            spent = "mixed_budget rounding " + share;
        }
        lemma("affordable", fmt::format("within_ratio allowed rounding ratio ({})", spent),
              "within_ratio_from " + on_an_edge(bounds_, Purpose::budget));
    }

    const Case& subject_;
    const Theorem& theorem_;
    const CoqScheme& terms_;
    const CoqParameters& parameters_;
    CoqSources& sources_;
    const Claim& weakest_;
    // The premise by which a charge with a kernel sums to at least 0.
    std::optional<std::size_t> sum_;
    // As data of coq/Guarantees.v.
    std::string relaxation_;
    std::string problem_;
    // At the theorem's ratio.
    CoqLemmas bounds_;
    std::string text_;
};

}  // namespace

std::string coq_premises(const Case& subject, const Theorem& theorem, const CoqScheme& terms,
                         CoqSources& sources, bool with_coupling) {
    return PremiseWriter(subject, theorem, terms, sources).write(with_coupling);
}

}  // namespace pivotcert::report
