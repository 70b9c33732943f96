// A table of pairs: its header, the columns that are read, and the rows below, each checked to have
// the table's shape. Graphs and constraints are both read through it.
#pragma once

#include <functional>

#include "cluster/read/names.hpp"
#include "cluster/read/rows.hpp"

namespace pivotcert::cluster {

// Places of fields, from 0.
using TwoPlaces = std::array<std::size_t, 2>;

struct Columns {
    TwoPlaces nodes{0, 1};
    std::optional<std::size_t> value;
    // The user says that the value is a sign, or it is nothing but + and -.
    bool value_is_sign = false;
    // The user chose the nodes' columns.
    bool chosen = false;
    std::optional<TwoPlaces> sources;

    [[nodiscard]] bool uses(std::size_t place) const {
        return place == nodes[0] || place == nodes[1] || place == value ||
               (sources && (place == (*sources)[0] || place == (*sources)[1]));
    }
};

class Table {
public:
    // For constraints, `nodes` has the names of the graph. For the graph itself, it is null.
    Table(Rows rows, const ReadOptions& options, const NameIndex* nodes, Source& source);

    // At the end, it notes what it has passed over.
    bool next(Row& row);

    [[nodiscard]] bool has_header() const { return header_.has_value(); }
    // Empty without a header.
    [[nodiscard]] std::string_view heading(std::size_t place) const {
        return header_ ? (*header_)[place] : std::string_view();
    }
    [[nodiscard]] std::size_t width() const { return width_; }
    // The first rows below the header.
    [[nodiscard]] const std::vector<Row>& sample() const { return sample_; }
    // Refuses an empty one.
    [[nodiscard]] std::string_view field(const Row& row, std::size_t place, const char* what) const;
    // Whether either of these fields of an early row is, on other evidence, the name of a node.
    [[nodiscard]] bool names_node(const Row& row, TwoPlaces places = {0, 1}) const;
    // Once the columns are final: notes the others, and shows them all in later refusals.
    void settle_columns();

    Columns columns;

private:
    // In heading.cpp.
    enum class Role : std::uint8_t { pair, doubtful, header };
    [[nodiscard]] Role role_of_first(std::span<const Row> rows) const;
    [[nodiscard]] std::optional<std::size_t> find_header() const;
    [[nodiscard]] std::size_t count_titles() const;
    void take_header_from_comment();
    void take_header();
    void refuse_second_header() const;

    // In columns.cpp.
    [[nodiscard]] std::vector<std::size_t> places_of(const std::vector<std::string>& names) const;
    [[nodiscard]] bool is_index(std::size_t place) const;
    [[nodiscard]] std::vector<TwoPlaces> sided_columns() const;
    [[nodiscard]] std::optional<TwoPlaces> headed_nodes() const;
    [[nodiscard]] TwoPlaces placed_nodes() const;
    [[noreturn]] void refuse_columns(const std::string& doubt) const;
    void detect_columns();
    void choose_columns();

    void show_rows(bool with_roles);
    void check(const Row& row) const;

    Rows rows_;
    const ReadOptions& options_;
    const NameIndex* nodes_;
    Source& source_;
    std::optional<Row> header_;
    std::vector<Row> sample_;
    std::size_t width_ = 0;
    std::size_t usual_row_width_ = 0;
    std::size_t repeated_headers_ = 0;
    // The line of the first comment among the rows that could be taken for one, or 0.
    std::size_t doubtful_comment_ = 0;
    bool started_ = false;
};

// Headings match in any case, unless one matches exactly.
std::optional<std::size_t> place_of(const Row& header, std::string_view name);
// The two columns of nodes, if they have the names that graph tools give them.
std::optional<TwoPlaces> standard_columns(const Row& header);
// "0,1" or "0,1,2": the header that pandas gives columns without names.
bool numbers_its_columns(const Row& row);
// Whether the name lacks a trait that all the others have: a digit, a capital or a space.
bool stands_out(std::string_view name, std::span<const Row> others, std::size_t place);

// Whether there are rows that may be pairs, and all of them pass the test.
template <typename Test>
bool all_pairs(std::span<const Row> rows, const Test& test) {
    return std::ranges::any_of(rows, &Row::may_be_pair) &&
           std::ranges::all_of(rows,
                               [&](const Row& row) { return !row.may_be_pair() || test(row); });
}

}  // namespace pivotcert::cluster
