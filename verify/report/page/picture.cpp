#include "report/page/picture.hpp"

#include <fmt/format.h>

#include "report/page/text.hpp"

namespace pivotcert::report {
namespace {

constexpr std::ptrdiff_t most_operations = 20'000;

std::string italic(std::string_view name) {
    return fmt::format(R"(<tspan font-style="italic">{}</tspan>)", name);
}

std::string tick(const Range& range, int quarter) {
    const Rational value = range.at(Rational(quarter, 4));
    return figures(value.denominator() <= 8 && 0 <= range.at(0) && range.at(1) <= 1
                       ? value.to_string()
                       : fmt::format("{:.4g}", value.to_double()))
        .html;
}

std::string svg_element(const Picture& picture, std::string_view attributes,
                        std::string_view ground) {
    return fmt::format(R"(<svg{} viewBox="0 0 {} {}" role="img" aria-label="{}" fill="{}" )"
                       R"(font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13">)"
                       "\n{}{}\n</svg>\n",
                       attributes, picture.width, picture.height, words(picture.description).html,
                       svg::ink, ground, picture.body);
}

void spend(const Expression& node, std::ptrdiff_t& budget) {
    if (--budget < 0 || node.folded) {
        return;
    }
    for (const Expr& operand : node.operands) {
        spend(*operand, budget);
    }
    for (std::size_t piece = 0; node.function && piece < node.function->pieces.size(); ++piece) {
        spend(*node.function->pieces[piece].value, budget);
    }
}

}  // namespace

std::string Picture::as_element() const { return svg_element(*this, "", ""); }

std::string Picture::as_file() const {
    return svg_element(
        *this,
        fmt::format(R"( xmlns="http://www.w3.org/2000/svg" width="{}" height="{}")", width, height),
        R"(<rect width="100%" height="100%" rx="8" fill="#fff"/>)");
}

double share(const Range& range, double value) {
    return range.is_point() ? 0.5 : (value - range.at(0).to_double()) / range.width().to_double();
}

bool can_be_sampled(const Expr& expression) {
    std::ptrdiff_t budget = most_operations;
    spend(*expression, budget);
    return budget >= 0;
}

namespace svg {

std::string label(double x, double y, std::string_view markup, const char* anchor) {
    return fmt::format(R"(<text x="{:.4g}" y="{:.4g}" text-anchor="{}">{}</text>)", x, y, anchor,
                       markup);
}

std::string axes(const Variable& across, const Variable& up) {
    std::string marks;
    std::string labels;
    for (int quarter = 0; quarter <= 4; ++quarter) {
        const double part = quarter / 4.0;
        const auto shown = [&](const Range& range) {
            return range.is_point() ? quarter == 2 : quarter % 2 == 0 || range.width() == 1;
        };
        if (shown(across.range)) {
            marks += fmt::format("M{:g} {:g}v4", x_of(part), y_of(0));
            labels += label(x_of(part), y_of(0) + 19, tick(across.range, quarter));
        }
        if (shown(up.range)) {
            marks += fmt::format("M{:g} {:g}h-4", plot_left, y_of(part));
            labels += label(plot_left - 7, y_of(part) + 4.5, tick(up.range, quarter), "end");
        }
    }
    return fmt::format(R"(<path d="M{0} {1}h{2}v{2}h-{2}z{3}" fill="none" stroke="#8a93a1"/>)",
                       plot_left, top, side, marks) +
           labels + label(x_of(0.5), y_of(0) + 37, italic(across.name)) +
           label(12, y_of(0.62), italic(up.name));
}

std::string path_of(const Polygon& polygon) {
    std::string data;
    for (const auto& [across, up] : polygon) {
        data += fmt::format("{}{:.1f} {:.1f}", data.empty() ? "M" : " ", x_of(across), y_of(up));
    }
    return data;
}

std::string dot(const Spot& spot, double radius, const char* fill, const char* stroke) {
    return fmt::format(
        R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}" fill="{}" stroke="{}" stroke-width="1.6"/>)",
        x_of(spot[0]), y_of(spot[1]), radius, fill, stroke);
}

}  // namespace svg
}  // namespace pivotcert::report
