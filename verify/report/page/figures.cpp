#include "report/page/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "model/formula.hpp"
#include "model/held_by.hpp"
#include "report/page/curves.hpp"
#include "report/page/heat_maps.hpp"
#include "report/page/math.hpp"
#include "report/page/statements.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

using model::EdgeKind, model::Quantity;

// Without a list in the case, a sampled triangle counts as limiting this close to the ratio.
constexpr double near_the_ratio = 0.005;

// As far as a picture could show.
bool coincide(const Curve& one, const Curve& other) {
    constexpr int steps = 240;
    for (int step = 0; step <= steps; ++step) {
        const double x = static_cast<double>(step) / steps;
        if (!(std::abs(one.at(x) - other.at(x)) < 1e-9)) {
            return false;
        }
    }
    return true;
}

// One curve would hide another that coincides with it, so they share a label.
std::vector<Curve> merged(std::vector<Curve> curves) {
    std::erase_if(curves, [](const Curve& curve) { return !can_be_sampled(curve.value); });
    std::vector<Curve> kept;
    for (Curve& curve : curves) {
        const auto same =
            std::ranges::find_if(kept, [&](const Curve& other) { return coincide(curve, other); });
        if (same == kept.end()) {
            kept.push_back(std::move(curve));
        } else {
            same->label += "; " + curve.label;
        }
    }
    return kept;
}

// A function that depends on the weight is drawn for a low and a high one.
std::vector<Curve> rounding_curves(const Case& subject,
                                   std::initializer_list<Quantity> quantities) {
    std::vector<Curve> curves;
    // Backwards, so that plus comes before minus.
    for (auto kind = subject.scheme.kinds.rbegin(); kind != subject.scheme.kinds.rend(); ++kind) {
        for (const Quantity quantity : quantities) {
            if (quantity != Quantity::join && !kind->has(quantity)) {
                continue;
            }
            const Formula formula = Formula::of_edge(subject, *kind, quantity);
            const std::string name = quantity != Quantity::join
                                         ? model::shown(kind->name) + " " + model::name_of(quantity)
                                     : !subject.scheme.has_usual_instances()
                                         ? model::shown(kind->name)
                                     : kind->name == "plus" ? "f⁺"
                                                            : "f⁻";
            const std::vector<Rational> weights =
                kind->weights ? sample_weights(subject.range(*kind->weights)) : Point{0};
            const Curve low{name, formula.expression(), weights.front()};
            if (!can_be_sampled(low.value) || coincide(low, {name, low.value, weights.back()})) {
                curves.push_back(low);
                continue;
            }
            for (const Rational& weight : {weights.front(), weights.back()}) {
                curves.push_back(
                    {name + ", w = " + weight.to_string(), formula.expression(), weight});
            }
        }
    }
    return merged(std::move(curves));
}

Picture rounding_plot(const Case& subject) {
    return curve_plot(rounding_curves(subject, {Quantity::join}), true,
                      "The chances of joining the pivot, by length");
}

Figure rounding_figure(const Case& subject) {
    Figure figure{words("The rounding"),
                  {words("Illustration: the chance of joining the pivot over each kind of edge, by "
                         "the length x of the edge.")},
                  {rounding_plot(subject)}};
    if (subject.scheme.coupling == model::Coupling::sample) {
        figure.caption.push_back(
            words("The second picture shows that chance for a node inside the sample of the "
                  "pivot's cluster, and for one outside it."));
        figure.pictures.push_back(
            curve_plot(rounding_curves(subject, {Quantity::inside, Quantity::outside}), true,
                       "The chances of joining inside and outside the sample"));
        figure.pictures.back().file_name = "sample.svg";
    }
    return figure;
}

Curve curve_of(std::string label, const FunctionPtr& function) {
    return {std::move(label), make_call(function, {symbol("x")})};
}

std::vector<Curve> factor_curves(const Case& subject, const std::string& name) {
    const Charge& charge = subject.charges.at(name);
    std::vector<Curve> curves;
    for (const auto& [sort, factors] :
         {std::pair("covariance", &charge.covariances), std::pair("square", &charge.squares)}) {
        for (std::size_t number = 1; const Charge::Factor& factor : *factors) {
            const bool shared = std::ranges::count(factor, factor.front()) == std::ssize(factor);
            for (std::size_t kind = 0; kind < (shared ? 1 : factor.size()); ++kind) {
                const std::string of =
                    shared ? "" : " on " + model::shown(subject.scheme.kinds[kind].name);
                if (factor[kind]) {
                    curves.push_back(
                        curve_of(fmt::format("{} {}{}", sort, number, of), factor[kind]));
                }
            }
            ++number;
        }
    }
    // A charge that is written out has its factor in the claim that sums it.
    for (const Claim& claim : subject.claims) {
        const auto* const sum = claim.as<model::ChargeSum>();
        if (curves.empty() && sum != nullptr && sum->charge == name &&
            sum->method != model::Method::turan) {
            curves.push_back(curve_of("weight", std::get<FunctionPtr>(claim.bindings.at("_W"))));
        }
    }
    return curves;
}

std::vector<HoldingTriangle> sampled_limits(const Findings& findings, const std::string& charge,
                                            const std::vector<Slice>& slices) {
    std::vector<HoldingTriangle> found;
    for (const Slice& slice : slices) {
        const auto* const bound = findings.subject.claims[slice.claim].as<Bound>();
        if (bound != nullptr && bound->charge == charge &&
            slice.ratio_at_anchor >= slice.bound * (1 - near_the_ratio)) {
            found.push_back(
                {slice.accounts->kinds, {slice.through.begin(), slice.through.begin() + 3}});
        }
    }
    return found;
}

Text limiting_text(const Scheme& scheme, const HoldingTriangle& triangle) {
    std::vector<std::string> lengths;
    lengths.reserve(triangle.lengths.size());
    for (const Rational& length : triangle.lengths) {
        lengths.push_back(length.denominator() < 100 ? length.to_string() : decimal(length, 4));
    }
    return pattern_text(scheme.label(triangle.kinds)) +
           fmt::format(" ({})", fmt::join(lengths, ", ")) +
           (triangle.z ? ", z = " + decimal(*triangle.z, 4) : "") +
           (triangle.share > 0 ? ", share " + decimal(triangle.share, 3) : "");
}

Figure charge_figure(const Findings& findings, const std::string& name,
                     const std::vector<Curve>& curves, const std::vector<Slice>& slices) {
    const std::vector<HoldingTriangle> written = held_by(findings.subject, name);
    const bool listed = !written.empty();
    std::vector<Text> lines;
    std::map<Rational, std::vector<std::size_t>> at_length;
    for (const HoldingTriangle& triangle :
         listed ? written : sampled_limits(findings, name, slices)) {
        lines.push_back(fmt::format("No. {}: ", lines.size() + 1) +
                        limiting_text(findings.subject.scheme, triangle));
        for (const Rational& length : triangle.lengths) {
            // Lengths that the eye cannot tell apart share one line.
            auto& numbers = at_length[(length * 100 + Rational(1, 2)).floor() / 100];
            if (numbers.empty() || numbers.back() != lines.size()) {
                numbers.push_back(lines.size());
            }
        }
    }
    std::vector<LengthMark> marks;
    marks.reserve(at_length.size());
    for (const auto& [length, numbers] : at_length) {
        marks.push_back({length, fmt::format("{}", fmt::join(numbers, ","))});
    }
    Figure figure{"The charge " + code(model::shown(name)),
                  {words("Illustration: the charge's factors, by the length x of the edge.")},
                  {curve_plot(curves, false, "The factors of a charge", marks)}};
    if (!lines.empty()) {
        figure.caption.push_back(words(
            listed ? "Red lines mark the lengths of the triangles that hold the ratio up. The case "
                     "lists them, and nothing checks that list."
                   : "Red lines mark the lengths of triangles that hold the ratio up: for each "
                     "pattern the worst that was sampled, if it is within 0.5% of the bound."));
        figure.caption.insert(figure.caption.end(), lines.begin(), lines.end());
    }
    return figure;
}

Text about_heat_map(const Scheme& scheme, const Slice& slice) {
    std::vector<Text> places;
    places.reserve(slice.marks.size());
    for (const Witness& mark : slice.marks) {
        places.push_back(unbroken(figures(place(scheme, *slice.obligation, mark))));
    }
    Text conditions = unbroken(words(equation(slice)));
    for (const std::optional<std::size_t>& weight : slice.accounts->weights) {
        if (weight) {
            conditions = conditions + ", " +
                         unbroken(figures(slice.obligation->variables[*weight].name + " = " +
                                          slice.through[*weight].to_string()));
        }
    }
    // In the order of Anchor.
    constexpr std::array anchors{". The cross is the witness ", ". Dots mark tight points: ",
                                 ". This slice holds the worst point of a coarse grid"};
    return "Illustration: " + unbroken(words(slice.quantity())) + " where " + conditions +
           (slice.accounts->z ? ", at the worst z sampled" : "") +
           anchors.at(static_cast<std::size_t>(slice.anchor)) + join(places, "; ") + ".";
}

std::string about_subdivision(std::size_t leaves, bool drawn) {
    if (leaves == 0) {
        return "Exact evaluation settles this pattern, with no subdivision.";
    }
    return fmt::format(
        "The proof for this pattern has {}{}.", counted(leaves, "leaf", "leaves"),
        drawn ? ". The second picture shows the cuts that it makes in the lengths of this slice"
              : ", not drawn here");
}

// A claim may bound several patterns, and its verdict says nothing of those that it passed over.
Figure pattern_figure(const Findings& findings, const Slice& slice, const Deadline& deadline) {
    const std::vector<Polygon> leaves = slice.leaves(deadline);
    Figure figure{
        "Triangles " + pattern_text(slice.pattern),
        {"The claim " + reference(findings, slice.claim) + " is " +
             findings.verdict_words(slice.claim) +
             (slice.outcome == nullptr ? ", and the certificate says nothing about this pattern."
                                       : "."),
         about_heat_map(findings.subject.scheme, slice)},
        {heat_map(slice)}};
    if (slice.outcome != nullptr && slice.outcome->verdict == Verdict::proved) {
        figure.caption.push_back(words(about_subdivision(slice.outcome->leaves, !leaves.empty())));
    }
    if (!leaves.empty()) {
        figure.pictures.push_back(subdivision(slice, leaves));
    }
    return figure;
}

}  // namespace

std::vector<Figure> figures_of(const Findings& findings, const Deadline& deadline) {
    const Case& subject = findings.subject;
    if (!subject.scheme.has_rounding || !subject.parameters.empty()) {
        return {};
    }
    const std::vector<Slice> slices = worst_slices(findings, deadline);
    std::vector<Figure> all{rounding_figure(subject)};
    if (has_passed(deadline)) {
        all[0].caption.push_back(strong(words("Time ran out, so heat maps are missing.")));
    }
    for (const auto& entry : subject.charges) {
        if (const std::vector<Curve> curves = factor_curves(subject, entry.first);
            !curves.empty()) {
            all.push_back(charge_figure(findings, entry.first, curves, slices));
        }
    }
    for (const Slice& slice : slices) {
        all.push_back(pattern_figure(findings, slice, deadline));
    }
    // Numbered, because the names of kinds and charges are the case's own text.
    for (std::size_t index = 0; index < all.size(); ++index) {
        for (Picture& picture : all[index].pictures) {
            picture.file_name = fmt::format("{}-{}", index + 1, picture.file_name);
        }
    }
    return all;
}

Text about_figures() {
    return words(
        "The curves and heat maps are illustration, not proof: they are sampled in floating "
        "point. Each heat map's scale ends at the claimed bound, and red is beyond it. The "
        "marked points and the subdivisions come from the checked certificate, but a picture "
        "shows only one slice. A grey part of a subdivision needs no leaf.");
}

Picture overview(const Findings& findings, const Deadline& deadline) {
    constexpr int heading = 30;
    const Case& subject = findings.subject;
    subject.require_values("a plot");
    if (!subject.scheme.has_rounding) {
        throw InputError(subject.document.file, 0,
                         "there is nothing to plot: the case has no rounding");
    }
    std::vector<Slice> slices = worst_slices(findings, deadline);
    while (slices.size() > 2) {
        slices.erase(std::ranges::min_element(slices, {}, [](const Slice& slice) {
            return std::pair(slice.anchor == Slice::Anchor::witness, slice.peak());
        }));
    }
    Picture whole{0, 0, "overview.svg",
                  "The rounding functions, and cost/lp on the worst patterns"};
    const auto add = [&](const std::string& title, const Picture& part) {
        whole.body += fmt::format(
            "<g transform=\"translate({} {})\">\n<g font-weight=\"600\">{}</g>{}</g>\n",
            whole.width, heading, svg::label(svg::x_of(0.5), -4, figures(title).html), part.body);
        whole.width += part.width;
        whole.height = std::max(whole.height, heading + part.height + 26);
    };
    add("Chance of joining the pivot", rounding_plot(subject));
    for (const Slice& slice : slices) {
        add(fmt::format("{} on {}, where {}", slice.quantity(), slice.pattern, equation(slice)),
            heat_map(slice));
    }
    const auto legend = [&](Slice::Anchor anchor, const char* text) {
        return std::ranges::count(slices, anchor, &Slice::anchor) > 0 ? text : "";
    };
    whole.body += svg::label(
        whole.width / 2.0, whole.height - 9,
        fmt::format(R"(<tspan fill="#5b6472">{}{}{}</tspan>)",
                    has_passed(deadline) ? "Time ran out, so heat maps may be missing."
                                         : "Illustration, not proof.",
                    legend(Slice::Anchor::tight, " A dot marks a checked tight point."),
                    legend(Slice::Anchor::witness,
                           " The cross marks a checked witness; red is over the claimed ratio.")));
    return whole;
}

}  // namespace pivotcert::report
