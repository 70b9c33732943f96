// Running text in all formats at once. Words enter only through functions that escape them, so
// nothing that a case says can become markup.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::report {

struct Text {
    std::string html;
    std::string markdown;
    std::string tex;
    // For a terminal.
    std::string plain;

    [[nodiscard]] bool empty() const { return html.empty(); }
};

// Control characters become spaces. TeX gets [U+XXXX] for a character that its fonts lack.
Text words(std::string_view plain);
// The same for the program's own account of a point, in which every hyphen is a minus sign.
Text figures(std::string_view plain);

// Kept on one line where it fits.
Text unbroken(Text text);
Text strong(const Text& text);
Text emphasised(const Text& text);
Text code(std::string_view plain);
// A command line for pasting, which no format breaks.
Text command(std::string_view plain);
// The name of a claim or an erratum, which leads to its anchor where the format has links.
Text link(std::string_view name, const std::string& anchor);

Text operator+(Text left, const Text& right);
Text operator+(Text left, std::string_view right);
Text operator+(std::string_view left, const Text& right);
Text join(const std::vector<Text>& parts, std::string_view separator);

struct GreekLetter {
    std::string_view name;
    std::string_view letter;
    std::string_view tex;
};
const std::vector<GreekLetter>& greek_letters();

}  // namespace pivotcert::report
