#include "language/toml_reader.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <utility>

#include "base/messages.hpp"
#include "base/unicode.hpp"
#include "language/advice.hpp"
#include "language/spelling.hpp"

namespace pivotcert {
namespace {

constexpr Limit key_parts{"nesting", 16, "parts in a dotted key"};

// The position after the string or comment that starts at `at`.
std::size_t skip_literal(std::string_view text, std::size_t at) {
    if (text[at] == '#') {
        return std::min(text.find('\n', at), text.size());
    }
    const std::string triple(3, text[at]);
    const std::string closing = text.substr(at).starts_with(triple) ? triple : triple.substr(2);
    for (at += closing.size(); at < text.size() && !text.substr(at).starts_with(closing); ++at) {
        at += closing[0] == '"' && text[at] == '\\' ? 1 : 0;
    }
    return std::min(text.find_first_not_of(closing[0], std::min(at, text.size())), text.size());
}

// TOML takes no Greek letter in a key without quotes, so those are spelled out. A long dotted key
// is refused here, since toml++ would overflow the stack on it.
std::string with_plain_keys(std::string_view text, const std::string& file) {
    std::string plain;
    std::size_t parts = 1;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t literal = std::min(text.find_first_of("\"'#", at), text.size());
        for (const char letter : plain_letters(text.substr(at, literal - at))) {
            plain += letter;
            if (letter == '\n' || letter == ',' || letter == '=') {
                parts = 1;
            } else if (letter == '.' && ++parts > key_parts.most) {
                const auto line = std::ranges::count(plain, '\n') + 1;
                throw InputError(file, static_cast<std::size_t>(line), key_parts.message());
            }
        }
        at = literal < text.size() ? skip_literal(text, literal) : literal;
        plain += text.substr(literal, at - literal);
    }
    return plain;
}

class Converter {
public:
    Converter(std::string_view text, std::string file) : text_(text), file_(std::move(file)) {
        for (std::string_view rest = text; !rest.empty(); unicode::take(rest)) {
            const std::size_t at = text.size() - rest.size();
            if (at == 0 || text[at - 1] == '\n') {
                line_starts_.push_back(letters_.size());
            }
            letters_.push_back(static_cast<std::uint32_t>(at));
        }
    }

    [[nodiscard]] Node convert(const toml::node& value, const std::string& key) const {
        Node node{Node::Shape::text, key, {}, {}, value.source().begin.line};
        if (const auto* table = value.as_table()) {
            node.shape = Node::Shape::table;
            std::vector<std::pair<const toml::key*, const toml::node*>> entries;
            for (const auto& [name, child] : *table) {
                entries.emplace_back(&name, &child);
            }
            std::ranges::stable_sort(entries, [](const auto& left, const auto& right) {
                return left.first->source().begin < right.first->source().begin;
            });
            for (const auto& [name, child] : entries) {
                node.children.push_back(convert(*child, std::string(name->str())));
            }
        } else if (const auto* list = value.as_array()) {
            node.shape = Node::Shape::list;
            for (const toml::node& item : *list) {
                node.children.push_back(convert(item, key));
            }
        } else if (const auto* string = value.as_string()) {
            node.text = string->get();
        } else if (const auto* whole = value.as_integer()) {
            node.text = std::to_string(whole->get());
        } else if (value.is_floating_point()) {
            node.text = digits_at(value.source().begin);
        } else {
            throw InputError(file_, node.line,
                             "expected a string or a number for " + in_quotes(key));
        }
        return node;
    }

private:
    // The parsed double has lost digits, so the literal is read again.
    [[nodiscard]] std::string digits_at(const toml::source_position& start) const {
        const std::size_t from = letters_.at(line_starts_.at(start.line - 1) + start.column - 1);
        const std::size_t to = text_.find_first_not_of("0123456789+-._eE", from);
        std::string literal(text_.substr(from, to - from));
        std::erase(literal, '_');
        if (literal.find_first_of("0123456789") == std::string::npos) {
            throw InputError(file_, start.line, "a number must be finite");
        }
        return literal;
    }

    std::string_view text_;
    std::string file_;
    // toml++ counts columns in code points.
    std::vector<std::uint32_t> letters_;
    std::vector<std::size_t> line_starts_;
};

std::string explained(const toml::parse_error& error) {
    const std::string text = one_line(error.description());
    if (text.find("nested value depth") != std::string::npos) {
        return limits::nesting.message();
    }
    if (text.find("escape sequence") != std::string::npos) {
        return text + "; to keep a backslash, use single quotes" + std::string(latex_advice);
    }
    const bool about_value = text.find("value") != std::string::npos ||
                             text.find("integer") != std::string::npos ||
                             text.find("floating-point") != std::string::npos;
    const bool unquoted = about_value && (text.find("saw") != std::string::npos ||
                                          text.find("determine") != std::string::npos);
    return text + (unquoted ? R"(; put an expression in straight quotes, as "16/7")" : "");
}

}  // namespace

Node parse_toml(std::string_view written, const std::string& file) {
    const std::string text = with_plain_keys(written, file);
    try {
        Node root = Converter(text, file).convert(toml::parse(text), "");
        root.line = 0;
        return root;
    } catch (const toml::parse_error& error) {
        throw InputError(file, error.source().begin.line, explained(error));
    }
}

}  // namespace pivotcert
