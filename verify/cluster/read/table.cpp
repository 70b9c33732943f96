#include "cluster/read/table.hpp"

#include "base/unicode.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

Table::Table(Rows rows, const ReadOptions& options, const NameIndex* nodes, Source& source)
    : rows_(std::move(rows)),
      options_(options),
      nodes_(nodes),
      source_(source),
      sample_(rows_.sample()) {
    show_rows(false);
    if (options.header != false) {
        take_header();
    }
    usual_row_width_ = usual_width(sample_);
    width_ = header_ ? header_->fields.size() : usual_row_width_;
    started_ = header_.has_value();
    show_rows(false);
    choose_columns();
    if (header_ && !options.header) {
        refuse_second_header();
    }
}

bool Table::names_node(const Row& row, TwoPlaces places) const {
    const std::array names{row[places[0]], row[places[1]]};
    if (nodes_ != nullptr) {
        return nodes_->find(names[0]) || nodes_->find(names[1]);
    }
    const auto is_one = [&](std::string_view name) {
        return !name.empty() && (name == names[0] || name == names[1]);
    };
    // A true header's words do not recur, which a search of the plain text shows far sooner.
    const char* const end = rows_.rest().data() + rows_.rest().size();
    const std::string_view below(row.text.data() + row.text.size(), end);
    if (std::ranges::none_of(names, [&](std::string_view name) {
            return !name.empty() && below.find(name.substr(0, name.find('"'))) != below.npos;
        })) {
        return false;
    }
    Rows ahead = rows_;
    for (Row later; ahead.next(later);) {
        if (later.line > row.line && (is_one(later[places[0]]) || is_one(later[places[1]])) &&
            later.fields != row.fields) {
            return true;
        }
    }
    return false;
}

void Table::show_rows(bool with_roles) {
    constexpr std::size_t most_rows = 3;
    constexpr std::size_t most_columns = 8;
    constexpr std::size_t widest = 24;
    std::string& text = source_.preview = "\nThe first rows, as they were understood:";
    const auto show = [&](std::string label, const std::vector<std::string_view>& cells) {
        label.resize(std::max<std::size_t>(label.size(), 8), ' ');
        text += "\n  " + label;
        for (std::size_t place = 0; place < std::min(cells.size(), most_columns); ++place) {
            text += " | " + unicode::shortened(one_line(cells[place]), widest);
        }
        text += cells.size() > most_columns ? " | ..." : "";
    };
    if (with_roles) {
        std::vector<std::string_view> roles;
        for (std::size_t place = 0; place < width_; ++place) {
            roles.emplace_back(place == columns.nodes[0] || place == columns.nodes[1] ? "node"
                               : place == columns.value                               ? "value"
                               : columns.uses(place)                                  ? "source"
                                                                                      : "ignored");
        }
        show("read as", roles);
    }
    if (header_) {
        show("header", header_->fields);
    }
    for (std::size_t i = 0; i < std::min(sample_.size(), most_rows); ++i) {
        show("line " + std::to_string(sample_[i].line), sample_[i].fields);
    }
}

void Table::settle_columns() {
    std::vector<std::string> ignored;
    for (std::size_t place = 0; place < std::max(width_, usual_row_width_); ++place) {
        if (!columns.uses(place)) {
            ignored.emplace_back(heading(place).empty() ? std::to_string(place + 1)
                                                        : std::string(heading(place)));
        }
    }
    source_.note_ignored_names("column", ignored);
    show_rows(true);
}

bool Table::next(Row& row) {
    const auto watch_comment = [&](std::size_t line, bool has_shape) {
        doubtful_comment_ =
            doubtful_comment_ == 0 && started_ && has_shape ? line : doubtful_comment_;
    };
    while (true) {
        const bool more = rows_.next(row);
        watch_comment(row.comment_line,
                      rows_.delimiter() != ' ' && row.comment_above.find_first_of("#%") == 0 &&
                          std::ranges::count(row.comment_above, rows_.delimiter()) + 1 ==
                              static_cast<std::ptrdiff_t>(width_));
        if (!more) {
            break;
        }
        row.marked = row.marked && (nodes_ == nullptr || !nodes_->find(row[0]));
        if (header_ && row.fields == header_->fields) {
            ++repeated_headers_;
        } else if (row.marked && row.fields.size() != width_ && row.separated != width_) {
            // What starts with '#' or '%' and has another shape than the table is a comment.
            watch_comment(row.line, true);
        } else {
            check(row);
            started_ = true;
            return true;
        }
    }
    if (repeated_headers_ > 0) {
        source_.notes.push_back("ignored " + counted(repeated_headers_, "repeated header"));
    }
    if (doubtful_comment_ != 0) {
        source_.note_ignored(doubtful_comment_,
                             "a comment, like any other among the rows; put a name that starts "
                             "with '#' or '%' in quotes");
    }
    return false;
}

void Table::check(const Row& row) const {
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
        source_.refuse(row.line, in_quotes(row.text) + " has " +
                                     counted(row.fields.size(), "field") + " where the table has " +
                                     std::to_string(width_) +
                                     "; start a title or a comment with '# ', and put a name " +
                                     "that holds the separator in quotes");
    }
}

std::string_view Table::field(const Row& row, std::size_t place, const char* what) const {
    if (row[place].empty()) {
        source_.refuse(row.line, "column " + std::to_string(place + 1) + " of " +
                                     in_quotes(row.text) + " lacks " + what +
                                     "; pass --ignore-line " + std::to_string(row.line) +
                                     " if it is no pair");
    }
    return row[place];
}

}  // namespace pivotcert::cluster
