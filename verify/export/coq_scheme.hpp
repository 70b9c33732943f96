// A case's kinds of edge and its rounding, in the terms of coq/Algorithm.v and coq/General.v.
#pragma once

#include <functional>

#include "export/coq_parameters.hpp"

namespace pivotcert::report {

class CoqScheme {
public:
    CoqScheme(const Case& subject, CoqGlossary& glossary);

    [[nodiscard]] const CoqParameters& parameters() const { return parameters_; }
    // Whether an edge is its sign, as in the paper. If not, it is a kind with a weight.
    [[nodiscard]] bool is_signed() const { return signed_; }
    // An edge of the kind, with the variable that holds its weight.
    [[nodiscard]] std::string edge(std::size_t kind, const std::string& weight) const;

    // Each of these is a list of definitions.
    // `edge`; and unless that is a sign, `allowed`, `occurs`, `cut` and `joined`.
    [[nodiscard]] std::string instances() const;
    // `join`, `inside`, `outside` or `budget`. The default budget is in terms of `ratio`.
    [[nodiscard]] std::string function(model::Quantity quantity) const;
    // `both`: the chance that two nodes both join.
    [[nodiscard]] std::string both() const;
    // `covariance_factors` and `square_factors`. A reserve is one more square.
    [[nodiscard]] std::string factors(const Charge& charge) const;

    // "Statements.plus Statements.minus", for a signed scheme.
    [[nodiscard]] std::string sign_functions() const;

private:
    using ByKind = std::function<std::string(std::size_t)>;

    // A formula in the edge e.
    [[nodiscard]] std::string by_kind(const ByKind& formula) const;
    [[nodiscard]] std::string value(std::size_t kind, model::Quantity quantity) const;
    [[nodiscard]] std::string occurs() const;

    const Case& subject_;
    const Scheme& scheme_;
    CoqGlossary& glossary_;
    CoqParameters parameters_;
    bool signed_;
    std::vector<std::string> constructors_;
};

}  // namespace pivotcert::report
