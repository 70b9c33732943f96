#include "language/case_file.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/messages.hpp"
#include "language/case_merge.hpp"
#include "language/spelling.hpp"
#include "language/tokens.hpp"
#include "language/toml_reader.hpp"

namespace pivotcert {
namespace {

constexpr int newest_case_version = 3;

// In the file and in a claim, these hold words for people, or ids, and stay as they are written.
constexpr std::array prose_keys{"id",    "title",   "note",   "text",  "uses", "clique",  "called",
                                "label", "section", "errata", "paper", "says", "extends", "drop"};
constexpr std::array list_keys{"given", "signs",   "uses",        "errata",
                               "kinds", "squares", "covariances", "triangles"};

// The version is checked first, since it explains any other key that is unknown.
void take_version(Document& document) {
    const Node* const version = document.root.find("version");
    if (version == nullptr) {
        return;
    }
    const std::string& text = document.text(*version);
    const bool whole = !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
    if (whole && text[0] != '0' &&
        (text.size() > 1 || text > std::to_string(newest_case_version))) {
        document.fail(*version, "this case is of version " + in_quotes(text) +
                                    ", and this pivotcert reads versions 1 to " +
                                    std::to_string(newest_case_version) + "; install a newer one");
    }
    static_cast<void>(document.integer(*version, 1, newest_case_version));
    std::erase_if(document.root.children, [](const Node& node) { return node.key == "version"; });
}

bool defines_ln(const Document& document) {
    const Node* const functions = document.root.find("functions");
    return functions != nullptr && std::ranges::any_of(functions->children, [](const Node& node) {
               std::string_view signature = node.key;
               return take_token(signature).text == "ln";
           });
}

void respell(const Document& document, Node& node, bool keeps_ln) {
    document.at(node, [&] {
        node.key = plain_formula(node.key, true);
        node.text = plain_formula(node.text, keeps_ln);
    });
    std::set<std::string_view> keys;
    for (Node& child : node.children) {
        respell(document, child, keeps_ln);
        if (node.shape == Node::Shape::table && !keys.insert(child.key).second) {
            document.fail(child, in_quotes(child.key) + " is given twice, in two spellings");
        }
    }
}

void wrap_lone_items(Node& table) {
    for (Node& field : table.children) {
        if (field.shape == Node::Shape::text && std::ranges::count(list_keys, field.key) > 0) {
            field = Node{Node::Shape::list, field.key, {}, {field}, field.line};
        }
    }
}

void normalise(Document& document, bool keeps_ln) {
    const auto respell_unless_prose = [&](Node& field) {
        if (std::ranges::count(prose_keys, field.key) == 0) {
            respell(document, field, keeps_ln);
        }
    };
    for (Node& section : document.root.children) {
        if (section.key != "claim") {
            respell_unless_prose(section);
        } else if (section.shape != Node::Shape::list) {
            document.fail(section, "start each claim with [[claim]], in double brackets");
        } else {
            section.key = "claims";
            for (Node& claim : section.children) {
                std::ranges::for_each(claim.children, respell_unless_prose);
            }
        }
        if (section.key == "claims" || section.key == "charges") {
            std::ranges::for_each(section.children, wrap_lone_items);
        } else if (section.key == "instances") {
            wrap_lone_items(section);
        }
    }
}

}  // namespace

std::vector<std::string> case_sections() {
    return {"version", "title", "paper",     "parameters", "constants", "free", "functions",
            "scheme",  "edges", "instances", "mix",        "charges",   "claim"};
}

Node assigned(const Document& document, const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
        throw InputError("--set takes NAME=VALUE, not " + in_quotes(assignment));
    }
    return Node::of_text(plain_formula(one_line(assignment.substr(0, equals))),
                         plain_formula(assignment.substr(equals + 1), defines_ln(document)));
}

Document read_case_file(std::string_view text, const std::string& file,
                        const BaseReader& read_base) {
    Document document{file};
    document.root = parse_toml(text, document.place(0));
    take_version(document);
    std::vector<std::string> keys = case_sections();
    keys.emplace_back("extends");
    const Node* const extends = document.root.find("extends");
    if (extends == nullptr) {
        document.allow_only(document.root, keys);
        normalise(document, defines_ln(document));
        return document;
    }
    keys.emplace_back("drop");
    document.allow_only(document.root, keys);
    if (!read_base) {
        document.fail(*extends, "a case cannot extend another here");
    }
    Document base = document.at(*extends, [&] { return read_base(document.text(*extends)); });
    normalise(document, defines_ln(document) || defines_ln(base));
    return merged(std::move(base), std::move(document));
}

}  // namespace pivotcert
