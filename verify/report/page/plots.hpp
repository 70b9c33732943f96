// The pictures, as SVG that needs no style sheet.
#pragma once

#include <string>
#include <vector>

#include "report/page/slice.hpp"

namespace pivotcert::report {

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

// The case must have a rounding.
Picture rounding_plot(const Case& subject);
Picture heat_map(const Slice& slice);
Picture subdivision(const Slice& slice, const std::vector<Polygon>& leaves);
// "c = a + b"
std::string equation(const Slice& slice);

// The rounding, and the heat maps of the two worst sign patterns.
Picture overview(const Findings& findings);

}  // namespace pivotcert::report
