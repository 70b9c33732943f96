// The mathematics: from a typed claim to the obligations that it stands for. Each `derive` has its
// section under "Kinds of claim" in docs/obligations.md. It also completes the claim with what
// follows from it, such as the relaxation that it needs. There is no JSON here and no wording.
//
// Certificates depend on the order of the obligations, and on the order in which each is evaluated.
#pragma once

#include "check/model/scope.hpp"

namespace pivotcert::check::model {

struct Derivation {
    const Model& model;
    Numbers numbers;
    Claim& claim;
    const Scheme& scheme = model.scheme;

    // Gives a name to a formula. That is how a user's text gets into the model's.
    void bind(const std::string& name, const Source& body) {
        claim.bindings.push_back({name, body.variables, {body}});
    }
    void bind(const std::string& name, const Texts& parameters, const std::string& body) {
        claim.bindings.push_back({name, parameters, {{body}}});
    }
    // Its variables lie in [0, 1].
    Demand& demand(Purpose purpose, std::string label, const Texts& variables, std::string show) {
        Demand& added =
            claim.demands.emplace_back(Demand{purpose, std::move(label), {}, {std::move(show)}});
        for (const std::string& name : variables) {
            added.variables.push_back({name});
        }
        return added;
    }
    // Whether one of these claims is an assumption with the role.
    [[nodiscard]] bool assumes(const std::vector<size_t>& claims, Role role) const {
        return std::ranges::any_of(claims, [&](size_t used) {
            const auto* assumption = std::get_if<Assumption>(&model.claims[used].content);
            return assumption != nullptr && assumption->role == role;
        });
    }
    void require_role(Role role) const {
        REQUIRE(assumes(claim.uses, role),
                "it must use an assumption with the role " + quote(name_of(role)));
    }
};

// function_demands.cpp
void derive(Derivation& to, Inequality& inequality);
void derive(Derivation& to, Smooth& smooth);
void derive(Derivation& to, Shape& shape);
// triangle_demands.cpp and barrier_demands.cpp
void derive(Derivation& to, Bound& bound);
void derive(Derivation& to, Barrier& barrier);
// constrained_demands.cpp
void derive(Derivation& to, Constraints& constraints);
void derive(Derivation& to, Supernodes& supernodes);
// relaxation_demands.cpp
void derive(Derivation& to, Partitions& space);
void derive(Derivation& to, ChargeSum& sum);
// theorem.cpp
void derive(Derivation& to, Theorem& theorem);
// These have no obligations.
inline void derive(Derivation& /*to*/, Assumption& /*assumption*/) {}
inline void derive(Derivation& /*to*/, All& /*all*/) {}

// scheme.cpp
// That the scheme rounds with probabilities, and that its costs are costs.
std::vector<Demand> scheme_demands(const Scheme& scheme);
// The lengths a, b, c, perhaps z, and the weights.
std::vector<Variable> variables_of(const Scheme& scheme, const EdgeKinds& pattern, bool with_z);
// METRIC, and TRIPLE if z is a variable.
std::vector<Source> triangle_domain(const Scheme& scheme, bool with_z);
// INSTANCE: the conditions on the weights wa, wb, wc of a triangle, in every order of its edges.
std::vector<Source> instance_conditions(const Scheme& scheme, const EdgeKinds& pattern);
// All three lists for a triangle, and nothing for a pair.
std::vector<Source> domain_of(const Scheme& scheme, const EdgeKinds& pattern, bool with_z);
// The least relaxation that the scheme names and that has these.
Relaxation relaxation_with(const Scheme& scheme, int rounds, bool semidefinite = false);
// Whether the scheme's sample can come from rounding with seeds, whose error its reserve pays.
bool samples_with_seeds(const Scheme& scheme);

// accounts.cpp
// In the pattern's variables and the chances p0, p1, p2 of joining over its edges. The scheme's
// sample, joint law and budgets count only if `rounded`.
Accounts accounts_of(const Scheme& scheme, const EdgeKinds& pattern, const std::string& z,
                     bool rounded);
// budget - cost, as the call of a function of the ratio, the variables and the chances.
std::string slack_at(Derivation& to, const Accounts& accounts, Texts parameters,
                     const Texts& values, const Texts& chances);
// What the charge and the reserve take from a triangle or a pair. A pair with a `z` other than "0"
// stands for a triangle of which two nodes share a supernode.
std::string charge_on(const Model& model, const Bound& bound, const EdgeKinds& pattern,
                      const std::string& z);

}  // namespace pivotcert::check::model
