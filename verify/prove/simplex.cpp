#include "prove/simplex.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <optional>
#include <utility>

#include "numeric/work.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t shortlist_size = 24;

template <class Number>
class Simplex {
public:
    explicit Simplex(const Program<Number>& program)
        : program_(program),
          width_(program.columns.size()),
          zeros_(width_),
          cost_{Number(), std::vector<Number>(width_, Number(1))} {
        assert(std::ranges::all_of(program.columns, [&](const auto& column) {
            return column.size() == program.limits.size();
        }));
        std::iota(zeros_.begin(), zeros_.end(), 0);
        // Equal costs tie at almost every step, and the method stalls.
        for (std::size_t column = 0; column < width_; ++column) {
            cost_.slopes[column] +=
                tolerance(1e-10 * static_cast<double>(column * 7919 % 1009) / 1009);
        }
    }

    Solution<Number> run() {
        const std::size_t patience = 100 + 4 * width_;
        for (std::size_t round = 0; round < 10 * patience; ++round) {
            // Bland's rule is slow but cannot cycle.
            const bool bland = exact && round >= patience;
            auto leaving = violated(bland);
            if (!leaving) {
                return {Feasibility::feasible, point(), row_weights(cost_, 1)};
            }
            auto& [quantity, slack] = *leaving;
            const auto entering = cheapest_repair(slack, bland);
            if (!entering) {
                auto ray = row_weights(slack, -1);
                if (quantity >= width_) {
                    ray.emplace_back(quantity - width_, Number(1));
                }
                return {Feasibility::infeasible, {}, std::move(ray)};
            }
            pivot(quantity, std::move(slack), *entering);
        }
        return {};
    }

private:
    static constexpr bool exact = std::is_same_v<Number, Rational>;

    // A function of the quantities in `zeros_`.
    struct Affine {
        Number constant;
        std::vector<Number> slopes;
    };

    struct Leaving {
        std::size_t quantity;
        Affine slack;
    };

    // Accounts for so many products with this number.
    static void spend_on(std::size_t products, const Number& factor) {
        if constexpr (exact) {
            const std::size_t words = factor.bits() / 32;
            spend(products * (3 + 10 * words + words * words / 8));
        } else {
            spend(1 + products / 64);
        }
    }

    static Number tolerance(double rough) {
        if constexpr (exact) {
            return Number();
        } else {
            return rough;
        }
    }

    [[nodiscard]] std::vector<Number> point() const {
        std::vector<Number> x(width_);
        for (const auto& [column, value] : basic_) {
            x[column] = std::max(value.constant, Number());
        }
        return x;
    }

    [[nodiscard]] std::vector<std::pair<std::size_t, Number>> row_weights(const Affine& function,
                                                                          int sign) const {
        std::vector<std::pair<std::size_t, Number>> weights;
        for (std::size_t slot = 0; slot < width_; ++slot) {
            const Number weight = function.slopes[slot] * Number(sign);
            if (zeros_[slot] >= width_ && weight > Number()) {
                weights.emplace_back(zeros_[slot] - width_, weight);
            }
        }
        return weights;
    }

    [[nodiscard]] Number least_slack() const {
        Number size(1);
        for (const Basic& entry : basic_) {
            size = std::max(size, entry.value.constant);
        }
        return -tolerance(1e-11) * size;
    }

    // Scans all rows, and puts the most violated on the shortlist, or under Bland's rule the first.
    void refill_shortlist(bool bland) {
        slacks_ = program_.limits;
        for (const auto& [column, value] : basic_) {
            const Number amount = value.constant;
            const std::vector<Number>& entries = program_.columns[column];
            spend_on(entries.size(), amount);
            for (std::size_t row = 0; row < entries.size(); ++row) {
                slacks_[row] -= amount * entries[row];
            }
        }
        const Number floor = least_slack();
        for (std::size_t row = 0; row < slacks_.size(); ++row) {
            if (slacks_[row] < floor && std::ranges::count(zeros_, width_ + row) == 0) {
                shortlist_.push_back(width_ + row);
            }
        }
        const std::size_t kept = std::min(shortlist_.size(), exact ? 1 : shortlist_size);
        if (!bland) {
            std::ranges::partial_sort(shortlist_,
                                      shortlist_.begin() + static_cast<std::ptrdiff_t>(kept), {},
                                      [&](std::size_t quantity) {
                                          return std::pair(slacks_[quantity - width_], quantity);
                                      });
        }
        shortlist_.resize(kept);
    }

    // The violated quantity whose edge is steepest. Those that now hold leave the shortlist.
    std::optional<Leaving> steepest(bool bland) {
        const Number floor = least_slack();
        std::optional<Leaving> best;
        Number best_score{};
        const auto consider = [&](std::size_t quantity, Affine slack) {
            Number length(1);
            for (const Number& slope : slack.slopes) {
                length += exact ? Number() : slope * slope;
            }
            const Number score = slack.constant * slack.constant / length;
            if (!best || (bland ? quantity < best->quantity : score > best_score)) {
                best = {quantity, std::move(slack)};
                best_score = score;
            }
        };
        for (const auto& [column, value] : basic_) {
            if (value.constant < floor) {
                consider(column, value);
            }
        }
        std::erase_if(shortlist_, [&](std::size_t quantity) {
            Number slack = program_.limits[quantity - width_];
            for (const auto& [column, value] : basic_) {
                slack -= value.constant * program_.columns[column][quantity - width_];
            }
            return !(slack < floor);
        });
        for (const std::size_t quantity : shortlist_) {
            consider(quantity, slack_of(quantity - width_));
        }
        return best;
    }

    std::optional<Leaving> violated(bool bland) {
        std::optional<Leaving> best = steepest(bland);
        if (shortlist_.empty()) {
            refill_shortlist(bland);
            best = steepest(bland);
        }
        if (best) {
            std::erase(shortlist_, best->quantity);
        }
        return best;
    }

    static void add_multiple(Affine& sum, const Number& factor, const Affine& other) {
        if (factor == Number()) {
            return;
        }
        spend_on(sum.slopes.size(), factor);
        sum.constant += factor * other.constant;
        for (std::size_t slot = 0; slot < sum.slopes.size(); ++slot) {
            sum.slopes[slot] += factor * other.slopes[slot];
        }
    }

    [[nodiscard]] Affine slack_of(std::size_t row) const {
        Affine slack{program_.limits[row], std::vector<Number>(width_)};
        for (std::size_t slot = 0; slot < width_; ++slot) {
            if (zeros_[slot] < width_) {
                slack.slopes[slot] = -program_.columns[zeros_[slot]][row];
            }
        }
        for (const auto& [column, value] : basic_) {
            add_multiple(slack, -program_.columns[column][row], value);
        }
        return slack;
    }

    // Harris's ratio test: among the nearly cheapest, the largest pivot.
    [[nodiscard]] std::optional<std::size_t> cheapest_repair(const Affine& slack,
                                                             bool bland) const {
        const Number smallest_pivot = tolerance(1e-10);
        std::optional<Number> bound;
        for (std::size_t slot = 0; slot < width_; ++slot) {
            if (slack.slopes[slot] > smallest_pivot) {
                const Number price = std::max(cost_.slopes[slot], Number()) + tolerance(1e-15);
                bound = std::min(price / slack.slopes[slot],
                                 bound.value_or(price / slack.slopes[slot]));
            }
        }
        std::optional<std::size_t> best;
        for (std::size_t slot = 0; bound && slot < width_; ++slot) {
            if (slack.slopes[slot] > smallest_pivot &&
                cost_.slopes[slot] / slack.slopes[slot] <= *bound &&
                (!best || (bland ? zeros_[slot] < zeros_[*best]
                                 : slack.slopes[slot] > slack.slopes[*best]))) {
                best = slot;
            }
        }
        return best;
    }

    void pivot(std::size_t leaving, Affine slack, std::size_t slot) {
        assert(slack.constant < Number() || !exact);
        assert(slack.slopes[slot] > Number() && std::ranges::count(zeros_, leaving) == 0);
        // Solve for the entering quantity, with the leaving one in its slot.
        const Number factor = Number(-1) / slack.slopes[slot];
        slack.slopes[slot] = Number(-1);
        Affine entering{Number(), std::vector<Number>(width_)};
        add_multiple(entering, factor, slack);
        std::erase_if(basic_, [&](const Basic& entry) { return entry.column == leaving; });
        const auto substitute = [&](Affine& function) {
            add_multiple(function, std::exchange(function.slopes[slot], Number()), entering);
        };
        substitute(cost_);
        for (Basic& entry : basic_) {
            substitute(entry.value);
        }
        if (zeros_[slot] < width_) {
            basic_.push_back({zeros_[slot], std::move(entering)});
        }
        zeros_[slot] = leaving;
    }

    struct Basic {
        std::size_t column;
        Affine value;
    };

    const Program<Number>& program_;
    std::size_t width_;
    // Quantities are the columns' x, then the rows' slacks. These are 0 at the current point.
    std::vector<std::size_t> zeros_;
    std::vector<Basic> basic_;
    Affine cost_;
    std::vector<Number> slacks_;
    std::vector<std::size_t> shortlist_;
};

}  // namespace

Solution<double> solve(const Program<double>& program) { return Simplex(program).run(); }

Solution<Rational> solve(const Program<Rational>& program) { return Simplex(program).run(); }

}  // namespace pivotcert
