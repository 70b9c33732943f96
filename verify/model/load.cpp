// Finding a case's text and applying overrides to it.
#include <filesystem>

#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "model/case.hpp"

namespace pivotcert {
namespace {

void override_constant(Document& document, const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) {
        throw InputError("--set takes NAME=VALUE, not " + in_quotes(assignment));
    }
    const std::string name = one_line(assignment.substr(0, equals));
    std::vector<std::string> known;
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        if (constant.key == name) {
            document.root.find("constants")
                ->set(Node::of_text(name, plain_signs(assignment.substr(equals + 1))));
            return;
        }
        known.push_back(constant.key);
    }
    throw InputError(document.file, 0,
                     "--set: there is no constant " + in_quotes(name) + suggestion(name, known));
}

}  // namespace

Case parse_case(std::string text, const std::string& file,
                const std::vector<std::string>& overrides) {
    Document document = read_toml(text, file);
    for (const std::string& assignment : overrides) {
        override_constant(document, assignment);
    }
    Case result = build_case(std::move(document));
    result.source = std::move(text);
    return result;
}

Case load_case(const std::string& name_or_path, const std::vector<std::string>& overrides) {
    std::vector<std::string> names;
    for (const auto& [name, text] : built_in_cases()) {
        if (name == name_or_path) {
            return parse_case(std::string(text), name_or_path, overrides);
        }
        names.emplace_back(name);
    }
    std::error_code error;
    if (!std::filesystem::exists(name_or_path, error) && !error) {
        throw InputError(name_or_path, 0,
                         "no such file or built-in case" + suggestion(name_or_path, names));
    }
    return parse_case(read_text(name_or_path, limits::case_size), name_or_path, overrides);
}

}  // namespace pivotcert
