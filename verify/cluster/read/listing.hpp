// The pairs that a file lists, as its reader finds them. Signs, weights, repeats and loops are
// settled here, so that they mean the same in every format.
#pragma once

#include <unordered_map>

#include "base/messages.hpp"
#include "cluster/read/meaning.hpp"
#include "cluster/read/reader.hpp"

namespace pivotcert::cluster {

// The file being read: where its errors and notes go.
struct Source {
    std::string file;
    std::vector<std::string> notes;

    [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
        throw InputError(file, line, cause);
    }
    void enforce(const Limit& limit, std::uint64_t amount, std::size_t line) const {
        if (amount > limit.most) {
            fail(line, limit.message());
        }
    }
    void note_ignored(std::size_t line, const std::string& what) {
        notes.push_back("ignored line " + std::to_string(line) + ": " + what);
    }
    // As in "ignored the columns 'a', 'b'".
    void note_ignored_names(const std::string& noun, const std::vector<std::string>& ignored);
};

class Listing : public Source {
public:
    Listing(const std::string& name, const ReadOptions& chosen) : Source{name}, options(chosen) {}

    // The node of this name, which is added if it is new. Unicode's spellings of one name match.
    Node node_named(const std::string& name, std::size_t line);
    [[nodiscard]] bool has_node(const std::string& name) const { return numbers_.contains(name); }
    // Says where the values come from, as in ("the column", "score"). Values that the user has
    // `chosen` are never passed over as weights.
    void name_values(const std::string& holder, const std::string& name, bool chosen);
    // `value` is the pair's sign or weight as written, or empty if it has none.
    void add(Pair pair, std::string_view value, std::size_t line);
    // An entry of a full matrix, in which 0 means that there is no pair.
    void add_matrix_entry(Node row, Node column, std::string_view value, std::size_t line);
    [[nodiscard]] std::size_t size() const { return entries_.size(); }
    Reading finish(Format format);

    const ReadOptions& options;
    std::vector<std::string> names;

private:
    struct Entry {
        Pair pair;
        std::uint32_t line;
        bool plus;
    };
    struct Value {
        std::size_t line;
        std::string text;
    };

    [[nodiscard]] std::string origin() const;
    void settle_threshold();
    void settle_values();
    [[nodiscard]] bool is_plus(const Entry* first, const Entry* end, std::size_t& conflicts) const;

    std::unordered_map<std::string, Node> numbers_;
    std::optional<std::string> respelt_;
    std::vector<Entry> entries_;
    Meaning meaning_ = Meaning::weight;
    // As in "the column 'score'", or empty.
    std::string holder_;
    bool has_values_ = false;
    bool is_full_matrix_ = false;
    // The first pair without a value, and the first values that are not a sign, not a whole
    // number, and not positive.
    std::optional<std::size_t> bare_line_;
    std::optional<Value> weight_;
    std::optional<Value> fraction_;
    std::optional<Value> minus_;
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

// Each says whether the text opens as its format does, a title aside.
bool opens_as_pace(std::string_view text);
bool opens_as_matrix_market(std::string_view text);
bool opens_as_gml(std::string_view text);

// These formats have no mark, and may be taken for a table of pairs.
enum class Resemblance : std::uint8_t { none, doubtful, clear };
Resemblance resemblance_to_matrix(std::string_view text, const ReadOptions& options);
bool resembles_lgl(std::string_view text);

}  // namespace pivotcert::cluster
