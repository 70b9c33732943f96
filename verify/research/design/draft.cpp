#include "research/design/draft.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <set>
#include <utility>

#include "check/model/model.hpp"
#include "language/approximate.hpp"
#include "language/case_file.hpp"
#include "language/tokens.hpp"
#include "research/case_editing.hpp"
#include "research/design/blueprint_writer.hpp"

namespace pivotcert::research {
namespace {

constexpr const char* found_charge = "found";

void collect_tokens(const Node& node, std::set<std::string>& tokens) {
    for (std::string_view rest = node.text; !rest.empty();) {
        tokens.emplace(take_token(rest).text);
    }
    for (const Node& child : node.children) {
        collect_tokens(child, tokens);
    }
}

// Removes the constants and functions that only the old claims and charges needed.
void keep_what_the_scheme_uses(Document& document, const std::string& ratio) {
    std::set<std::string> used{"plus", "minus", ratio};
    for (const char* key : {"scheme", "edges", "instances", "mix"}) {
        collect_tokens(section(document, key), used);
    }
    const auto is_used = [&](const Node& definition) {
        return used.contains(parse_signature(definition.key).name);
    };
    for (std::size_t known = 0; std::exchange(known, used.size()) != used.size();) {
        for (const char* key : {"constants", "functions", "free"}) {
            for (const Node& definition : section(document, key).children) {
                if (is_used(definition)) {
                    collect_tokens(definition, used);
                }
            }
        }
    }
    for (const char* key : {"constants", "functions", "free"}) {
        std::erase_if(section(document, key).children, std::not_fn(is_used));
    }
}

void erase_keys(Node& table, std::initializer_list<std::string_view> keys) {
    std::erase_if(table.children,
                  [&](const Node& node) { return std::ranges::count(keys, node.key) > 0; });
}

Document without_empty_tables(Document document) {
    std::erase_if(document.root.children, [](const Node& node) {
        return node.shape == Node::Shape::table && node.children.empty();
    });
    return document;
}

Node held_by_node(const Scheme& scheme, const std::vector<HoldingTriangle>& triangles) {
    Node list{Node::Shape::list, "held_by"};
    for (const HoldingTriangle& triangle : triangles) {
        std::vector<std::string> lengths(triangle.lengths.size());
        std::ranges::transform(triangle.lengths, lengths.begin(), decimal_text);
        Node& entry = list.children.emplace_back(table_node(
            list.key, {kinds_node(scheme, triangle.kinds), list_node("lengths", lengths)}));
        if (triangle.z) {
            entry.set(Node::of_text("z", decimal_text(*triangle.z)));
        }
        entry.set(Node::of_text("share", decimal_text(triangle.share)));
    }
    return list;
}

}  // namespace

Draft::Draft(const Case& subject, Task task)
    : subject_(subject),
      task_(task),
      definitions_(subject.document),
      problem_(subject.scheme.has_usual_instances() ? Problem::unconstrained : Problem::general) {
    if (!subject.scheme.has_rounding) {
        throw InputError(fmt::format("{} needs the functions 'plus' and 'minus', or [edges]",
                                     task == Task::charge ? "finding a charge" : "a design"));
    }
    read_theorem();
    erase_keys(definitions_.root, {"claims", "charges", "paper", "title", "note"});
    if (freedom_.covariances && !subject.scheme.relaxation) {
        section(definitions_, "scheme")
            .set(Node::of_text("relaxation", name_of(model::RelaxationKind::sherali_adams)));
    }
    if (task != Task::charge) {
        forget_rounding();
    }
    const auto constant = task == Task::charge ? ratio_constant(subject) : std::nullopt;
    keep_what_the_scheme_uses(definitions_, constant.value_or(""));
    ratio_name_ = constant.value_or(unused_name(definitions_, "rho"));
    start_.ratio = constant ? Parameter{*constant, Range::closed(1, 3)}.value_in(subject) : 2;
    for (const auto& [name, range] : subject.free) {
        if (task == Task::charge && name != ratio_name_ && defines(definitions_, name) &&
            !range.is_point()) {
            start_.shape.push_back(
                parameters_.emplace_back(Parameter{name, range}).value_in(subject));
        }
    }
}

void Draft::read_theorem() {
    using model::RelaxationKind;
    const Scheme& scheme = subject_.scheme;
    bool semidefinite = false;
    std::optional<bool> theorem_is_semidefinite;
    for (const Claim& claim : subject_.claims) {
        if (const auto* theorem = claim.as<Theorem>()) {
            problem_ = theorem->problem;
            theorem_is_semidefinite = theorem->relaxation.semidefinite;
        } else if (const auto* supernodes = claim.as<model::Supernodes>()) {
            bounds_mixed_pairs_ = supernodes->bound.has_value();
        } else if (const auto* assumed = claim.as<model::Assumption>()) {
            semidefinite |=
                assumed->role == Role::psd && scheme.relaxation != RelaxationKind::metric;
        }
    }
    const bool cluster = scheme.relaxation == RelaxationKind::cluster;
    if (task_ == Task::charge) {
        freedom_.covariances = cluster || semidefinite;
    } else if (task_ != Task::barrier) {
        freedom_.covariances = task_ == Task::rounding_and_charge &&
                               (cluster || theorem_is_semidefinite.value_or(semidefinite));
        freedom_.strict = problem_ == Problem::constrained || problem_ == Problem::deletion;
        freedom_.sample = cluster || (scheme.relaxation == RelaxationKind::sherali_adams &&
                                      model::assumes_rounding(scheme));
        freedom_.mix = !freedom_.strict && (cluster || scheme.sets.has_value());
        freedom_.mixed_pairs = bounds_mixed_pairs_ = problem_ == Problem::constrained;
        if (freedom_.sample && scheme.reserve) {
            freedom_.reserve =
                approximate(*parse_number(scheme.reserve->text, {subject_.definitions.get()}), {});
        }
    }
}

void Draft::forget_rounding() {
    erase_keys(definitions_.root, {"mix", "free"});
    erase_keys(section(definitions_, "functions"), {"plus", "minus", "plus(x)", "minus(x)"});
    Node& scheme = section(definitions_, "scheme");
    erase_keys(scheme, {"coupling", "joint"});
    if (!freedom_.sample) {
        erase_keys(scheme, {"reserve"});
    }
    if (task_ == Task::barrier) {
        erase_keys(scheme, {"relaxation"});
    }
    std::vector<Node>& edges = section(definitions_, "edges").children;
    if (subject_.scheme.has_usual_instances()) {
        edges.clear();
    }
    for (Node& kind : edges) {
        erase_keys(kind, {"join", "inside", "outside", "budget"});
    }
}

void Draft::stand_in_rounding(Document& document) const {
    for (const model::EdgeKind& kind : subject_.scheme.kinds) {
        Node& table = edge_table(document, kind.name);
        if (freedom_.sample) {
            table.set(Node::of_text("inside", "1"));
            table.set(Node::of_text("outside", "0"));
        } else {
            table.set(Node::of_text("join", "1 - x"));
        }
    }
}

Document Draft::with_setting(const Setting& setting) const {
    Document document = definitions_;
    section(document, "constants").set(Node::of_text(ratio_name_, decimal_text(setting.ratio)));
    for (std::size_t index = 0; index < parameters_.size(); ++index) {
        if (setting.shape[index] != start_.shape[index]) {
            parameters_[index].set(document, setting.shape[index]);
        }
    }
    const auto range = std::ranges::find(subject_.free, ratio_name_, &Variable::name);
    if (task_ != Task::barrier && (task_ != Task::charge || range == subject_.free.end() ||
                                   !range->range.contains(setting.ratio))) {
        section(document, "free")
            .set(Node::of_text(ratio_name_, fmt::format("[1, {}]", decimal_text(setting.ratio +
                                                                                Rational(1, 10)))));
    }
    return without_empty_tables(std::move(document));
}

Node Draft::bound_on(Kind kind, bool with_charge) const {
    Node claim = claim_node(kind == Kind::triangle ? "triangles" : "supernodes", kind,
                            {Node::of_text("ratio", ratio_name_)});
    if (with_charge) {
        claim.set(Node::of_text("charge", found_charge));
    }
    return claim;
}

std::vector<Node> Draft::premises(bool with_charge, bool semidefinite) const {
    std::vector<Node> claims;
    if (problem_ == Problem::constrained || problem_ == Problem::deletion) {
        claims.push_back(claim_node("constraints", Kind::constraints));
    }
    if (problem_ == Problem::constrained) {
        claims.push_back(bounds_mixed_pairs_ ? bound_on(Kind::supernodes, with_charge)
                                             : claim_node("supernodes", Kind::supernodes));
    }
    const auto assume = [&](Role role) {
        claims.push_back(
            claim_node(name_of(role), Kind::assumed, {Node::of_text("role", name_of(role))}));
    };
    const bool cluster = subject_.scheme.relaxation == model::RelaxationKind::cluster;
    if (semidefinite && !cluster) {
        assume(Role::psd);
    }
    if (task_ == Task::charge ? model::assumes_rounding(subject_.scheme)
                              : freedom_.sample && !cluster) {
        assume(Role::joint);
    }
    assume(Role::rounds);
    return claims;
}

Case Draft::uncharged(const Setting& setting) const {
    Document document = with_setting(setting);
    if (task_ != Task::charge) {
        stand_in_rounding(document);
    }
    // A covariance of 0 makes z a variable of every triangle.
    section(document, "charges")
        .set(table_node(found_charge,
                        {list_node(freedom_.covariances ? "covariances" : "squares", {"0"})}));
    document.root.set({Node::Shape::list, "claims", {}, {bound_on(Kind::triangle, true)}});
    return build_case(std::move(document));
}

Case Draft::side_claims(const Setting& setting) const {
    Document document = with_setting(setting);
    std::vector<Node> claims = premises(false, false);
    std::erase_if(claims, [](const Node& claim) { return claim.find("ratio") != nullptr; });
    document.root.set({Node::Shape::list, "claims", {}, std::move(claims)});
    return build_case(std::move(document));
}

std::string Draft::origin() const {
    return std::filesystem::path(definitions_.file).filename().string();
}

std::string Draft::text(const Setting& setting, const Blueprint& blueprint,
                        const std::vector<HoldingTriangle>& held_by) const {
    Document document = with_setting(setting);
    const bool kept = task_ == Task::charge;
    document.root.set(Node::of_text(
        "title",
        kept ? "The rounding of " + origin() + ", with a charge from semidefinite programming"
             : "A rounding designed for the problem and the relaxation of " + origin()));
    const Case context = uncharged(setting);
    BlueprintWriter writer(document, context, blueprint);
    if (!kept) {
        writer.write_rounding(ratio_name_);
    }
    const bool charged = !blueprint.factors.empty();
    if (charged) {
        Node charge = table_node(found_charge, writer.write_factors());
        if (!held_by.empty()) {
            charge.set(held_by_node(subject_.scheme, held_by));
        }
        section(document, "charges").set(std::move(charge));
    }
    std::vector<Node> claims = premises(charged, blueprint.count(FactorType::covariance) > 0);
    claims.insert(claims.begin(), bound_on(Kind::triangle, charged));
    std::vector<std::string> ids(claims.size());
    std::ranges::transform(claims, ids.begin(),
                           [](const Node& claim) { return claim.find("id")->text; });
    claims.push_back(
        claim_node("theorem", Kind::theorem,
                   {Node::of_text("problem", name_of(problem_)), list_node("uses", ids)}));
    document.root.set({Node::Shape::list, "claims", {}, std::move(claims)});
    return fmt::format(
               "# Written by `pivotcert {}`.\n"
               "# On each piece, a line or an arc runs from its first value to its last.\n",
               kept ? "tune --find-charge" : "design") +
           (charged ? "# `held_by` lists triangles that hold the ratio up, and is not checked.\n"
                    : "") +
           case_file_text(without_empty_tables(std::move(document)));
}

std::string Draft::barrier_text(const Rational& ratio, Node triangles) const {
    Document document = with_setting({ratio});
    stand_in_rounding(document);
    document.root.set(Node::of_text("title", "A barrier for the problem of " + origin()));
    document.root.set({Node::Shape::list,
                       "claims",
                       {},
                       {claim_node("barrier", Kind::barrier,
                                   {Node::of_text("ratio", ratio_name_), std::move(triangles)})}});
    return "# Written by `pivotcert design --barrier`. The claim is about all chances of joining, "
           "so\n# the rounding below plays no part.\n" +
           case_file_text(document);
}

}  // namespace pivotcert::research
