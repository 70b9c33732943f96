// The triangles and pairs that a draft has to face, and what its own rounding leaves on them.
#pragma once

#include <vector>

#include "prove/scan/domain.hpp"
#include "research/design/draft.hpp"

namespace pivotcert::research {

// A triangle needs the ratio (paid + its charge)/released.
struct Terms {
    double paid = 0;
    double released = 0;
};

struct Pattern {
    enum class Role : std::uint8_t {
        bound,
        // The inequality of the mix, which has no charge.
        budget,
        // Two supernodes. The variables are their length and their plus fraction.
        mixed_pair
    };

    Role role = Role::bound;
    Accounts accounts;
    scan::Domain domain;
};

class Landscape {
public:
    // Throws InputError if the draft is not valid at the setting.
    Landscape(const Draft& draft, const Setting& setting);
    Landscape(const Landscape&) = delete;
    Landscape& operator=(const Landscape&) = delete;

    [[nodiscard]] const Setting& setting() const { return setting_; }
    [[nodiscard]] const Scheme& scheme() const { return case_.scheme; }
    [[nodiscard]] const std::vector<Pattern>& patterns() const { return patterns_; }

    // Ascending ranges that cover [0, 1], on each of which every kind of edge has one formula.
    [[nodiscard]] std::vector<Range> pieces_of_rounding() const;
    // Under the draft's own rounding. With budgets, they are linearised at the setting's ratio.
    [[nodiscard]] Terms terms(std::size_t pattern, const scan::Coordinates& point) const;

private:
    Setting setting_;
    double ratio_;
    Case case_;
    std::vector<Pattern> patterns_;
    // For each pattern, its slack. With budgets, also that at a slightly larger ratio.
    std::vector<Expr> slacks_;
    std::vector<Expr> raised_slacks_;
};

}  // namespace pivotcert::research
