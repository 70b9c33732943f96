// GML: nested lists of keys and values. Only the nodes and edges of the graph list are read.
#include <charconv>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "base/unicode.hpp"
#include "cluster/read/attributes.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

constexpr std::string_view blanks = " \t\r\n";

// Where the list after the key "graph" starts, if that key opens one of the first lines.
std::optional<std::size_t> graph_start(std::string_view text) {
    constexpr std::string_view key = "graph";
    const std::string head = lower_case(text.substr(0, 1U << 16U));
    for (std::size_t at = head.find(key); at != std::string::npos; at = head.find(key, at + 1)) {
        const std::size_t before =
            at == 0 ? std::string::npos : head.find_last_not_of(" \t", at - 1);
        const std::size_t after = head.find_first_not_of(blanks, at + key.size());
        if ((before == std::string::npos || head[before] == '\n' || head[before] == '"') &&
            after != std::string::npos && head[after] == '[') {
            return after + 1;
        }
    }
    return std::nullopt;
}

// The names of U+00A0 to U+00FF, in order. GML takes them from HTML.
constexpr std::string_view latin_entities =
    " nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg"
    " plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34"
    " iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml"
    " Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave"
    " Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil"
    " egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde"
    " ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";

std::optional<std::string> entity(std::string_view name) {
    static const std::unordered_map<std::string_view, std::string> named{
        {"amp", "&"}, {"quot", "\""}, {"apos", "'"}, {"lt", "<"}, {"gt", ">"}};
    if (const auto found = named.find(name); found != named.end()) {
        return found->second;
    }
    if (!name.starts_with('#')) {
        const std::size_t at = name.find(' ') != name.npos
                                   ? name.npos
                                   : latin_entities.find(" " + std::string(name) + " ");
        if (at == name.npos) {
            return std::nullopt;
        }
        return unicode::encode(
            0xA0 + static_cast<char32_t>(std::ranges::count(latin_entities.substr(0, at), ' ')));
    }
    const bool hex = name.starts_with("#x");
    std::uint32_t code = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr != end ||
        code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        return std::nullopt;
    }
    return unicode::encode(code);
}

// GML writes what is not ASCII as "&#233;".
std::string without_entities(std::string_view text) {
    constexpr std::size_t longest = 10;
    std::string plain;
    while (!text.empty()) {
        const std::size_t end = text[0] == '&' ? text.substr(0, longest).find(';') : text.npos;
        const auto meaning = end == text.npos ? std::nullopt : entity(text.substr(1, end - 1));
        plain += meaning ? *meaning : text.substr(0, 1);
        text.remove_prefix(meaning ? end + 1 : 1);
    }
    return plain;
}

class GmlReader {
public:
    GmlReader(std::string_view text, std::size_t start, Listing& listing)
        : rest_(text), listing_(listing) {
        advance(start);
    }

    void read() {
        for (Token key = next(); !key.is(']'); key = next()) {
            const Token value = next();
            const std::string kind = lower_case(key.text);
            if (value.is('[') && kind == "node") {
                add_node(read_record(true));
            } else if (value.is('[') && kind == "edge") {
                listing_.enforce(limits::pairs, edges_.size() + 1, line_);
                edges_.push_back(read_record(false));
            } else {
                pass_over(key, value);
            }
        }
        skip_blanks();
        if (!rest_.empty()) {
            listing_.fail(line_, "there is more after the graph's closing ']'");
        }
        name_nodes();
        listing_.note_ignored_names("node attribute",
                                    {node_attributes_.begin(), node_attributes_.end()});
        std::vector<AttributedPair> pairs;
        pairs.reserve(edges_.size());
        for (Record& edge : edges_) {
            pairs.push_back({{node_of(edge.source, edge), node_of(edge.target, edge)},
                             edge.line,
                             std::move(edge.attributes)});
        }
        add_attributed(pairs, listing_);
    }

private:
    struct Token {
        std::string_view text;
        bool in_quotes = false;
        [[nodiscard]] bool is(char bracket) const {
            return !in_quotes && text.starts_with(bracket);
        }
    };
    struct Record {
        std::size_t line = 0;
        std::string_view id, label, name, source, target;
        std::vector<Attribute> attributes;
    };

    std::string_view advance(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        line_ += std::count(taken.begin(), taken.end(), '\n');
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void skip_blanks() {
        advance(rest_.find_first_not_of(blanks));
        while (rest_.starts_with('#')) {
            advance(rest_.find('\n'));
            advance(rest_.find_first_not_of(blanks));
        }
    }

    Token next() {
        listing_.step();
        skip_blanks();
        if (rest_.empty()) {
            listing_.fail(line_, "the file ends before the graph's closing ']'");
        }
        if (rest_[0] != '"') {
            return {advance(std::max<std::size_t>(rest_.find_first_of(" \t\n[]"), 1))};
        }
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            listing_.fail(line_, "this quotation mark is never closed");
        }
        return {advance(close + 1).substr(1, close - 1), true};
    }

    // Counts brackets instead of recursing, so that no nesting can exhaust the stack.
    void pass_over(const Token& key, const Token& value) {
        if (key.is('[') || key.in_quotes || value.is(']')) {
            listing_.fail(line_, "expected a key and its value at " + in_quotes(key.text));
        }
        for (std::size_t depth = value.is('[') ? 1 : 0; depth > 0;) {
            const Token token = next();
            depth = depth + (token.is('[') ? 1 : 0) - (token.is(']') ? 1 : 0);
        }
    }

    Record read_record(bool is_node) {
        Record record{line_};
        for (Token key = next(); !key.is(']'); key = next()) {
            const Token value = next();
            pass_over(key, value);
            const std::string name = lower_case(key.text);
            std::string_view* const field = !is_node          ? (name == "source"   ? &record.source
                                                                 : name == "target" ? &record.target
                                                                                    : nullptr)
                                            : name == "id"    ? &record.id
                                            : name == "label" ? &record.label
                                            : name == "name"  ? &record.name
                                                              : nullptr;
            if (field != nullptr && !value.is('[')) {
                *field = value.text;
            } else if (is_node) {
                node_attributes_.emplace(key.text);
            } else {
                record.attributes.push_back({key.text, value.text});
            }
        }
        return record;
    }

    // A node without an id can have no edges.
    void add_node(const Record& node) {
        listing_.enforce(limits::nodes, nodes_.size() + 1, node.line);
        if (!node.id.empty() && !numbers_.emplace(node.id, nodes_.size()).second) {
            listing_.fail(node.line, "an earlier node has the id " + in_quotes(node.id) + " too");
        }
        nodes_.push_back(node);
    }

    // Names the nodes by this field, if that tells them all apart.
    bool name_nodes_by(std::string_view Record::*field, const std::string& key) {
        std::vector<std::string> names;
        std::unordered_set<std::string> distinct;
        for (const Record& node : nodes_) {
            names.push_back(without_entities(trimmed(node.*field)));
            distinct.insert(names.back());
        }
        distinct.erase("");
        if (distinct.empty()) {
            return false;
        }
        if (!listing_.names.empty() || distinct.size() != nodes_.size()) {
            node_attributes_.insert(key);
            return false;
        }
        listing_.names = std::move(names);
        listing_.notes.push_back("nodes are named by their " + key + "s");
        return true;
    }

    void name_nodes() {
        // NetworkX writes a label for every node, and igraph a name.
        const bool by_label = name_nodes_by(&Record::label, "label");
        if (name_nodes_by(&Record::name, "name") || by_label) {
            return;
        }
        if (node_attributes_.contains("label") || node_attributes_.contains("name")) {
            listing_.notes.emplace_back(
                "nodes are named by their ids, because some labels are missing or repeated");
        }
        std::unordered_set<std::string> made_up;
        for (const Record& node : nodes_) {
            std::string name =
                node.id.empty() ? without_entities(trimmed(node.label)) : std::string(node.id);
            while (node.id.empty() &&
                   (name.empty() || numbers_.contains(name) || !made_up.insert(name).second)) {
                name += "(node " + std::to_string(listing_.names.size() + 1) + ")";
            }
            listing_.names.push_back(std::move(name));
        }
    }

    Node node_of(std::string_view id, const Record& edge) const {
        const auto found = numbers_.find(id);
        if (found == numbers_.end()) {
            listing_.fail(edge.line, id.empty() ? "this edge lacks its source or its target"
                                                : "no node has the id " + in_quotes(id));
        }
        return found->second;
    }

    std::string_view rest_;
    Listing& listing_;
    std::size_t line_ = 1;
    std::vector<Record> nodes_;
    std::vector<Record> edges_;
    std::set<std::string> node_attributes_;
    std::unordered_map<std::string_view, Node> numbers_;
};

}  // namespace

bool opens_as_gml(std::string_view text) { return graph_start(text).has_value(); }

void read_gml(std::string_view text, Listing& listing) {
    const auto start = graph_start(text);
    if (!start) {
        listing.fail(0, "expected 'graph [' at the start of a line");
    }
    GmlReader(text, *start, listing).read();
}

}  // namespace pivotcert::cluster
