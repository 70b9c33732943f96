// What all plots share: SVG that needs no style sheet, with a square for the data.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "model/obligation.hpp"

namespace pivotcert::report {

// Coordinates are shares of the square's sides.
using Spot = std::array<double, 2>;
using Polygon = std::vector<Spot>;

struct Picture {
    int width = 0;
    int height = 0;
    std::string file_name;
    // Plain text, for a reader who cannot see it.
    std::string description;
    std::string body;

    [[nodiscard]] std::string as_element() const;
    // On a white ground, so that it reads on a dark page.
    [[nodiscard]] std::string as_file() const;
};

// Where along the range the value lies. A range of one point is drawn as a band around it.
double share(const Range& range, double value);
// Whether the expression is cheap enough to evaluate at every pixel.
bool can_be_sampled(const Expr& expression);

namespace svg {

inline constexpr int plot_width = 372;
inline constexpr int plot_height = 312;
inline constexpr double plot_left = 50;
inline constexpr double top = 12;
inline constexpr double side = 256;

inline constexpr const char* ink = "#1c2430";
inline constexpr const char* red = "#d1342f";
inline constexpr const char* grey = "#e4e6ea";

inline double x_of(double part) { return plot_left + side * part; }
inline double y_of(double part) { return top + side * (1 - part); }

std::string label(double x, double y, std::string_view markup, const char* anchor = "middle");
std::string axes(const Variable& across, const Variable& up);
std::string path_of(const Polygon& polygon);
std::string dot(const Spot& spot, double radius, const char* fill, const char* stroke);

}  // namespace svg
}  // namespace pivotcert::report
