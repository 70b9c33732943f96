// The English of the model. It is built from the typed claim, once its obligations are known, and
// decides nothing.
#pragma once

#include "check/model/scope.hpp"

namespace pivotcert::check::model {

// Gives the claim its sentence, and completes its parameters with those that the sentence names.
void put_in_words(const Model& model, Claim& claim);

// The parts that are about the scheme, from scheme_wording.cpp.
inline Sentence& add_formula(Sentence& sentence, const Source& source) {
    return sentence.formula(source.text, source.variables);
}
void describe_pattern(Sentence& sentence, const Scheme& scheme, const EdgeKinds& pattern);
void describe_instances(Sentence& sentence, const Scheme& scheme);
void describe_algorithm(Sentence& sentence, const Scheme& scheme, const Theorem& theorem);
void describe_role(Sentence& sentence, const Scheme& scheme, Role role);

}  // namespace pivotcert::check::model
