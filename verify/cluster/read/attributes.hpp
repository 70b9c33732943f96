// Pairs with named attributes, as in GML and in NetworkX's edge lists. One attribute at most gives
// the signs, and the others are named as ignored.
#pragma once

#include "cluster/read/listing.hpp"

namespace pivotcert::cluster {

struct Attribute {
    std::string_view name;
    std::string_view value;
};

struct AttributedPair {
    Pair pair;
    std::size_t line = 0;
    std::vector<Attribute> attributes;
};

// The entries of a Python dictionary such as "{'sign': -1}".
std::vector<Attribute> attributes_in(std::string_view dictionary);

void add_attributed(const std::vector<AttributedPair>& pairs, Listing& listing);

}  // namespace pivotcert::cluster
