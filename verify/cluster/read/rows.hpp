// Splits a table's text into rows of fields, with CSV's quoting, whatever separates the fields.
#pragma once

#include <forward_list>
#include <memory>

#include "cluster/read/source.hpp"

namespace pivotcert::cluster {

struct Row {
    std::size_t line = 0;
    std::string_view text;
    // Trimmed, and without the empty ones at the end. There is at least one.
    std::vector<std::string_view> fields;
    // The count of fields, with the empty ones at the end.
    std::size_t separated = 0;
    // It starts with '#' or '%' and then a word, so it could be a comment or a name.
    bool marked = false;
    // A quotation mark is not closed, or is followed by more text.
    bool misquoted = false;
    // NetworkX ends a row with a dictionary, which is not among the fields.
    std::string_view dictionary;
    // The last comment since the row before. At the end of the text, it is all that a row holds.
    std::string_view comment_above;
    std::size_t comment_line = 0;

    // Empty beyond the last field.
    std::string_view operator[](std::size_t place) const {
        return place < fields.size() ? fields[place] : std::string_view();
    }
    [[nodiscard]] bool may_be_pair() const { return fields.size() > 1 && !marked; }
};

// A position in the text: a copy reads on by itself. Blank rows and comments are passed over.
class Rows {
public:
    // As the options' delimiter, a space stands for any run of blanks, and a line break for none.
    // Without one, it is detected.
    Rows(std::string_view text, const ReadOptions& options, Source& source);

    bool next(Row& row);
    // The next rows, as many as it takes to judge a table's layout.
    [[nodiscard]] std::vector<Row> sample() const;
    // The same for other text, such as that of a comment.
    [[nodiscard]] std::vector<Row> sample_of(std::string_view text) const;
    [[nodiscard]] char delimiter() const { return delimiter_; }
    [[nodiscard]] std::string_view rest() const { return rest_; }

private:
    [[nodiscard]] char detected_delimiter() const;
    // Names may start with '#' or '%' in the first column if they do so in later ones.
    void use_delimiter(char delimiter);
    void split(Row& row);
    std::string_view take_field(Row& row);
    std::string_view take_to_delimiter();
    std::string_view take(std::size_t count);

    std::string_view rest_;
    Source* source_;
    std::vector<std::uint64_t> ignored_lines_;
    char delimiter_ = ' ';
    std::size_t line_ = 1;
    std::size_t width_of_marked_pairs_ = 0;
    // The fields that are no part of the text, because their quotation marks were doubled.
    std::shared_ptr<std::forward_list<std::string>> unescaped_ =
        std::make_shared<std::forward_list<std::string>>();
};

// The commonest count of fields among the rows that have at least two; 2 if none has.
std::size_t usual_width(std::span<const Row> rows);

}  // namespace pivotcert::cluster
