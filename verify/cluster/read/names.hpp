// Finds nodes by their names. A graph of five million pairs asks ten million times, so this is one
// flat table of numbers beside the names, and no map of copies of them.
#pragma once

#include <array>

#include "cluster/read/source.hpp"

namespace pivotcert::cluster {

class NameIndex {
public:
    explicit NameIndex(const std::vector<std::string>& names) : names_(names) { update(); }

    // Takes in the names that were appended since the last call.
    void update();
    // Unicode's spellings of one name match, but the first that is spelt exactly so comes first.
    [[nodiscard]] std::optional<Node> find(std::string_view name) const;
    // Starts to fetch what `find` will read, so that several names wait for the memory together.
    void expect(std::string_view name) const { __builtin_prefetch(&slots_[home_of(key_of(name))]); }
    // As `find`, for a name that must be there. `advice` is given unless another name looks alike.
    [[nodiscard]] Node require(std::string_view name, std::size_t line, const Source& source,
                               const char* advice) const;

private:
    // A short name is its own key, so that finding it takes one read from memory and not two.
    // Another has its hash, and a last byte that no short name has.
    using Key = std::array<char, 12>;
    static constexpr char hashed = 127;
    struct Slot {
        Key key{};
        // One more than the node, or 0 if the slot is free.
        Node successor = 0;
    };
    static Key key_of(std::string_view name);
    [[nodiscard]] std::size_t home_of(const Key& key) const;
    void place(const Slot& slot);

    const std::vector<std::string>& names_;
    std::size_t count_ = 0;
    // A power of two of them, at most half of them in use.
    std::vector<Slot> slots_ = std::vector<Slot>(2);
};

// The sources of the two columns, where ids of two tables overlap.
inline constexpr std::array<std::string_view, 2> two_sides{"left", "right"};
// "source/id", or the id alone if it has no source.
std::string qualified_name(std::string_view source, std::string_view id);

// Whether two such names are one node, or such a name is none, is for the user to say.
void note_doubtful_names(const std::vector<std::string>& names, Source& source);

}  // namespace pivotcert::cluster
