// Splits a table's text into rows of fields, with CSV's quoting, whatever separates the fields.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "cluster/read/attributes.hpp"

namespace pivotcert::cluster {

struct Row {
    std::size_t line = 0;
    std::string_view text;
    // Trimmed, and without the empty ones at the end.
    std::vector<std::string> fields;
    // It starts with '#' or '%' and then a word, so it could be a comment or a name.
    bool marked = false;
    // A quotation mark is not closed, or is followed by more text.
    bool misquoted = false;
    // NetworkX ends a row with a dictionary, which is not among the fields.
    std::optional<std::vector<Attribute>> attributes;
    // The last comment since the row before. At the end of the text, it is all that a row holds.
    std::string_view comment_above;
    std::size_t comment_line = 0;
};

// A position in the text: a copy reads on by itself. Blank rows and comments are passed over.
class Rows {
public:
    // A space as the delimiter stands for any run of blanks.
    Rows(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

    bool next(Row& row);
    // From now on, a row whose first field passes this test is not marked.
    void marks_name_if(std::function<bool(const std::string&)> is_name) {
        is_name_ = std::move(is_name);
    }
    // The same for rows of the usual width, if names start with '#' or '%' in later columns too.
    void learn_marked_names();
    // The next rows, as many as it takes to judge a table's layout.
    [[nodiscard]] std::vector<Row> sample() const;
    [[nodiscard]] char delimiter() const { return delimiter_; }

private:
    void split(Row& row);
    std::string take_field(Row& row);
    std::string_view take(std::size_t count);

    std::string_view rest_;
    char delimiter_;
    std::size_t line_ = 1;
    std::function<bool(const std::string&)> is_name_;
    std::size_t width_of_marked_pairs_ = 0;
};

// The commonest count of fields among the rows that have at least two; 2 if none has.
std::size_t usual_width(const std::vector<Row>& rows);
char detect_delimiter(std::string_view text);

}  // namespace pivotcert::cluster
