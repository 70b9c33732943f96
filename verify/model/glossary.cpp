#include "model/glossary.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "language/case_file.hpp"

namespace pivotcert {
namespace {

bool node_mentions(const Node& node, std::string_view name) {
    return (node.text.find(name) != std::string::npos && mentions(node.text, name)) ||
           std::ranges::any_of(node.children,
                               [&](const Node& child) { return node_mentions(child, name); });
}

}  // namespace

std::vector<WrittenConstant> written_constants(const Case& subject) {
    const Document& document = subject.document;
    std::vector<WrittenConstant> constants;
    std::optional<Document> original;
    for (const Node& node : document.entries(document.root, "constants", Node::Shape::table)) {
        WrittenConstant constant{node.key, one_line(node.text)};
        // An override stands on no line of the source.
        if (node.line == 0 && !subject.source.empty()) {
            const Document& own =
                original ? *original
                         : original.emplace(read_case_file(subject.source, document.file));
            constant.replaced =
                one_line(own.required(own.required(own.root, "constants"), node.key).text);
        }
        constants.push_back(std::move(constant));
    }
    return constants;
}

std::vector<WrittenFunction> written_functions(const Case& subject) {
    const Document& document = subject.document;
    std::vector<WrittenFunction> functions;
    for (const Node& node : document.entries(document.root, "functions", Node::Shape::table)) {
        functions.push_back({subject.definitions->function(parse_signature(node.key).name)});
        for (const Node& piece : node.children) {
            functions.back().pieces.push_back(
                written_range(subject, document.required(piece, "on").text));
        }
    }
    return functions;
}

WrittenRange written_range(const Case& subject, const std::string& text) {
    const std::string line = one_line(text);
    std::size_t comma = 1;
    for (int depth = 0; line.at(comma) != ',' || depth > 0; ++comma) {
        depth += line[comma] == '(' ? 1 : line[comma] == ')' ? -1 : 0;
    }
    const auto end = [&](bool finite, std::size_t from, std::size_t to) {
        return finite ? parse_number(line.substr(from, to - from), {subject.definitions.get()})
                      : nullptr;
    };
    const Range range = subject.range(line);
    return {end(range.low.has_value(), 1, comma),
            end(range.high.has_value(), comma + 1, line.size() - 1), !range.low || range.low->open,
            !range.high || range.high->open};
}

Expr written_centre(const Case& subject, const std::string& charge) {
    const Document& document = subject.document;
    const Node* const centre =
        document.required(document.required(document.root, "charges"), charge).find("centre");
    return centre == nullptr
               ? nullptr
               : parse_number(centre->text, {subject.definitions.get(), {"a", "b", "c", "z"}});
}

bool is_mentioned(const Case& subject, std::string_view name) {
    return node_mentions(subject.document.root, name);
}

nlohmann::ordered_json written_json(const Case& subject) { return to_json(subject.document.root); }

std::optional<std::string> built_in_name(const Case& subject) {
    // A certificate leaves out the ranges for `tune`.
    const auto statements = [](const Document& document) {
        nlohmann::ordered_json json = to_json(document.root);
        json.erase("free");
        return json;
    };
    for (const auto& [name, text] : built_in_cases()) {
        if (!subject.title.empty() && text.find(subject.title) != std::string_view::npos &&
            statements(read_case_file(text, std::string(name))) == statements(subject.document)) {
            return std::string(name);
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert
