// Finding a case's text and the cases that it extends, and applying --set.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "language/case_file.hpp"
#include "language/point_evaluation.hpp"
#include "model/case.hpp"

namespace pivotcert {
namespace {

constexpr Limit extension_depth{"nesting", 16, "cases that extend each other"};

const BuiltInCase* built_in_named(const std::string& name) {
    const auto found = std::ranges::find(built_in_cases(), name, &BuiltInCase::name);
    return found == built_in_cases().end() ? nullptr : &*found;
}

// Empty if the file may exist. Other faults are left to the reading, which can name them.
std::string why_missing(const std::string& path, const std::string& written) {
    std::error_code error;
    if (std::filesystem::exists(path, error) || error) {
        return "";
    }
    std::vector<std::string> names;
    for (const BuiltInCase& known : built_in_cases()) {
        names.emplace_back(known.name);
    }
    return "no such file or built-in case" + suggestion(written, names);
}

bool is_same_case(const std::string& first, const std::string& second) {
    std::error_code error;
    return built_in_named(first) == nullptr && built_in_named(second) == nullptr
               ? std::filesystem::equivalent(first, second, error)
               : first == second;
}

// `chain` has the files that have led to this one.
Document read_in_chain(std::string_view text, const std::string& file,
                       std::vector<std::string> chain) {
    chain.push_back(file);
    return read_case_file(text, file, [&](const std::string& name) {
        const BuiltInCase* const known = built_in_named(name);
        const std::filesystem::path folder = std::filesystem::path(file).parent_path();
        // No file may pass for standard input.
        const std::string path =
            known != nullptr ? name : (folder / (name == "-" ? "./-" : name)).string();
        if (std::ranges::any_of(chain,
                                [&](const auto& seen) { return is_same_case(seen, path); })) {
            throw InputError(
                one_line(fmt::format("these cases extend each other in a circle: {} -> {}",
                                     fmt::join(chain, " -> "), path)));
        }
        extension_depth.enforce(chain.size() + 1);
        if (known != nullptr) {
            return read_in_chain(known->text, path, chain);
        }
        if (const std::string why = why_missing(path, name); !why.empty()) {
            throw InputError("cannot extend " + in_quotes(path) + ": " + why);
        }
        return read_in_chain(read_text(path, limits::case_size), path, chain);
    });
}

// The comment lines with which a file starts. They usually give credit.
std::string opening_comment(std::string_view text) {
    std::size_t end = 0;
    while (text.substr(end).starts_with('#') && text.find('\n', end) != std::string_view::npos) {
        end = text.find('\n', end) + 1;
    }
    return std::string(text.substr(0, end));
}

// A parameter that --set has made a constant, and the range that it had.
struct FixedParameter {
    std::string name;
    Node range;
};

// An interval replaces the parameter's range, and anything else makes it a constant.
void set_parameter(Document& document, Node value, std::vector<FixedParameter>& fixed) {
    Node& table = *document.root.find("parameters");
    const Node range = *table.find(value.key);
    value.line = range.line;
    if (model::ends_of(value.text)) {
        table.set(std::move(value));
        return;
    }
    fixed.push_back({value.key, range});
    std::erase_if(table.children, [&](const Node& node) { return node.key == value.key; });
    std::erase_if(document.root.children, [](const Node& node) {
        return node.key == "parameters" && node.children.empty();
    });
    Node* const constants = document.root.find("constants");
    (constants != nullptr ? *constants : document.root.set({.key = "constants"}))
        .set(std::move(value));
}

void set_constant(Document& document, Node value) {
    std::vector<std::string> known;
    for (const char* section : {"constants", "parameters"}) {
        for (const Node& named : document.entries(document.root, section, Node::Shape::table)) {
            known.push_back(named.key);
        }
    }
    Node* const constants = document.root.find("constants");
    if (constants == nullptr || constants->find(value.key) == nullptr) {
        document.fail({}, "--set: there is no constant " + in_quotes(value.key) +
                              suggestion(value.key, known));
    }
    constants->set(std::move(value));
}

// An end that still moves with another parameter has no value, and does not count.
void require_in_range(const Case& subject, const FixedParameter& fixed) {
    const Document& document = subject.document;
    const auto ends = model::ends_of(document.text(fixed.range)).value_or(model::WrittenEnds());
    for (const bool low : {true, false}) {
        const std::string& end = low ? ends.low : ends.high;
        const std::string test =
            fmt::format("{} {}{} ({})", fixed.name, low ? ">" : "<",
                        (low ? ends.low_open : ends.high_open) ? "" : "=", end);
        const PointResult result = document.at(fixed.range, [&] {
            return end.empty()
                       ? PointResult{.truth = true}
                       : evaluate_at(*parse_condition(test, {subject.as_written.get()}), {}, 256);
        });
        if (result.state == PointResult::State::known && !result.truth) {
            document.fail(
                fixed.range,
                fmt::format("--set: the value of {} is outside its range {}; to go beyond "
                            "that, first set a wider range",
                            in_quotes(fixed.name), one_line(fixed.range.text)));
        }
    }
}

}  // namespace

Document read_case(std::string_view text, const std::string& file) {
    return read_in_chain(text, file, {});
}

Case parse_case(std::string text, const std::string& file,
                const std::vector<std::string>& overrides) {
    Document document = read_case(text, file);
    bool is_as_written = document.extended.empty();
    std::vector<FixedParameter> fixed;
    std::vector<Node> constants;
    for (const std::string& assignment : overrides) {
        Node value = assigned(document, assignment);
        const Node* const parameters = document.root.find("parameters");
        if (parameters != nullptr && parameters->find(value.key) != nullptr) {
            set_parameter(document, std::move(value), fixed);
            is_as_written = false;
        } else {
            constants.push_back(std::move(value));
        }
    }
    // Whoever writes the case out again needs one text, with the same names in the same sections.
    std::string source =
        is_as_written ? std::move(text) : opening_comment(text) + case_file_text(document);
    for (Node& value : constants) {
        set_constant(document, std::move(value));
    }
    Case result = build_case(std::move(document));
    result.source = std::move(source);
    for (const FixedParameter& parameter : fixed) {
        require_in_range(result, parameter);
    }
    return result;
}

Case load_case(const std::string& name_or_path, const std::vector<std::string>& overrides) {
    if (const BuiltInCase* const known = built_in_named(name_or_path)) {
        return parse_case(std::string(known->text), name_or_path, overrides);
    }
    if (const std::string why = name_or_path == "-" ? "" : why_missing(name_or_path, name_or_path);
        !why.empty()) {
        throw InputError(name_or_path, 0, why);
    }
    return parse_case(read_text(name_or_path, limits::case_size), name_or_path, overrides);
}

}  // namespace pivotcert
