// With a mix, each kind's budget is all that the inequality of the mix leaves it. So a triangle
// needs the ratio (s*sets + (1 - s)*(cost + reserve + charge))/lp, where s is the chance of
// rounding by sets, and `sets` is lp with each LP value replaced by what rounding by sets pays.
#include "research/design/ledger.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <iterator>
#include <utility>

#include "language/approximate.hpp"
#include "prove/scan/scan.hpp"

namespace pivotcert::research {
namespace {

constexpr std::size_t sets_unknown = 0;

using EdgeNumbers = triangle::EdgeValues<double>;

void fill_bernstein(Site::Edge& edge, std::size_t degree) {
    edge.bernstein[0] = 1;
    for (std::size_t row = 1; row <= degree; ++row) {
        edge.bernstein[row] = 0;
        for (std::size_t index = row; index > 0; --index) {
            edge.bernstein[index] +=
                edge.share * (edge.bernstein[index - 1] - edge.bernstein[index]);
        }
        edge.bernstein[0] *= 1 - edge.share;
    }
}

// A pair is the mean of its edges.
EdgeNumbers blended(const Site& site, const triangle::Three<EdgeNumbers>& edges) {
    EdgeNumbers mean{edges[0].length, 0, 0, 0, 0};
    for (std::size_t edge = 0; edge < site.edge_count; ++edge) {
        mean.cut += site.edges[edge].part * edges[edge].cut;
        mean.joined += site.edges[edge].part * edges[edge].joined;
        mean.join += site.edges[edge].part * edges[edge].join;
    }
    return mean;
}

struct RoundTotals {
    double cost = 0;
    double lp = 0;
    double by_sets = 0;
};

RoundTotals round_totals(const Site& site, const triangle::Three<EdgeNumbers>& edges) {
    if (site.edge_count < 3) {
        const auto [cost, lp] = triangle::pair_totals(blended(site, edges));
        return {cost, lp, 2 * site.edges[0].by_sets};
    }
    RoundTotals sum;
    for (std::size_t edge = 0; edge < 3; ++edge) {
        const EdgeNumbers& first = edges[(edge + 1) % 3];
        const EdgeNumbers& second = edges[(edge + 2) % 3];
        const double both = triangle::both_join(model::Coupling::sample, first, second, site.z);
        const auto [cost, lp] = triangle::edge_totals(edges[edge], first.join, second.join, both);
        sum = {sum.cost + cost, sum.lp + lp,
               sum.by_sets + site.edges[edge].by_sets * (first.join + second.join - both)};
    }
    return sum;
}

double charge_weight(const Site::Edge& edge, FactorType type) {
    return edge.part * (type == FactorType::covariance ? edge.covariance : 1);
}

}  // namespace

Ledger::Ledger(std::shared_ptr<const Landscape> landscape, Blueprint blueprint)
    : landscape_(std::move(landscape)), outline_(std::move(blueprint)), unknowns_{outline_.sets} {
    assert(outline_.factors.size() <= most_factors);
    for (const std::vector<Piece>& pieces : outline_.kinds) {
        const EdgeFormulas& formulas = landscape_->scheme().edges[kinds_.size()];
        const EdgeNumbers costs = triangle::approximate_edge(formulas, 0);
        kinds_.push_back({slots_.size(),
                          formulas.weights ? scan::Side::of(*formulas.weights) : scan::Side(),
                          costs.cut, costs.joined});
        for (const Piece& piece : pieces) {
            add_slots(piece);
        }
    }
    first_factor_ = unknowns_.size();
    // A factor is listed only once its unknowns exist, since the next step evaluates the charge.
    const std::vector<FactorType> types = std::exchange(outline_.factors, {});
    mute_idle_coefficients();
    for (std::size_t factor = 0; const FactorType type : types) {
        std::vector<double> coefficients;
        for (const std::vector<Piece>& pieces : outline_.kinds) {
            for (const Piece& piece : pieces) {
                std::ranges::copy(piece.factors[factor], std::back_inserter(coefficients));
            }
        }
        add_factor(type, coefficients);
        ++factor;
    }
}

void Ledger::add_slots(const Piece& piece) {
    Slots slots{.side = scan::Side::of(piece.range),
                .start = piece.range.at(0).to_double(),
                .width = piece.range.width().to_double(),
                .lines = piece.chances.size(),
                .has_gain = outline_.sampled && !piece.without_gain && !piece.is_idle(),
                .degree = piece.degree,
                .first_in_basis = basis_.size()};
    for (std::size_t line = 0; line < slots.lines; ++line) {
        for (std::size_t end = 0; end < 2; ++end) {
            std::size_t& slot = slots.chances.at(line)[end];
            if (piece.without_gain && line % outline_.sides() == 1) {
                slot = slots.chances.at(line - 1)[end];
            } else if (piece.continuous && end == 0) {
                slot = slots_.back().chances.at(line)[1];
            } else {
                slot = unknowns_.size();
                unknowns_.push_back(piece.chances[line][end]);
            }
        }
    }
    basis_.resize(basis_.size() + piece.degree + 1);
    slots_.push_back(slots);
}

// Whether a pair, and a triangle of three such edges, release something whatever their weights.
bool Ledger::releases_at(std::size_t kind, std::size_t piece, double share) const {
    const std::vector<double> at = values();
    bool occurs = false;
    Site site;
    for (std::size_t index = 0; const Pattern& pattern : landscape_->patterns()) {
        const Region region{index++, {piece, piece, piece}};
        const EdgeKinds& kinds = pattern.accounts.kinds;
        if (pattern.role != Pattern::Role::bound ||
            std::ranges::count(kinds, kind) != std::ssize(kinds) || !domain(region).has_lengths()) {
            continue;
        }
        const scan::Domain own = domain(region);
        for (const scan::Coordinates& weights : own.weight_choices()) {
            for (const scan::Coordinates& point : own.grid(weights, std::array{share})) {
                locate(site, region, point);
                if (!(terms(site, at).released > 1e-10)) {
                    return false;
                }
                occurs = true;
            }
        }
    }
    return occurs;
}

// Where nothing is released, no charge can be paid at any ratio. That is so at the lengths 0 and 1
// in some triangle of nearly every problem.
void Ledger::mute_idle_coefficients() {
    for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
        const std::size_t pieces = outline_.kinds[kind].size();
        for (std::size_t piece = 0; piece < pieces; ++piece) {
            const Slots& slots = slots_[kinds_[kind].first_piece + piece];
            for (std::size_t index = 0; index <= slots.degree; ++index) {
                const double share = static_cast<double>(index) /
                                     static_cast<double>(std::max<std::size_t>(slots.degree, 1));
                const double length = slots.start + share * slots.width;
                if (length < 1e-12 || length > 1 - 1e-12 || !releases_at(kind, piece, share)) {
                    basis_[slots.first_in_basis + index] = Unknown::pinned_at(0);
                }
            }
        }
    }
}

void Ledger::add_factor(FactorType type, Values coefficients) {
    assert(coefficients.size() == basis_.size() && outline_.factors.size() < most_factors);
    outline_.factors.push_back(type);
    for (std::size_t index = 0; Unknown unknown : basis_) {
        unknown.value = std::clamp(coefficients[index++], unknown.low, unknown.high);
        unknowns_.push_back(unknown);
    }
}

std::vector<double> Ledger::values() const {
    std::vector<double> at(unknowns_.size());
    std::ranges::transform(unknowns_, at.begin(), &Unknown::value);
    return at;
}

Blueprint Ledger::blueprint(Values influence) const {
    const auto influence_of = [&](std::size_t unknown) {
        return unknown < influence.size() ? influence[unknown] : 0;
    };
    Blueprint present = outline_;
    present.sets = unknowns_[sets_unknown];
    auto slots = slots_.begin();
    for (std::vector<Piece>& pieces : present.kinds) {
        for (Piece& piece : pieces) {
            piece.influence.clear();
            for (std::size_t line = 0; line < slots->lines; ++line) {
                const auto [from, to] = slots->chances.at(line);
                piece.chances[line] = {unknowns_[from], unknowns_[to]};
                piece.influence.push_back(influence_of(from) + influence_of(to));
            }
            piece.factors.assign(present.factors.size(), {});
            std::size_t first = first_factor_ + slots->first_in_basis;
            for (std::vector<double>& factor : piece.factors) {
                double& total = piece.influence.emplace_back();
                for (std::size_t index = first; index <= first + slots->degree; ++index) {
                    factor.push_back(unknowns_[index].value);
                    total += influence_of(index);
                }
                first += basis_.size();
            }
            ++slots;
        }
    }
    return present;
}

scan::Domain Ledger::domain(const Region& region) const {
    const Pattern& pattern = landscape_->patterns()[region.pattern];
    const EdgeKinds& kinds = pattern.accounts.kinds;
    std::array<scan::Side, 3> sides;
    for (std::size_t edge = 0; edge < kinds.size(); ++edge) {
        sides[edge] = slots_[kinds_[kinds[edge]].first_piece + region.pieces[edge]].side;
    }
    if (pattern.role == Pattern::Role::mixed_pair) {
        sides[0] = {std::max(sides[0].low, sides[1].low), std::min(sides[0].high, sides[1].high)};
    }
    scan::Domain part = pattern.domain.within(std::span(sides).first(pattern.domain.lengths()));
    if (std::ranges::any_of(kinds, [&](std::size_t kind) {
            return slots_[kinds_[kind].first_piece].lines != outline_.sides();
        })) {
        part.mind_middle_weights();
    }
    return part;
}

Region Ledger::region_of(std::size_t pattern, const scan::Coordinates& point) const {
    Region region{pattern};
    const EdgeKinds& kinds = landscape_->patterns()[pattern].accounts.kinds;
    for (std::size_t edge = 0; edge < kinds.size(); ++edge) {
        const double length = point[kinds.size() == 3 ? edge : 0];
        std::size_t& piece = region.pieces[edge];
        while (piece + 1 < outline_.kinds[kinds[edge]].size() &&
               length > slots_[kinds_[kinds[edge]].first_piece + piece].side.high) {
            ++piece;
        }
    }
    return region;
}

void Ledger::locate(Site& site, const Region& region, const scan::Coordinates& point) const {
    const Pattern& pattern = landscape_->patterns()[region.pattern];
    const Accounts& accounts = pattern.accounts;
    site.region = region;
    site.point = point;
    site.edge_count = accounts.kinds.size();
    site.charged = pattern.role != Pattern::Role::budget;
    site.z = accounts.z ? point[*accounts.z] : 1 - point[0];
    for (std::size_t index = 0; index < site.edge_count; ++index) {
        const Kind& kind = kinds_[accounts.kinds[index]];
        Site::Edge& edge = site.edges[index];
        const double length = point[site.edge_count == 3 ? index : 0];
        edge.values = {length, kind.cut, kind.joined, 0, 0};
        edge.heaviness = 0;
        if (const auto at =
                index < accounts.weights.size() ? accounts.weights[index] : std::nullopt) {
            const EdgeFormulas& formulas = landscape_->scheme().edges[accounts.kinds[index]];
            const std::array arguments{length, point[*at]};
            edge.values.cut = approximate(*formulas.of(model::Quantity::cut), arguments);
            edge.values.joined = approximate(*formulas.of(model::Quantity::joined), arguments);
            const auto [light, heavy] = kind.weights;
            edge.heaviness = light < heavy ? (point[*at] - light) / (heavy - light) : 0;
        }
        // Rounding by sets cuts a pair with the chance 2x/(1 + x).
        edge.by_sets =
            EdgeNumbers{2 * length / (1 + length), edge.values.cut, edge.values.joined, 0, 0}
                .lp_value();
        edge.piece = kind.first_piece + region.pieces[index];
        const Slots& slots = slots_[edge.piece];
        edge.share = slots.width > 0 ? std::clamp((length - slots.start) / slots.width, 0., 1.) : 0;
        edge.part = site.edge_count != 2 ? 1 : index == 1 ? point[1] : 1 - point[1];
        fill_bernstein(edge, slots.degree);
    }
    site.reserve = 0;
    for (std::size_t index = 0; index < site.edge_count; ++index) {
        const Site::Edge& first = site.edges[site.meeting(index)[0]];
        const Site::Edge& second = site.edges[site.meeting(index)[1]];
        site.edges[index].covariance =
            triangle::covariance(first.values.length, second.values.length, site.z);
        if (slots_[first.piece].has_gain && slots_[second.piece].has_gain) {
            site.reserve += site.edges[index].part * outline_.reserve;
        }
    }
    if (outline_.keeps_rounding()) {
        site.given = landscape_->terms(region.pattern, point);
    }
}

// Calls `visit` with each unknown on which the edge's chances depend, and its coefficients in the
// chance of joining and in the gain.
template <class Visit>
void Ledger::for_each_chance(const Site::Edge& edge, const Visit& visit) const {
    const Slots& slots = slots_[edge.piece];
    const std::size_t sides = outline_.sides();
    const double length = edge.values.length;
    for (std::size_t line = 0; line < slots.lines; ++line) {
        const double layer = slots.lines == sides ? 1
                             : line < sides       ? 1 - edge.heaviness
                                                  : edge.heaviness;
        const bool inside = line % 2 == 0;
        const double join = layer * (sides == 1 ? 1 : inside ? 1 - length : length);
        const double gain = slots.has_gain ? (inside ? layer : -layer) : 0;
        visit(slots.chances[line][0], join * (1 - edge.share), gain * (1 - edge.share));
        visit(slots.chances[line][1], join * edge.share, gain * edge.share);
    }
}

Ledger::Edges Ledger::with_chances(const Site& site, Values at) const {
    Edges edges{};
    for (std::size_t index = 0; index < site.edge_count; ++index) {
        EdgeNumbers& edge = edges[index] = site.edges[index].values;
        for_each_chance(site.edges[index], [&](std::size_t unknown, double join, double gain) {
            edge.join += join * at[unknown];
            edge.gain += gain * at[unknown];
        });
    }
    return edges;
}

std::array<double, 3> Ledger::factor_on(const Site& site, std::size_t factor, Values at) const {
    std::array<double, 3> on_edges{};
    for (std::size_t index = 0; index < site.edge_count; ++index) {
        const Site::Edge& edge = site.edges[index];
        const Slots& slots = slots_[edge.piece];
        const std::size_t first = first_factor_ + factor * basis_.size() + slots.first_in_basis;
        for (std::size_t term = 0; term <= slots.degree; ++term) {
            on_edges[index] += edge.bernstein[term] * at[first + term];
        }
    }
    return on_edges;
}

double Ledger::charge(const Site& site, Values at) const {
    double sum = 0;
    for (std::size_t factor = 0; site.charged && factor < outline_.factors.size(); ++factor) {
        const std::array<double, 3> on_edges = factor_on(site, factor, at);
        for (std::size_t centre = 0; centre < site.edge_count; ++centre) {
            const auto [first, second] = site.meeting(centre);
            sum += charge_weight(site.edges[centre], outline_.factors[factor]) * on_edges[first] *
                   on_edges[second];
        }
    }
    return sum;
}

Terms Ledger::terms(const Site& site, Values at) const {
    if (slots_.front().lines == 0) {
        return {site.given.paid + charge(site, at), site.given.released};
    }
    const RoundTotals totals = round_totals(site, with_chances(site, at));
    const double sets = at[sets_unknown];
    return {sets * totals.by_sets + (1 - sets) * (totals.cost + site.reserve + charge(site, at)),
            totals.lp};
}

double Ledger::ratio(const Site& site, Values at) const {
    const auto [paid, released] = terms(site, at);
    return scan::needed_ratio(paid, released);
}

// The product of one factor's values on the two edges that meet at the centre.
void Ledger::add_product(const Site& site, std::size_t centre, std::size_t offset, double weight,
                         QuadraticForm& form) const {
    const Site::Edge& first = site.edges[site.meeting(centre)[0]];
    const Site::Edge& second = site.edges[site.meeting(centre)[1]];
    const Slots& rows = slots_[first.piece];
    const Slots& columns = slots_[second.piece];
    for (std::size_t row = 0; row <= rows.degree; ++row) {
        for (std::size_t column = 0; column <= columns.degree; ++column) {
            if (!basis_[rows.first_in_basis + row].pinned() &&
                !basis_[columns.first_in_basis + column].pinned()) {
                form.add(offset + rows.first_in_basis + row,
                         offset + columns.first_in_basis + column,
                         weight * first.bernstein[row] * second.bernstein[column]);
            }
        }
    }
}

void Ledger::add_price(const Site& site, FactorType type, Values at, double multiplier,
                       QuadraticForm& price) const {
    const double scale = multiplier * (1 - at[sets_unknown]) / terms(site, at).released;
    for (std::size_t centre = 0; site.charged && centre < site.edge_count; ++centre) {
        add_product(site, centre, 0, scale * charge_weight(site.edges[centre], type), price);
    }
}

// The derivatives of the ratio are those of (paid - ratio*released)/released with the ratio and the
// divisor held, up to terms that vanish along the valley. That excess is linear in the chance that
// one node joins and in the chance that both do.
void Ledger::differentiate_chances(const Site& site, Values at, const Terms& terms,
                                   double multiplier, std::vector<Slope>& slopes,
                                   QuadraticForm& curvature) const {
    const Edges edges = with_chances(site, at);
    const double sets = at[sets_unknown];
    const double ratio = terms.paid / terms.released;
    std::array<double, 3> by_join{};
    std::array<double, 3> by_gain{};
    for (std::size_t edge = 0; edge < site.edge_count; ++edge) {
        const auto excess = [&](const EdgeNumbers& own, double one, double other, double both) {
            const auto [cost, lp] = triangle::edge_totals(own, one, other, both);
            return (sets * site.edges[edge].by_sets * (one + other - both) + (1 - sets) * cost -
                    ratio * lp) /
                   terms.released;
        };
        if (site.edge_count < 3) {
            by_join[edge] = 2 * site.edges[edge].part * excess(blended(site, edges), 0, 1, 1);
            continue;
        }
        const auto [first, second] = site.meeting(edge);
        const double alone = excess(edges[edge], 1, 0, 0);
        const double both = excess(edges[edge], 0, 0, 1);
        const double covariance = site.edges[edge].covariance;
        by_join[first] += alone + both * edges[second].join;
        by_join[second] += alone + both * edges[first].join;
        by_gain[first] += both * covariance * edges[second].gain;
        by_gain[second] += both * covariance * edges[first].gain;
        const Site::Edge& other = site.edges[second];
        for_each_chance(site.edges[first], [&](std::size_t row, double join, double gain) {
            for_each_chance(other, [&](std::size_t column, double join_too, double gain_too) {
                curvature.add(row, column,
                              multiplier * both * (join * join_too + covariance * gain * gain_too));
            });
        });
    }
    for (std::size_t edge = 0; edge < site.edge_count; ++edge) {
        for_each_chance(site.edges[edge], [&](std::size_t unknown, double join, double gain) {
            slopes.push_back({unknown, by_join[edge] * join + by_gain[edge] * gain});
        });
    }
    if (!unknowns_[sets_unknown].pinned()) {
        const double by_sets = round_totals(site, edges).by_sets;
        slopes.push_back({sets_unknown, (by_sets - terms.paid) / (1 - sets) / terms.released});
    }
}

void Ledger::differentiate(const Site& site, Values at, double multiplier,
                           std::vector<Slope>& slopes, QuadraticForm& curvature) const {
    const Terms own = terms(site, at);
    if (!outline_.keeps_rounding()) {
        differentiate_chances(site, at, own, multiplier, slopes, curvature);
    }
    const double scale = (1 - at[sets_unknown]) / own.released;
    for (std::size_t factor = 0; site.charged && factor < outline_.factors.size(); ++factor) {
        const std::size_t offset = first_factor_ + factor * basis_.size();
        const std::array<double, 3> on_edges = factor_on(site, factor, at);
        std::array<double, 3> by_value{};
        for (std::size_t centre = 0; centre < site.edge_count; ++centre) {
            const auto [first, second] = site.meeting(centre);
            const double weight =
                scale * charge_weight(site.edges[centre], outline_.factors[factor]);
            by_value[first] += weight * on_edges[second];
            by_value[second] += weight * on_edges[first];
            add_product(site, centre, offset, multiplier * weight, curvature);
        }
        for (std::size_t index = 0; index < site.edge_count; ++index) {
            const Site::Edge& edge = site.edges[index];
            const Slots& slots = slots_[edge.piece];
            for (std::size_t term = 0; term <= slots.degree; ++term) {
                slopes.push_back(
                    {offset + slots.first_in_basis + term, by_value[index] * edge.bernstein[term]});
            }
        }
    }
}

}  // namespace pivotcert::research
