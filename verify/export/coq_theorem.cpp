#include "export/coq_theorem.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <stdexcept>

#include "export/coq_scheme.hpp"
#include "language/point_evaluation.hpp"
#include "model/coq_coverage.hpp"

namespace pivotcert::report {
namespace {

using model::Coupling, model::Quantity, model::RelaxationKind;

const Expr& ratio_of(const Claim& bound) { return std::get<Expr>(bound.bindings.at("_ratio")); }

// The first of the theorem's bounds that has its ratio.
const Claim& weakest_bound(const Case& subject, const Theorem& theorem) {
    return subject.claims[std::ranges::max(bounds_of(subject, theorem), {}, [&](std::size_t bound) {
        return rational_value(ratio_of(subject.claims[bound]));
    })];
}

bool names_same_ratio(const Claim& one, const Claim& other) {
    return bound_in(one).written_ratio.text == bound_in(other).written_ratio.text;
}

// The first premise with this content that passes the test.
template <class Content, class Test>
std::optional<std::size_t> premise_where(const Case& subject, const Theorem& theorem,
                                         const Test& test) {
    const auto found = std::ranges::find_if(theorem.premises, [&](std::size_t premise) {
        const auto* content = subject.claims[premise].as<Content>();
        return content != nullptr && test(*content);
    });
    return found == theorem.premises.end() ? std::nullopt : std::optional(*found);
}

template <class Content>
std::size_t first_premise(const Case& subject, const Theorem& theorem) {
    return premise_where<Content>(subject, theorem, [](const Content&) { return true; }).value();
}

std::optional<std::size_t> charge_sum_of(const Case& subject, const Theorem& theorem) {
    return premise_where<model::ChargeSum>(subject, theorem, [&](const model::ChargeSum& sum) {
        return sum.charge == theorem.charge;
    });
}

// The lemma for this purpose, and with this many variables if that is given.
const CoqLemma& lemma_for(const CoqLemmas& lemmas, Purpose purpose,
                          std::optional<std::size_t> variables = std::nullopt) {
    const auto found = std::ranges::find_if(lemmas, [&](const CoqLemma& lemma) {
        const std::size_t count = lemma.obligation.variables.size();
        return lemma.obligation.purpose == purpose && count == variables.value_or(count);
    });
    if (found == lemmas.end()) {
        throw std::logic_error("a premise lacks one of its obligations");
    }
    return *found;
}

// At variables that have the names of the obligation's own.
std::string cited(const CoqLemma& lemma) {
    std::string text = "(" + lemma.name;
    for (const Variable& variable : lemma.obligation.variables) {
        text += " " + variable.name;
    }
    return text + ")";
}

std::string span_of(const Range& range) {
    return fmt::format("(in_span {} ({}) {} ({}))", range.low->open, range.low->at.to_string(),
                       range.high->open, range.high->at.to_string());
}

struct Hypothesis {
    std::string name;
    std::string text;
    // For a hypothesis on the solution, the proof that the clustering c meets it.
    std::string of_clustering;
};

// What a theorem knows of a solution of its relaxation.
struct Solution {
    // Its variables, and their values for the clustering c.
    std::string variables = "x";
    std::string of_clustering = "(lengths_of c)";
    std::vector<Hypothesis> hypotheses;
    // The chance that three nodes are together, and the tactic that bounds it.
    std::string z = "(any_z x)";
    std::string triples = "now apply metric_triples";
    std::string metric = "apply LP";
    std::string variances = "exact Semidefinite";
};

Solution solution_of(const Relaxation& relaxation, bool is_signed) {
    if (relaxation.kind == RelaxationKind::cluster) {
        return {
            "x sets",
            "(lengths_of c), (sets_of (members N) c)",
            {{"LP", "cluster_solution x sets",
              "(clustering_is_cluster_solution _ c (proj2 (each_member_once _ _ _ Instance)))"}},
            "(in_one_set sets)",
            "now apply sets_triples",
            "exact (sets_metric x sets LP)",
            "now apply sets_variances"};
    }
    Solution solution;
    solution.hypotheses = {
        is_signed ? Hypothesis{"LP", "lp_solution G x", "(clustering_is_lp_solution c G Instance)"}
                  : Hypothesis{"LP", "metric x", "(clustering_is_metric c)"}};
    if (relaxation.kind == RelaxationKind::sherali_adams) {
        solution.variables += " y";
        solution.of_clustering += ", (laws_of c)";
        solution.hypotheses.push_back({"SA", fmt::format("sherali_adams {} x y", relaxation.rounds),
                                       "(clustering_is_sherali_adams c _)"});
        solution.z = "(all_together y)";
        solution.triples = "eapply sherali_adams_triples; [exact SA | lia]";
    }
    if (relaxation.semidefinite) {
        solution.hypotheses.push_back(
            {"Semidefinite",
             fmt::format("semidefinite {} x y", is_signed ? "(nodes G)" : "(members N)"),
             "(clustering_is_semidefinite c _)"});
    }
    return solution;
}

class TheoremWriter {
public:
    TheoremWriter(const Case& subject, const Theorem& theorem, const CoqPremises& premises,
                  CoqGlossary& glossary)
        : subject_(subject),
          scheme_(subject.scheme),
          theorem_(theorem),
          premises_(premises),
          glossary_(glossary),
          terms_(subject, glossary),
          signed_(terms_.is_signed()),
          solution_(solution_of(theorem.relaxation, signed_)),
          weakest_(weakest_bound(subject, theorem)),
          ratio_(glossary.qualified(ratio_of(weakest_))),
          charge_(theorem.charge ? subject.charges.at(*theorem.charge) : Charge()),
          sum_(charge_sum_of(subject, theorem)),
          all_(signed_ ? "(nodes G)" : "(members N)"),
          tight_(theorem.relaxation.kind != RelaxationKind::cluster) {}

    CoqTheorem write() && {
        define_algorithm();
        define_rounding();
        state();
        prove_bounds();
        prove_guarantee();
        return {{"Algorithm", "General"},
                {signed_ ? "Supernodes" : "Networks", "Assembly"},
                std::move(statement_),
                std::move(proof_),
                {"guarantee", "relaxes"}};
    }

private:
    // A definition goes into the statement only if that needs it.
    void define_algorithm() {
        const bool assumed = assumes_pivot_round(scheme_);
        const bool sampled = scheme_.coupling == Coupling::sample;
        std::string& edges = assumed || !signed_ ? statement_ : proof_;
        edges += terms_.instances();
        edges += "(* The chance of joining the pivot over an edge of length x. *)\n";
        edges += terms_.function(Quantity::join);
        if (sampled) {
            edges +=
                "(* The same if the sample has the node with the pivot, and if it has not. *)\n";
            edges += terms_.function(Quantity::inside);
            edges += terms_.function(Quantity::outside);
        }
        (assumed ? statement_ : proof_) += terms_.both();
    }

    void define_rounding() {
        proof_ += terms_.factors(charge_);
        proof_ += fmt::format("Definition ratio := {}.\nDefinition centre : kernel := {}.\n",
                              ratio_, sum_ ? bound_name(*sum_, "_K") : "fun _ _ _ _ => 0");
        if (signed_) {
            proof_ += fmt::format(
                "Definition rounding := pure {}.\n"
                "Definition usable := sign_lengths {}.\n"
                "Definition occurs (e f g : edge) := True.\n",
                signed_parameters(), theorem_.problem == Problem::deletion);
        } else {
            proof_ += terms_.function(Quantity::budget);
            proof_ +=
                "Definition rounding :=\n"
                "  Build_scheme edge cut joined budget join both centre covariance_factors "
                "square_factors.\n"
                "Definition usable e (_ : R) := allowed e.\n";
        }
        proof_ += fmt::format(
            "Ltac open_up := cbv beta iota delta [all_orders occurs triple usable {}] in *; "
            "take_apart.\n",
            signed_ ? "sign_lengths andb negb" : "allowed has_weight kind_of weight");
    }

    [[nodiscard]] std::string signed_parameters() const {
        return fmt::format("ratio {} both centre covariance_factors square_factors",
                           terms_.sign_functions());
    }

    // What the model has bound to a name for this claim.
    [[nodiscard]] std::string bound_name(std::size_t claim, const std::string& name) const {
        return std::visit([&](const auto& symbol) { return glossary_.qualified(symbol); },
                          subject_.claims[claim].bindings.at(name));
    }

    // ---- The statement ----

    // How the pivot's cluster is formed.
    [[nodiscard]] std::string round() const {
        if (assumes_pivot_round(scheme_)) {
            return "cluster_of";
        }
        return signed_ ? fmt::format("(flip_coins (friendly G) (inclusion G {} x))",
                                     terms_.sign_functions())
               : scheme_.coupling == Coupling::sample ? "(through_sample N inside outside x sets)"
               : scheme_.coupling == Coupling::threshold ? "(by_threshold N join x)"
                                                         : "(independently N join x)";
    }

    [[nodiscard]] std::string output() const {
        if (signed_ && !assumes_pivot_round(scheme_)) {
            return fmt::format("algorithm G {} x", terms_.sign_functions());
        }
        const std::string pivoting = fmt::format("pivoting {} {}", all_, round());
        return scheme_.sets ? fmt::format("mixture {} {} ({})", terms_.constant("_sets"),
                                          assumes_rounding_by_sets(scheme_) ? "like_sets"
                                                                            : "(by_sets N sets)",
                                          pivoting)
                            : pivoting;
    }

    [[nodiscard]] std::string variables() const {
        return solution_.variables + (assumes_pivot_round(scheme_) ? " cluster_of" : "") +
               (assumes_rounding_by_sets(scheme_) ? " like_sets" : "");
    }

    [[nodiscard]] std::vector<Hypothesis> hypotheses() const {
        std::vector<Hypothesis> all{
            {"Instance", signed_ ? "consistent G" : "obeys_rules N allowed occurs"}};
        if (signed_ && theorem_.problem != Problem::constrained) {
            all.push_back({"Problem", theorem_.problem == Problem::deletion ? "deletion G"
                                                                            : "unconstrained G"});
        }
        std::ranges::copy(solution_.hypotheses, std::back_inserter(all));
        const std::string lengths = fmt::format("(x u v) (x u w) (x v w) {}",
                                                theorem_.relaxation.kind == RelaxationKind::metric
                                                    ? "0"
                                                    : "(" + solution_.z + " u v w)");
        if (assumes_pivot_round(scheme_)) {
            all.push_back(
                {"Rounds",
                 "(* Assumed: some rounding has exactly these chances. *)\n  " +
                     (signed_
                          ? fmt::format(
                                "forms (friendly G) cluster_of (inclusion G {} x) (fun u v w =>\n"
                                "    by_share (beta G u v) (fun e => by_share (beta G u w) (fun f "
                                "=>\n"
                                "      both e f {})))",
                                terms_.sign_functions(), lengths)
                          : fmt::format(
                                "forms (equal N) cluster_of (along N join x) (fun u v w =>\n"
                                "    both (edge_of N u v) (edge_of N u w) {})",
                                lengths))});
        }
        if (assumes_rounding_by_sets(scheme_)) {
            all.push_back(
                {"Sets",
                 "(* Assumed: rounding by sets is exact. *)\n  joins_like_sets x like_sets"});
        }
        return all;
    }

    void state() {
        const char* const instance = signed_ ? "V (G : instance V)" : "V (N : network V edge)";
        const char* const cost = signed_ ? "cost G" : "total_cost N cut joined";
        const char* const value = signed_ ? "lp_value G x" : "total_value N cut joined x";
        statement_ += fmt::format(
            "\n(* For every instance and every solution, {}\n"
            "   and its expected cost is at most the ratio times the solution's value. *)\n"
            "Definition guarantee := forall {} {},\n",
            signed_ ? "the output keeps every hard constraint,"
                    : "the output is a random clustering,",
            instance, variables());
        for (const Hypothesis& hypothesis : hypotheses()) {
            statement_ += "  " + hypothesis.text + " ->\n";
        }
        statement_ += fmt::format(
            "  let output := {} in\n  {} /\\\n  mean output ({}) <= {} * {}.\n\n"
            "(* Every {}clustering gives a solution of equal value. So there are solutions, and "
            "the\n"
            "   least value among them is at most the optimum. *)\n"
            "Definition relaxes := forall {} c, {} -> exists {},\n",
            output(), signed_ ? "surely output (valid G)" : "distribution output", cost, ratio_,
            value, signed_ ? "valid " : "", instance,
            signed_ ? "valid G c" : "obeys_rules N allowed occurs", solution_.variables);
        std::vector<std::string> proofs;
        for (const Hypothesis& hypothesis : solution_.hypotheses) {
            statement_ += "  " + hypothesis.text + " /\\\n";
            proofs.push_back(hypothesis.of_clustering);
        }
        statement_ += fmt::format("  {} = {} c.\n", value, cost);
        proofs.emplace_back(signed_ ? "(clustering_value c G)"
                                    : "(clustering_total N cut joined c)");
        proof_ += fmt::format(
            "\nTheorem relaxes_proof : relaxes.\nProof.\n  intros V {} c Instance; exists {}.\n  "
            "exact {}.\nQed.\n",
            signed_ ? "G" : "N", solution_.of_clustering, coq_conjunction(proofs));
    }

    // ---- Triangles and pairs ----

    // The bounds at the theorem's ratio, by their kinds of edge.
    [[nodiscard]] std::map<EdgeKinds, CoqLemma> bounds_for(Purpose purpose) const {
        CoqLemmas all;
        for (const std::size_t bound : bounds_of(subject_, theorem_)) {
            if (subject_.claims[bound].as<Bound>() != nullptr &&
                names_same_ratio(subject_.claims[bound], weakest_)) {
                std::ranges::copy(premises_.claims.at(bound), std::back_inserter(all));
            }
        }
        std::ranges::copy(premises_.weakened, std::back_inserter(all));
        std::map<EdgeKinds, CoqLemma> found;
        for (const CoqLemma& lemma : all) {
            if (lemma.obligation.purpose == purpose) {
                found.emplace(lemma.obligation.accounts.value().kinds, lemma);
            }
        }
        return found;
    }

    // That the charge of a triangle, a pair or a node covers its share of the kernel.
    [[nodiscard]] std::string kernel_share(std::size_t variables) const {
        return sum_ ? cited(lemma_for(premises_.claims.at(*sum_), Purpose::kernel, variables))
                    : "nothing";
    }

    static std::string bound_lemma(const EdgeKinds& pattern) {
        return fmt::format("bound_{}", fmt::join(pattern, "_"));
    }

    [[nodiscard]] std::string reordered(const std::map<EdgeKinds, CoqLemma>& bounds,
                                        EdgeKinds pattern) const {
        if (scheme_.excludes(pattern)) {
            return "intro; open_up";
        }
        std::string steps;
        for (int turn = 0; turn < 6 && !bounds.contains(pattern); ++turn) {
            if (turn == 2) {
                std::swap(pattern[1], pattern[2]);
                steps +=
                    "apply covered_flipped; [exact Symmetric | intros; cbn [both_over rounding]; "
                    "unfold both; first [apply Rmin_comm | ring] |]; ";
            } else {
                std::rotate(pattern.begin(), pattern.begin() + 1, pattern.end());
                steps += "apply covered_turned; ";
            }
        }
        return steps + "apply " + bound_lemma(pattern);
    }

    void prove_bounds() {
        const std::map<EdgeKinds, CoqLemma> bounds = bounds_for(Purpose::bound);
        for (const auto& [pattern, lemma] : bounds) {
            proof_ += pattern.size() == 1
                          ? fmt::format(
                                "\nLemma {}{} : pair_bounded rounding usable {}.\n"
                                "Proof. intros a ? ?; open_up; by_claims {} {}. Qed.\n",
                                bound_lemma(pattern), signed_ ? "" : " wa",
                                terms_.edge(pattern[0], "wa"), cited(lemma), kernel_share(1))
                          : fmt::format(
                                "\nLemma {}{} : covered rounding {} usable occurs {} {} {}.\n"
                                "Proof. intros ? a b c z ? ? ? ?; open_up; by_claims {} {}. Qed.\n",
                                bound_lemma(pattern), signed_ ? "" : " wa wb wc", tight_,
                                terms_.edge(pattern[0], "wa"), terms_.edge(pattern[1], "wb"),
                                terms_.edge(pattern[2], "wc"), cited(lemma), kernel_share(4));
        }
        proof_ += fmt::format(
            "\nLemma analysed : centre_symmetric rounding -> analysis rounding {0} usable "
            "occurs.\nProof.\n"
            "  intro Symmetric; split.\n  - exact {1}.\n"
            "  - split; repeat apply Forall_cons; try apply Forall_nil; first [exact Rle_0_1{2}].\n"
            "  - intros {3}.\n",
            tight_, sum_ ? kernel_share(0) : "(Rle_refl 0)",
            scheme_.reserve ? fmt::format(" | exact (Rlt_le _ _ {})",
                                          cited(lemma_for(premises_.scheme, Purpose::reserve)))
                            : "",
            terms_.any_edge("wa"));
        const std::vector<std::size_t> kinds = terms_.kinds();
        for (const std::size_t kind : kinds) {
            proof_ += fmt::format("    + apply {}.\n", bound_lemma({kind}));
        }
        proof_ += fmt::format(
            "  - change (forall e f g, covered rounding {} usable occurs e f g); intros {} {} "
            "{}.\n",
            tight_, terms_.any_edge("wa"), terms_.any_edge("wb"), terms_.any_edge("wc"));
        for (const std::size_t first : kinds) {
            for (const std::size_t second : kinds) {
                for (const std::size_t third : kinds) {
                    proof_ += fmt::format("    + {}.\n", reordered(bounds, {first, second, third}));
                }
            }
        }
        proof_ += "Qed.\n";
    }

    // ---- The charge's sum ----

    [[nodiscard]] std::string by_turan(std::size_t claim, const model::ChargeSum& sum) const {
        const std::size_t position = subject_.position(sum.clique);
        const auto& clique = std::get<model::Partitions>(subject_.claims[position].content);
        std::string lengths;
        for (std::size_t node = 1; node < clique.nodes; ++node) {
            lengths +=
                fmt::format("      pose proof (in_span_ok (Spoke {}%nat ltac:(lia))).\n", node);
            for (std::size_t other = 1; other < node; ++other) {
                lengths += fmt::format(
                    "      pose proof (in_span_ok (Rim {}%nat {}%nat ltac:(lia))).\n", other, node);
            }
        }
        const std::string bad = bound_name(claim, "_bad");
        const std::string good = bound_name(claim, "_good");
        return fmt::format(
            "eapply sums_up_like; [apply (by_turan _ x _ y SA Metric {} {} {} ({}) ({})) | "
            "same_in_each_case].\n"
            "    + lia.\n    + intros d D Spoke Rim.\n{}"
            "      apply (Rgt_irrefl 0); by_claim ({} d D).\n"
            "    + simpl INR; intros d ? ?; by_claim {}",
            clique.nodes - 3, span_of(subject_.range(clique.spokes)),
            span_of(subject_.range(clique.rim)), bad, good, lengths,
            lemma_for(premises_.claims.at(position), Purpose::statement).name,
            cited(lemma_for(premises_.claims.at(claim), Purpose::method)));
    }

    [[nodiscard]] std::string kernel_sum() const {
        if (!sum_) {
            return "apply no_charge";
        }
        const auto& sum = std::get<model::ChargeSum>(subject_.claims[*sum_].content);
        if (sum.method == model::Method::turan) {
            return by_turan(*sum_, sum);
        }
        const CoqLemmas& lemmas = premises_.claims.at(*sum_);
        const std::string weight = bound_name(*sum_, "_W");
        if (sum.method == model::Method::psd) {
            return fmt::format("refine (by_psd _ x _ {} ({}) _ {}); {}", weight,
                               bound_name(*sum_, "_L"), cited(lemma_for(lemmas, Purpose::method)),
                               solution_.variances);
        }
        const CoqLemma& draws = *std::ranges::find_if(
            lemmas, [](const CoqLemma& lemma) { return lemma.obligation.partitions.has_value(); });
        return fmt::format(
            "refine (by_draws _ x _ y SA Metric {} {} {} _ {} _); [lia|].\n"
            "    intros d D; by_claims ({} d D) nothing",
            draws.obligation.partitions.value().nodes - 1, weight, bound_name(*sum_, "_G"),
            lemma_for(lemmas, Purpose::method, 1).name, draws.name);
    }

    // ---- The whole ----

    // The tactic that bounds a chance over an edge of length a and weight w.
    [[nodiscard]] std::string a_chance() const {
        std::string text;
        for (const CoqLemma& lemma : premises_.scheme) {
            if (lemma.obligation.purpose == Purpose::chance) {
                text += fmt::format("recall ({} a{});\n    ", lemma.name,
                                    lemma.obligation.variables.size() > 1 ? " w" : "");
            }
        }
        return text + (signed_ ? "split; a_chance a" : "a_chance a");
    }

    [[nodiscard]] std::string mixed_pairs() const {
        const std::size_t claim = first_premise<model::Supernodes>(subject_, theorem_);
        const Claim& mixed = subject_.claims[claim];
        const std::string lemma = lemma_for(premises_.claims.at(claim), Purpose::mixed_pair).name;
        if (!std::get<model::Supernodes>(mixed.content).bound) {
            return fmt::format(
                "apply by_convexity; [exact (all_pairs _ _ _ _ Analysis)|];\n"
                "      intros s a ? ?; by_claims ({} s a) nothing",
                lemma);
        }
        return fmt::format(
            "apply (at_every_share {} ({})); [exact {}|];\n      intros s a ? ?; by_claims ({} s "
            "a) {}",
            signed_parameters(), glossary_.qualified(ratio_of(mixed)),
            names_same_ratio(mixed, weakest_)
                ? "(Rle_refl _)"
                : cited(lemma_for(premises_.weakened, Purpose::statement)),
            lemma, kernel_share(1));
    }

    [[nodiscard]] std::string problem() const {
        if (theorem_.problem != Problem::constrained && theorem_.problem != Problem::deletion) {
            return "left; exact Problem";
        }
        const CoqLemmas& hard =
            premises_.claims.at(first_premise<model::Constraints>(subject_, theorem_));
        const std::string strict =
            fmt::format("exact (conj {} {})", lemma_for(hard, Purpose::hard_constraint, 1).name,
                        lemma_for(hard, Purpose::hard_constraint, 3).name);
        return theorem_.problem == Problem::deletion
                   ? fmt::format("split; [exact Problem | {}]", strict)
                   : fmt::format("right; split; [|{}];\n    {}", strict, mixed_pairs());
    }

    [[nodiscard]] std::string signed_ending() const {
        const std::string parameters =
            fmt::format("{} G x {} Instance LP Chances", signed_parameters(), solution_.z);
        std::string text = fmt::format(
            "  assert (Chances : forall a, 0 <= a <= 1 -> 0 <= join true a <= 1 /\\ 0 <= join "
            "false a <= 1).\n"
            "  {{ intros a ?; {}. }}\n",
            a_chance());
        if (!assumes_pivot_round(scheme_)) {
            text += fmt::format(
                "  pose proof (coins_round {} ltac:(now intros [] [])) as Rounds.\n", parameters);
        }
        return text +
               fmt::format("  refine (signed_theorem {} _ Rounds {} _ Analysis Supports).\n  {}.\n",
                           parameters, theorem_.problem == Problem::deletion, problem());
    }

    [[nodiscard]] std::string network_round() const {
        const std::string chances = fmt::format("intros [[] w] a ? ?; open_up; {}", a_chance());
        if (scheme_.coupling == Coupling::sample) {
            return fmt::format(
                "apply (sample_round N allowed occurs Instance rounding x Metric inside outside "
                "sets LP).\n"
                "    1-2: {}.\n    - intros [[] w] a; same_polynomial.\n    - reflexivity",
                chances);
        }
        return fmt::format(
            "apply ({}_round N allowed occurs Instance rounding x _ Metric); [|reflexivity].\n    "
            "{}",
            name_of(scheme_.coupling), chances);
    }

    [[nodiscard]] std::string network_ending() const {
        std::string text;
        if (!assumes_pivot_round(scheme_)) {
            text += fmt::format(
                "  assert (Rounds : rounds_as rounding (equal N) (edge_of N) x {} {}).\n  {{ {}. "
                "}}\n",
                solution_.z, round(), network_round());
        }
        text +=
            "  pose proof (pivoting_spends N allowed occurs Instance rounding x _ Metric _ _ "
            "Analysis Supports Rounds) as Spends.\n";
        std::string spends = "Spends";
        if (scheme_.sets) {
            spends = fmt::format("(mixture_spends N rounding x _ _ _ _ _ {} {} Spends)",
                                 cited(lemma_for(premises_.scheme, Purpose::share)),
                                 assumes_rounding_by_sets(scheme_)
                                     ? "(like_sets_spend N rounding x Metric _ Sets)"
                                     : "(sets_spend N allowed occurs Instance rounding x sets LP)");
        }
        text += fmt::format(
            "  refine (network_theorem N allowed occurs Instance rounding x Metric ratio _ _ {} "
            "_).\n"
            "  clear; intros [[] wa] a ? ?; open_up.\n",
            spends);
        const std::map<EdgeKinds, CoqLemma> budgets = bounds_for(Purpose::budget);
        for (const std::size_t kind : terms_.kinds()) {
            const auto budget = budgets.find({kind});
            text += fmt::format("  - by_claims {} nothing.\n",
                                budget == budgets.end() ? "nothing" : cited(budget->second));
        }
        return text;
    }

    void prove_guarantee() {
        std::string names;
        for (const Hypothesis& hypothesis : hypotheses()) {
            names += " " + hypothesis.name;
        }
        proof_ += fmt::format(
            "\nTheorem guarantee_proof : guarantee.\nProof.\n  intros V {} {}{}.\n"
            "  assert (Metric : metric x) by {}.\n"
            "  assert (Supports : supports rounding {} {} x {}).\n"
            "  {{ split.\n  - exact Metric.\n  - {}.\n  - {}.\n  - {}. }}\n"
            "  pose proof (analysed (supported_symmetric Supports)) as Analysis.\n",
            signed_ ? "G" : "N", variables(), names, solution_.metric, tight_, all_, solution_.z,
            solution_.triples, kernel_sum(),
            charge_.covariances.empty() ? "now left" : "right; " + solution_.variances);
        proof_ += (signed_ ? signed_ending() : network_ending()) + "Qed.\n";
    }

    const Case& subject_;
    const Scheme& scheme_;
    const Theorem& theorem_;
    const CoqPremises& premises_;
    CoqGlossary& glossary_;
    CoqScheme terms_;
    bool signed_;
    Solution solution_;
    const Claim& weakest_;
    std::string ratio_;
    Charge charge_;
    // The premise by which a charge with a kernel sums to at least 0.
    std::optional<std::size_t> sum_;
    // The list of all nodes.
    std::string all_;
    // Whether z has the lower bound of Sherali-Adams.
    bool tight_;
    std::string statement_;
    std::string proof_;
};

}  // namespace

std::vector<std::size_t> cited_claims(const Case& subject, const Theorem& theorem) {
    std::vector<std::size_t> claims = bounds_of(subject, theorem);
    if (const std::optional<std::size_t> premise = charge_sum_of(subject, theorem)) {
        claims.push_back(*premise);
        const auto& sum = std::get<model::ChargeSum>(subject.claims[*premise].content);
        if (sum.method == model::Method::turan) {
            claims.push_back(subject.position(sum.clique));
        }
    }
    if (theorem.problem == Problem::constrained || theorem.problem == Problem::deletion) {
        claims.push_back(first_premise<model::Constraints>(subject, theorem));
    }
    if (theorem.problem == Problem::constrained) {
        claims.push_back(first_premise<model::Supernodes>(subject, theorem));
    }
    return claims;
}

bool has_public_accounts(const Case& subject) {
    const Scheme& scheme = subject.scheme;
    return scheme.has_rounding && scheme.has_usual_instances() && !scheme.has_budgets() &&
           scheme.coupling <= Coupling::threshold &&
           std::ranges::all_of(scheme.kinds, [&](const model::EdgeKind& kind) {
               return without_wrappers(subject.definitions->function(kind.function(Quantity::join)))
                          ->name == kind.name;
           });
}

Obligation bound_at(const Case& subject, const Expr& ratio, Obligation bound) {
    const Accounts& accounts = bound.accounts.value();
    Expr cost = accounts.cost;
    Expr lp = accounts.lp;
    if (has_public_accounts(subject)) {
        const bool pair = accounts.kinds.size() == 1;
        const auto total = [&](const char* account) {
            return parse_number(
                fmt::format("{}_{}({}, {})", pair ? "pair" : "triangle", account,
                            fmt::join(accounts.kinds, ", "), pair ? "a" : "a, b, c"),
                {subject.definitions.get(), {"a", "b", "c"}});
        };
        cost = total("cost");
        lp = total("lp");
    }
    bound.show = make_comparison(make(Operation::sum, {make(Operation::multiply, {ratio, lp}),
                                                       make(Operation::negate, {cost})}),
                                 Relation::greater_equal, accounts.charge);
    return bound;
}

std::vector<Obligation> weakened_bounds(const Case& subject, const Theorem& theorem) {
    const Claim& weakest = weakest_bound(subject, theorem);
    std::vector<Obligation> obligations;
    for (const std::size_t position : bounds_of(subject, theorem)) {
        const Claim& bound = subject.claims[position];
        if (names_same_ratio(bound, weakest)) {
            continue;
        }
        for (const Obligation& obligation : bound.obligations) {
            if (obligation.purpose == Purpose::bound) {
                obligations.push_back(bound_at(subject, ratio_of(weakest), obligation));
            }
        }
        if (bound.as<model::Supernodes>() != nullptr &&
            position == first_premise<model::Supernodes>(subject, theorem)) {
            obligations.push_back({.label = "mixed pairs",
                                   .show = make_comparison(ratio_of(bound), Relation::less_equal,
                                                           ratio_of(weakest))});
        }
    }
    return obligations;
}

CoqTheorem coq_theorem(const Case& subject, const Theorem& theorem, const CoqPremises& premises,
                       CoqGlossary& glossary) {
    return TheoremWriter(subject, theorem, premises, glossary).write();
}

std::optional<CoqTheorem> coq_reduction_step(Role role) {
    static const std::map<Role, std::pair<std::string_view, std::string_view>> steps{
        {Role::optimum, {"optimum_is_cheap", "claim_optimum"}},
        {Role::split, {"one_large_cluster", "claim_large_cluster"}},
        {Role::cover, {"yields_a_cover", "claim_cover"}}};
    const auto step = steps.find(role);
    if (step == steps.end()) {
        return std::nullopt;
    }
    const auto [property, lemma] = step->second;
    return CoqTheorem{
        {"Algorithm", "Reduction"},
        {"Hardness"},
        fmt::format("Definition step := forall V P (H : padded V P), well_padded H -> {} H.\n",
                    property),
        fmt::format("Theorem step_proof : step.\nProof. exact @{}. Qed.\n", lemma),
        {"step"}};
}

}  // namespace pivotcert::report
