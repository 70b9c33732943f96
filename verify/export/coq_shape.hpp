// A claim of kind `smooth` or `shape` as a property of its function (coq/Shapes.v), and its proof
// from obligations about one stretch of the interval at a time (coq/Calculus.v).
#pragma once

#include "export/coq_sources.hpp"

namespace pivotcert::report {

class CoqShape {
public:
    // Throws InputError for a claim that cannot be proved in this way.
    CoqShape(const Case& subject, const Claim& claim);

    // The search must prove these. They may fail where the claim holds.
    [[nodiscard]] const std::vector<Obligation>& obligations() const { return obligations_; }
    // With one lemma for each obligation.
    [[nodiscard]] CoqTheorem theorem(const CoqLemmas& lemmas, CoqGlossary& glossary) const;

private:
    // The numbers are positions among the obligations.
    struct Stretch {
        Range range;
        // The formula, then its derivatives.
        std::vector<FunctionPtr> tower;
        // It is the function: inside, and at each closed end.
        std::size_t agrees = 0;
        std::vector<std::pair<Rational, std::size_t>> agrees_at;
        std::optional<std::size_t> regular;
        std::optional<std::size_t> sign;
        // With the stretch before it.
        std::optional<std::size_t> junction;
    };
    // Where an obligation puts the first variable: in a range, or at a number.
    using Place = std::variant<Range, Rational>;

    [[nodiscard]] std::vector<Expr> arguments(const Place& place) const;
    // The function, or its negative for a claim that it falls or is concave.
    [[nodiscard]] Expr function_at(const std::vector<Expr>& values, bool negated) const;
    std::size_t demand(const std::string& label, const Place& place, Expr show);
    void add_stretch(const Range& range);
    void add_junction(const Stretch& before, Stretch& after);

    [[nodiscard]] std::string tower_of(const Stretch& stretch, CoqGlossary& glossary) const;
    [[nodiscard]] std::string proof_of(const Stretch& stretch, const CoqLemmas& lemmas,
                                       CoqGlossary& glossary) const;

    FunctionPtr function_;
    // The first is the one in which the function has the property.
    std::vector<Variable> variables_;
    // The others in Coq, each after a space.
    std::string parameters_;
    // Absent for a claim of kind `smooth`.
    std::optional<model::Shape> shape_;
    std::size_t order_ = 0;
    bool negated_ = false;
    std::vector<Stretch> stretches_;
    std::vector<Obligation> obligations_;
};

}  // namespace pivotcert::report
