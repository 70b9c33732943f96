// A linear program that grows between solves. Clp's answers are hints:
// the bound is recomputed exactly, and callers repair the values.
#pragma once

#include <span>
#include <vector>

#include "cluster/lp/grid.hpp"
#include "cluster/timing.hpp"

namespace pivotcert::cluster {

struct Term {
    int column = 0;
    int coefficient = 0;
};

// Minimises integer costs over columns in [0, 1], under rows "sum of terms <= limit".
class LinearProgram {
public:
    int add_column(std::int64_t cost);
    // A row has at least one term, and names no column twice.
    void add_row(std::span<const Term> terms, int limit);

    // Solves, from their last basis, the connected components of the program that have new rows.
    // False if the time ran out or Clp gave up.
    bool solve(const Deadline& deadline);

    [[nodiscard]] std::size_t row_count() const { return rows_.size(); }
    [[nodiscard]] std::int64_t cost(int column) const { return columns_[column].cost; }
    [[nodiscard]] double value(int column) const { return columns_[column].value; }
    // Whether these values, one a column, meet every row exactly.
    [[nodiscard]] bool is_feasible(std::span<const Steps> values) const;
    // The exact Lagrangian bound of one price a row. It is valid for any prices at all.
    [[nodiscard]] Rational bound_from(std::span<const double> prices) const;
    // The bound from the solver's prices, or from none if that is better.
    [[nodiscard]] Rational lower_bound() const;

private:
    struct Column {
        std::int64_t cost;
        double value;
        unsigned char status;
    };
    struct Row {
        std::size_t first_term;
        std::size_t term_count;
        int limit;
        unsigned char status;
    };
    struct Part {
        std::vector<int> columns;
        std::vector<int> rows;
    };

    [[nodiscard]] std::span<const Term> terms_of(const Row& row) const {
        return std::span(terms_).subspan(row.first_term, row.term_count);
    }
    [[nodiscard]] std::vector<Part> changed_parts() const;
    bool solve_part(const Part& part, std::vector<int>& places, const Deadline& deadline);

    std::vector<Column> columns_;
    std::vector<Row> rows_;
    std::vector<Term> terms_;
    std::vector<double> prices_;
    std::size_t solved_rows_ = 0;
};

}  // namespace pivotcert::cluster
