// Finding a case's text.
#include <filesystem>

#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "language/case_file.hpp"
#include "model/case.hpp"

namespace pivotcert {

Document read_case(std::string_view text, const std::string& file) {
    return read_case_file(text, file);
}

Case parse_case(std::string text, const std::string& file,
                const std::vector<std::string>& overrides) {
    Case result = build_case(read_case_file(text, file, overrides));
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
