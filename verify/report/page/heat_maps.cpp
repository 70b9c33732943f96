#include "report/page/heat_maps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "report/page/text.hpp"

namespace pivotcert::report {
namespace {

using namespace svg;

constexpr std::array shades{"#fbfce3", "#eef7c6", "#d8efbb", "#b5e2b9", "#8bd1bc", "#62c0c1",
                            "#41aac3", "#2b8fbe", "#2572b0", "#26559f", "#213b88", "#14245f"};

std::string slice_axes(const Slice& slice) {
    const auto axis = [&](std::size_t edge) {
        return Variable{slice.obligation->variables[edge].name, slice.box[edge]};
    };
    return axes(axis(slice.plane.across), axis(slice.plane.up));
}

// The shades run from `low` to the claim's bound, and red is beyond it.
struct Scale {
    double low;
    double high;

    explicit Scale(const Slice& slice) : low(slice.bound), high(slice.bound) {
        for (const double ratio : slice.ratios) {
            low = std::isfinite(ratio) ? std::min(low, ratio) : low;
        }
        low = std::floor(std::max(low, 0.0) * 10 + 1e-6) / 10;
        low = low > high - 0.01 ? high - 1 : low;
    }

    // Null outside the domain.
    [[nodiscard]] const char* colour(double ratio) const {
        if (std::isnan(ratio)) {
            return nullptr;
        }
        if (ratio > high + 1e-9 || std::isinf(ratio)) {
            return ratio > high ? red : grey;
        }
        const double step = (ratio - low) / (high - low) * shades.size() + 1e-6;
        return shades.at(static_cast<std::size_t>(std::clamp(step, 0.0, shades.size() - 1.0)));
    }
};

// One path for each colour, made of runs of pixels. Rows overlap a little, or print shows seams.
std::string pixels(const Slice& slice, const Scale& scale) {
    constexpr std::size_t size = Slice::resolution;
    std::map<std::string_view, std::string> runs;
    for (std::size_t start = 0, end = 0; start < slice.ratios.size(); start = end) {
        const char* const colour = scale.colour(slice.ratios[start]);
        for (++end; end % size != 0 && scale.colour(slice.ratios[end]) == colour;) {
            ++end;
        }
        if (colour != nullptr) {
            runs[colour] += fmt::format("M{0} {1}h{2}v1.4H{0}", start % size,
                                        size - 1 - start / size, end - start);
        }
    }
    std::string paths;
    for (const auto& [colour, data] : runs) {
        paths += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", colour, data);
    }
    return fmt::format(
        R"svg(<g transform="translate({} {}) scale({})" shape-rendering="crispEdges">)svg"
        "\n{}</g>",
        plot_left, top - 0.2 * side / size, side / size, paths);
}

std::string colour_bar(const Slice& slice, const Scale& scale) {
    constexpr double step = 16;
    constexpr double x = plot_left + side + 9;
    const auto swatch = [&](double y, const char* colour) {
        return fmt::format(R"(<path d="M{} {}h11v{}h-11z" fill="{}"/>)", x, y, step + 0.5, colour);
    };
    const auto note = [&](double y, const std::string& text) {
        return label(x + 15, y + 4.5, figures(text).html, "start");
    };
    const auto has = [&](const char* colour) {
        return std::ranges::any_of(slice.ratios,
                                   [&](double ratio) { return scale.colour(ratio) == colour; });
    };
    const double start = top + 26;
    const double end = start + step * shades.size();
    std::string bar = has(red) ? swatch(start - step - 8, red) + note(start - step, "over") : "";
    for (double y = end; const char* const shade : shades) {
        bar += swatch(y -= step, shade);
    }
    bar += note(start + 3, fmt::format("{:.4g}", scale.high)) +
           note((start + end) / 2, fmt::format("{:.3g}", (scale.low + scale.high) / 2)) +
           note(end - 3, fmt::format("{:.3g}", scale.low));
    return has(grey) ? bar + swatch(y_of(0) - step, grey) +
                           note(y_of(0) - step / 2, slice.over_budget ? "0/0" : "lp = 0")
                     : bar;
}

std::string marks(const Slice& slice) {
    std::string drawn;
    for (const Witness& mark : slice.marks) {
        const auto along = [&](std::size_t edge) {
            return share(slice.box[edge], mark.point[edge].to_double());
        };
        const Spot spot{along(slice.plane.across), along(slice.plane.up)};
        drawn += dot(spot, 6, "#fff", ink);
        drawn +=
            slice.anchor == Slice::Anchor::witness
                ? fmt::format(
                      R"(<path d="M{:.1f} {:.1f}l6 6m0-6l-6 6" stroke="{}" stroke-width="1.8"/>)",
                      x_of(spot[0]) - 3, y_of(spot[1]) - 3, red)
                : dot(spot, 1.4, ink, ink);
    }
    return drawn;
}

std::string domain(const Slice& slice, const char* fill) {
    const std::string data = path_of(slice.domain());
    return data.empty()
               ? ""
               : fmt::format(R"(<path d="{}z" fill="{}" stroke="#8a93a1" stroke-width="1.5"/>)",
                             data, fill);
}

std::string heat_body(const Slice& slice) {
    const Scale scale(slice);
    return pixels(slice, scale) + domain(slice, "none") + slice_axes(slice) +
           colour_bar(slice, scale) + marks(slice);
}

}  // namespace

std::string equation(const Slice& slice) {
    const std::vector<Variable>& lengths = slice.obligation->variables;
    const Plane& plane = slice.plane;
    return lengths[plane.third].name + " = " +
           (plane.fixed ? plane.fixed->to_string()
                        : lengths[plane.across].name + " + " + lengths[plane.up].name);
}

Picture heat_map(const Slice& slice) {
    return {
        plot_width, plot_height, "ratio.svg",
        "Heat map of " + slice.quantity() + " on " + slice.pattern + " where " + equation(slice),
        heat_body(slice)};
}

Picture subdivision(const Slice& slice, const std::vector<Polygon>& leaves) {
    std::set<std::string> outlines;
    for (const Polygon& leaf : leaves) {
        outlines.insert(path_of(leaf) + "z");
    }
    return {
        plot_width, plot_height, "subdivision.svg", "The proof's subdivision for " + slice.pattern,
        fmt::format(R"({0}<path d="{1}" fill="#e3edf9" stroke="#26559f" stroke-width="0.9" )"
                    R"(stroke-linejoin="round"/>{2}{3})",
                    domain(slice, grey), fmt::join(outlines, ""), slice_axes(slice), marks(slice))};
}

}  // namespace pivotcert::report
