// The nodes and pairs that a file lists, as its reader finds them. Repeats and loops are settled
// here, so that they mean the same in every format.
#pragma once

#include "cluster/read/names.hpp"
#include "cluster/read/values.hpp"

namespace pivotcert::cluster {

class Listing : public Source {
public:
    Listing(const std::string& name, const ReadOptions& chosen)
        : Source{name, chosen.deadline}, options(chosen), two_tables(chosen.two_tables) {}

    // The node of this name, which is added if it is new. With a source, it is "source/name".
    Node node_named(std::string_view name, std::size_t line, std::string_view source = {});
    // The source of the first or the second id of a pair, unless a column gives it.
    [[nodiscard]] std::string_view side(std::size_t which) const {
        return two_tables ? two_sides.at(which) : std::string_view();
    }
    [[nodiscard]] std::optional<Node> find(std::string_view name);
    void expect(std::string_view name) const { index_.expect(name); }
    // False if the node has another source already.
    bool set_source(Node node, std::string_view source);

    // `value` is the pair's sign or weight as written, or empty if it has none.
    void add(Pair pair, std::string_view value, std::size_t line);
    // An entry of a full matrix, in which 0 means that there is no pair.
    void add_matrix_entry(Node row, Node column, std::string_view value, std::size_t line);
    [[nodiscard]] std::size_t size() const { return entries_.size() + loops_; }
    Reading finish(Format format);

    const ReadOptions& options;
    bool two_tables;
    // Readers of formats that number their nodes append the names themselves.
    std::vector<std::string> names;
    Values values{options, *this};

private:
    void put_in_order(const std::vector<Node>& places);
    void take_signs(Instance& instance);
    void take_weights(Format format, Instance& instance);
    [[nodiscard]] bool is_plus(std::span<const Listed> listings, const Instance& instance) const;

    NameIndex index_{names};
    // Until a name is more than ASCII, none has two spellings.
    bool has_accents_ = false;
    std::optional<std::string> respelt_;
    std::vector<std::string> source_names_;
    NameIndex source_index_{source_names_};
    // Kept only for `one_per_source`.
    std::vector<std::optional<Node>> sources_;
    std::vector<Listed> entries_;
    std::size_t loops_ = 0;
    // The format lists each pair at both of its ends.
    bool mirrored_ = false;
};

// Each reads one format into the listing.
void read_pace(std::string_view text, Listing& listing);
void read_matrix_market(std::string_view text, Listing& listing);
void read_metis(std::string_view text, Listing& listing);
void read_gml(std::string_view text, Listing& listing);
void read_table(std::string_view text, Listing& listing);
void read_matrix(std::string_view text, Listing& listing);
void read_adjacency_list(std::string_view text, Listing& listing);
void read_lgl(std::string_view text, Listing& listing);
void read_cplib(std::string_view text, Listing& listing);
// Adds the nodes of the options' lists, and returns each node's place in them.
std::vector<Node> read_node_lists(Listing& listing);

// Each says whether the text opens as its format does, a title aside.
bool opens_as_pace(std::string_view text);
bool opens_as_matrix_market(std::string_view text);
bool opens_as_gml(std::string_view text);

// These formats have no mark, and may be taken for a table of pairs.
enum class Resemblance : std::uint8_t { none, doubtful, clear };
Resemblance resemblance_to_matrix(std::string_view text, Listing& listing);
bool resembles_lgl(std::string_view text);
bool resembles_cplib(std::string_view text);

}  // namespace pivotcert::cluster
