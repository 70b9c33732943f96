#include "language/tokens.hpp"

#include <algorithm>

#include "base/unicode.hpp"

namespace pivotcert {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::string_view name_letters =
    "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

bool has_at(std::string_view text, std::size_t at, std::string_view letters) {
    return at < text.size() && letters.find(text[at]) != std::string_view::npos;
}

std::size_t skip(std::string_view text, std::size_t at, std::string_view letters) {
    return std::min(text.find_first_not_of(letters, at), text.size());
}

std::size_t number_length(std::string_view text) {
    std::size_t end = skip(text, 0, digits);
    if (has_at(text, end, ".")) {
        end = skip(text, end + 1, digits);
    }
    const std::size_t power = end + (has_at(text, end + 1, "+-") ? 2 : 1);
    return has_at(text, end, "eE") && has_at(text, power, digits) ? skip(text, power, digits) : end;
}

std::size_t symbol_length(std::string_view text) {
    if (has_at(text, 0, "<>") && has_at(text, 1, "=")) {
        return 2;
    }
    std::string_view rest = text;
    unicode::take(rest);
    return text.size() - rest.size();
}

}  // namespace

Token take_token(std::string_view& text) {
    text.remove_prefix(skip(text, 0, " \t\r\n"));
    Token token{Token::Kind::end, text};
    if (has_at(text, 0, digits) || (has_at(text, 0, ".") && has_at(text, 1, digits))) {
        token = {Token::Kind::number, text.substr(0, number_length(text))};
    } else if (has_at(text, 0, name_letters)) {
        token = {Token::Kind::name, text.substr(0, skip(text, 0, name_letters))};
    } else if (!text.empty()) {
        token = {Token::Kind::symbol, text.substr(0, symbol_length(text))};
    }
    text.remove_prefix(token.text.size());
    return token;
}

}  // namespace pivotcert
