#include "language/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/messages.hpp"

namespace pivotcert {
namespace {

std::string advice(std::string_view word, const std::vector<std::string>& known) {
    const std::string near = suggestion(word, known);
    return near.empty() ? fmt::format("; expected one of: {}", fmt::join(known, ", ")) : near;
}

}  // namespace

const Node* Node::find(std::string_view name) const {
    const auto found = std::ranges::find(children, name, &Node::key);
    return found == children.end() ? nullptr : &*found;
}

Node* Node::find(std::string_view name) {
    return const_cast<Node*>(std::as_const(*this).find(name));
}

Node& Node::set(Node child) {
    Node* const old = find(child.key);
    return old != nullptr ? *old = std::move(child) : children.emplace_back(std::move(child));
}

std::string Document::place(std::size_t line) const {
    const std::string own = file == "-" ? "<stdin>" : file;
    const std::string name = line < lines_per_file ? own : extended.at(line / lines_per_file - 1);
    return line % lines_per_file == 0 ? name : name + ":" + std::to_string(line % lines_per_file);
}

void Document::fail(const Node& node, const std::string& cause) const {
    throw InputError(place(node.line), 0, cause);
}

void Document::expect(const Node& node, Node::Shape shape) const {
    if (node.shape != shape) {
        fail(node, fmt::format("expected {} for {}",
                               shape == Node::Shape::text   ? "a string or a number"
                               : shape == Node::Shape::list ? "a list"
                                                            : "a table",
                               in_quotes(node.key)));
    }
}

void Document::allow_only(const Node& table, const std::vector<std::string>& keys) const {
    expect(table, Node::Shape::table);
    for (const Node& child : table.children) {
        if (std::ranges::find(keys, child.key) == keys.end()) {
            fail(child, "unknown key " + in_quotes(child.key) + advice(child.key, keys));
        }
    }
}

const Node& Document::required(const Node& table, std::string_view key) const {
    const Node* const node = table.find(key);
    if (node == nullptr) {
        fail(table, "the key " + in_quotes(key) + " is missing");
    }
    return *node;
}

const std::string& Document::text(const Node& node) const {
    expect(node, Node::Shape::text);
    return node.text;
}

const std::vector<Node>& Document::entries(const Node& table, std::string_view key,
                                           Node::Shape shape) const {
    static const std::vector<Node> none;
    const Node* const node = table.find(key);
    if (node == nullptr) {
        return none;
    }
    expect(*node, shape);
    return node->children;
}

std::size_t Document::choice(const Node& node, const std::vector<std::string>& choices) const {
    const auto found = std::ranges::find(choices, text(node));
    if (found == choices.end()) {
        fail(node, fmt::format("unknown value {} for '{}'{}", in_quotes(node.text), node.key,
                               advice(node.text, choices)));
    }
    return static_cast<std::size_t>(found - choices.begin());
}

int Document::integer(const Node& node, int least, int most) const {
    for (int value = least; value <= most; ++value) {
        if (text(node) == std::to_string(value)) {
            return value;
        }
    }
    fail(node, fmt::format("'{}' must be a whole number from {} to {}", node.key, least, most));
}

nlohmann::ordered_json to_json(const Node& node) {
    if (node.shape == Node::Shape::text) {
        return node.text;
    }
    if (node.shape == Node::Shape::list) {
        auto list = nlohmann::ordered_json::array();
        for (const Node& child : node.children) {
            list.push_back(to_json(child));
        }
        return list;
    }
    // The keys are distinct, so the map's linear search is skipped.
    nlohmann::ordered_json::object_t table;
    table.reserve(node.children.size());
    for (const Node& child : node.children) {
        table.emplace_back(child.key, to_json(child));
    }
    return table;
}

Node node_from_json(const nlohmann::ordered_json& value, const std::string& key) {
    if (value.is_string()) {
        return Node::of_text(key, value.get<std::string>());
    }
    Node node{value.is_array() ? Node::Shape::list : Node::Shape::table, key};
    for (const auto& item : value.items()) {
        node.children.push_back(node_from_json(item.value(), value.is_array() ? key : item.key()));
    }
    return node;
}

}  // namespace pivotcert
