#include "cluster/lp/linear_program.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>

#include "cluster/instance.hpp"

namespace pivotcert::cluster {
namespace {

// Small components share a call, because setting Clp up costs more than solving one.
constexpr std::size_t rows_per_call = 400;
// Above any price that an optimum needs, and low enough that no exact sum overflows.
constexpr double highest_price = 1e9;

// Stops Clp between two iterations. Its own clock would not notice an interrupt.
class StopInTime : public ClpEventHandler {
public:
    explicit StopInTime(Deadline deadline) : deadline_(std::move(deadline)) {}
    int event(Event kind) override {
        return kind == endOfIteration && has_passed(deadline_) ? 0 : -1;
    }
    [[nodiscard]] ClpEventHandler* clone() const override { return new StopInTime(*this); }

private:
    Deadline deadline_;
};

}  // namespace

int LinearProgram::add_column(std::int64_t cost) {
    const auto status = cost < 0 ? ClpSimplex::atUpperBound : ClpSimplex::atLowerBound;
    columns_.push_back({cost, cost < 0 ? 1.0 : 0.0, static_cast<unsigned char>(status)});
    return static_cast<int>(columns_.size()) - 1;
}

void LinearProgram::add_row(std::span<const Term> terms, int limit) {
    rows_.push_back({terms_.size(), terms.size(), limit, ClpSimplex::basic});
    terms_.insert(terms_.end(), terms.begin(), terms.end());
    prices_.push_back(0);
}

// Every part has a row, which keeps Clp from the empty model that it crashes on.
std::vector<LinearProgram::Part> LinearProgram::changed_parts() const {
    std::vector<Pair> ties;
    for (const Row& row : rows_) {
        for (const Term& term : terms_of(row).subspan(1)) {
            ties.emplace_back(terms_[row.first_term].column, term.column);
        }
    }
    const Clustering component = components(columns_.size(), ties);
    const auto component_of = [&](std::size_t row) {
        return component[terms_[rows_[row].first_term].column];
    };
    std::vector<std::size_t> row_counts(columns_.size());
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        ++row_counts[component_of(row)];
    }
    constexpr int unchanged = -1;
    std::vector<int> part_of(columns_.size(), unchanged);
    std::vector<Part> parts;
    std::size_t filled = rows_per_call;
    for (std::size_t row = solved_rows_; row < rows_.size(); ++row) {
        if (part_of[component_of(row)] == unchanged) {
            if (filled >= rows_per_call) {
                parts.emplace_back();
                filled = 0;
            }
            part_of[component_of(row)] = static_cast<int>(parts.size()) - 1;
            filled += row_counts[component_of(row)];
        }
    }
    for (std::size_t column = 0; column < columns_.size(); ++column) {
        if (const int part = part_of[component[column]]; part != unchanged) {
            parts[part].columns.push_back(static_cast<int>(column));
        }
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) {
        if (const int part = part_of[component_of(row)]; part != unchanged) {
            parts[part].rows.push_back(static_cast<int>(row));
        }
    }
    return parts;
}

bool LinearProgram::solve_part(const Part& part, std::vector<int>& places,
                               const Deadline& deadline) {
    std::vector<double> costs;
    std::vector<unsigned char> basis;
    for (const int column : part.columns) {
        places[column] = static_cast<int>(costs.size());
        costs.push_back(static_cast<double>(columns_[column].cost));
        basis.push_back(columns_[column].status);
    }
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> indices;
    std::vector<double> coefficients;
    std::vector<double> row_limits;
    for (const int row : part.rows) {
        for (const Term& term : terms_of(rows_[row])) {
            indices.push_back(places[term.column]);
            coefficients.push_back(term.coefficient);
        }
        starts.push_back(static_cast<CoinBigIndex>(indices.size()));
        row_limits.push_back(rows_[row].limit);
        basis.push_back(rows_[row].status);
    }
    const int width = static_cast<int>(costs.size());
    const int height = static_cast<int>(row_limits.size());
    const CoinPackedMatrix matrix(false, width, height, starts.back(), coefficients.data(),
                                  indices.data(), starts.data(), nullptr);
    const std::vector<double> ones(costs.size(), 1);

    ClpSimplex model;
    model.setLogLevel(0);
    model.loadProblem(matrix, nullptr, ones.data(), costs.data(), nullptr, row_limits.data());
    model.copyinStatus(basis.data());
    model.scaling(0);
    model.setPrimalTolerance(1e-9);
    // These programs are highly degenerate, so perturb the costs from the start.
    model.setPerturbation(50);
    const StopInTime stop(deadline);
    model.passInEventHandler(&stop);
    model.dual();

    for (int place = 0; place < width; ++place) {
        Column& column = columns_[part.columns[place]];
        column.value = model.primalColumnSolution()[place];
        column.status = model.getColumnStatus(place);
    }
    for (int place = 0; place < height; ++place) {
        prices_[part.rows[place]] = -model.dualRowSolution()[place];
        rows_[part.rows[place]].status = model.getRowStatus(place);
    }
    return model.isProvenOptimal();
}

bool LinearProgram::solve(const Deadline& deadline) {
    if (has_passed(deadline) && solved_rows_ < rows_.size()) {
        return false;
    }
    std::vector<int> places(columns_.size());
    try {
        for (const Part& part : changed_parts()) {
            if (has_passed(deadline) || !solve_part(part, places, deadline)) {
                return false;
            }
        }
    } catch (const CoinError&) {  // no std::exception, so nothing above would catch it
        return false;
    }
    solved_rows_ = rows_.size();
    return true;
}

bool LinearProgram::is_feasible(std::span<const Steps> values) const {
    return std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) {
        ManySteps sum = 0;
        for (const Term& term : terms_of(row)) {
            sum += ManySteps{values[term.column]} * term.coefficient;
        }
        return sum <= ManySteps{whole} * row.limit;
    });
}

Rational LinearProgram::bound_from(std::span<const double> prices) const {
    std::vector<ManySteps> reduced_costs;
    reduced_costs.reserve(columns_.size());
    for (const Column& column : columns_) {
        reduced_costs.push_back(ManySteps{column.cost} * whole);
    }
    ManySteps bound = 0;
    for (std::size_t row = 0; row < std::min(prices.size(), rows_.size()); ++row) {
        const ManySteps price = snap(prices[row], highest_price);
        bound -= price * rows_[row].limit;
        for (const Term& term : terms_of(rows_[row])) {
            reduced_costs[term.column] += price * term.coefficient;
        }
    }
    for (const ManySteps reduced : reduced_costs) {
        bound += reduced < 0 ? reduced : 0;
    }
    return exact_value(bound);
}

Rational LinearProgram::lower_bound() const {
    return std::max(bound_from(prices_), bound_from({}));
}

}  // namespace pivotcert::cluster
