// The pictures of a report, with their captions: the rounding, each charge's factors with the
// triangles that hold the ratio up, and for each pattern a heat map of one slice beside the proof's
// subdivision of it. What is too large to draw, or too late, is left out with a remark.
#pragma once

#include <vector>

#include "report/findings.hpp"
#include "report/page/picture.hpp"
#include "report/page/text.hpp"

namespace pivotcert::report {

struct Figure {
    Text heading;
    // Paragraphs.
    std::vector<Text> caption;
    std::vector<Picture> pictures;
};

// None if the case has no rounding. Heat maps that miss the deadline are left out, with a remark.
std::vector<Figure> figures_of(const Findings& findings, const Deadline& deadline);
// What the pictures show, and what they do not.
Text about_figures();

// One picture: the rounding, and the heat maps of the two worst patterns.
Picture overview(const Findings& findings, const Deadline& deadline);

}  // namespace pivotcert::report
