#include "cluster/simulate/ledger.hpp"

#include <array>
#include <utility>

#include "language/point_evaluation.hpp"
#include "model/triangle.hpp"

namespace pivotcert::cluster {
namespace {

constexpr unsigned ledger_bits = 128;

bool in_domain(const Obligation& obligation, const std::vector<Rational>& point) {
    for (std::size_t at = 0; at < point.size(); ++at) {
        if (!obligation.variables[at].range.contains(point[at])) {
            return false;
        }
    }
    return std::ranges::all_of(obligation.given, [&](const Expr& condition) {
        return evaluate_at(*condition, point, ledger_bits).truth;
    });
}

Case with_one_bound(Document document) {
    using Tree = pivotcert::Node;
    const Tree claim{Tree::Shape::table,
                     "claims",
                     {},
                     {Tree::of_text("id", "accounts"), Tree::of_text("kind", "triangle"),
                      Tree::of_text("ratio", "1")}};
    document.root.set({Tree::Shape::list, "claims", {}, {claim}});
    return build_case(std::move(document));
}

// Two supernodes join with the mean chance of their edges, and then all of those are paid for. That
// is no mean of the obligations of single pairs, so it comes from the model's formula.
Enclosure cost_of_mixed_pair(const Scheme& scheme, const std::vector<Specimen::Share>& shares,
                             const Rational& length, double pairs) {
    triangle::EdgeValues<double> mean{length.to_double(), 0, 0, 0, 0};
    for (const auto& [edge, count] : shares) {
        const EdgeFormulas& kind = scheme.edges[edge.kind];
        const auto value = [&, weight = edge.weight](model::Quantity quantity) {
            const auto found = evaluate_at(*kind.of(quantity), {length, weight}, ledger_bits).value;
            return found.value_or(Enclosure()).low.to_double();
        };
        const double share = static_cast<double>(count) / pairs;
        mean.cut += share * value(model::Quantity::cut);
        mean.joined += share * value(model::Quantity::joined);
        mean.join += share * value(model::Quantity::join);
    }
    constexpr double error = 1e-12;
    const double cost = triangle::pair_totals(mean).cost;
    return {Rational::from_double(cost - error), Rational::from_double(cost + error)};
}

// Numbers the pairs of supernodes, so that those with equal edges and lengths have equal numbers.
// It is indexed by the higher supernode first.
std::vector<std::vector<std::size_t>> numbered_sides(const Specimen& specimen) {
    std::map<std::vector<Rational>, std::size_t> numbers;
    std::vector<std::vector<std::size_t>> sides(specimen.count());
    for (Node u = 0; u < specimen.count(); ++u) {
        for (Node v = 0; v < u; ++v) {
            std::vector<Rational> key{specimen.point.length(u, v)};
            for (const auto& [edge, count] : specimen.shares(u, v)) {
                key.insert(key.end(), {edge.kind, edge.weight, {count, specimen.pairs(u, v)}});
            }
            sides[u].push_back(numbers.try_emplace(key, numbers.size()).first->second);
        }
    }
    return sides;
}

}  // namespace

void Entry::add(const Entry& other, const Rational& weight) {
    for (const auto account :
         {&Entry::cost, &Entry::lp, &Entry::budget, &Entry::charge, &Entry::mixed}) {
        (this->*account).low += weight * (other.*account).low;
        (this->*account).high += weight * (other.*account).high;
    }
    ratio = other.ratio;
    is_claimed = is_claimed && other.is_claimed;
}

Ledger::Ledger(const Case& source) : source_(source), made_up_(with_one_bound(source.document)) {
    for (const Claim& claim : source.claims) {
        theorem_ = claim.kind == Kind::theorem ? claim.as<Theorem>() : theorem_;
    }
    for (std::size_t position = 0; position < source.claims.size(); ++position) {
        const Bound* bound = source.claims[position].as<Bound>();
        if (bound != nullptr &&
            (theorem_ != nullptr ? std::ranges::count(theorem_->bounds, position) > 0
                                 : !bound->conditional)) {
            has_charge_ = has_charge_ || bound->charge;
            add_pages(source.claims[position], claimed_pages_);
        }
    }
    add_pages(made_up_.claims.at(0), made_up_pages_);
}

void Ledger::add_pages(const Claim& claim, std::vector<Page>& pages) {
    for (const Obligation& obligation : claim.obligations) {
        if (obligation.accounts && obligation.purpose != Purpose::doubled_node) {
            pages.push_back({&claim, &obligation, &*obligation.accounts});
        }
    }
}

std::optional<Entry> Ledger::mean_entry(const Specimen& specimen,
                                        const std::vector<Node>& supernodes) {
    struct Choice {
        std::vector<Side> sides;
        Rational share = 1;
    };
    std::vector<Choice> choices(1);
    for (std::size_t i = 1; i < supernodes.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            const Node u = supernodes[i];
            const Node v = supernodes[j];
            for (const Choice& shorter : std::exchange(choices, {})) {
                for (const auto& [edge, count] : specimen.shares(u, v)) {
                    Choice& choice = choices.emplace_back(shorter);
                    choice.sides.push_back({edge, specimen.point.length(u, v)});
                    choice.share *= Rational(count, specimen.pairs(u, v));
                }
            }
        }
    }
    const Node u = supernodes[0];
    const Node v = supernodes[1];
    const bool is_pair = supernodes.size() == 2;
    const Rational length = specimen.point.length(u, v);
    const Rational z = is_pair ? 1 - length : specimen.together(u, v, supernodes[2]);
    Entry mean;
    for (const Choice& choice : choices) {
        const std::optional<Entry>& pure = entry_for(choice.sides, z);
        if (!pure) {
            return std::nullopt;
        }
        mean.add(*pure, choice.share);
    }
    if (is_pair && choices.size() > 1) {
        mean.cost = cost_of_mixed_pair(source_.scheme, specimen.shares(u, v), length,
                                       static_cast<double>(specimen.pairs(u, v)));
    }
    return mean;
}

std::optional<Ledger::Sums> Ledger::sums(const Specimen& specimen, DeadlineWatch& watch) {
    // Large instances have few different triangles, so each is looked up once.
    struct Alike {
        std::vector<Node> example;
        Rational pivots;
        Rational pairs;
    };
    std::map<std::pair<std::array<std::size_t, 3>, Rational>, Alike> groups;
    const std::vector<std::vector<std::size_t>> sides = numbered_sides(specimen);
    const std::vector<std::int64_t>& sizes = specimen.graph.sizes;
    for (Node u = 0; u < specimen.count() && groups.size() <= most_different_triangles; ++u) {
        for (Node v = 0; v < u; ++v) {
            watch.step(16 * (std::size_t{v} + 1));
            Alike& pairs = groups[{{sides[u][v]}, -1}];
            pairs.example = {u, v};
            // A pair's accounts cover two pivots, and every node of either end is one.
            pairs.pivots += Rational(sizes[u] + sizes[v], 2) * specimen.pairs(u, v);
            pairs.pairs += Rational(specimen.pairs(u, v), 2);
            for (Node w = 0; w < v; ++w) {
                std::array three{sides[u][v], sides[u][w], sides[v][w]};
                std::ranges::sort(three);
                Alike& triangles =
                    groups[{three, specimen.lp == Lp::metric ? 0 : specimen.together(u, v, w)}];
                triangles.example = {u, v, w};
                triangles.pivots += Rational(specimen.pairs(u, v)) * sizes[w];
            }
        }
    }
    Sums sums;
    for (const auto& [key, group] : groups) {
        watch.look();
        const std::optional<Entry> entry = groups.size() <= most_different_triangles
                                               ? mean_entry(specimen, group.example)
                                               : std::nullopt;
        if (!entry) {
            return std::nullopt;
        }
        sums.round.add(*entry, group.pivots / specimen.instance.size());
        sums.pairs.add(*entry, group.pairs);
    }
    return sums;
}

const std::optional<Entry>& Ledger::entry_for(std::vector<Side> sides, const Rational& z) {
    std::sort(sides.begin(), sides.end());
    std::vector<Rational> key{z};
    for (const Side& side : sides) {
        key.insert(key.end(), {side.edge.kind, side.length, side.edge.weight});
    }
    const auto [known, is_new] = known_.try_emplace(std::move(key));
    std::optional<Entry>& found = known->second;
    if (is_new) {
        found = look_up(claimed_pages_, sides, z);
    }
    if (is_new && !found) {
        found = look_up(made_up_pages_, sides, z);
        if (found) {
            found->is_claimed = false;
        }
    }
    return found;
}

// An obligation may list the kinds in any order. The sides are sorted.
std::optional<Entry> Ledger::look_up(const std::vector<Page>& pages, std::vector<Side> sides,
                                     const Rational& z) const {
    std::optional<Entry> found;
    do {
        const Claim* claim = nullptr;
        for (const Page& page : pages) {
            const bool is_bound = page.obligation->purpose == Purpose::bound;
            if (is_bound && !found) {
                found = read(page, sides, z);
                claim = page.claim;
            } else if (!is_bound && found && page.claim == claim) {
                found->mixed = read(page, sides, z).value_or(Entry{found->mixed}).cost;
            }
        }
    } while (!found && std::next_permutation(sides.begin(), sides.end()));
    return found;
}

std::optional<Entry> Ledger::read(const Page& page, const std::vector<Side>& sides,
                                  const Rational& z) const {
    const Accounts& accounts = *page.accounts;
    if (!std::ranges::equal(sides, accounts.kinds, {},
                            [](const Side& side) { return side.edge.kind; })) {
        return std::nullopt;
    }
    std::vector<Rational> point(page.obligation->variables.size());
    for (std::size_t edge = 0; edge < sides.size(); ++edge) {
        point[edge] = sides[edge].length;
        if (const std::optional<std::size_t> weight = accounts.weights[edge]) {
            point[*weight] = sides[edge].edge.weight;
        }
    }
    if (accounts.z) {
        point[*accounts.z] = z;
    }
    if (!in_domain(*page.obligation, point)) {
        return std::nullopt;
    }
    const auto value = [&](const Expr& expression) {
        const PointResult result = evaluate_at(*expression, point, ledger_bits);
        if (!result.value) {
            source_.document.fail(
                {.line = page.claim->line},
                "this bound has no value at " + page.obligation->assignments(point));
        }
        return *result.value;
    };
    return Entry{.cost = value(accounts.cost),
                 .lp = value(accounts.lp),
                 .budget = value(accounts.budget),
                 .charge = value(accounts.charge),
                 .ratio = value(page.claim->as<Bound>()->ratio).low.to_double()};
}

}  // namespace pivotcert::cluster
