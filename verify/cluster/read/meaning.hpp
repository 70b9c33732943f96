// What the name of a column or an attribute says about what stands under it. These lists are all
// the English that the readers of tables know.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::cluster {

// Where several attributes could give the sign, the earlier meaning does.
enum class Meaning : std::uint8_t {
    // Whether the two are alike, as in "match".
    sign,
    // How alike they are, as in "probability".
    likeness,
    // Whether or how far they differ, as in "distance".
    difference,
    // How much of a pair there is, as in "weight". Values without a name count as this.
    weight,
    // The number of something, as in "match_key". It says nothing of the pair.
    identifier,
    unknown
};

Meaning meaning_of(std::string_view name);
inline bool heads_values(std::string_view name) { return meaning_of(name) < Meaning::identifier; }
// "node_a" and "id2" head columns of nodes; "node17" is a node.
bool heads_nodes(std::string_view name);
// Whether the names differ only in a word for the side, as "id_l" and "id_r" do.
bool are_two_sides(std::string_view first, std::string_view second);
// A name that a tool or a hurried user gives to any column, such as "0", "V3" or "y".
bool is_placeholder(std::string_view name);

// The runs of letters and of digits in a name, in lower case. A capital starts a new word.
std::vector<std::string> words_of(std::string_view name);
bool has_word(std::string_view name, std::initializer_list<std::string_view> wanted);

}  // namespace pivotcert::cluster
