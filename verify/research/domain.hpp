// The triangles or pairs within a box, in floating point: listing them, and walking uphill among
// them. It steers searches and proves nothing.
#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "model/case.hpp"

namespace pivotcert::research {

// Values of a bound's variables: the lengths, then z and the weights where there are any.
using Coordinates = std::vector<double>;

struct Peak {
    Coordinates point;
    double height = -std::numeric_limits<double>::infinity();
};

class Domain {
public:
    using Height = std::function<double(const Coordinates&)>;

    // The bound must have accounts, and outlive the domain.
    Domain(const Scheme& scheme, const Obligation& bound, const Box& box);

    [[nodiscard]] bool contains(const Coordinates& point) const;
    // Each variable in turn lies at its share of the room that those before it leave. So the unit
    // cube covers the domain, and a point stays on its faces when the box moves.
    [[nodiscard]] Coordinates at(const Coordinates& shares) const;
    [[nodiscard]] Coordinates shares_of(const Coordinates& point) const;
    // The distinct points with the lengths at these shares, and z and the weights at their ends.
    [[nodiscard]] std::vector<Coordinates> grid(std::span<const double> shares) const;
    // A local maximum, to within steps of `finest`. A start outside the domain is first moved in.
    [[nodiscard]] Peak ascend(const Height& height, const Coordinates& start, double finest) const;

private:
    struct Side {
        double low;
        double high;
    };

    [[nodiscard]] Side room(std::size_t variable, const Coordinates& point) const;
    [[nodiscard]] Coordinates confined(Coordinates point, double share_of_z) const;

    const Obligation* bound_;
    std::size_t lengths_;
    std::optional<std::size_t> z_;
    bool cluster_lp_;
    std::vector<Side> sides_;
};

Coordinates approximately(const Point& point);

}  // namespace pivotcert::research
