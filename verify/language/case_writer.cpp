// From the tree of a case back to a case file.
#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "language/case_file.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t widest_list = 80;

// TOML reads a JSON string, except that it wants the character DEL escaped too.
std::string toml_string(const std::string& text) {
    std::string result;
    for (const char letter :
         nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace)) {
        result += letter == '\x7F' ? "\\u007F" : std::string(1, letter);
    }
    return result;
}

std::string toml_key(const std::string& key) {
    const bool bare = !key.empty() && std::ranges::all_of(key, [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
    });
    return bare ? key : toml_string(key);
}

std::string on_one_line(const Node& node) {
    if (node.shape == Node::Shape::text) {
        return toml_string(node.text);
    }
    const bool table = node.shape == Node::Shape::table;
    std::string items;
    for (const Node& child : node.children) {
        items += (items.empty() ? "" : ", ") + (table ? toml_key(child.key) + " = " : "") +
                 on_one_line(child);
    }
    return table ? "{ " + items + " }" : "[" + items + "]";
}

std::string assignment(const Node& node) {
    std::string value = on_one_line(node);
    if (node.shape == Node::Shape::list && value.size() > widest_list) {
        value = "[\n";
        for (const Node& item : node.children) {
            value += "  " + on_one_line(item) + ",\n";
        }
        value += "]";
    }
    return toml_key(node.key) + " = " + value + "\n";
}

std::string under_heading(const std::string& heading, const Node& table) {
    std::string text = "\n" + heading + "\n";
    for (const Node& child : table.children) {
        text += assignment(child);
    }
    return text;
}

}  // namespace

std::string case_file_text(const Document& document) {
    std::string text;
    for (const std::string& key : case_sections()) {
        const Node* const section = document.root.find(key == "claim" ? "claims" : key);
        if (section == nullptr) {
            continue;
        }
        if (key == "claim" || key == "edges" || key == "charges") {
            for (const Node& table : section->children) {
                text += under_heading(
                    key == "claim" ? "[[claim]]" : "[" + key + "." + toml_key(table.key) + "]",
                    table);
            }
        } else {
            text += section->shape == Node::Shape::table ? under_heading("[" + key + "]", *section)
                                                         : assignment(*section);
        }
    }
    return text;
}

}  // namespace pivotcert
