#include "report/page/figures.hpp"

#include <fmt/format.h>

#include <array>

#include "report/page/math.hpp"
#include "report/page/statements.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

Text about_heat_map(const Claim& claim, const Slice& slice) {
    std::vector<Text> places;
    for (const Witness& mark : slice.marks) {
        places.push_back(unbroken(figures(place(*slice.obligation, mark))));
    }
    // In the order of Anchor.
    constexpr std::array anchors{". The cross is the witness ", ". Dots mark tight points: ",
                                 ". This slice holds the worst point of a coarse grid"};
    const bool reads_z = slice.obligation->variables.size() > slice.signs.size();
    return "Illustration: " +
           formula(make(Operation::divide, {charged_cost(claim), symbol("lp")})) + " where " +
           unbroken(words(equation(slice))) + (reads_z ? ", at the worst z sampled" : "") +
           anchors.at(static_cast<std::size_t>(slice.anchor)) + join(places, "; ") + ".";
}

std::string about_subdivision(std::size_t leaves, bool drawn) {
    if (leaves == 0) {
        return "Exact evaluation settles this pattern, with no subdivision.";
    }
    return fmt::format(
        "The proof has {}{}.", counted(leaves, "leaf", "leaves"),
        drawn ? ". The second picture shows its subdivision of this slice" : ", not drawn here");
}

// A claim may bound several patterns, and its verdict says nothing of those that it passed over.
Figure pattern_figure(const Findings& findings, const Slice& slice) {
    const Verdict verdict = findings.verdict(slice.claim);
    const std::vector<Polygon> leaves = slice.leaves();
    const Text claim = "The claim " + reference(findings, slice.claim) + " is " +
                       findings.verdict_words(slice.claim);
    Figure figure{"Triangles " + figures(to_string(slice.signs)), {}, {heat_map(slice)}};
    figure.caption = {slice.outcome == nullptr
                          ? claim + ", and the certificate says nothing about this pattern."
                          : claim + ": " + statement(findings, slice.claim) + ".",
                      about_heat_map(findings.subject.claims[slice.claim], slice)};
    if (slice.outcome != nullptr && verdict == Verdict::proved) {
        figure.caption.push_back(words(about_subdivision(slice.outcome->leaves, !leaves.empty())));
    }
    if (!leaves.empty()) {
        figure.pictures.push_back(subdivision(slice, leaves));
    }
    return figure;
}

}  // namespace

std::vector<Figure> figures_of(const Findings& findings) {
    if (!findings.subject.scheme.rounds) {
        return {};
    }
    std::vector<Figure> all{{words("The rounding"),
                             {"Illustration: the chance of joining the pivot over a plus edge (" +
                              function_name("plus") + ") and over a minus edge (" +
                              function_name("minus") + "), by the edge's length."},
                             {rounding_plot(findings.subject)}}};
    for (const Slice& slice : worst_slices(findings)) {
        all.push_back(pattern_figure(findings, slice));
    }
    // Numbered, because the names of kinds and charges are the case's own text.
    for (int number = 1; Figure & figure : all) {
        for (Picture& picture : figure.pictures) {
            picture.file_name = fmt::format("{}-{}", number, picture.file_name);
        }
        ++number;
    }
    return all;
}

Text about_figures() {
    return words(
        "The curves and heat maps are illustration, not proof: they are sampled in floating "
        "point. Each heat map's scale ends at the claimed ratio, and red is beyond it. The "
        "marked points and the subdivisions come from the checked certificate, but a picture "
        "shows only one slice. A grey part of a subdivision needs no leaf.");
}

}  // namespace pivotcert::report
