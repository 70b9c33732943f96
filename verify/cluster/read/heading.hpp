// What stands above a table's first pair. A header is not marked as one, and taking it for a pair
// would add two nodes, so it is recognised by several independent signs.
#pragma once

#include <array>
#include <functional>

#include "cluster/read/listing.hpp"
#include "cluster/read/rows.hpp"

namespace pivotcert::cluster {

// Whether a field of this row is, on other evidence, the name of a node.
using NamesNode = std::function<bool(const Row&)>;

// Moves `rows` past the titles and the header, and returns the header if there is one.
std::optional<Row> skip_heading(Rows& rows, const ReadOptions& options, const NamesNode& names_node,
                                Source& source);

// The places, from 0, of the fields that a table's pairs are read from.
struct Columns {
    std::array<std::size_t, 2> nodes{0, 1};
    std::optional<std::size_t> value;
    // The user says that the value is a sign, or it is nothing but + and -.
    bool value_is_sign = false;
    // The user chose the nodes' columns.
    bool chosen = false;
    std::optional<std::array<std::size_t, 2>> sources;

    [[nodiscard]] bool uses(std::size_t place) const {
        return place == nodes[0] || place == nodes[1] || place == value ||
               (sources && (place == (*sources)[0] || place == (*sources)[1]));
    }
};

Columns choose_columns(const std::optional<Row>& header, const Rows& body,
                       const ReadOptions& options, const Source& source);

std::optional<std::size_t> place_of(const Row& header, std::string_view name);
// "0,1" or "0,1,2": the header that pandas gives columns without names.
bool numbers_its_columns(const Row& row);

}  // namespace pivotcert::cluster
