#include "research/case_editing.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace pivotcert::research {

Node table_node(std::string key, std::vector<Node> children) {
    return {Node::Shape::table, std::move(key), {}, std::move(children)};
}

Node list_node(const std::string& key, const std::vector<std::string>& texts) {
    Node node{Node::Shape::list, key};
    for (const std::string& text : texts) {
        node.children.push_back(Node::of_text(key, text));
    }
    return node;
}

Node claim_node(const std::string& id, Kind kind, std::vector<Node> fields) {
    fields.insert(fields.begin(),
                  {Node::of_text("id", id), Node::of_text("kind", model::name_of(kind))});
    return table_node("claims", std::move(fields));
}

Node kinds_node(const Scheme& scheme, const EdgeKinds& pattern) {
    Node node{Node::Shape::list, "kinds"};
    for (const std::size_t kind : pattern) {
        node.children.push_back(Node::of_text("kinds", scheme.kinds[kind].name));
    }
    return node;
}

Node& section(Document& document, const std::string& key) {
    Node* const found = document.root.find(key);
    return found != nullptr ? *found : document.root.set(table_node(key, {}));
}

Node& edge_table(Document& document, const std::string& kind) {
    Node& edges = section(document, "edges");
    Node* const found = edges.find(kind);
    return found != nullptr ? *found : edges.set(table_node(kind, {}));
}

bool defines(const Document& document, const std::string& name) {
    return std::ranges::any_of(std::array{"constants", "functions"}, [&](const char* key) {
        return std::ranges::any_of(
            document.entries(document.root, key, Node::Shape::table),
            [&](const Node& node) { return parse_signature(node.key).name == name; });
    });
}

std::string unused_name(const Document& document, std::string name) {
    while (defines(document, name)) {
        name += "_";
    }
    return name;
}

std::optional<std::string> ratio_constant(const Case& subject) {
    std::set<std::string> names;
    for (const Claim& claim : subject.claims) {
        const Bound* const bound = claim.as<Bound>();
        if (bound != nullptr && !bound->conditional && claim.expect == Verdict::proved) {
            names.insert(bound->ratio->operation == Operation::constant ? bound->ratio->name : "");
        }
    }
    if (names.empty() && subject.definitions->function("rho") == nullptr &&
        subject.definitions->find("rho", 0) != nullptr) {
        return "rho";
    }
    return names.size() == 1 && !names.contains("") ? std::optional(*names.begin()) : std::nullopt;
}

}  // namespace pivotcert::research
