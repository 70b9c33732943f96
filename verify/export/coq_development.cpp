#include "export/coq_development.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "export/coq.hpp"
#include "export/coq_proof.hpp"

namespace pivotcert::report {
namespace {

constexpr std::string_view standard_library =
    "From Coq Require Import Bool List Reals.\nImport ListNotations.\nOpen Scope R_scope.\n";

constexpr std::string_view statements_opening =
    R"((* The case's definitions, and its obligations: all_claims, at the end of this file.
   Coq's functions are total, so it is Domains.v which says that no divisor is 0, and that the
   argument of a root, a logarithm or a piecewise function is in range. *)
)";

constexpr std::string_view domains_opening =
    R"((* The formulas of Statements.v are defined wherever its claims evaluate them: all_defined, at the
   end of this file. A formula that is defined everywhere is not listed. *)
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
std::string accepted(std::size_t number, const CoqStatement& statement,
                     const Obligation& obligation, const Outcome& outcome) {
    std::string text = fmt::format("\nDefinition obligation_{} := {}.\n", number, statement.data);
    std::vector<std::string> cells;
    for (const std::string& proof : coq_proofs(obligation, outcome.cells)) {
        cells.push_back(fmt::format("cell_{}_{}", number, cells.size() + 1));
        text += fmt::format("Definition {} :={}.\n", cells.back(), proof);
    }
    return text + fmt::format(
                      "Definition events_{0} : list event := {1}.\n"
                      "Definition cells_{0} : list proof := {2}.\n\n"
                      "Lemma accepted_{0} : accepts events_{0} obligation_{0} cells_{0} = true.\n"
                      "Proof. vm_cast_no_check (@eq_refl bool true). Qed.\n",
                      number, statement.events, coq_list(cells));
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

std::string module_of(const std::string& file) { return file.substr(0, file.rfind('.')); }

}  // namespace

void CoqDevelopment::Conjunction::add(const std::string& module, const std::string& name) {
    statements.push_back(name);
    proofs.push_back(module + "." + name);
}

std::string CoqDevelopment::Conjunction::defined_as(const char* name) const {
    return fmt::format("\nDefinition {} :=\n  {}.\n", name,
                       statements.empty()
                           ? "True"
                           : coq_wrapped(fmt::to_string(fmt::join(statements, " /\\ ")), 2));
}

CoqDevelopment::CoqDevelopment(const Case& subject)
    : has_rounding_(subject.scheme.has_rounding), glossary_(subject) {}

void CoqDevelopment::add_proof(const std::string& module, std::string text,
                               const std::vector<std::string>& needs) {
    proof_modules_.push_back(module);
    files_[module + ".v"] = std::move(text);
    dependencies_ += fmt::format("{}.vo: {}.vo\n", module, fmt::join(needs, ".vo "));
}

CoqDevelopment::Replay CoqDevelopment::add_replay(const CoqHeading& heading,
                                                  const std::vector<Obligation>& obligations,
                                                  const std::vector<Outcome>& outcomes) {
    const std::string stem = stems_.fresh_lowercase(heading.id);
    const std::string module = "Proof_" + stem;
    Replay replay{module + ".v"};
    CoqDefinitions stated;
    std::string proved =
        comment_of(heading) + "Require Import Replay Terms.\nRequire Statements Domains.\n";
    std::vector<std::string> defined;
    for (const Obligation& obligation : obligations) {
        const std::size_t number = replay.names.size() + 1;
        const bool alone = obligations.size() == 1;
        const CoqStatement statement = coq_statement(obligation, glossary_);
        const std::string name =
            glossary_.fresh(alone ? "claim_" + stem : fmt::format("claim_{}_{}", stem, number));
        stated.statements +=
            fmt::format("{}Definition {} :={}.\n", alone ? "" : coq_comment(obligation.label), name,
                        statement.formula);
        proved += accepted(number, statement, obligation, outcomes[number - 1]);
        proved += consequence(number, obligation, "Holds", "Statements", name);
        if (!statement.definedness.empty()) {
            defined.push_back(glossary_.fresh(name + "_defined"));
            stated.domains +=
                fmt::format("Definition {} :={}.\n", defined.back(), statement.definedness);
            proved += consequence(number, obligation, "IsDefined", "Domains", defined.back());
        }
        replay.names.push_back(name);
        replay.lemmas.push_back({obligation, fmt::format("{}.{}", module, name)});
        replay.differentiates = replay.differentiates || statement.differentiates;
        has_partitions_ = has_partitions_ || obligation.partitions;
    }
    const CoqDefinitions definitions = glossary_.take_definitions();
    text_.append(
        {definitions.statements.empty() ? "" : "\n", definitions.domains.empty() ? "" : "\n"});
    text_.append(definitions);
    text_.append({"\n" + comment_of(heading), defined.empty() ? "" : "\n" + comment_of(heading)});
    text_.append(stated);
    for (const std::string& name : replay.names) {
        claims_.add(module, name);
    }
    for (const std::string& name : defined) {
        definedness_.add(module, name);
    }
    add_proof(module, std::move(proved), {"Domains", "Terms", "Replay"});
    return replay;
}

std::vector<std::string> CoqDevelopment::add_theorem(const CoqHeading& heading,
                                                     const CoqTheorem& theorem,
                                                     const std::vector<Replay>& replays) {
    const std::string stem = stems_.fresh_lowercase(heading.id);
    const std::string stated = "Theorem_" + stem;
    const std::string proved = "Proof_" + stem;
    const std::string sources = fmt::format("The terms are those of {}.v and Statements.v.",
                                            fmt::join(theorem.vocabulary, ".v, "));
    files_[stated + ".v"] =
        fmt::format("{}{}{}Require Import {}.\nRequire Statements.\n{}\n{}", comment_of(heading),
                    coq_comment(sources), standard_library, fmt::join(theorem.vocabulary, " "),
                    coq_aids(theorem.statement + theorem.proof), theorem.statement);
    dependencies_ +=
        fmt::format("{}.vo: Statements.vo {}.vo\n", stated, fmt::join(theorem.vocabulary, ".vo "));

    std::set<std::string> cited{"Statements"};
    for (const Replay& replay : replays) {
        cited.insert(module_of(replay.file));
    }
    std::vector<std::string> needs = theorem.library;
    needs.push_back(stated);
    std::string text = fmt::format(
        "{}Require {}.\nRequire Import {}.\nImport ListNotations.\nOpen Scope R_scope.\n\n{}",
        comment_of(heading), fmt::join(cited, " "), fmt::join(needs, " "), theorem.proof);
    needs.insert(needs.end(), cited.begin(), cited.end());
    add_proof(proved, std::move(text), needs);
    theorems_.emplace_back(stem, theorem.parts);
    return {stated + ".v", proved + ".v"};
}

std::string CoqDevelopment::conclusion() const {
    std::string text = fmt::format(
        "{}Require Statements Domains\n  {}.\n\n"
        "Theorem all_claims : Statements.all_claims.\nProof.\n  exact {}.\nQed.\n\n"
        "Theorem all_defined : Domains.all_defined.\nProof.\n  exact {}.\nQed.\n\n",
        standard_library, fmt::join(proof_modules_, "\n  "), coq_conjunction(claims_.proofs),
        coq_conjunction(definedness_.proofs));
    std::vector<std::string> all{"all_claims", "all_defined"};
    std::string printed;
    for (const auto& [stem, parts] : theorems_) {
        for (const std::string& part : parts) {
            all.push_back(fmt::format("{}_{}", part, stem));
            text += fmt::format(
                "Theorem {0} : Theorem_{1}.{2}.\nProof. exact Proof_{1}.{2}_proof. Qed.\n",
                all.back(), stem, part);
            printed += fmt::format("Print Theorem_{}.{}.\n", stem, part);
        }
    }
    return fmt::format("{}\nDefinition everything := {}.\nPrint Assumptions everything.\n{}", text,
                       coq_conjunction(all), printed);
}

std::map<std::string, std::string> CoqDevelopment::finish(
    const std::vector<std::string>& left_out) && {
    if (proof_modules_.empty()) {
        return {};
    }
    text_.append(glossary_.take_definitions());
    files_["Statements.v"] = fmt::format(
        "{}{}{}{}{}{}{}{}", statements_opening, standard_library, coq_aids(text_.statements),
        has_partitions_ ? partition_terms : "", has_rounding_ ? triangle_legend : "",
        text_.statements, claims_.defined_as("all_claims"),
        left_out.empty()
            ? ""
            : "\n" + coq_comment(fmt::format("Not stated, for the reasons in INDEX.txt: {}",
                                             fmt::join(left_out, ", "))));
    files_["Domains.v"] =
        fmt::format("{}{}Require Import Statements.\n{}{}", domains_opening, standard_library,
                    text_.domains, definedness_.defined_as("all_defined"));
    files_["Terms.v"] =
        "(* The definitions of Statements.v as data. *)\nRequire Import Expressions.\n\n" +
        text_.terms;
    files_["Conclusion.v"] = conclusion();

    auto library = coq_library();
    const std::string rules = library.extract("rules.mk").mapped();
    files_.merge(library);
    std::vector<std::string> modules;
    modules.reserve(files_.size());
    for (const auto& file : files_) {
        modules.push_back(module_of(file.first));
    }
    files_["Makefile"] =
        fmt::format("PROOFS = {}.vo\nMODULES = {}\n\n{}{}", fmt::join(proof_modules_, ".vo \\\n  "),
                    fmt::join(modules, " "), rules, dependencies_);
    return std::move(files_);
}

}  // namespace pivotcert::report
