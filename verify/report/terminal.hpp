// Laying text out for a terminal: its width and colours, wrapping, and tables.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pivotcert::report {

struct Terminal {
    std::size_t width = 100;
    bool colour = false;

    // Standard output. COLUMNS comes before the window's size. There is colour on a terminal
    // unless NO_COLOR is set or TERM is dumb, and anywhere if CLICOLOR_FORCE or FORCE_COLOR is set.
    static Terminal of_stdout();
};

enum class Tone : std::uint8_t { plain, heading, quiet, good, caution, bad, open };

struct Toned {
    std::string text;
    Tone tone = Tone::plain;
};

// Cells are padded into columns. The last cell of a row is wrapped, and may hold several lines.
// The cell before it may hold two, of which the second stands beside the last cell's second.
// Spaces that start a cell are kept, and control characters never reach the terminal.
using Rows = std::vector<std::vector<std::string>>;
using TonedRows = std::vector<std::vector<Toned>>;
std::string table(const Rows& rows, const Terminal& terminal = Terminal::of_stdout());
std::string toned_table(const TonedRows& rows, const Terminal& terminal);

// With a space for each character that could steer a terminal.
std::string without_controls(std::string_view text);

// Lines of at most `width` columns. A formula is broken only if no line can hold it, and then at
// its loosest joints. A word that is wider still stays whole, and so does a command for pasting: a
// line that starts with "$ ", or the words of `pivotcert ...` in backticks.
std::vector<std::string> wrapped_lines(const std::string& text, std::size_t width);

}  // namespace pivotcert::report
