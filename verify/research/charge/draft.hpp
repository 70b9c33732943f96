// The case that `tune --find-charge` works on and writes: the given case's instances, rounding and
// relaxation, with a new charge, and the claims that make a theorem of them.
#pragma once

#include <string>
#include <vector>

#include "model/held_by.hpp"
#include "research/charge/basis.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {

// The values of the constants that move.
struct Setting {
    Rational ratio;
    // One for each of Draft::parameters.
    Point shape;
};

class Draft {
public:
    // Throws InputError if the case has no rounding.
    explicit Draft(const Case& subject);

    // Covariances need the cluster LP, or the assumption with the role `psd`.
    [[nodiscard]] bool allows_covariances() const { return allows_covariances_; }
    // The free constants on which the rounding depends, without the ratio.
    [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
    [[nodiscard]] const std::string& ratio_name() const { return ratio_name_; }
    [[nodiscard]] const Setting& start() const { return start_; }

    // Its one claim is the bound on all triangles and pairs, with a charge of 0.
    [[nodiscard]] Case uncharged(const Setting& setting) const;
    // The claims that do not depend on the charge.
    [[nodiscard]] Case side_claims(const Setting& setting) const;
    // The whole case file. Its first claim is the bound, and its last the theorem.
    [[nodiscard]] std::string text(const Setting& setting, const Basis& basis,
                                   const Factors& factors,
                                   const std::vector<HoldingTriangle>& held_by) const;

private:
    [[nodiscard]] Document with_setting(const Setting& setting) const;
    [[nodiscard]] std::vector<Node> premises(bool with_charge, bool semidefinite) const;
    [[nodiscard]] Node bound_claim() const;

    const Case& subject_;
    Document definitions_;
    std::string ratio_name_;
    std::vector<Parameter> parameters_;
    Setting start_;
    Problem problem_;
    bool allows_covariances_ = false;
    bool bounds_mixed_pairs_ = false;
};

}  // namespace pivotcert::research
