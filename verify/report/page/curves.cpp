#include "report/page/curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "base/unicode.hpp"
#include "language/approximate.hpp"
#include "report/numerals.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {
namespace {

using namespace svg;

constexpr int curve_steps = 120;
// As a share of the plot's height.
constexpr double least_jump = 0.01;
// Longer labels go below the plot.
constexpr std::size_t widest_side_label = 3;
constexpr std::size_t widest_label = 40;
constexpr int legend_row = 19;
// They differ in their dashes too, so that the plot reads without colour.
constexpr std::array curve_colours{"#26559f", "#d9730d", "#17683a",
                                   "#8e44ad", "#0e8a9c", "#7a5c1e"};
constexpr std::array curve_dashes{"none", "6 4", "2 3", "9 3 2 3", "12 4"};

// From 0, or centred on 0, with ends of few digits.
Range range_reached(const std::vector<Curve>& curves) {
    double reach = 0;
    bool negative = false;
    for (const Curve& curve : curves) {
        for (int step = 0; step <= curve_steps; ++step) {
            if (const double value = curve.at(double(step) / curve_steps);
                std::abs(value) < 1e100) {
                reach = std::max(reach, std::abs(value));
                negative = negative || value < 0;
            }
        }
    }
    reach = reach < 1e-100 ? 1 : reach;
    const Rational unit = pow(Rational(10), static_cast<int>(std::floor(std::log10(reach)))) / 2;
    const Rational end = (Rational::from_double(reach) / unit).ceil() * unit;
    return Range::closed(negative ? -end : 0, end);
}

class CurveTracer {
public:
    CurveTracer(const Curve& curve, const Range& up) : curve_(curve), up_(up) {}

    [[nodiscard]] std::string traced(const char* colour, const char* dashes) const {
        std::string data;
        std::string dots;
        Polygon line;
        for (int step = 0; step <= curve_steps; ++step) {
            const Spot spot = at(double(step) / curve_steps);
            if (std::isnan(spot[1])) {
                data += path_of(std::exchange(line, {}));
                continue;
            }
            if (const auto jump = line.empty() ? std::nullopt : jump_between(line.back(), spot)) {
                line.push_back(jump->front());
                data += path_of(std::exchange(line, {jump->back()}));
                dots += jump_ends(*jump, colour);
            }
            line.push_back(spot);
        }
        return fmt::format(
            R"(<path d="{}" fill="none" stroke="{}" stroke-width="2.2" stroke-dasharray="{}"/>{})",
            data + path_of(line), colour, dashes, dots);
    }

private:
    [[nodiscard]] double height(double value) const {
        return std::clamp(share(up_, value), -0.03, 1.03);
    }
    [[nodiscard]] Spot at(double x) const { return {x, height(curve_.at(x))}; }

    // At a jump, a very short part of the step has all its rise.
    [[nodiscard]] std::optional<Polygon> jump_between(Spot from, Spot to) const {
        for (int halving = 0; halving < 36; ++halving) {
            if (!(std::abs(to[1] - from[1]) > least_jump)) {
                return std::nullopt;
            }
            const Spot middle = at((from[0] + to[0]) / 2);
            (std::abs(middle[1] - from[1]) < std::abs(middle[1] - to[1]) ? from : to) = middle;
        }
        return std::isnan(from[1] + to[1]) ? std::nullopt : std::optional(Polygon{from, to});
    }

    // The end that the function takes is filled.
    [[nodiscard]] std::string jump_ends(const Polygon& ends, const char* colour) const {
        const Rational x = simplest_near(Rational::from_double(ends[0][0]), Rational(1, 1LL << 38));
        const std::optional<Enclosure> value = enclosure_at(curve_.value, {x, curve_.weight});
        std::string dots;
        for (const Spot& end : ends) {
            const bool taken =
                value && std::abs(height(value->middle().to_double()) - end[1]) < least_jump / 2;
            dots += dot(end, 3.2, taken ? colour : "#fff", colour);
        }
        return dots;
    }

    const Curve& curve_;
    const Range& up_;
};

// Labels of neighbouring lines take turns between three heights.
std::string marked_lengths(std::vector<LengthMark> marks) {
    std::ranges::stable_sort(marks, {}, &LengthMark::length);
    std::string drawn;
    std::string labels;
    for (std::size_t index = 0; index < marks.size(); ++index) {
        const double part = marks[index].length.to_double();
        drawn += fmt::format(R"(<path d="M{:.1f} {}v{}" stroke="{}" stroke-dasharray="3 3"/>)",
                             x_of(part), top, side, red);
        labels +=
            label(x_of(part) + (part > 0.85 ? -3 : 3), y_of(0) - 8 - 14 * double(index % 3),
                  fmt::format(R"(<tspan fill="{}" font-size="11" stroke="#fff" stroke-width="3" )"
                              R"(paint-order="stroke">{}</tspan>)",
                              red, words(marks[index].label).html),
                  part > 0.85 ? "end" : "start");
    }
    return drawn + labels;
}

}  // namespace

double Curve::at(double x) const { return approximate(*value, std::array{x, weight.to_double()}); }

Picture curve_plot(const std::vector<Curve>& curves, bool chances, const std::string& description,
                   const std::vector<LengthMark>& marks) {
    std::vector<Curve> drawn = curves;
    std::erase_if(drawn, [](const Curve& curve) { return !can_be_sampled(curve.value); });
    const Range unit = Range::closed(0, 1);
    const Range up = chances ? unit : range_reached(drawn);
    Picture picture{plot_width, plot_height, chances ? "rounding.svg" : "factors.svg", description};
    for (const double part : {0.25, 0.5, 0.75}) {
        picture.body += fmt::format(R"(<path d="M{0} {1}v{4}M{2} {3}h{4}" stroke="{5}"/>)",
                                    x_of(part), top, plot_left, y_of(part), side, grey);
    }
    if (up.low && up.low->at < 0) {
        picture.body += fmt::format(R"(<path d="M{} {:.1f}h{}" stroke="#8a93a1"/>)", plot_left,
                                    y_of(share(up, 0)), side);
    }
    picture.body += axes({"x", unit}, {"", up}) + marked_lengths(marks);
    const bool beside = std::ranges::all_of(
        drawn, [](const Curve& curve) { return unicode::width(curve.label) <= widest_side_label; });
    for (std::size_t index = 0; index < drawn.size(); ++index) {
        const char* const colour = curve_colours.at(index % curve_colours.size());
        const char* const dashes = curve_dashes.at(index % curve_dashes.size());
        const double x = beside ? x_of(1) + 9 : plot_left;
        const double y = (beside ? top + 14 : plot_height + 6) + legend_row * double(index);
        picture.height = std::max(picture.height, static_cast<int>(y) + 12);
        picture.body +=
            CurveTracer(drawn[index], up).traced(colour, dashes) +
            fmt::format(
                R"(<path d="M{} {}h22" stroke="{}" stroke-width="2.2" stroke-dasharray="{}"/>)", x,
                y, colour, dashes) +
            label(x + 28, y + 4.5, words(unicode::shortened(drawn[index].label, widest_label)).html,
                  "start");
    }
    return picture;
}

}  // namespace pivotcert::report
