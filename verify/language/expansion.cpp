#include "language/expansion.hpp"

#include <algorithm>
#include <numeric>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

// In an expansion, the parameters are the variables from this one on.
constexpr std::size_t first_parameter = Monomial::capacity - limits::parameters.most;
constexpr std::size_t most_expanded_nodes = 1000;
constexpr std::size_t most_argument_terms = 8;

// A product of two such polynomials is far from every limit.
bool is_small(const Polynomial& polynomial) {
    return polynomial.terms().size() <= 60 && polynomial.total_degree() <= 8 &&
           std::ranges::all_of(polynomial.terms(),
                               [](const auto& term) { return term.coefficient.bits() <= 500; });
}

// Powers are left out: evaluation notes their bases as hints for the search.
bool may_be_polynomial(const Expression& node) {
    const Operation operation = node.operation;
    return operation == Operation::sum || operation == Operation::negate ||
           operation == Operation::multiply || operation == Operation::divide ||
           (operation == Operation::call && !node.function->piecewise());
}

std::optional<Polynomial> expand(const Expression& node, const std::vector<Polynomial>& frame,
                                 std::size_t& nodes_left) {
    if (node.folded || node.operation == Operation::variable) {
        return node.folded ? node.folded->numerator() : frame[node.index];
    }
    if (nodes_left == 0 || !may_be_polynomial(node)) {
        return std::nullopt;
    }
    --nodes_left;
    std::vector<Polynomial> parts;
    for (const Expr& operand : node.operands) {
        std::optional<Polynomial> part = expand(*operand, frame, nodes_left);
        if (!part || !is_small(*part)) {
            return std::nullopt;
        }
        parts.push_back(std::move(*part));
    }
    if (node.operation == Operation::call) {
        return expand(*node.function->pieces.front().value, parts, nodes_left);
    }
    if (node.operation == Operation::divide) {
        return parts[1].is_constant() && !parts[1].is_zero()
                   ? std::optional(parts[0] * (1 / parts[1].constant_term()))
                   : std::nullopt;
    }
    return node.operation == Operation::sum
               ? std::accumulate(parts.begin(), parts.end(), Polynomial())
           : node.operation == Operation::negate ? -parts[0]
                                                 : parts[0] * parts[1];
}

const std::optional<Polynomial>& expansion_of(const Function& function, std::size_t piece) {
    std::call_once(function.cache->expanding, [&] {
        std::vector<Polynomial> parameters;
        while (parameters.size() < std::min(function.parameters.size(), limits::parameters.most)) {
            parameters.push_back(Polynomial::variable(first_parameter + parameters.size()));
        }
        // Whichever thread comes first pays, so this work must not count towards any budget.
        const UncountedWork uncounted;
        for (const Piece& each : function.pieces) {
            std::size_t nodes_left = most_expanded_nodes;
            function.cache->expanded.push_back(parameters.size() == function.parameters.size()
                                                   ? expand(*each.value, parameters, nodes_left)
                                                   : std::nullopt);
        }
    });
    return function.cache->expanded[piece];
}

}  // namespace

Value Expansions::value_of(const Function& function, std::size_t piece,
                           std::span<const Value> arguments, std::size_t variables) {
    const std::optional<Polynomial>& formula = expansion_of(function, piece);
    if (!formula || arguments.empty() || variables > first_parameter ||
        !std::ranges::all_of(arguments, [](const Value& argument) {
            return argument->is_polynomial() &&
                   argument->numerator().terms().size() <= most_argument_terms;
        })) {
        return nullptr;
    }
    std::vector<Stage>& stages = stages_[&*formula];
    std::size_t same = 0;
    while (same < stages.size() &&
           (stages[same].argument == arguments[same] ||
            stages[same].argument->numerator() == arguments[same]->numerator())) {
        ++same;
    }
    stages.resize(same);
    for (std::size_t index = same; index < arguments.size(); ++index) {
        const Polynomial& before = index == 0 ? *formula : stages.back().result->numerator();
        stages.push_back(
            {arguments[index], std::make_shared<const Fraction>(before.substitute(
                                   first_parameter + index, arguments[index]->numerator()))});
    }
    return stages.back().result;
}

}  // namespace pivotcert
