#include "prove/farkas.hpp"

#include <algorithm>
#include <map>

#include "prove/exact_solution.hpp"

namespace pivotcert {
namespace {

// Each partition has two rows: G <= 0, then G - S < 0.
struct Table {
    std::vector<Partition> partitions;
    // The constraint behind each column.
    std::vector<std::size_t> constraints;
    Program<Rational> program;
};

Table tabulate(const PartitionSpace& space, const Cell& cell) {
    Table table{all_partitions(space.nodes)};
    std::vector<Point> points;
    for (const Partition& partition : table.partitions) {
        points.push_back(space.point_of({{partition, 1}}));
        table.program.limits.insert(table.program.limits.end(), {0, -1});
    }
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        const auto& [polynomial, strict] = cell.constraints[index];
        if (std::ranges::any_of(polynomial.terms(), [&](const auto& term) {
                return term.monomial.total_degree() > 1 || term.monomial.span() > cell.first_atom();
            })) {
            continue;
        }
        std::vector<Rational> column;
        bool useful = false;
        for (const Point& point : points) {
            const Rational value = polynomial.at(point);
            column.insert(column.end(), {value, strict ? value - 1 : value});
            useful = useful || value < 0 || (strict && value.is_zero());
        }
        if (useful) {
            table.constraints.push_back(index);
            table.program.columns.push_back(std::move(column));
        }
    }
    return table;
}

Solution<Rational> decide(const Program<Rational>& program) {
    Program<double> guide{{}, to_doubles(program.limits)};
    std::ranges::transform(program.columns, std::back_inserter(guide.columns), to_doubles);
    GuidedSolution guided = solve_exactly(
        std::move(guide),
        [&](std::size_t column, std::size_t row) { return program.columns[column][row]; });
    return guided.x.empty() ? solve(program)
                            : Solution<Rational>{Feasibility::feasible, std::move(guided.x)};
}

Distribution distribution_of(const Table& table, const Solution<Rational>& solution) {
    std::map<std::size_t, Rational> weights;
    Rational total;
    for (const auto& [row, weight] : solution.dual) {
        weights[row / 2] += weight;
        total += weight;
    }
    Distribution distribution;
    for (const auto& [index, weight] : weights) {
        distribution.push_back({table.partitions[index], weight / total});
    }
    return distribution;
}

}  // namespace

Examination examine_partitions(const Obligation& obligation, const PartitionSpace& space,
                               Cell cell) {
    for (std::size_t variable = 0; variable < cell.first_atom(); ++variable) {
        cell.bound(Polynomial::variable(variable), cell.box[variable]);
    }
    const Table table = tabulate(space, cell);
    const Solution<Rational> solution = decide(table.program);
    Examination result;
    if (solution.feasibility == Feasibility::feasible) {
        FarkasStep step;
        for (std::size_t column = 0; column < solution.x.size(); ++column) {
            if (!solution.x[column].is_zero()) {
                step.terms.push_back({table.constraints[column], {}, {solution.x[column]}});
            }
        }
        result.leaf.emplace_back(std::move(step));
    } else if (solution.feasibility == Feasibility::infeasible) {
        const Distribution distribution = distribution_of(table, solution);
        if (Witness witness{space.point_of(distribution), distribution};
            judge(obligation, witness) == Truth::fails) {
            result.witness = std::move(witness);
        }
    }
    return result;
}

}  // namespace pivotcert
