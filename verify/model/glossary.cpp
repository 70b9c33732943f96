#include "model/glossary.hpp"

#include <nlohmann/json.hpp>

#include "base/messages.hpp"
#include "language/case_file.hpp"

namespace pivotcert {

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

nlohmann::ordered_json written_json(const Case& subject) { return to_json(subject.document.root); }

std::optional<std::string> built_in_name(const Case& subject) {
    for (const auto& [name, text] : built_in_cases()) {
        if (!subject.title.empty() && text.find(subject.title) != std::string_view::npos &&
            to_json(read_case_file(text, std::string(name)).root) == written_json(subject)) {
            return std::string(name);
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert
