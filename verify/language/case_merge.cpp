#include "language/case_merge.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include "base/messages.hpp"
#include "language/tokens.hpp"

namespace pivotcert {
namespace {

// These share one name space.
constexpr std::array defining_sections{"parameters", "constants", "functions"};

void move_to_next_file(Node& node) {
    node.line += node.line == 0 ? 0 : Document::lines_per_file;
    std::ranges::for_each(node.children, move_to_next_file);
}

// A function's key may list its parameters, and a claim goes by its id.
std::string entry_name(const Node& section, const Node& entry) {
    if (section.key == "functions") {
        std::string_view signature = entry.key;
        return std::string(take_token(signature).text);
    }
    const Node* const id = section.key == "claims" ? entry.find("id") : nullptr;
    return id == nullptr ? entry.key : id->text;
}

bool erase_entry(Node& section, const std::string& name) {
    return std::erase_if(section.children,
                         [&](const Node& entry) { return entry_name(section, entry) == name; }) > 0;
}

// The path is a section, then an entry, then perhaps one of its keys, with dots between them. An id
// may have dots of its own.
bool erase_path(Node& node, const std::string& path) {
    if (erase_entry(node, path)) {
        return true;
    }
    return std::ranges::any_of(node.children, [&](Node& entry) {
        const std::string start = entry_name(node, entry) + ".";
        return path.starts_with(start) && erase_path(entry, path.substr(start.size()));
    });
}

void drop_listed(const Document& own, const Node& drop, Node& base) {
    for (const Node& entry : drop.shape == Node::Shape::list ? drop.children : std::vector{drop}) {
        const std::string& path = own.text(entry);
        const bool of_claims = path == "claim" || path.starts_with("claim.");
        if (!erase_path(base, of_claims ? "claims" + path.substr(5) : path)) {
            own.fail(entry, "the extended case has no " + in_quotes(path) +
                                R"( to drop; write a path such as "claim.ID" or "constants.NAME")");
        }
    }
}

// A name may change from a constant to a parameter, for one.
void forget_old_meanings(Node& base, const Node& section) {
    for (const Node& entry : section.children) {
        const std::string name = entry_name(section, entry);
        for (const char* key : defining_sections) {
            if (Node* const other = base.find(key); other != nullptr && section.key != key) {
                erase_entry(*other, name);
            }
        }
        if (Node* const free = base.find("free"); free != nullptr && section.key != "constants") {
            erase_entry(*free, name);
        }
    }
}

void set_keys(Node& table, Node changes) {
    for (Node& change : changes.children) {
        table.set(std::move(change));
    }
}

// A kind of edge, and a claim without a `kind`, change only the keys that they list.
void replace_entry(const Node& section, Node& old, Node entry) {
    const bool partial =
        section.key == "edges" || (section.key == "claims" && entry.find("kind") == nullptr);
    if (!partial || old.shape != Node::Shape::table || entry.shape != Node::Shape::table) {
        old = std::move(entry);
        return;
    }
    // A kind has either `join`, or `inside` and `outside`.
    if (entry.find("join") != nullptr) {
        erase_entry(old, "inside");
        erase_entry(old, "outside");
    } else if (entry.find("inside") != nullptr) {
        erase_entry(old, "join");
    }
    set_keys(old, std::move(entry));
}

void merge_section(Node& base, Node section) {
    std::map<std::string, std::size_t> inherited;
    for (std::size_t index = 0; index < base.children.size(); ++index) {
        inherited.emplace(entry_name(base, base.children[index]), index);
    }
    // A new entry stays before the next one that the file replaces, or else comes last.
    std::vector<std::vector<Node>> before(base.children.size());
    std::vector<Node> added;
    for (Node& entry : section.children) {
        // Each is replaced once at most, so that a name which the file repeats is still refused.
        if (const auto old = inherited.extract(entry_name(section, entry))) {
            replace_entry(section, base.children[old.mapped()], std::move(entry));
            before[old.mapped()] = std::exchange(added, {});
        } else {
            added.push_back(std::move(entry));
        }
    }
    std::vector<Node> entries;
    for (std::size_t index = 0; index < before.size(); ++index) {
        std::ranges::move(before[index], std::back_inserter(entries));
        entries.push_back(std::move(base.children[index]));
    }
    std::ranges::move(added, std::back_inserter(entries));
    base.children = std::move(entries);
}

// An inherited claim may now use a new one. Then it waits until that has come.
void put_after_premises(Node& claims) {
    std::multiset<std::string> to_come;
    for (const Node& claim : claims.children) {
        to_come.insert(entry_name(claims, claim));
    }
    std::map<std::string, std::vector<Node>> waiting;
    std::deque<Node> next(std::make_move_iterator(claims.children.begin()),
                          std::make_move_iterator(claims.children.end()));
    claims.children.clear();
    while (!next.empty()) {
        Node claim = std::move(next.front());
        next.pop_front();
        const Node* const listed = claim.find("uses");
        const std::vector<Node> uses = listed == nullptr ? std::vector<Node>() : listed->children;
        const auto awaited =
            std::ranges::find_if(uses, [&](const Node& id) { return to_come.contains(id.text); });
        if (awaited != uses.end()) {
            waiting[awaited->text].push_back(std::move(claim));
            continue;
        }
        const std::string id = entry_name(claims, claim);
        to_come.erase(id);
        claims.children.push_back(std::move(claim));
        if (const auto released = waiting.extract(id)) {
            next.insert(next.begin(), released.mapped().begin(), released.mapped().end());
        }
    }
    // Those that use each other are left for the model to refuse.
    for (const auto& [id, circular] : waiting) {
        claims.children.insert(claims.children.end(), circular.begin(), circular.end());
    }
}

}  // namespace

Document merged(Document base, Document own) {
    move_to_next_file(base.root);
    Document result{own.file, std::move(base.root), {base.file}};
    result.extended.insert(result.extended.end(), base.extended.begin(), base.extended.end());
    if (const Node* const drop = own.root.find("drop")) {
        drop_listed(own, *drop, result.root);
    }
    erase_entry(own.root, "drop");
    erase_entry(own.root, "extends");
    for (const Node& section : own.root.children) {
        if (std::ranges::count(defining_sections, section.key) > 0) {
            forget_old_meanings(result.root, section);
        }
    }
    for (Node& section : own.root.children) {
        Node* const old = result.root.find(section.key);
        if (old != nullptr && old->shape == section.shape && section.shape != Node::Shape::text) {
            merge_section(*old, std::move(section));
        } else {
            result.root.set(std::move(section));
        }
    }
    if (Node* const claims = result.root.find("claims")) {
        put_after_premises(*claims);
    }
    std::erase_if(result.root.children, [](const Node& section) {
        return section.shape == Node::Shape::table && section.children.empty();
    });
    return result;
}

}  // namespace pivotcert
