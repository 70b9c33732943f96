// The case that a design works on and writes: the given case's instances and relaxation, with its
// rounding or a new one, a new charge, and the claims that make a theorem of them.
#pragma once

#include <string>
#include <vector>

#include "model/held_by.hpp"
#include "research/design/blueprint.hpp"
#include "research/parameter.hpp"

namespace pivotcert::research {

// The values of the constants that move.
struct Setting {
    Rational ratio;
    // One for each of Draft::parameters.
    Point shape;
};

// What a search may use, and has to respect. It assumes no more than the given theorem does.
struct Freedom {
    // These need the cluster LP, or the semidefinite constraint.
    bool covariances = false;
    // These need the cluster LP, or a theorem that assumes its rounding.
    bool sample = false;
    bool mix = false;
    double reserve = 0;
    // Nodes at the length 1/2 or more from their pivot must not join it.
    bool strict = false;
    // The bound is needed between supernodes, at every plus fraction.
    bool mixed_pairs = false;
};

enum class Task : std::uint8_t { charge, rounding, rounding_and_charge, barrier };

class Draft {
public:
    // The case must outlive it. Throws InputError if it has no kinds of edge.
    Draft(const Case& subject, Task task);

    [[nodiscard]] const Freedom& freedom() const { return freedom_; }
    // The free constants on which a kept rounding depends, without the ratio.
    [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
    [[nodiscard]] const std::string& ratio_name() const { return ratio_name_; }
    [[nodiscard]] const Setting& start() const { return start_; }

    // Its one claim is the bound on all triangles and pairs, with a charge of 0. If the rounding is
    // to be designed, any rounding stands in for it.
    [[nodiscard]] Case uncharged(const Setting& setting) const;
    // The claims on a kept rounding that do not depend on the charge.
    [[nodiscard]] Case side_claims(const Setting& setting) const;
    // The whole case file. Its first claim is the bound, and its last the theorem.
    [[nodiscard]] std::string text(const Setting& setting, const Blueprint& blueprint,
                                   const std::vector<HoldingTriangle>& held_by) const;
    // A case file whose one claim is a barrier on these triangles.
    [[nodiscard]] std::string barrier_text(const Rational& ratio, Node triangles) const;

private:
    void read_theorem();
    void forget_rounding();
    void stand_in_rounding(Document& document) const;
    [[nodiscard]] Document with_setting(const Setting& setting) const;
    [[nodiscard]] std::vector<Node> premises(bool with_charge, bool semidefinite) const;
    [[nodiscard]] Node bound_on(Kind kind, bool with_charge) const;
    [[nodiscard]] std::string origin() const;

    const Case& subject_;
    Task task_;
    Document definitions_;
    std::string ratio_name_;
    std::vector<Parameter> parameters_;
    Setting start_;
    Problem problem_;
    Freedom freedom_;
    bool bounds_mixed_pairs_ = false;
};

}  // namespace pivotcert::research
