#include "report/page/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "language/approximate.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {
namespace {

// Every panel has this size, and a square for the data.
constexpr int panel_width = 372;
constexpr int panel_height = 312;
constexpr double left = 50;
constexpr double top = 12;
constexpr double side = 256;

constexpr const char* ink = "#1c2430";
constexpr const char* red = "#d1342f";
constexpr const char* grey = "#e4e6ea";
constexpr std::array shades{"#fbfce3", "#eef7c6", "#d8efbb", "#b5e2b9", "#8bd1bc", "#62c0c1",
                            "#41aac3", "#2b8fbe", "#2572b0", "#26559f", "#213b88", "#14245f"};

double x_of(double part) { return left + side * part; }
double y_of(double part) { return top + side * (1 - part); }

std::string label(double x, double y, std::string_view markup, const char* anchor = "middle") {
    return fmt::format(R"(<text x="{:.4g}" y="{:.4g}" text-anchor="{}">{}</text>)", x, y, anchor,
                       markup);
}

std::string italic(std::string_view name) {
    return fmt::format(R"(<tspan font-style="italic">{}</tspan>)", name);
}

std::string tick(const Rational& value) {
    return value.denominator() <= 8 ? value.to_string() : fmt::format("{:.4g}", value.to_double());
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
            labels += label(x_of(part), y_of(0) + 19, tick(across.range.at(Rational(quarter, 4))));
        }
        if (shown(up.range)) {
            marks += fmt::format("M{:g} {:g}h-4", left, y_of(part));
            labels +=
                label(left - 7, y_of(part) + 4.5, tick(up.range.at(Rational(quarter, 4))), "end");
        }
    }
    return fmt::format(R"(<path d="M{0} {1}h{2}v{2}h-{2}z{3}" fill="none" stroke="#8a93a1"/>)",
                       left, top, side, marks) +
           labels + label(x_of(0.5), y_of(0) + 37, italic(across.name)) +
           label(12, y_of(0.62), italic(up.name));
}

std::string axes(const Slice& slice) {
    const auto axis = [&](std::size_t edge) {
        return Variable{slice.obligation->variables[edge].name, slice.box[edge]};
    };
    return axes(axis(slice.plane.across), axis(slice.plane.up));
}

std::string svg_element(const Picture& picture, std::string_view attributes,
                        std::string_view ground) {
    return fmt::format(R"(<svg{} viewBox="0 0 {} {}" role="img" aria-label="{}" fill="{}" )"
                       R"(font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13">)"
                       "\n{}{}\n</svg>\n",
                       attributes, picture.width, picture.height, words(picture.description).html,
                       ink, ground, picture.body);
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

double chance(const Piece& piece, double x) {
    return std::clamp(approximate(*piece.value, {&x, 1}), -0.03, 1.03);
}

// One formula can jump too, through `if` or a call. Then a short part of the step has all its rise.
bool jumps(const Piece& piece, Spot from, Spot to) {
    for (int halving = 0; halving < 30 && std::abs(to[1] - from[1]) > 0.02; ++halving) {
        const double x = (from[0] + to[0]) / 2;
        const Spot middle{x, chance(piece, x)};
        (std::abs(middle[1] - from[1]) < std::abs(middle[1] - to[1]) ? from : to) = middle;
    }
    return std::abs(to[1] - from[1]) > 0.02;
}

// Each piece is drawn by its own formula, so that a jump shows as one.
std::string curve(const Function& function, const char* colour, const char* dashes) {
    constexpr int steps = 96;
    std::string data;
    std::vector<std::pair<Spot, bool>> ends;
    for (const Piece& piece : function.pieces) {
        const Range on = intersect(piece.on, Range::closed(0, 1));
        if (on.empty() || !can_be_sampled(piece.value)) {
            continue;
        }
        const int count = 1 + static_cast<int>(steps * on.width().to_double());
        Polygon line;
        for (int step = 0; step <= count; ++step) {
            const double x = on.at(Rational(step, count)).to_double();
            const Spot spot{x, chance(piece, x)};
            if (std::isnan(spot[1]) || (!line.empty() && jumps(piece, line.back(), spot))) {
                data += path_of(std::exchange(line, {}));
            }
            if (std::isnan(spot[1])) {
                continue;
            }
            line.push_back(spot);
            if (step == 0 || step == count) {
                ends.emplace_back(spot, on.contains(on.at(Rational(step, count))));
            }
        }
        data += path_of(line);
    }
    std::string drawn = fmt::format(
        R"(<path d="{}" fill="none" stroke="{}" stroke-width="2.2" stroke-dasharray="{}"/>)", data,
        colour, dashes);
    for (std::size_t end = 0; end + 1 < ends.size(); ++end) {
        if (ends[end].first[0] == ends[end + 1].first[0] &&
            std::abs(ends[end].first[1] - ends[end + 1].first[1]) > 1e-6) {
            for (const auto& [spot, closed] : {ends[end], ends[end + 1]}) {
                drawn += dot(spot, 3.2, closed ? colour : "#fff", colour);
            }
        }
    }
    return drawn;
}

std::string rounding_body(const Case& subject) {
    const Range unit = Range::closed(0, 1);
    std::string body;
    for (const double part : {0.25, 0.5, 0.75}) {
        body += fmt::format(R"(<path d="M{0} {1}v{4}M{2} {3}h{4}" stroke="{5}"/>)", x_of(part), top,
                            left, y_of(part), side, grey);
    }
    body += axes({"x", unit}, {"", unit});
    for (const bool plus : {true, false}) {
        const char* const colour = plus ? "#26559f" : "#d9730d";
        const char* const dashes = plus ? "none" : "6 4";
        const double y = top + (plus ? 14 : 38);
        body += curve(*subject.definitions->function(plus ? "plus" : "minus"), colour, dashes);
        body += fmt::format(
            R"(<path d="M{} {}h22" stroke="{}" stroke-width="2.2" stroke-dasharray="{}"/>)",
            x_of(1) + 9, y, colour, dashes);
        body += label(x_of(1) + 37, y + 4.5, italic("f") + (plus ? " ⁺" : " ⁻"), "start");
    }
    return body;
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
        left, top - 0.2 * side / size, side / size, paths);
}

std::string colour_bar(const Slice& slice, const Scale& scale) {
    constexpr double step = 16;
    constexpr double x = left + side + 9;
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
    return has(grey) ? bar + swatch(y_of(0) - step, grey) + note(y_of(0) - step / 2, "lp = 0")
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
    return pixels(slice, scale) + domain(slice, "none") + axes(slice) + colour_bar(slice, scale) +
           marks(slice);
}

double peak(const Slice& slice) {
    double highest = 0;
    for (const double ratio : slice.ratios) {
        highest = std::fmax(highest, ratio);
    }
    return highest;
}

}  // namespace

std::string equation(const Slice& slice) {
    const std::vector<Variable>& lengths = slice.obligation->variables;
    const Plane& plane = slice.plane;
    return lengths[plane.third].name + " = " +
           (plane.fixed ? plane.fixed->to_string()
                        : lengths[plane.across].name + " + " + lengths[plane.up].name);
}

std::string Picture::as_element() const { return svg_element(*this, "", ""); }

std::string Picture::as_file() const {
    return svg_element(
        *this,
        fmt::format(R"( xmlns="http://www.w3.org/2000/svg" width="{}" height="{}")", width, height),
        R"(<rect width="100%" height="100%" rx="8" fill="#fff"/>)");
}

Picture rounding_plot(const Case& subject) {
    return {panel_width, panel_height, "rounding.svg",
            "The chances of joining the pivot, by length", rounding_body(subject)};
}

Picture heat_map(const Slice& slice) {
    return {panel_width, panel_height, "ratio.svg",
            "Heat map of cost/lp on " + to_string(slice.signs) + " where " + equation(slice),
            heat_body(slice)};
}

Picture subdivision(const Slice& slice, const std::vector<Polygon>& leaves) {
    std::set<std::string> outlines;
    for (const Polygon& leaf : leaves) {
        outlines.insert(path_of(leaf) + "z");
    }
    return {panel_width, panel_height, "subdivision.svg",
            "The proof's subdivision for " + to_string(slice.signs),
            fmt::format(R"({0}<path d="{1}" fill="#e3edf9" stroke="#26559f" stroke-width="0.9" )"
                        R"(stroke-linejoin="round"/>{2}{3})",
                        domain(slice, grey), fmt::join(outlines, ""), axes(slice), marks(slice))};
}

Picture overview(const Findings& findings) {
    constexpr int heading = 30;
    const Case& subject = findings.subject;
    if (!subject.scheme.rounds) {
        throw InputError(subject.document.file, 0,
                         "there is nothing to plot: the case has no 'plus' and 'minus'");
    }
    std::vector<Slice> slices = worst_slices(findings);
    while (slices.size() > 2) {
        slices.erase(std::ranges::min_element(slices, {}, [](const Slice& slice) {
            return std::pair(slice.anchor == Slice::Anchor::witness, peak(slice));
        }));
    }
    std::string body;
    int width = 0;
    const auto add = [&](const std::string& title, const std::string& panel) {
        body +=
            fmt::format("<g transform=\"translate({} {})\">\n<g font-weight=\"600\">{}</g>{}</g>\n",
                        std::exchange(width, width + panel_width), heading,
                        label(x_of(0.5), -4, figures(title).html), panel);
    };
    add("Chance of joining the pivot", rounding_body(subject));
    for (const Slice& slice : slices) {
        add(fmt::format("{}/lp on {}, where {}",
                        subject.claims[slice.claim].charge.empty() ? "cost" : "(cost + charge)",
                        to_string(slice.signs), equation(slice)),
            heat_body(slice));
    }
    const auto legend = [&](Slice::Anchor anchor, const char* text) {
        return std::ranges::count(slices, anchor, &Slice::anchor) > 0 ? text : "";
    };
    const int height = heading + panel_height + 26;
    body += label(
        width / 2.0, height - 9,
        fmt::format(R"(<tspan fill="#5b6472">Illustration, not proof.{}{}</tspan>)",
                    legend(Slice::Anchor::tight, " A dot marks a checked tight point."),
                    legend(Slice::Anchor::witness,
                           " The cross marks a checked witness; red is over the claimed ratio.")));
    return {width, height, "overview.svg",
            "The rounding functions, and cost/lp on the worst sign patterns", body};
}

}  // namespace pivotcert::report
