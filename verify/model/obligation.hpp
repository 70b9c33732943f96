// The one question to which every kind of claim is reduced. See docs/obligations.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/model/claim.hpp"
#include "language/expression.hpp"
#include "model/partitions.hpp"

namespace pivotcert {

namespace model = check::model;
using model::EdgeKinds, model::Purpose;

struct Variable {
    std::string name;
    Range range;
};

// What a bound on a triangle or a pair compares: cost + charge <= budget. Unless the scheme has
// budgets, that budget is the ratio times lp. The lengths are the first variables.
struct Accounts {
    Expr cost;
    Expr lp;
    Expr charge;
    Expr budget;
    EdgeKinds kinds;
    // Positions among the variables: of each edge's weight, and of z, where there is one.
    std::vector<std::optional<std::size_t>> weights;
    std::optional<std::size_t> z;
};

struct Witness;

struct Obligation {
    // Tells it from the other obligations of its claim.
    std::string label;
    std::vector<Variable> variables;
    // All conditions: `domain`, then `hypotheses`.
    std::vector<Expr> given;
    Expr show;
    std::optional<Accounts> accounts;
    // If set, only points that come from a distribution over partitions count.
    std::optional<PartitionSpace> partitions;
    bool undefined_fails = true;
    // The conditions of the model and of [instances], and those of the claim's own `given`.
    std::vector<Expr> domain;
    std::vector<Expr> hypotheses;
    Purpose purpose = Purpose::statement;
    model::Failure consequence = model::Failure::refutes;
    // For an obligation of the scheme, the line of the definition that it is about.
    std::size_t line = 0;

    [[nodiscard]] Box box() const;
    // "a = 1/2, b = 0"
    [[nodiscard]] std::string assignments(const Point& point) const;
    // True exactly where the obligation fails.
    [[nodiscard]] Expr failure() const;
    // If `show` is one inequality, its larger side less its smaller.
    [[nodiscard]] Expr slack() const;
    // Whether a failure there makes the claim false. If not, only a sufficient test has failed.
    [[nodiscard]] bool refutes_claim(const Witness& witness) const;
};

struct Witness {
    Point point;
    // For an obligation about partitions, where the point comes from.
    Distribution distribution;
    // A precision at which the point can be judged.
    unsigned bits = 0;
    // The operation that is undefined there, if any.
    const char* undefined = nullptr;
    // Whether a derivative is taken there exactly at a tie or a junction.
    bool at_tie = false;
};

enum class Truth : std::uint8_t { outside, holds, tight, fails, unknown };

// Evaluates the statement itself at the witness's point, and fills in the rest of the witness.
Truth judge(const Obligation& obligation, Witness& witness);

}  // namespace pivotcert
