// The instances, the algorithm and the charges that a case describes.
#pragma once

#include <map>

#include "check/model/claim.hpp"

namespace pivotcert::check::model {

// A case chooses among the first two. The others follow from `inside` and from `joint`.
enum class Coupling : std::uint8_t { independent, threshold, sample, joint_law };
inline Texts names_of(Coupling /*any*/) { return {"independent", "threshold", "sample", "joint"}; }

// The functions of a kind of edge. `gain` is inside - outside.
enum class Quantity : std::uint8_t { cut, joined, join, inside, outside, budget, gain };
inline Texts names_of(Quantity /*any*/) {
    return {"cut", "joined", "join", "inside", "outside", "budget", "gain"};
}

struct EdgeKind {
    std::string name;
    std::string tag;  // stands for it in the names of functions
    std::map<Quantity, Source> written;
    bool usual = false;  // it is plus or minus, without a weight and with the usual costs
    std::optional<std::string> weights;  // their range
    std::string lengths = unit_range;

    [[nodiscard]] bool has(Quantity quantity) const { return written.contains(quantity); }
    [[nodiscard]] std::string function(Quantity quantity) const {
        return "_" + name_of(quantity) + "_" + tag;
    }
    // Costs see the weight alone, the others the length too.
    [[nodiscard]] Texts arguments(Quantity quantity, const std::string& length = "x") const {
        Texts result = quantity > Quantity::joined ? Texts{length} : Texts{};
        if (weights) {
            result.push_back(length == "x" ? "w" : "w" + length);
        }
        return result;
    }
    // Its value on the edge whose length is x, a, b or c, and whose weight is w, wa, wb or wc.
    [[nodiscard]] std::string at(Quantity quantity, const std::string& length = "x") const {
        if (usual && quantity <= Quantity::joined) {
            return (quantity == Quantity::cut) == (name == "plus") ? "1" : "0";
        }
        const Texts names = arguments(quantity, length);
        return function(quantity) + (names.empty() ? "" : "(" + joined(names, ", ") + ")");
    }
};

struct Scheme {
    std::vector<EdgeKind> kinds;  // in byte order of their names
    bool has_rounding = false;
    Coupling coupling = Coupling::independent;
    std::optional<RelaxationKind> relaxation;  // if the case names one
    std::optional<Source> joint;
    std::optional<Source> sets;  // the chance of rounding by sets
    std::optional<Source> reserve;
    std::vector<Source> given;
    std::vector<EdgeKinds> without;  // each sorted

    // Whether the instances are those of Correlation Clustering, however their costs are spelled.
    // Then minus is 0 and plus is 1.
    [[nodiscard]] bool has_usual_instances() const;
    // The same, and they are rounded by independent pivoting alone, without budgets.
    [[nodiscard]] bool is_plain() const {
        return has_rounding && has_usual_instances() && coupling == Coupling::independent &&
               !has_budgets();
    }
    [[nodiscard]] bool has_weights() const {
        return std::ranges::any_of(kinds,
                                   [](const EdgeKind& kind) { return kind.weights.has_value(); });
    }
    [[nodiscard]] bool has_budgets() const;
    [[nodiscard]] bool excludes(EdgeKinds pattern) const;
    // The triangles that can occur, up to order, and then the pairs.
    [[nodiscard]] std::vector<EdgeKinds> patterns() const;
    // As "-++", or "neutral/plus/plus" if a kind has no sign.
    [[nodiscard]] std::string label(const EdgeKinds& pattern) const;
};

// What [instances] asks of every triangle, as "each triangle has ...". Empty if it asks nothing.
Sentence instance_conditions_sentence(const Scheme& scheme);

struct Charge {
    // A formula as the case gives it: under a key, or as a numbered factor, perhaps for one kind.
    struct Part {
        std::string key;
        Source body;
        size_t factor = 0;
        std::optional<size_t> kind;
    };
    // For each kind of edge, the name of a function of its length, or "" where the factor is 0.
    using Factor = Texts;

    // The names of T(a, b, c, z) and P(a), or "" for a charge of factors.
    std::string triangle;
    std::string pair;
    bool reads_z = false;
    std::vector<Factor> covariances;
    std::vector<Factor> squares;
    std::vector<Part> written;

    [[nodiscard]] bool has_factors() const { return triangle.empty(); }
};

}  // namespace pivotcert::check::model
