#include "cluster/simulate/suite.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "cluster/deadline_watch.hpp"
#include "cluster/generate.hpp"

namespace pivotcert::cluster {
namespace {

constexpr const char* no_draw = ": no draw met the case's conditions on instances";

// Those that the theorems speak of. The others' instances are instances of the constrained one too.
std::set<Problem> problems_of(const Case& source) {
    std::set<Problem> problems;
    for (const Claim& claim : source.claims) {
        if (const Theorem* theorem = claim.as<Theorem>()) {
            problems.insert(theorem->problem == Problem::deletion ? Problem::deletion
                                                                  : Problem::unconstrained);
            if (theorem->problem == Problem::constrained) {
                problems.insert(Problem::constrained);
            }
        }
    }
    return problems.empty() ? std::set{Problem::unconstrained} : problems;
}

// As "-++ at (1/2, 1/4, 1/4), z = 1/2".
std::string pattern_name(const Scheme& scheme, const Specimen& specimen) {
    EdgeKinds kinds;
    std::vector<std::string> lengths;
    std::vector<std::string> weights;
    for (Node u = 1; u < specimen.count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            const TypedEdge edge = specimen.shares(u, v).at(0).edge;
            kinds.push_back(edge.kind);
            lengths.push_back(specimen.point.length(u, v).to_string());
            weights.push_back(scheme.kinds[edge.kind].weights ? edge.weight.to_string() : "none");
        }
    }
    const bool single = specimen.count() == specimen.instance.size();
    std::string name =
        single ? scheme.label(kinds)
               : fmt::format("supernodes of sizes ({})", fmt::join(specimen.graph.sizes, ", "));
    name += fmt::format(" at ({})", fmt::join(lengths, ", "));
    if (specimen.count() == 3 && scheme.coupling == model::Coupling::sample) {
        name += ", z = " + specimen.together(0, 1, 2).to_string();
    }
    if (single && std::ranges::count(weights, "none") < std::ssize(weights)) {
        name += fmt::format(", weights ({})", fmt::join(weights, ", "));
    }
    return name;
}

// Each of four rim supernodes is alone a quarter of the time. The spokes then have length 1/4 and
// the rim 1/2, which is the most triangles of that shape that Sherali-Adams allows at one centre.
std::vector<Clustering> quarters() {
    constexpr Node supernodes = 5;
    std::vector<Clustering> clusterings;
    for (Node rim = 1; rim < supernodes; ++rim) {
        clusterings.emplace_back(supernodes).at(rim) = rim;
    }
    return clusterings;
}

Instance wheel(Node rim) {
    Instance instance{.names = numbered_names(rim + 1)};
    for (Node node = 0; node < rim; ++node) {
        instance.pairs.emplace_back(node, rim);
        instance.pairs.emplace_back(node, (node + 1) % rim);
    }
    sort_without_repeats(instance.pairs);
    return instance;
}

}  // namespace

std::optional<Specimen> Suite::draw(const Recipe& recipe) {
    DeadlineWatch(deadline_, "drawing instances").look();
    return drawn_.draw(recipe, random_);
}

std::vector<Specimen> Suite::patterns() {
    const Scheme& scheme = source_.scheme;
    // The lengths 1/2, 1/4 and 1/4, at which the paper's analysis is tight.
    const std::vector<Clustering> tight{{0, 0, 0}, {0, 0, 0}, {0, 1, 0}, {0, 1, 1}};
    std::vector<Recipe> recipes;
    for (const EdgeKinds& kinds : scheme.patterns()) {
        const std::vector<Node> sizes(kinds.size() == 3 ? 3 : 2, 1);
        if (kinds.size() == 3) {
            recipes.push_back({.sizes = sizes, .kinds = kinds, .clusterings = tight});
        }
        recipes.push_back(
            {.sizes = sizes, .stir = kinds.size() == 3 ? 0.35 : 0.25, .kinds = kinds});
    }
    if (scheme.is_plain() || problems_of(source_).contains(Problem::constrained)) {
        recipes.push_back({.sizes = {2, 3}, .stir = 0.25});
        recipes.push_back({.sizes = {1, 2, 4}, .clusterings = tight});
        recipes.push_back({.sizes = {3, 2, 1}, .stir = 0.3});
    }
    std::vector<Specimen> specimens;
    for (Recipe& recipe : recipes) {
        std::optional<Specimen> specimen = draw(recipe);
        // A kind of edge may not have the tight lengths.
        if (!specimen && !std::exchange(recipe.clusterings, {}).empty()) {
            specimen = draw(recipe);
        }
        if (specimen) {
            specimen->name = pattern_name(scheme, *specimen);
            specimens.push_back(std::move(*specimen));
        } else {
            skipped_.push_back((recipe.kinds.empty() ? "supernodes" : scheme.label(recipe.kinds)) +
                               no_draw);
        }
    }
    return specimens;
}

void Suite::add_optimal_points(std::vector<Specimen>& specimens) {
    const auto seed = random_.below<std::uint64_t>(1'000'000);
    Instance deletion = plant({10, 5, 0.2, 0, 0, seed}).instance;
    deletion.deletion = true;
    specimens.push_back(solved("wheel, LP", wheel(5), Lp::metric, deadline_));
    specimens.push_back(solved("wheel, Sherali-Adams", wheel(5), Lp::sherali_adams, deadline_));
    specimens.push_back(
        solved("planted, LP", plant({12, 4, 0.35, 3, 3, seed}).instance, Lp::metric, deadline_));
    specimens.push_back(solved("planted deletion, LP", deletion, Lp::metric, deadline_));
}

std::vector<Specimen> Suite::instances() {
    const std::set<Problem> problems = problems_of(source_);
    const std::vector<Node> singles(7, 1);
    std::vector<std::pair<std::string, Recipe>> recipes;
    for (const Problem problem : problems) {
        if (problem == Problem::constrained) {
            recipes.push_back({"9 nodes in 5 supernodes", {{1, 3, 1, 2, 2}, 1, 0.2, problem}});
            recipes.push_back(
                {"four quarters",
                 {.sizes = {1, 2, 2, 3, 3}, .problem = problem, .clusterings = quarters()}});
        } else {
            const std::string name = problem == Problem::deletion ? "deletion, 7 nodes" : "7 nodes";
            recipes.push_back({name + " near one cluster", {singles, 1, 0.25, problem}});
            recipes.push_back({name + " near two clusters", {singles, 2, 0.2, problem}});
        }
    }
    if (source_.scheme.relaxation == model::RelaxationKind::cluster) {
        recipes.push_back(
            {"7 nodes in overlapping sets", {singles, 1, 0.4, *problems.begin(), true}});
    }
    std::vector<Specimen> specimens;
    if (source_.scheme.is_plain()) {
        add_optimal_points(specimens);
    }
    for (const auto& [name, recipe] : recipes) {
        if (std::optional<Specimen> specimen = draw(recipe)) {
            specimen->name = name;
            specimens.push_back(std::move(*specimen));
        } else {
            skipped_.push_back(name + no_draw);
        }
    }
    return specimens;
}

std::vector<Specimen> Suite::of_instance(const Instance& instance) {
    if (!source_.scheme.has_usual_instances()) {
        throw InputError(source_.document.file, 0,
                         "this case has its own kinds of edge, which a graph's file does not give; "
                         "leave the file out, and instances are drawn for it");
    }
    if (!source_.scheme.is_plain()) {
        limits::simulated_nodes.enforce(instance.size());
        return {greedy_mixture(instance, random_)};
    }
    // An LP can take hours, and a point that is not optimal can be rounded all the same.
    constexpr double usual_seconds = 600;
    const Deadline for_lp =
        deadline_.end ? part_of(deadline_, 0.5) : deadline_after(usual_seconds, deadline_.listener);
    report_progress(deadline_, "solving the LP");
    std::vector<Specimen> specimens;
    specimens.push_back(solved("LP", instance, Lp::metric, for_lp));
    if (specimens[0].count() <= limits::lifted_supernodes.most) {
        specimens.push_back(solved("Sherali-Adams", instance, Lp::sherali_adams, for_lp));
    } else {
        skipped_.push_back(
            fmt::format("Sherali-Adams and the charges, which need at most {} supernodes",
                        limits::lifted_supernodes.most));
    }
    if (has_passed(for_lp)) {
        skipped_.emplace_back("the LP's optimum: its time ran out, so a weaker point was rounded");
    }
    return specimens;
}

}  // namespace pivotcert::cluster
