// The triangles or pairs of a bound, in floating point: listing them, and walking uphill among
// them. It steers searches and draws pictures, and proves nothing.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::scan {

// Values of a bound's variables: the lengths, then z and the weights where there are any.
using Coordinates = std::vector<double>;
// NaN where a triangle says nothing, since it neither costs nor releases.
using Height = std::function<double(const Coordinates&)>;

Coordinates approximately(const Point& point);

struct Peak {
    Coordinates point;
    double height = -std::numeric_limits<double>::infinity();
    // The size of the grid that it comes from, as a share of the domain.
    double scale = 1;
};

// The closed range of one variable.
struct Side {
    double low = 0;
    double high = 0;

    // Just inside open ends, and far out towards infinite ones.
    static Side of(const Range& range);
};

class Domain {
public:
    // The bound must have accounts, and both must outlive the domain.
    Domain(const Scheme& scheme, const Obligation& bound);
    // One length, and further variables without conditions.
    explicit Domain(const Box& box);

    // The part in which the first variables lie within these sides.
    [[nodiscard]] Domain within(std::span<const Side> sides) const;
    [[nodiscard]] Domain within(const Box& box) const;

    // Says that a height may be largest between the ends of the weights.
    void mind_middle_weights() { middle_weights_ = true; }

    [[nodiscard]] std::size_t lengths() const { return lengths_; }
    [[nodiscard]] std::size_t first_weight() const { return lengths_ + (has_z_ ? 1 : 0); }
    [[nodiscard]] const std::vector<Side>& sides() const { return sides_; }
    // False only if there are certainly no metric lengths.
    [[nodiscard]] bool has_lengths() const;
    // Rounding does not push a point on a face out of it.
    [[nodiscard]] bool contains(const Coordinates& point) const;
    // What the variables before it leave to this one.
    [[nodiscard]] Side room(std::size_t variable, const Coordinates& point) const;
    // Each variable in turn lies at its share of its room. So the unit cube covers the domain, and
    // a point stays on its faces when the sides move.
    [[nodiscard]] Coordinates at(const Coordinates& shares) const;
    [[nodiscard]] Coordinates shares_of(const Coordinates& point) const;

    // The weights that stand for all: their ends, and their middles if those may matter. The other
    // coordinates of these points mean nothing.
    [[nodiscard]] std::vector<Coordinates> weight_choices() const;
    // The distinct points with these weights, the lengths at these shares, and z at its ends.
    [[nodiscard]] std::vector<Coordinates> grid(const Coordinates& weights,
                                                std::span<const double> shares) const;
    // The point moved towards `corner`, until this share of the way is left.
    [[nodiscard]] Coordinates shrunk(const Coordinates& point, const Coordinates& corner,
                                     double share) const;
    // A local maximum, by steps from `first` down to `finest`. A start outside is first moved in.
    [[nodiscard]] Peak ascend(const Height& height, const Coordinates& start, double first,
                              double finest) const;

private:
    [[nodiscard]] double at_share(std::size_t variable, const Coordinates& point,
                                  double share) const;
    [[nodiscard]] double share_of(std::size_t variable, const Coordinates& point) const;
    void confine(Coordinates& point, double share_of_z) const;
    void extend_grid(Coordinates& point, std::size_t variable, std::span<const double> shares,
                     std::vector<Coordinates>& points) const;

    const Scheme* scheme_ = nullptr;
    std::size_t lengths_ = 1;
    bool has_z_ = false;
    bool middle_weights_ = false;
    std::vector<Side> sides_;
    // Those on the weights, and the claim's own.
    std::vector<const Expression*> conditions_;
};

}  // namespace pivotcert::scan
