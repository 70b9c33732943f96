// The rows of a table of pairs below its heading, each checked to have the table's shape.
#pragma once

#include "cluster/read/heading.hpp"

namespace pivotcert::cluster {

class Body {
public:
    Body(const Rows& rows, const ReadOptions& options, const NamesNode& names_node, Source& source);

    // At the end, it notes what it has passed over.
    bool next(Row& row);

    [[nodiscard]] const std::optional<Row>& header() const { return header_; }
    // The heading of a column, or nothing without a header.
    [[nodiscard]] std::string heading(std::size_t place) const;
    [[nodiscard]] std::size_t width() const { return width_; }
    [[nodiscard]] std::vector<Row> sample() const { return rows_.sample(); }
    [[nodiscard]] const std::string& field(const Row& row, std::size_t place,
                                           const char* what) const;
    // Of the first or the second node. With a source column, it is "source/name".
    [[nodiscard]] std::string node_name(const Row& row, std::size_t side) const;
    void note_ignored_columns() const;

    Columns columns;

private:
    [[nodiscard]] bool is_comment(const Row& row) const;
    void check(const Row& row) const;

    Rows rows_;
    Source& source_;
    std::optional<Row> header_;
    std::size_t width_ = 0;
    std::size_t usual_row_width_ = 0;
    std::size_t repeated_headers_ = 0;
    // Those among the rows that could be taken for one.
    std::vector<std::size_t> doubtful_comments_;
    bool started_ = false;
};

}  // namespace pivotcert::cluster
