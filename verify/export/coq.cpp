#include "export/coq.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "export/coq_proof.hpp"
#include "export/coq_statement.hpp"
#include "language/point_evaluation.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

constexpr std::string_view opening =
    R"((* What Conclusion.v proves: all_claims, at the end of this file. Nothing else needs reading.
   Coq's functions are total, so nothing here says that a divisor is not 0, or that the argument
   of a root, a logarithm or a piecewise function is in range. *)
From Coq Require Import Bool List Reals.
Import ListNotations.
Open Scope R_scope.
)";

constexpr std::string_view triangle_legend = R"(
(* A sign r, s or t is 1 for plus and 0 for minus, and a, b, c and x are LP lengths. plus and minus
   give the chance of joining the pivot. The ends of an edge join with chances p and q, and both
   with chance j. z is the relaxation's chance that three nodes are together, or 0 if unused. *)
)";

// Definitions that a statement may need, each with a word that shows that it does.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> aids{
    {{" <? ",
      "Notation \"x <? y\" := (if Rlt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" <=? ",
      "Notation \"x <=? y\" := (if Rle_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" =? ",
      "Notation \"x =? y\" := (if Req_EM_T x y then true else false) (at level 70) : R_scope.\n"},
     {" >=? ",
      "Notation \"x >=? y\" := (if Rge_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" >? ",
      "Notation \"x >? y\" := (if Rgt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {"root ",
      "Definition root n x := if (if Rgt_dec x 0 then true else false) then Rpower x (/ INR n) "
      "else 0.\n"},
     {" distribution ", R"(
(* A partition gives the block of each node. A law lists partitions with their weights. *)
Definition mean (law : list (R * (nat -> nat))) f :=
  fold_right (fun share sum => fst share * f (snd share) + sum) 0 law.
Definition distribution law := Forall (fun share => 0 <= fst share) law /\ mean law (fun _ => 1) = 1.
Definition together i j (block : nat -> nat) := Nat.eqb (block i) (block j).
Definition apart i j block := negb (together i j block).
Definition chance law (events : list ((nat -> nat) -> bool)) :=
  mean law (fun block => if forallb (fun event => event block) events then 1 else 0).
)"}}};

// A bound on a triangle or a pair, as ratio*lp - cost >= charge in the model's public terms.
Obligation bound_at(const Case& subject, const Expr& ratio, Obligation obligation) {
    auto [signs, cost, lp, charge, budget, kinds, weights, z] = *obligation.accounts;
    if (signs.size() == 3 && !subject.scheme.correlated) {
        const std::vector<Expr> signs_and_lengths(cost->operands.begin(),
                                                  cost->operands.begin() + 6);
        cost = make_call(subject.definitions->function("triangle_cost"), signs_and_lengths);
        lp = make_call(subject.definitions->function("triangle_lp"), signs_and_lengths);
    }
    obligation.show = make_comparison(make(Operation::sum, {make(Operation::multiply, {ratio, lp}),
                                                            make(Operation::negate, {cost})}),
                                      Relation::greater_equal, charge);
    obligation.label = "signs " + obligation.label;
    return obligation;
}

std::size_t count_cells(const Obligation& obligation) {
    std::size_t count = 0;
    for (Cells cells(obligation); !cells.done();) {
        count += cells.follow() ? 1 : 0;
    }
    return count;
}

void collect_bounds(const Case& subject, const Claim& claim, std::set<std::size_t>& bounds) {
    for (const std::size_t used : claim.uses) {
        const Claim& premise = subject.claims[used];
        if (premise.kind == Kind::all) {
            collect_bounds(subject, premise, bounds);
        } else if (premise.bound && !premise.bound->conditional) {
            bounds.insert(used);
        }
    }
}

// The bounds of a theorem that are sharper than its ratio, at that ratio.
std::vector<Obligation> weakened_bounds(const Case& subject, const Claim& theorem) {
    std::set<std::size_t> bounds;
    collect_bounds(subject, theorem, bounds);
    const auto value = [&](std::size_t bound) {
        return rational_value(subject.claims[bound].bound->ratio);
    };
    const std::size_t largest = std::ranges::max(bounds, {}, value);
    std::vector<Obligation> obligations;
    for (const std::size_t bound : bounds) {
        for (const Obligation& obligation : subject.claims[bound].obligations) {
            if (value(bound) != value(largest)) {
                obligations.push_back(
                    bound_at(subject, subject.claims[largest].bound->ratio, obligation));
            }
        }
    }
    return obligations;
}

std::string proof_of_conjunction(const std::vector<std::string>& parts) {
    std::string text;
    for (std::size_t index = 0; index + 1 < parts.size(); ++index) {
        text += "(conj " + parts[index] + "\n    ";
    }
    return text + parts.back() + std::string(parts.size() - 1, ')');
}

ExportedClaim without_proof(const std::string& id, Verdict verdict) {
    return {id, {}, to_string(verdict) + ", so there is no proof to replay"};
}

class Development {
public:
    Development(const Case& subject, const Certification& certification,
                const CertifyOptions& options)
        : subject_(subject), certification_(certification), options_(options), glossary_(subject) {}

    void add(const Exportable& source) {
        if (!source.claim) {
            record(source.id, [&] { return add_scheme(source); });
            return;
        }
        record(source.id, [&] { return add_claim(source); });
        const Claim& claim = subject_.claims[*source.claim];
        if (!claim.theorem || certification_.results[*source.claim].verdict != Verdict::proved) {
            return;
        }
        if (const auto bounds = weakened_bounds(subject_, claim); !bounds.empty()) {
            const std::string id = claim.id + " (bounds)";
            record(id, [&] {
                return add_searched(id, "the sharper bounds at the theorem's own ratio", bounds);
            });
        }
    }

    Bundle finish() && {
        bundle_.command = "make -j2";
        if (modules_.empty()) {
            return std::move(bundle_);
        }
        auto library = coq_library();
        bundle_.files["Makefile"] =
            fmt::format("PROOFS = {}.vo\n\n{}", fmt::join(modules_, ".vo \\\n  "),
                        library.extract("rules.mk").mapped());
        bundle_.files.merge(library);
        bundle_.files["Statements.v"] = statements();
        bundle_.files["Terms.v"] =
            "(* The definitions of Statements.v as data. *)\nRequire Import Expressions.\n\n" +
            text_.data;
        bundle_.files["Conclusion.v"] = fmt::format(
            "Require Statements\n  {}.\n\nTheorem all_claims : Statements.all_claims.\n"
            "Proof.\n  exact {}.\nQed.\n\nPrint Assumptions all_claims.\n",
            fmt::join(modules_, "\n  "), proof_of_conjunction(theorems_));
        return std::move(bundle_);
    }

private:
    // A claim that passes a limit is left out, and the others go on.
    void record(const std::string& id, const std::function<ExportedClaim()>& add) {
        try {
            bundle_.claims.push_back(add());
        } catch (const InputError& error) {
            bundle_.claims.push_back({id, {}, error.what()});
        }
    }

    ExportedClaim add_claim(const Exportable& source) {
        if (!source.obstacle.empty()) {
            return {source.id, {}, source.obstacle};
        }
        const Claim& claim = subject_.claims[*source.claim];
        const Result& result = certification_.results[*source.claim];
        if (claim.kind == Kind::smooth) {
            return {
                source.id, {}, "it rests on formulas being defined, which is not stated in Coq"};
        }
        if (result.verdict != Verdict::proved) {
            return without_proof(source.id, result.verdict);
        }
        std::vector<Obligation> obligations = claim.obligations;
        for (std::size_t index = 0; claim.bound && index < obligations.size(); ++index) {
            // This form evaluates each chance twice. That gives the same cells, or rarely more.
            Obligation plain = bound_at(subject_, claim.bound->ratio, obligations[index]);
            if (count_cells(plain) == result.outcomes[index].cells.size()) {
                obligations[index] = std::move(plain);
            }
        }
        ExportedClaim exported = add_proved(source.id, claim.title, obligations, result.outcomes);
        if (claim.kind == Kind::charge) {
            exported.note += "; the argument that sums them is not stated";
        }
        return exported;
    }

    // The certificate's own proofs pass over points where the scheme is undefined; Coq's cannot.
    ExportedClaim add_scheme(const Exportable& source) {
        std::vector<Obligation> obligations = source.obligations;
        for (Obligation& obligation : obligations) {
            obligation.undefined_fails = true;
        }
        return add_searched(source.id, source.statement, obligations);
    }

    // For what the certificate has no proof of. Coq will be its only check.
    ExportedClaim add_searched(const std::string& id, const std::string& title,
                               const std::vector<Obligation>& obligations) {
        const Case alone{.document = subject_.document, .claims = {{.obligations = obligations}}};
        const Result result = explore(alone, options_).results.front();
        if (result.verdict == Verdict::refuted) {
            const Point& point = result.outcomes[*result.culprit].witness.point;
            return {
                id, {}, "undefined or false at " + obligations[*result.culprit].assignments(point)};
        }
        return result.verdict == Verdict::proved
                   ? add_proved(id, title, obligations, result.outcomes)
                   : without_proof(id, result.verdict);
    }

    ExportedClaim add_proved(const std::string& id, const std::string& title,
                             const std::vector<Obligation>& obligations,
                             const std::vector<Outcome>& outcomes) {
        const std::string stem = stems_.fresh_lowercase(id);
        const std::string module = "Proof_" + stem;
        std::string stated =
            coq_comment(fmt::format("Claim {}{}{}", id, title.empty() ? "" : ": ", title));
        std::string proved = stated + "Require Import Replay Terms.\nRequire Statements.\n";
        std::vector<std::string> names;
        bool differentiates = false;
        for (const Obligation& obligation : obligations) {
            const std::size_t number = names.size() + 1;
            const bool alone = obligations.size() == 1;
            const CoqStatement statement = coq_statement(obligation, glossary_);
            differentiates = differentiates || statement.differentiates;
            names.push_back(glossary_.fresh(alone ? "claim_" + stem
                                                  : fmt::format("claim_{}_{}", stem, number)));
            stated +=
                fmt::format("{}Definition {} :={}.\n", alone ? "" : coq_comment(obligation.label),
                            names.back(), statement.formula);
            proved += replay(number, names.back(), statement, obligation, outcomes[number - 1]);
        }
        const CoqText definitions = glossary_.take_definitions();
        text_.formula +=
            (definitions.formula.empty() ? "" : "\n") + definitions.formula + "\n" + stated;
        text_.data += definitions.data;
        for (const std::string& name : names) {
            claims_.push_back(name);
            theorems_.push_back(fmt::format("{}.{}", module, name));
        }
        modules_.push_back(module);
        bundle_.files[module + ".v"] = std::move(proved);
        return {
            id,
            {module + ".v"},
            fmt::format("{}{}", fmt::join(names, ", "),
                        differentiates ? "; Coq does not check the formulas of derivatives" : "")};
    }

    static std::string replay(std::size_t number, const std::string& name,
                              const CoqStatement& statement, const Obligation& obligation,
                              const Outcome& outcome) {
        std::string text =
            fmt::format("\nDefinition obligation_{} := {}.\n", number, statement.data);
        std::vector<std::string> cells;
        for (const std::string& proof : coq_proofs(obligation, outcome.cells)) {
            cells.push_back(fmt::format("cell_{}_{}", number, cells.size() + 1));
            text += fmt::format("Definition {} :={}.\n", cells.back(), proof);
        }
        // The kernel does all the work at Qed: it runs the checker, and compares the two
        // statements.
        return text + fmt::format(
                          "Definition events_{0} : list event := {1}.\n"
                          "Definition cells_{0} : list proof := {2}.\n\n"
                          "Theorem {3} : Statements.{3}.\nProof.\n"
                          "  exact_no_check ({4} obligation_{0} cells_{0}\n"
                          "    (@eq_refl bool true <: accepts events_{0} obligation_{0} cells_{0} "
                          "= true){5}).\n"
                          "Qed.\n",
                          number, statement.events, coq_list(cells), name,
                          obligation.partitions
                              ? fmt::format("for_every_distribution events_{}", number)
                              : "at_every_point",
                          obligation.partitions ? " eq_refl" : "");
    }

    [[nodiscard]] std::string statements() const {
        std::string text(opening);
        std::string words = text_.formula;
        std::ranges::replace(words, '\n', ' ');
        for (const auto& [word, definition] : aids) {
            if (words.find(word) != std::string::npos) {
                text += definition;
            }
        }
        text += fmt::format("{}{}\nDefinition all_claims :=\n  {}.\n",
                            subject_.scheme.rounds ? triangle_legend : "", text_.formula,
                            coq_wrapped(fmt::to_string(fmt::join(claims_, " /\\ ")), 2));
        std::vector<std::string> left_out;
        for (const ExportedClaim& claim : bundle_.claims) {
            if (claim.files.empty()) {
                left_out.push_back(claim.id);
            }
        }
        return left_out.empty()
                   ? text
                   : text + "\n" +
                         coq_comment(fmt::format("Not stated, for the reasons in INDEX.txt: {}",
                                                 fmt::join(left_out, ", ")));
    }

    const Case& subject_;
    const Certification& certification_;
    const CertifyOptions& options_;
    CoqGlossary glossary_;
    NamePool stems_;
    CoqText text_;
    std::vector<std::string> modules_;
    // The names of the statements, and of their proofs.
    std::vector<std::string> claims_;
    std::vector<std::string> theorems_;
    Bundle bundle_;
};

}  // namespace

Bundle export_coq(const Case& subject, const Certification& certification,
                  const CertifyOptions& options) {
    Development development(subject, certification, options);
    for (const Exportable& source : exportables(subject)) {
        development.add(source);
    }
    return std::move(development).finish();
}

}  // namespace pivotcert::report
