#include "base/text_input.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <system_error>

#include "base/unicode.hpp"

namespace pivotcert {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

// Text in the formats we read starts with ASCII, so unmarked UTF-16 shows as a zero byte.
const char* encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return "UTF-8";
}

std::string with_plain_line_ends(std::string_view text) {
    if (text.find('\r') == std::string_view::npos) {
        return std::string(text);
    }
    std::string plain;
    plain.reserve(text.size());
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r') {
            plain += text[i];
        } else if (i + 1 == text.size() || text[i + 1] != '\n') {
            plain += '\n';
        }
    }
    return plain;
}

// From UTF-16 to UTF-8, as far as it is valid. `unread` counts the bytes beyond.
std::string converted(std::string_view bytes, const std::string& file, std::size_t& unread) {
    std::string input(bytes);
    std::string text(input.size() + input.size() / 2 + 4, '\0');
    char* from = input.data();
    char* to = text.data();
    unread = input.size();
    std::size_t room = text.size();
    iconv_t converter = iconv_open("UTF-8", encoding_of(bytes));
    if (reinterpret_cast<std::intptr_t>(converter) == -1) {
        throw InputError(file, 0, std::string("this system cannot decode ") + encoding_of(bytes));
    }
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
    text.resize(text.size() - room);
    return text;
}

}  // namespace

std::string read_bytes(const std::string& path, const Limit& size) {
    std::error_code failure;
    if (std::filesystem::is_directory(path, failure)) {
        throw InputError(path, 0, "is a folder, not a file");
    }
    std::ifstream file(path, std::ios::binary);
    std::istream& stream = path == "-" ? std::cin : file;
    if (!stream) {
        throw InputError(path, 0, "cannot read: " + last_error());
    }
    const auto announced = std::filesystem::file_size(path, failure);
    const bool too_large = !failure && announced > size.most;
    std::string bytes;
    bytes.reserve(failure || too_large ? 0 : announced);
    std::array<char, 1U << 16U> block{};
    while (!too_large && stream && bytes.size() <= size.most) {
        stream.read(block.data(), block.size());
        bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    }
    if (too_large || bytes.size() > size.most) {
        throw InputError(path, 0, size.message());
    }
    if (stream.bad()) {
        throw InputError(path, 0, "cannot read: " + last_error());
    }
    return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& file) {
    // A graph may have hundreds of megabytes, so UTF-8 is copied only once.
    std::size_t unread = 0;
    std::string text;
    if (encoding_of(bytes) != std::string_view("UTF-8")) {
        text = converted(bytes, file, unread);
        bytes = text;
    }
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    while (bytes.starts_with(byte_order_mark)) {
        bytes.remove_prefix(byte_order_mark.size());
    }
    text = with_plain_line_ends(bytes);
    const std::string_view good =
        std::string_view(text).substr(0, std::min(unicode::valid_length(text), text.find('\0')));
    if (unread != 0 || good.size() != text.size()) {
        const auto line = static_cast<std::size_t>(std::count(good.begin(), good.end(), '\n')) + 1;
        throw InputError(file, line, "this is not UTF-8 or UTF-16 text; save the file as UTF-8");
    }
    return text;
}

}  // namespace pivotcert
