// What the name of a column or an attribute says about the values under it.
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
    unknown
};

Meaning meaning_of(std::string_view name);

// The runs of letters and of digits in a name, in lower case. A capital starts a new word.
std::vector<std::string> words_of(std::string_view name);
bool has_word(std::string_view name, std::initializer_list<std::string_view> wanted);

}  // namespace pivotcert::cluster
