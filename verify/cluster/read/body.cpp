#include "cluster/read/body.hpp"

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

Body::Body(const Rows& rows, const ReadOptions& options, const NamesNode& names_node,
           Source& source)
    : rows_(rows), source_(source), header_(skip_heading(rows_, options, names_node, source)) {
    columns = choose_columns(header_, rows_, options, source);
    usual_row_width_ = usual_width(rows_.sample());
    width_ = header_ ? header_->fields.size() : usual_row_width_;
    started_ = header_.has_value();
}

// A row that starts with '#' or '%' and a word is a comment if it has another shape than the table.
bool Body::is_comment(const Row& row) const {
    const bool may_lack_last_fields = rows_.delimiter() != ' ' && row.fields.size() >= 2 &&
                                      row.fields.size() < width_ &&
                                      row.text.back() == rows_.delimiter();
    return row.marked && row.fields.size() != width_ && !may_lack_last_fields;
}

bool Body::next(Row& row) {
    while (rows_.next(row)) {
        const auto separators = std::ranges::count(row.comment_above, rows_.delimiter());
        if (started_ && rows_.delimiter() != ' ' && separators + 1 == std::ssize(row.fields) &&
            separators > 0) {
            doubtful_comments_.push_back(row.comment_line);
        }
        if (header_ && row.fields == header_->fields) {
            ++repeated_headers_;
        } else if (!is_comment(row)) {
            check(row);
            started_ = true;
            return true;
        } else if (started_) {
            doubtful_comments_.push_back(row.line);
        }
    }
    if (started_ && rows_.delimiter() != ' ' &&
        std::ranges::count(row.comment_above, rows_.delimiter()) + 1 ==
            static_cast<std::ptrdiff_t>(width_)) {
        doubtful_comments_.push_back(row.comment_line);
    }
    if (repeated_headers_ > 0) {
        source_.notes.push_back("ignored " + counted(repeated_headers_, "repeated header"));
    }
    if (!doubtful_comments_.empty()) {
        source_.note_ignored(doubtful_comments_[0],
                             "a comment, like any other among the rows; put a name that starts "
                             "with '#' or '%' in quotes");
    }
    return false;
}

void Body::check(const Row& row) const {
    // Under a header, CSV has no comments.
    if (row.marked && (!header_ || rows_.delimiter() == ' ')) {
        source_.fail(row.line, in_quotes(row.text) + " could be a comment or a pair; put a space " +
                                   "after a comment's mark, or put the name in quotes");
    }
    if (row.misquoted) {
        source_.fail(row.line, "the quotation marks in " + in_quotes(row.text) + " do not pair up");
    }
    // Columns that the user chose stay in place unless a header shows that a row is too long.
    if (row.fields.size() > width_ &&
        (!columns.chosen || (header_ && width_ == usual_row_width_))) {
        source_.fail(row.line, in_quotes(row.text) + " has " + counted(row.fields.size(), "field") +
                                   " where the table has " + std::to_string(width_) +
                                   "; start a title or a comment with '# ', and put a name " +
                                   "that holds the separator in quotes");
    }
}

std::string Body::heading(std::size_t place) const {
    return header_ && place < header_->fields.size() ? header_->fields[place] : "";
}

const std::string& Body::field(const Row& row, std::size_t place, const char* what) const {
    if (place >= row.fields.size() || row.fields[place].empty()) {
        source_.fail(row.line, "column " + std::to_string(place + 1) + " of " +
                                   in_quotes(row.text) + " lacks " + what);
    }
    return row.fields[place];
}

std::string Body::node_name(const Row& row, std::size_t side) const {
    const std::string& name = field(row, columns.nodes.at(side), "a node's name");
    if (!columns.sources) {
        return name;
    }
    // Doubling the slashes of a source keeps "a/b" + "c" apart from "a" + "b/c".
    std::string escaped;
    for (const char c : field(row, columns.sources->at(side), "a node's source")) {
        escaped.append(c == '/' ? 2 : 1, c);
    }
    return escaped + "/" + name;
}

void Body::note_ignored_columns() const {
    std::vector<std::string> ignored;
    for (std::size_t place = 0; place < std::max(width_, usual_row_width_); ++place) {
        if (!columns.uses(place)) {
            ignored.push_back(heading(place).empty() ? std::to_string(place + 1) : heading(place));
        }
    }
    source_.note_ignored_names("column", ignored);
}

}  // namespace pivotcert::cluster
