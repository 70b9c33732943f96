// A case's parameters in a theorem's two files. They are the fields of one record, which every
// definition takes as an implicit argument, so that the text reads as it does without them.
#pragma once

#include "export/coq_glossary.hpp"

namespace pivotcert::report {

class CoqParameters {
public:
    // Throws InputError if a parameter has the name of a variable of the model.
    CoqParameters(const Case& subject, CoqGlossary& glossary);

    // Each of these adds nothing if there are no parameters.
    // The record, with the ranges.
    [[nodiscard]] std::string declaration() const;
    // Definitions or lemmas that hold for any values.
    [[nodiscard]] std::string for_all(const std::string& text) const;
    // What opens a statement after "forall ", its proof, and the proof of a lemma within `for_all`.
    [[nodiscard]] std::string binder() const;
    [[nodiscard]] std::string introduction() const;
    [[nodiscard]] std::string recollection() const;

    // An obligation's variables but the parameters, which are its last.
    [[nodiscard]] std::vector<std::string> own_variables(const Obligation& obligation) const;
    // These terms, followed by the obligation's parameters.
    [[nodiscard]] std::vector<std::string> arguments(const Obligation& obligation,
                                                     std::vector<std::string> own) const;

    // A formula whose variables are the case's parameters, such as a ratio.
    [[nodiscard]] std::string formula(const Expr& expression) const;
    // A constant or a function of the case, at these variables, which stand for these terms.
    [[nodiscard]] std::string call(const std::string& name, std::vector<std::string> variables = {},
                                   std::vector<std::string> terms = {}) const;
    // A constant or a function without its parameters as arguments. It needs no brackets.
    [[nodiscard]] std::string symbol(const Symbol& bound) const;
    // That the term lies in a range as the case writes it. "True" if that has no end.
    [[nodiscard]] std::string within(const std::string& range, const std::string& term) const;

private:
    // Empty if the name is not a parameter's.
    [[nodiscard]] std::string field_of(const std::string& name) const;

    const Case& subject_;
    CoqGlossary& glossary_;
    // In the case, and in Coq.
    std::vector<std::string> names_;
    std::vector<std::string> fields_;
};

}  // namespace pivotcert::report
