#include "research/charge/sdp.hpp"

// Not all of its headers say that they are C.
extern "C" {
#include <dsdp5.h>
}

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <stdexcept>

// Fortran passes the lengths of its two strings last.
extern "C" void dsyev_(const char* job, const char* triangle, const int* order, double* matrix,
                       const int* stride, double* values, double* work, const int* work_size,
                       int* failure, std::size_t, std::size_t);

namespace pivotcert::research {
namespace {

void dsdp_call(int failure) {
    if (failure != 0) {
        throw std::runtime_error("DSDP could not set up a semidefinite program");
    }
}

int stop_at_deadline(DSDP solver, void* deadline) {
    return has_passed(*static_cast<const Deadline*>(deadline))
               ? DSDPSetConvergenceFlag(solver, DSDP_USER_TERMINATION)
               : 0;
}

// DSDP's form is c - A*y >= 0, by columns with c first. Each row is scaled to length 1.
struct SparseColumns {
    std::vector<int> starts{0};
    std::vector<int> rows;
    std::vector<double> values;
    std::vector<double> lengths;

    explicit SparseColumns(const SemidefiniteProgram& program) {
        std::vector<std::vector<std::pair<int, double>>> columns(program.objective.size() + 1);
        for (const auto& [constant, coefficients] : program.conditions) {
            double length = std::max(std::abs(constant), 1e-12);
            for (const auto& entry : coefficients) {
                length = std::hypot(length, entry.second);
            }
            const auto row = static_cast<int>(lengths.size());
            columns[0].emplace_back(row, constant / length);
            for (const auto& [unknown, coefficient] : coefficients) {
                columns[unknown + 1].emplace_back(row, -coefficient / length);
            }
            lengths.push_back(length);
        }
        for (const auto& column : columns) {
            for (const auto& [row, value] : column) {
                rows.push_back(row);
                values.push_back(value);
            }
            starts.push_back(static_cast<int>(rows.size()));
        }
    }
};

}  // namespace

std::optional<SemidefiniteSolution> solve(const SemidefiniteProgram& program,
                                          const Deadline& deadline) {
    // DSDP keeps pointers into these.
    const SparseColumns linear(program);
    std::vector<int> positions(program.objective.size());
    std::iota(positions.begin(), positions.end(), 0);
    const double one = 1;
    Deadline watched = deadline;

    const auto count = static_cast<int>(program.objective.size());
    DSDP solver = nullptr;
    dsdp_call(DSDPCreate(count, &solver));
    const std::unique_ptr<DSDP_C, int (*)(DSDP)> owner(solver, DSDPDestroy);
    for (int unknown = 0; unknown < count; ++unknown) {
        dsdp_call(DSDPSetDualObjective(solver, unknown + 1, -program.objective[unknown]));
    }
    LPCone cone = nullptr;
    dsdp_call(DSDPCreateLPCone(solver, &cone));
    dsdp_call(LPConeSetData(cone, static_cast<int>(linear.lengths.size()), linear.starts.data(),
                            linear.rows.data(), linear.values.data()));
    for (const MatrixUnknown& matrix : program.matrices) {
        if (matrix.order == 0) {
            continue;
        }
        const auto order = static_cast<int>(matrix.order);
        SDPCone block = nullptr;
        dsdp_call(DSDPCreateSDPCone(solver, 1, &block));
        dsdp_call(SDPConeSetBlockSize(block, 0, order));
        for (std::size_t unknown = matrix.first; unknown < matrix.end(); ++unknown) {
            dsdp_call(SDPConeSetASparseVecMat(block, 0, static_cast<int>(unknown + 1), order, -1, 0,
                                              &positions[unknown - matrix.first], &one, 1));
        }
    }
    dsdp_call(DSDPSetGapTolerance(solver, 1e-6));
    dsdp_call(DSDPSetYBounds(solver, -1e4, 1e4));
    dsdp_call(DSDPSetMaxIts(solver, 200));
    dsdp_call(DSDPSetMonitor(solver, stop_at_deadline, &watched));
    dsdp_call(DSDPSetup(solver));
    double infeasibility = 1;
    if (DSDPSolve(solver) != 0 || has_passed(deadline) || DSDPGetR(solver, &infeasibility) != 0 ||
        infeasibility > 1e-7 || DSDPComputeX(solver) != 0) {
        return std::nullopt;
    }
    SemidefiniteSolution solution{std::vector<double>(program.objective.size())};
    dsdp_call(DSDPGetY(solver, solution.unknowns.data(), count));
    double* multipliers = nullptr;
    int rows = 0;
    dsdp_call(LPConeGetXArray(cone, &multipliers, &rows));
    for (int row = 0; row < rows; ++row) {
        solution.multipliers.push_back(multipliers[row] / linear.lengths[row]);
    }
    return solution;
}

std::vector<std::vector<double>> gram_factors(const MatrixUnknown& matrix,
                                              const std::vector<double>& unknowns) {
    const std::size_t size = matrix.order;
    std::vector<double> vectors(size * size);
    for (std::size_t index = 0; index < vectors.size(); ++index) {
        vectors[index] = unknowns[matrix.entry(index / size, index % size)];
    }
    std::vector<double> values(size);
    std::vector<double> work(3 * size);
    const auto order = static_cast<int>(size);
    const auto work_size = static_cast<int>(work.size());
    int failure = 0;
    if (size > 0) {
        dsyev_("V", "L", &order, vectors.data(), &order, values.data(), work.data(), &work_size,
               &failure, 1, 1);
    }
    std::vector<std::vector<double>> factors;
    for (std::size_t index = size; failure == 0 && index-- > 0 && values[index] > 0;) {
        const auto first = vectors.begin() + static_cast<std::ptrdiff_t>(index * size);
        std::vector<double>& factor = factors.emplace_back(first, first + order);
        // Either sign would do; the one that is mostly positive reads better.
        const double length =
            std::copysign(std::sqrt(values[index]), std::accumulate(first, first + order, 0.0));
        std::ranges::for_each(factor, [&](double& entry) { entry *= length; });
    }
    return factors;
}

}  // namespace pivotcert::research
