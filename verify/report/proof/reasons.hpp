// Why a case of a proof holds, in sentences.
#pragma once

#include <optional>
#include <vector>

#include "prove/search.hpp"
#include "report/page/text.hpp"
#include "report/proof/argument.hpp"

namespace pivotcert::report {

struct ArgumentSetting {
    // An expression for each variable.
    std::vector<Expr> names;
    bool strict = false;
    // Each condition with whole coefficients, and as the reader knows it.
    std::vector<std::pair<Polynomial, Text>> conditions;
};

// `subject` names the polynomial at the start of a sentence, and `shown` says whether the reader
// has its factors in view.
Text argument_words(const Argument& argument, const ArgumentSetting& setting, const Text& subject,
                    bool shown);

// For an obligation about partitions: for each cell, the inequality by which the certificate closes
// it.
std::vector<Text> partition_words(const Obligation& obligation, const Outcome& outcome);

// For a case without a short argument. One without a slack must be empty.
Text certificate_words(const Outcome& outcome, std::optional<std::size_t> cell, bool has_slack);

}  // namespace pivotcert::report
