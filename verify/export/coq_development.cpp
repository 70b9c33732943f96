#include "export/coq_development.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "export/coq_proof.hpp"
#include "export/coq_statement.hpp"
#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

// In bytes. A longer proof has a file to itself, so that several cores can replay one claim.
constexpr std::size_t longest_shared = 15'000;

constexpr std::string_view standard_library =
    "From Coq Require Import Bool List Reals.\nImport ListNotations.\nOpen Scope R_scope.\n";

constexpr std::string_view statements_opening =
    R"((* The case's definitions, and its obligations. Conclusion.v lists their proofs.
   Coq's functions are total, so it is Domains.v which says that no divisor is 0, and that the
   argument of a root, a logarithm or a piecewise function is in range. *)
)";

constexpr std::string_view domains_opening =
    R"((* The formulas of Statements.v are defined wherever its claims evaluate them. Conclusion.v lists
   the proofs. A formula that is defined everywhere is not listed. *)
)";

constexpr std::string_view triangle_legend = R"(
(* A sign r, s or t is 1 for plus and 0 for minus, and a, b, c and x are LP lengths. plus and minus
   give the chance of joining the pivot. The ends of an edge join with chances p and q, and both
   with chance j. z is the relaxation's chance that three nodes are together, or 0 if unused. *)
)";

constexpr std::string_view partition_terms = R"(
(* A partition gives the block of each node. A law lists partitions with their weights. *)
Definition mean (law : list (R * (nat -> nat))) f :=
  fold_right (fun share sum => fst share * f (snd share) + sum) 0 law.
Definition distribution law := Forall (fun share => 0 <= fst share) law /\ mean law (fun _ => 1) = 1.
Definition together i j (block : nat -> nat) := Nat.eqb (block i) (block j).
Definition apart i j block := negb (together i j block).
Definition chance law (events : list ((nat -> nat) -> bool)) :=
  mean law (fun block => if forallb (fun event => event block) events then 1 else 0).
)";

std::string comment_of(const CoqHeading& heading) {
    return coq_comment(
        fmt::format("Claim {}{}{}", heading.id, heading.title.empty() ? "" : ": ", heading.title));
}

// The kernel does all the work at Qed: it runs the checker here, and compares the statements below.
std::string accepted(std::size_t number, const CoqStatement& statement, const CoqProofs& proofs) {
    return fmt::format(
        "\nDefinition obligation_{0} := {1}.\n{2}"
        "Definition events_{0} : list event := {3}.\n"
        "Definition cells_{0} : list proof := {4}.\n\n"
        "Lemma accepted_{0} : accepts events_{0} obligation_{0} cells_{0} = true.\n"
        "Proof. vm_cast_no_check (@eq_refl bool true). Qed.\n",
        number, statement.data, proofs.definitions, statement.events, coq_list(proofs.cells));
}

// One of the two things that an accepted proof shows: `Holds` or `IsDefined`.
std::string consequence(std::size_t number, const Obligation& obligation, const char* aspect,
                        const char* file, const std::string& name) {
    return fmt::format("Theorem {0} : {1}.{0}.\nProof. exact_no_check ({2}). Qed.\n", name, file,
                       obligation.partitions
                           ? fmt::format("for_every_distribution {0} events_{1} obligation_{1} "
                                         "cells_{1} accepted_{1} eq_refl",
                                         aspect, number)
                           : fmt::format("at_every_point {0} obligation_{1} cells_{1} accepted_{1}",
                                         aspect, number));
}

}  // namespace

CoqDevelopment::CoqDevelopment(const Case& subject, CoqDepth depth, Deadline deadline)
    : has_rounding_(subject.scheme.has_rounding),
      depth_(depth),
      deadline_(std::move(deadline)),
      glossary_(subject) {}

CoqDevelopment::Replay CoqDevelopment::add_replay(const CoqHeading& heading,
                                                  const std::vector<Obligation>& obligations,
                                                  const std::vector<Outcome>& outcomes) {
    for (const Outcome& outcome : outcomes) {
        require_replayable(outcome.cells);
    }
    const std::string stem = stems_.fresh_lowercase(heading.id);
    Replay replay{"Proof_" + stem};
    CoqDefinitions stated;
    std::string text =
        comment_of(heading) + "Require Import Replay Terms.\nRequire Statements Domains.\n";
    std::vector<std::string> proved;
    CoqModules parts;
    for (const Obligation& obligation : obligations) {
        const std::size_t number = replay.names.size() + 1;
        const bool alone = obligations.size() == 1;
        const CoqStatement statement = coq_statement(obligation, glossary_);
        const auto conclude = [&](const char* aspect, const char* file, const std::string& name) {
            text += consequence(number, obligation, aspect, file, name);
            proved.push_back(fmt::format("({0}.{1} : {2}.{1})", replay.module, name, file));
        };
        const std::string name =
            glossary_.fresh(alone ? "claim_" + stem : fmt::format("claim_{}_{}", stem, number));
        stated.statements +=
            fmt::format("{}Definition {} :={}.\n", alone ? "" : coq_comment(obligation.label), name,
                        statement.formula);
        if (depth_ == CoqDepth::full) {
            std::string data =
                accepted(number, statement,
                         coq_proofs(obligation, outcomes[number - 1].cells, number, deadline_));
            if (data.size() > longest_shared && !alone) {
                const std::string module = fmt::format("Part_{}_{}", number, stem);
                parts[module] = comment_of(heading) + "Require Import Replay Terms.\n" + data;
                data = fmt::format("\nRequire Import {}.\n", module);
            }
            text += data;
        }
        conclude("Holds", "Statements", name);
        if (!statement.definedness.empty()) {
            const std::string defined = glossary_.fresh(name + "_defined");
            stated.domains += fmt::format("Definition {} :={}.\n", defined, statement.definedness);
            conclude("IsDefined", "Domains", defined);
        }
        replay.names.push_back(name);
        replay.lemmas.push_back({obligation, fmt::format("{}.{}", replay.module, name)});
        replay.differentiates = replay.differentiates || statement.differentiates;
        has_partitions_ = has_partitions_ || obligation.partitions;
    }
    const CoqDefinitions definitions = glossary_.take_definitions();
    text_.append(
        {definitions.statements.empty() ? "" : "\n", definitions.domains.empty() ? "" : "\n"});
    text_.append(definitions);
    text_.append(
        {"\n" + comment_of(heading), stated.domains.empty() ? "" : "\n" + comment_of(heading)});
    text_.append(stated);
    proved_[replay.module] = std::move(proved);
    modules_[replay.module] = std::move(text);
    modules_.merge(parts);
    return replay;
}

CoqDevelopment::TheoremModules CoqDevelopment::add_theorem(const CoqHeading& heading,
                                                           const CoqTheorem& theorem,
                                                           const std::set<std::string>& cited) {
    const std::string stem = stems_.fresh_lowercase(heading.id);
    TheoremModules added{"Theorem_" + stem, "Proof_" + stem};
    const std::string sources = fmt::format("The terms are those of {}.v and Statements.v.",
                                            fmt::join(theorem.vocabulary, ".v, "));
    modules_[added.stated] =
        fmt::format("{}{}{}Require Import {}.\nRequire Statements.\n{}\n{}", comment_of(heading),
                    coq_comment(sources), standard_library, fmt::join(theorem.vocabulary, " "),
                    coq_aids(theorem.statement + theorem.proof), theorem.statement);
    modules_[added.proved] = fmt::format(
        "{}Require Statements{}{}.\nRequire Import {} {}.\nImport ListNotations.\n"
        "Open Scope R_scope.\n\n{}",
        comment_of(heading), cited.empty() ? "" : " ", fmt::join(cited, " "),
        fmt::join(theorem.library, " "), added.stated, theorem.proof);
    for (const std::string& part : theorem.parts) {
        proved_[added.proved].push_back(
            fmt::format("({0}.{1}_proof : {2}.{1})", added.proved, part, added.stated));
        display_ += fmt::format("Print {}.{}.\n", added.stated, part);
    }
    return added;
}

std::vector<std::string> CoqDevelopment::proof_modules() const {
    std::vector<std::string> modules;
    modules.reserve(proved_.size());
    for (const auto& module : proved_) {
        modules.push_back(module.first);
    }
    return modules;
}

std::string CoqDevelopment::conclusion(const std::vector<std::string>& modules) const {
    std::vector<std::string> proofs;
    for (const std::string& module : modules) {
        std::ranges::copy(proved_.at(module), std::back_inserter(proofs));
    }
    return fmt::format(
        "(* All that is proved, each as (proof : statement). *)\n{}Require Statements Domains\n"
        "  {}.\n\nDefinition everything :=\n    {}.\n\nPrint Assumptions everything.\n",
        standard_library, fmt::join(modules, "\n  "), coq_conjunction(proofs));
}

CoqModules CoqDevelopment::take_modules(const std::vector<std::string>& left_out) {
    text_.append(glossary_.take_definitions());
    modules_["Statements"] = fmt::format(
        "{}{}{}{}{}{}{}", statements_opening, standard_library, coq_aids(text_.statements),
        has_partitions_ ? partition_terms : "", has_rounding_ ? triangle_legend : "",
        text_.statements,
        left_out.empty()
            ? ""
            : "\n" + coq_comment(fmt::format("Not stated, for the reasons in INDEX.txt: {}",
                                             fmt::join(left_out, ", "))));
    modules_["Domains"] = fmt::format("{}{}Require Import Statements.\n{}", domains_opening,
                                      standard_library, text_.domains);
    modules_["Terms"] =
        "(* The definitions of Statements.v as data. *)\nRequire Import Expressions.\n\n" +
        text_.terms;
    modules_.insert(coq_library().begin(), coq_library().end());
    return std::move(modules_);
}

}  // namespace pivotcert::report
