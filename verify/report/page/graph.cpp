#include "report/page/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/unicode.hpp"
#include "report/page/statements.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t tree_columns = 3;
constexpr double letter_width = 7.3;
constexpr double box_height = 21;
constexpr double row_height = 25;
constexpr double column_gap = 34;

// In the order of Status. With them the picture reads without colour.
constexpr std::array status_marks{"✓", "◐", "✗", "?", "○"};

class Tree {
public:
    Tree(const Findings& findings, std::vector<bool>& expanded, std::size_t root)
        : findings_(findings), expanded_(expanded) {
        place(root, 0);
    }

    [[nodiscard]] std::string svg() const {
        std::array<double, tree_columns + 1> starts{1};
        for (std::size_t column = 0; column < tree_columns; ++column) {
            starts.at(column + 1) =
                starts.at(column) + (widths_.at(column) > 0 ? widths_.at(column) + column_gap : 0);
        }
        std::string edges;
        std::string boxes;
        for (const Box& box : boxes_) {
            const double x = starts.at(box.column);
            const double end = x + widths_.at(box.column);
            for (const std::size_t premise : box.premises) {
                edges += fmt::format("M{:g} {:g}C{:g} {:g} {:g} {:g} {:g} {:g}", end, box.y,
                                     end + column_gap / 2, box.y, end + column_gap / 2,
                                     boxes_[premise].y, end + column_gap, boxes_[premise].y);
            }
            const Status status = findings_.status(box.claim);
            boxes += fmt::format(
                R"(<a class="{0}" href="#{1}"><title>{2}: {0}</title>)"
                R"(<rect x="{3:g}" y="{4:g}" width="{5:g}" height="{6:g}" rx="5"/>)"
                R"(<text x="{7:g}" y="{8:g}">{9}</text></a>)"
                "\n",
                status_name(status), anchor(box.claim), words(findings_.name(box.claim)).html, x,
                box.y - box_height / 2, widths_.at(box.column), box_height, x + 7, box.y + 4,
                words(box.text).html);
        }
        return fmt::format(R"(<svg class="tree" width="{0:g}" viewBox="0 0 {0:g} {1:g}">)"
                           "<path d=\"{2}\"/>\n{3}</svg>\n",
                           starts.back() - column_gap + 1, rows_ * row_height, edges, boxes);
    }

private:
    struct Box {
        std::size_t claim = 0;
        std::size_t column = 0;
        std::string text;
        std::vector<std::size_t> premises;
        double y = 0;
    };

    std::size_t place(std::size_t claim, std::size_t column) {
        const Claim& own = findings_.subject.claims[claim];
        const Status status = findings_.status(claim);
        Box box{claim, column,
                fmt::format("{} {}", status_marks.at(static_cast<std::size_t>(status)),
                            shown_id(own.id))};
        if (column + 1 < tree_columns && !expanded_[claim]) {
            expanded_[claim] = true;
            for (const std::size_t used : own.uses) {
                box.premises.push_back(place(used, column + 1));
            }
        }
        if (box.premises.empty()) {
            box.text += own.uses.empty() ? "" : " ›";
            box.y = (rows_++ + 0.5) * row_height;
        } else {
            box.y = (boxes_[box.premises.front()].y + boxes_[box.premises.back()].y) / 2;
        }
        widths_.at(column) = std::max(
            widths_.at(column), 16 + letter_width * static_cast<double>(unicode::width(box.text)));
        boxes_.push_back(std::move(box));
        return boxes_.size() - 1;
    }

    const Findings& findings_;
    std::vector<bool>& expanded_;
    std::vector<Box> boxes_;
    std::array<double, tree_columns> widths_{};
    int rows_ = 0;
};

}  // namespace

std::vector<std::string> dependency_trees(const Findings& findings,
                                          const std::vector<std::size_t>& first) {
    const std::vector<Claim>& claims = findings.subject.claims;
    std::vector<bool> expanded(claims.size());
    std::vector<std::string> trees;
    const auto grow = [&](std::size_t root) {
        if (!expanded[root] && !claims[root].uses.empty()) {
            trees.push_back(Tree(findings, expanded, root).svg());
        }
    };
    std::ranges::for_each(first, grow);
    const auto leading = static_cast<std::ptrdiff_t>(trees.size());
    // Backwards, so that a claim is met before its premises.
    for (std::size_t claim = claims.size(); claim-- > 0;) {
        grow(claim);
    }
    std::reverse(trees.begin() + leading, trees.end());
    return trees;
}

}  // namespace pivotcert::report
