#include "research/charge/draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <set>

#include "check/model/model.hpp"
#include "language/case_file.hpp"
#include "language/point_evaluation.hpp"
#include "language/tokens.hpp"
#include "research/case_editing.hpp"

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

bool defines(const Document& document, const std::string& name) {
    return std::ranges::any_of(std::array{"constants", "functions"}, [&](const char* key) {
        return std::ranges::any_of(
            document.entries(document.root, key, Node::Shape::table),
            [&](const Node& node) { return parse_signature(node.key).name == name; });
    });
}

std::string unused_name(const Document& document, std::string name) {
    while (defines(document, name)) {
        name += "_";
    }
    return name;
}

// Writes factors as functions with pieces, in the terms of the case.
class FactorWriter {
public:
    FactorWriter(Document& document, const Case& uncharged, const Basis& basis)
        : document_(document),
          case_(uncharged),
          basis_(basis),
          pieces_(pieces_of_rounding(uncharged)) {}

    // The list for the charge. The functions are named u1, u2 and so on, for the letter u.
    Node write(const std::string& key, char letter,
               const std::vector<std::vector<Rational>>& factors) {
        Node list{Node::Shape::list, key};
        for (const std::vector<Rational>& factor : factors) {
            const std::string name = fmt::format("{}{}", letter, list.children.size() + 1);
            if (!basis_.by_kind) {
                list.children.push_back(Node::of_text(key, define(name, 0, factor)));
                continue;
            }
            Node& by_kind = list.children.emplace_back(table_node(key, {}));
            for (std::size_t index = 0; const model::EdgeKind& kind : case_.scheme.kinds) {
                by_kind.set(
                    Node::of_text(kind.name, define(name + "_" + kind.tag, index++, factor)));
            }
        }
        return list;
    }

private:
    // A constant's name, if one has this value.
    [[nodiscard]] std::string number(const Rational& value) const {
        for (const Node& constant :
             document_.entries(document_.root, "constants", Node::Shape::table)) {
            if (!value.is_integer() && constant.key != "x" &&
                rational_value(parse_number(constant.key, {case_.definitions.get()})) == value) {
                return constant.key;
            }
        }
        return decimal_text(value);
    }

    // The polynomial of t in [0, 1] with the Bernstein coefficients k0, k1, ...
    std::string arc_function(std::size_t degree) {
        const auto [entry, added] =
            arcs_.emplace(degree, unused_name(document_, fmt::format("arc{}", degree)));
        const auto power = [](const std::string& base, std::size_t exponent) {
            return exponent == 0   ? ""
                   : exponent == 1 ? "*" + base
                                   : fmt::format("*{}^{}", base, exponent);
        };
        std::vector<std::string> parameters;
        std::vector<std::string> terms;
        for (std::size_t k = 0, binomial = 1; added && k <= degree; ++k) {
            parameters.push_back(fmt::format("k{}", k));
            terms.push_back((binomial == 1 ? "" : fmt::format("{}*", binomial)) +
                            parameters.back() + power("t", k) + power("(1 - t)", degree - k));
            binomial = binomial * (degree - k) / (k + 1);
        }
        if (added) {
            std::vector<Node>& functions = section(document_, "functions").children;
            functions.insert(
                functions.begin(),
                Node::of_text(fmt::format("{}(t, {})", entry->second, fmt::join(parameters, ", ")),
                              fmt::format("{}", fmt::join(terms, " + "))));
        }
        return entry->second;
    }

    std::string formula(const Basis::Arc& arc, const std::string& low, const std::string& high,
                        const std::vector<Rational>& factor) {
        std::vector<std::string> values;
        for (const auto& position : arc.positions) {
            values.push_back(position ? decimal_text(factor[*position]) : "0");
        }
        if (std::ranges::count(values, values[0]) == std::ssize(values)) {
            return values[0];
        }
        const std::string share = low != "0"    ? fmt::format("(x - {0})/({1} - {0})", low, high)
                                  : high == "1" ? "x"
                                  : high.find('/') == std::string::npos ? "x/" + high
                                                                        : "x/(" + high + ")";
        return fmt::format("{}({}, {})", arc_function(arc.degree), share, fmt::join(values, ", "));
    }

    // Gives the call of the new function, or "0".
    std::string define(const std::string& wanted, std::size_t kind,
                       const std::vector<Rational>& factor) {
        Node function{Node::Shape::list, unused_name(document_, wanted)};
        bool zero = true;
        for (std::size_t piece = 0; piece < pieces_.size(); ++piece) {
            const End low = pieces_[piece].low.value_or(End());
            const End high = pieces_[piece].high.value_or(End());
            const std::string value =
                formula(basis_.arcs[kind][piece], number(low.at), number(high.at), factor);
            const std::string on = fmt::format("{}{}, {}{}", low.open ? '(' : '[', number(low.at),
                                               number(high.at), high.open ? ')' : ']');
            function.children.push_back(
                table_node(function.key, {Node::of_text("on", on), Node::of_text("value", value)}));
            zero = zero && value == "0";
        }
        return zero ? "0" : section(document_, "functions").set(std::move(function)).key + "(x)";
    }

    Document& document_;
    const Case& case_;
    const Basis& basis_;
    std::vector<Range> pieces_;
    std::map<std::size_t, std::string> arcs_;
};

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

Draft::Draft(const Case& subject)
    : subject_(subject),
      definitions_(subject.document),
      problem_(subject.scheme.has_usual_instances() ? Problem::unconstrained : Problem::general) {
    using model::RelaxationKind;
    if (!subject.scheme.has_rounding) {
        throw InputError("finding a charge needs the functions 'plus' and 'minus', or [edges]");
    }
    const auto relaxation = subject.scheme.relaxation;
    allows_covariances_ = relaxation == RelaxationKind::cluster;
    for (const Claim& claim : subject.claims) {
        if (const auto* theorem = claim.as<Theorem>()) {
            problem_ = theorem->problem;
        } else if (const auto* supernodes = claim.as<model::Supernodes>()) {
            bounds_mixed_pairs_ = supernodes->bound.has_value();
        } else if (const auto* assumed = claim.as<model::Assumption>()) {
            allows_covariances_ |=
                assumed->role == Role::psd && relaxation != RelaxationKind::metric;
        }
    }
    std::erase_if(definitions_.root.children, [](const Node& node) {
        return node.key == "claims" || node.key == "charges" || node.key == "paper";
    });
    if (allows_covariances_ && !relaxation) {
        section(definitions_, "scheme")
            .set(Node::of_text("relaxation", name_of(RelaxationKind::sherali_adams)));
    }
    const auto constant = ratio_constant(subject);
    keep_what_the_scheme_uses(definitions_, constant.value_or(""));
    ratio_name_ = constant.value_or(unused_name(definitions_, "rho"));
    start_.ratio = constant ? Parameter{*constant, Range::closed(1, 3)}.value_in(subject) : 2;
    for (const auto& [name, range] : subject.free) {
        if (name != ratio_name_ && defines(definitions_, name) && !range.is_point()) {
            start_.shape.push_back(
                parameters_.emplace_back(Parameter{name, range}).value_in(subject));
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
    if (range == subject_.free.end() || !range->range.contains(setting.ratio)) {
        section(document, "free")
            .set(Node::of_text(ratio_name_, fmt::format("[1, {}]", decimal_text(setting.ratio +
                                                                                Rational(1, 10)))));
    }
    std::erase_if(document.root.children, [](const Node& node) {
        return node.shape == Node::Shape::table && node.children.empty();
    });
    return document;
}

Node Draft::bound_claim() const {
    return claim_node("triangles", Kind::triangle,
                      {Node::of_text("ratio", ratio_name_), Node::of_text("charge", found_charge)});
}

std::vector<Node> Draft::premises(bool with_charge, bool semidefinite) const {
    std::vector<Node> claims;
    if (problem_ == Problem::constrained || problem_ == Problem::deletion) {
        claims.push_back(claim_node("constraints", Kind::constraints));
    }
    if (problem_ == Problem::constrained && !bounds_mixed_pairs_) {
        claims.push_back(claim_node("supernodes", Kind::supernodes));
    } else if (problem_ == Problem::constrained && with_charge) {
        claims.push_back(claim_node(
            "supernodes", Kind::supernodes,
            {Node::of_text("ratio", ratio_name_), Node::of_text("charge", found_charge)}));
    }
    const auto assume = [&](Role role) {
        claims.push_back(
            claim_node(name_of(role), Kind::assumed, {Node::of_text("role", name_of(role))}));
    };
    if (semidefinite && subject_.scheme.relaxation != model::RelaxationKind::cluster) {
        assume(Role::psd);
    }
    if (model::assumes_rounding(subject_.scheme)) {
        assume(Role::joint);
    }
    assume(Role::rounds);
    return claims;
}

Case Draft::uncharged(const Setting& setting) const {
    Document document = with_setting(setting);
    // A covariance of 0 makes z a variable of every triangle.
    section(document, "charges")
        .set(table_node(found_charge,
                        {list_node(allows_covariances_ ? "covariances" : "squares", {"0"})}));
    document.root.set({Node::Shape::list, "claims", {}, {bound_claim()}});
    return build_case(std::move(document));
}

Case Draft::side_claims(const Setting& setting) const {
    Document document = with_setting(setting);
    document.root.set({Node::Shape::list, "claims", {}, premises(false, false)});
    return build_case(std::move(document));
}

std::string Draft::text(const Setting& setting, const Basis& basis, const Factors& factors,
                        const std::vector<HoldingTriangle>& held_by) const {
    Document document = with_setting(setting);
    const std::string origin = std::filesystem::path(document.file).filename().string();
    document.root.set(Node::of_text(
        "title",
        fmt::format("The rounding of {}, with a charge from semidefinite programming", origin)));
    const Case plain = uncharged(setting);
    FactorWriter writer(document, plain, basis);
    Node charge = table_node(found_charge, {});
    if (!factors.covariances.empty()) {
        charge.set(writer.write("covariances", 'u', factors.covariances));
    }
    if (!factors.squares.empty() || factors.covariances.empty()) {
        charge.set(writer.write("squares", 'v', factors.squares));
    }
    if (!held_by.empty()) {
        charge.set(held_by_node(subject_.scheme, held_by));
    }
    section(document, "charges").set(std::move(charge));
    std::vector<Node> claims = premises(true, !factors.covariances.empty());
    claims.insert(claims.begin(), bound_claim());
    std::vector<std::string> ids(claims.size());
    std::ranges::transform(claims, ids.begin(),
                           [](const Node& claim) { return claim.find("id")->text; });
    claims.push_back(
        claim_node("theorem", Kind::theorem,
                   {Node::of_text("problem", name_of(problem_)), list_node("uses", ids)}));
    document.root.set({Node::Shape::list, "claims", {}, std::move(claims)});
    return "# Written by `pivotcert tune --find-charge`. On each piece, an arc runs from its first "
           "number\n"
           "# to its last. `held_by` lists the triangles that hold the ratio up, and is not "
           "checked.\n" +
           case_file_text(document);
}

}  // namespace pivotcert::research
