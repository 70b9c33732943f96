#include "cluster/bound/program.hpp"

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <cmath>
#include <utility>

namespace pivotcert::cluster {
namespace {

// Rounding an amount down to these loses far less than a unit, and keeps simple fractions exact.
constexpr Weight program_shares = Weight{720'720} * 16;
// In the zoomed program, nothing needs to move by more than so many gaps.
constexpr double farthest_move = 1e5;

// Counts each iteration by the sizes of the matrix and of the basis's factors, and stops Clp when
// the allowance is spent.
class IterationMeter : public ClpEventHandler {
public:
    explicit IterationMeter(Allowance& allowance) : allowance_(&allowance) {}
    int event(Event kind) override {
        if (kind != endOfIteration) {
            return -1;
        }
        const std::size_t dense = model_->factorization()->numberDense();
        const std::size_t factors = model_->factorization()->numberElements();
        allowance_->spend(500 + model_->getNumElements() / 2 + 2 * factors + dense * dense / 2);
        return allowance_->is_spent() ? 0 : -1;
    }
    [[nodiscard]] ClpEventHandler* clone() const override { return new IterationMeter(*this); }

private:
    Allowance* allowance_;
};

}  // namespace

PackingProgram::PackingProgram(const Supernodes& graph, const Attractions& edges, Weight enough)
    : graph_(graph),
      edges_(edges),
      enough_(enough),
      model_(std::make_unique<ClpSimplex>()),
      cut_rows_(edges.pairs.size(), no_row),
      plain_scale_(static_cast<double>(std::min(enough, std::ranges::max(edges.weights)))),
      scale_(plain_scale_) {
    model_->setLogLevel(0);
    model_->scaling(0);
    model_->setPrimalTolerance(1e-8);
    model_->setPerturbation(50);
}

PackingProgram::~PackingProgram() = default;

double PackingProgram::price(int row) const {
    return row == no_row || row >= std::ssize(prices_) ? 0 : prices_[row];
}

double PackingProgram::usage(Edge edge) const {
    const int row = cut_rows_[edge];
    if (row == no_row || row >= model_->numberRows()) {
        return 0;
    }
    const double left = scale_ * (model_->rowUpper()[row] - model_->primalRowSolution()[row]);
    return std::clamp(1 - left / static_cast<double>(edges_.weights[edge]), 0.0, 1.0);
}

// A pair that may carry any amount gets a limit too, so that a decision changes only limits.
Weight PackingProgram::capacity(const Row& row) const {
    const Link link = graph_.link(row.pair.low, row.pair.high);
    const auto decided = decided_.find(row.pair);
    const bool is_ruled_out =
        link.forbidden || (decided != decided_.end() && decided->second != row.paid);
    const Weight join_cost = graph_.join_cost(row.pair.low, link);
    const Weight weight = positive_part(row.paid == PairState::joined ? join_cost : -join_cost);
    return program_shares * (is_ruled_out ? enough_ : std::min(weight, enough_));
}

double PackingProgram::scaled(Weight shares) const {
    return std::min(static_cast<double>(shares) / static_cast<double>(program_shares) / scale_,
                    farthest_move);
}

std::optional<double> PackingProgram::join_price(Node from, const Link& link) const {
    if (link.forbidden) {
        return 0;
    }
    const Pair pair(from, link.to);
    if (graph_.join_cost(from, link) <= 0) {
        const auto decided = decided_.find(pair);
        if (decided == decided_.end() || decided->second != PairState::cut) {
            return std::nullopt;
        }
    }
    const auto found = join_rows_.find(pair.key());
    return price(found == join_rows_.end() ? no_row : found->second);
}

void PackingProgram::add(Conflict conflict) {
    Column column{conflict.shape, {conflict.nodes.begin(), conflict.nodes.end()}};
    conflict.for_each_pair([&](Pair pair, PairState paid) {
        if (paid == PairState::joined && graph_.link(pair.low, pair.high).forbidden) {
            return;
        }
        int& row = paid == PairState::cut
                       ? cut_rows_[edges_.find(pair).value()]
                       : join_rows_.try_emplace(pair.key(), no_row).first->second;
        if (row == no_row) {
            row = static_cast<int>(rows_.size());
            rows_.push_back({pair, paid});
        }
        column.rows.push_back(row);
    });
    columns_.push_back(std::move(column));
}

void PackingProgram::decide(Pair pair, std::optional<PairState> state) {
    if (state) {
        decided_[pair] = *state;
    } else {
        decided_.erase(pair);
    }
    limits_changed_ = true;
}

void PackingProgram::load_new_conflicts() {
    std::vector<double> limits;
    for (std::size_t row = model_->numberRows(); row < rows_.size(); ++row) {
        limits.push_back(scaled(capacity(rows_[row])));
    }
    const std::vector<CoinBigIndex> empty_rows(limits.size() + 1);
    model_->addRows(static_cast<int>(limits.size()), nullptr, limits.data(), empty_rows.data(),
                    nullptr, nullptr);
    std::vector<CoinBigIndex> starts{0};
    std::vector<int> rows;
    std::vector<double> costs;
    for (std::size_t column = model_->numberColumns(); column < columns_.size(); ++column) {
        rows.insert(rows.end(), columns_[column].rows.begin(), columns_[column].rows.end());
        starts.push_back(static_cast<CoinBigIndex>(rows.size()));
        costs.push_back(-columns_[column].conflict().forced());
    }
    const std::vector<double> ones(rows.size(), 1);
    model_->addColumns(static_cast<int>(costs.size()), nullptr, nullptr, costs.data(),
                       starts.data(), rows.data(), ones.data());
}

void PackingProgram::load_limits() {
    std::vector<Weight> loads(rows_.size());
    for (int index = 0; index < model_->numberColumns(); ++index) {
        const Column& column = columns_[index];
        model_->setColumnLower(index, -scaled(column.origin));
        for (const int row : column.rows) {
            loads[row] += column.origin;
        }
    }
    for (int row = 0; row < model_->numberRows(); ++row) {
        model_->setRowUpper(row, scaled(capacity(rows_[row]) - loads[row]));
    }
}

bool PackingProgram::solve(Allowance& allowance) {
    // Clp crashes on an empty program.
    if (columns_.empty()) {
        limits_changed_ = false;
        return !allowance.is_spent();
    }
    const IterationMeter meter(allowance);
    model_->passInEventHandler(&meter);
    const auto run = [&](bool is_dual) {
        if (allowance.is_spent()) {
            return false;
        }
        allowance.spend(20'000 + 10 * (rows_.size() + model_->getNumElements()));
        is_dual ? model_->dual() : model_->primal();
        return model_->isProvenOptimal();
    };
    try {
        // New limits leave the last prices feasible, and new conflicts leave the last amounts so.
        bool solved = true;
        if (std::exchange(limits_changed_, false) && model_->numberColumns() > 0) {
            load_limits();
            solved = run(true);
        }
        if (model_->numberColumns() < std::ssize(columns_)) {
            load_new_conflicts();
            solved = run(false);
        }
        prices_.resize(rows_.size());
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            prices_[row] = std::max(0.0, -model_->dualRowSolution()[row]);
        }
        return solved;
    } catch (const CoinError&) {  // no std::exception, so nothing above would catch it
        return false;
    }
}

void PackingProgram::thin_out() {
    constexpr double far_from_tight = 0.05;
    std::vector<int> idle;
    for (int index = 0; index < model_->numberColumns(); ++index) {
        if (model_->getColumnStatus(index) != ClpSimplex::basic && columns_[index].origin == 0 &&
            model_->dualColumnSolution()[index] > far_from_tight) {
            idle.push_back(index);
        }
    }
    if (idle.size() > 100 + rows_.size() / 2) {
        model_->deleteColumns(static_cast<int>(idle.size()), idle.data());
        for (const int index : idle) {
            columns_[index].nodes.clear();
        }
        std::erase_if(columns_, [](const Column& column) { return column.nodes.empty(); });
    }
}

double PackingProgram::gap_to(Weight cost) const {
    return static_cast<double>(program_shares * cost - origin_value_) /
               static_cast<double>(program_shares) +
           (model_->numberColumns() > 0 ? scale_ * model_->objectiveValue() : 0);
}

// First each conflict gets Clp's amount as far as it fits, and then whatever else does.
std::vector<Weight> PackingProgram::exact_amounts() const {
    std::vector<Weight> left(rows_.size());
    std::ranges::transform(rows_, left.begin(), [&](const Row& row) { return capacity(row); });
    std::vector<Weight> amounts(columns_.size());
    const auto give = [&](std::size_t index, Weight amount) {
        for (const int row : columns_[index].rows) {
            amount = std::min(amount, left[row]);
        }
        for (const int row : columns_[index].rows) {
            left[row] -= amount;
        }
        amounts[index] += amount;
    };
    const Weight most = program_shares * enough_;
    for (int index = 0; index < model_->numberColumns(); ++index) {
        const double move =
            model_->primalColumnSolution()[index] * scale_ * static_cast<double>(program_shares);
        if (std::abs(move) < 2 * static_cast<double>(most)) {
            give(index,
                 positive_part(columns_[index].origin + static_cast<Weight>(std::round(move))));
        }
    }
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        give(index, most);
    }
    return amounts;
}

Packing PackingProgram::packing() const {
    const std::vector<Weight> amounts = exact_amounts();
    Weight divisor = program_shares;
    for (const Weight amount : amounts) {
        divisor = common_divisor(amount, divisor);
    }
    Packing packing{.shares = program_shares / divisor};
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        if (amounts[index] > 0) {
            packing.add(columns_[index].conflict(), amounts[index] / divisor);
        }
    }
    return packing;
}

bool PackingProgram::zoom_in(Weight cost) {
    const std::vector<Weight> amounts = exact_amounts();
    Weight value = 0;
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        value += amounts[index] * columns_[index].conflict().forced();
    }
    const double gap =
        static_cast<double>(program_shares * cost - value) / static_cast<double>(program_shares);
    if (gap <= 0 || gap > 1e-2 * scale_) {
        return false;
    }
    for (std::size_t index = 0; index < columns_.size(); ++index) {
        columns_[index].origin = amounts[index];
    }
    origin_value_ = value;
    scale_ = gap;
    limits_changed_ = true;
    return true;
}

void PackingProgram::zoom_out() {
    for (Column& column : columns_) {
        column.origin = 0;
    }
    origin_value_ = 0;
    scale_ = plain_scale_;
    limits_changed_ = true;
}

}  // namespace pivotcert::cluster
