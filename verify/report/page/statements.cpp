#include "report/page/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/messages.hpp"
#include "report/page/math.hpp"

namespace pivotcert::report {
namespace {

const std::vector<Node>& children(const Node& table, std::string_view key) {
    static const std::vector<Node> none;
    const Node* const node = table.find(key);
    return node == nullptr ? none : node->children;
}

Expr constant(const Case& subject, std::string_view text) {
    return parse_number(text, {subject.definitions.get()});
}

// The text is known to be an interval.
WrittenRange written_range(const Case& subject, const Node& node) {
    const std::string text = one_line(node.text);
    std::size_t comma = 1;
    for (int depth = 0; text.at(comma) != ',' || depth > 0; ++comma) {
        depth += text[comma] == '(' ? 1 : text[comma] == ')' ? -1 : 0;
    }
    return {constant(subject, text.substr(1, comma - 1)),
            constant(subject, text.substr(comma + 1, text.size() - comma - 2)), text.front() == '(',
            text.back() == ')'};
}

Text sentence(std::string text) {
    text.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(text.front())));
    return words(text);
}

Text phrase(std::string_view lead, const std::vector<Text>& parts, std::string_view separator) {
    return parts.empty() ? Text() : lead + join(parts, separator);
}

// The claim's own conditions come last in each of its obligations.
Text conditions(const Claim& claim, const Node& written) {
    const std::vector<Expr>& given = claim.obligations.front().given;
    std::vector<Text> parts;
    for (std::size_t index = given.size() - children(written, "given").size(); index < given.size();
         ++index) {
        parts.push_back(unbroken(formula(given[index])));
    }
    return phrase(", given ", parts, "; ");
}

Text inequality(const Case& subject, const Claim& claim, const Node& written) {
    std::vector<Text> ranges;
    for (const Node& variable : children(written, "for")) {
        ranges.push_back(membership(variable.key, written_range(subject, variable)));
    }
    return formula(claim.obligations.front().show) + phrase(" for all ", ranges, ", ") +
           conditions(claim, written);
}

Text bound(const Case& subject, const Claim& claim, const Bound& own, const Node& written,
           const Pattern& only) {
    std::vector<Text> triangles;
    std::vector<Text> pairs;
    std::vector<Pattern> patterns{only};
    if (only.empty()) {
        patterns.clear();
        for (const EdgeKinds& kinds : own.patterns) {
            patterns.emplace_back(kinds.size());
            std::ranges::transform(kinds, patterns.back().begin(),
                                   [](std::size_t kind) { return EdgeSign(kind); });
        }
    }
    for (const Pattern& pattern : patterns) {
        (pattern.size() == 3 ? triangles : pairs).push_back(unbroken(figures(to_string(pattern))));
    }
    const Expr budget =
        make(Operation::multiply, {constant(subject, own.ratio_text), symbol("lp")});
    Text text = formula(make_comparison(charged_cost(claim), Relation::less_equal, budget)) +
                phrase(" on triangles ", triangles, ", ") +
                phrase(triangles.empty() ? " on pairs " : " and pairs ", pairs, ", ");
    for (const Node& key : children(subject.document.root, "scheme")) {
        if (key.key.ends_with("_lengths")) {
            text = std::move(text) + ", with " + key.key.substr(0, key.key.find('_')) +
                   " lengths in " + formula(written_range(subject, key));
        }
    }
    return std::move(text) + conditions(claim, written);
}

Text partitions(const Case& subject, const Claim& claim, const Node& written) {
    const Obligation& obligation = claim.obligations.front();
    std::vector<Text> terms;
    if (const Node* const spokes = written.find("spokes")) {
        terms.push_back("the lengths at node 0 lie in " + formula(written_range(subject, *spokes)));
    }
    if (const Node* const rim = written.find("rim")) {
        terms.push_back("those between the other nodes lie in " +
                        formula(written_range(subject, *rim)));
    }
    for (const Node& event : children(written, "events")) {
        terms.push_back(formula(symbol(event.key)) + " is the chance that the nodes group as " +
                        unbroken(words("{" + event.text + "}")));
    }
    return (written.find("show") == nullptr ? words("There is no")
                                            : formula(obligation.show) + " for every") +
           fmt::format(" distribution over the partitions of {} nodes", claim.relaxation.rounds) +
           phrase(" in which ", terms, " and ") + conditions(claim, written);
}

// The model's sentence, with its ratio set as a formula.
Text theorem(const Case& subject, const Claim& claim, const Theorem& own) {
    const std::size_t at = claim.statement.find(" " + own.ratio_text + ",");
    if (at == std::string::npos) {
        return sentence(claim.statement);
    }
    Text ratio = formula(constant(subject, own.ratio_text));
    ratio.html = "<strong class=\"unit\">" + ratio.html + "</strong>";
    return sentence(claim.statement.substr(0, at + 1)) + ratio +
           claim.statement.substr(at + 1 + own.ratio_text.size());
}

Text equation(const Case& subject, const Node& entry) {
    return unbroken(formula(
        make_comparison(symbol(entry.key), Relation::equal, constant(subject, entry.text))));
}

Text written_function(const Case& subject, const Node& written) {
    const std::string name = parse_signature(written.key).name;
    std::vector<WrittenRange> pieces;
    for (const Node& piece : written.children) {
        pieces.push_back(written_range(subject, subject.document.required(piece, "on")));
    }
    return definition(name, *subject.definitions->function(name), pieces);
}

// A body that the case gives under a key, as a function of the lengths.
Text body(const Case& subject, const std::string& name, const Node& written,
          const std::vector<std::string>& parameters) {
    const Expr value = parse_number(written.text, {subject.definitions.get(), parameters});
    return definition(name, {name, parameters, {{{}, value}}});
}

Definition rounding(const Case& subject) {
    Definition group{words("Rounding")};
    for (const Node& function : children(subject.document.root, "functions")) {
        if (const std::string name = parse_signature(function.key).name;
            name == "plus" || name == "minus") {
            group.lines.push_back(written_function(subject, function));
        }
    }
    group.lines.push_back("A node at length " + formula(symbol("x")) +
                          " from the pivot joins it with chance " + function_name("plus") +
                          " over a plus edge and " + function_name("minus") +
                          " over a minus edge.");
    for (const Node& key : children(subject.document.root, "scheme")) {
        if (key.key == "joint") {
            group.lines.push_back(
                "Two nodes that join with chances p and q both do so with chance " +
                body(subject, "j", key, {"a", "b", "c", "z", "p", "q"}));
        }
    }
    if (!subject.scheme.correlated) {
        group.lines.back() = group.lines.back() + " Nodes decide independently.";
    }
    return group;
}

Definition charges(const Case& subject) {
    Definition group{words("Charges")};
    for (const Node& charge : children(subject.document.root, "charges")) {
        for (const Node& part : charge.children) {
            const Text name = words(charge.key);
            if (part.key == "pair") {
                group.lines.push_back(name + " of a pair: " + body(subject, "P", part, {"a"}));
            } else {
                const bool centre = part.key == "centre";
                group.lines.push_back(
                    name + " of a triangle" +
                    (centre ? ", summed over its three centres: " : ": ") +
                    body(subject, centre ? "H" : "T", part, {"a", "b", "c", "z"}));
            }
        }
    }
    return group;
}

bool is_named(const Node& node, std::string_view name) {
    return node.text.find(name) != std::string::npos ||
           std::ranges::any_of(node.children,
                               [&](const Node& child) { return is_named(child, name); });
}

Definition model(const Case& subject) {
    Definition group{words("Cost and lp")};
    for (const std::string name : {"edge_cost", "edge_lp"}) {
        group.lines.push_back(definition(name, *subject.definitions->function(name)));
    }
    group.lines.push_back(words(
        "These are the expected cost and the released LP value of an edge with sign s (1 for plus, "
        "0 for minus) and length x, whose ends join the pivot with chances p and q, and both with "
        "chance j. A triangle's cost and lp sum them over its three pivots, and a pair's over its "
        "two. A triangle's lengths a, b, c obey the triangle inequalities and carry its signs in "
        "that order; z is the relaxation's chance that all three nodes are together."));
    const Node& root = subject.document.root;
    if (is_named(root, "triangle_") || is_named(root, "pair_") || is_named(root, "join_chance")) {
        group.lines.push_back(
            words("In formulas these sums are triangle_cost and triangle_lp, of three signs and "
                  "three lengths, and pair_cost and pair_lp, of a sign and a length. "
                  "join_chance(s, x) is the chance of joining over an edge of sign s."));
    }
    return group;
}

}  // namespace

std::string anchor(std::size_t claim) { return fmt::format("claim-{}", claim + 1); }

Text reference(const Findings& findings, std::size_t claim) {
    return link(findings.name(claim), anchor(claim));
}

Text references(const Findings& findings, const Positions& claims) {
    std::vector<Text> links;
    links.reserve(claims.size());
    for (const std::size_t claim : claims) {
        links.push_back(reference(findings, claim));
    }
    return join(links, ", ");
}

Expr charged_cost(const Claim& claim) {
    return claim.charge.empty() ? symbol("cost")
                                : make(Operation::sum, {symbol("cost"), symbol(claim.charge)});
}

Text constants(const Case& subject) {
    std::vector<Text> values;
    for (const Node& entry : children(subject.document.root, "constants")) {
        values.push_back(equation(subject, entry));
    }
    return join(values, ", ");
}

Text statement(const Findings& findings, std::size_t claim) {
    const Case& subject = findings.subject;
    const Claim& own = subject.claims[claim];
    const Node& written = children(subject.document.root, "claims").at(claim);
    const auto key = [&](const char* name) -> const Node& {
        return subject.document.required(written, name);
    };
    if (own.bound) {
        return bound(subject, own, *own.bound, written, {});
    }
    if (own.theorem) {
        return theorem(subject, own, *own.theorem);
    }
    switch (own.kind) {
        case Kind::inequality:
            return inequality(subject, own, written);
        case Kind::partitions:
            return partitions(subject, own, written);
        case Kind::smooth:
            return function_name(key("function").text, std::stoul(key("order").text)) +
                   " is continuous on " + formula(written_range(subject, key("on")));
        case Kind::all:
            return "All of " + references(findings, own.uses);
        case Kind::assumed:
            return words(own.statement);
        default:
            return sentence(own.statement);
    }
}

std::vector<Definition> definitions(const Case& subject) {
    const Node& root = subject.document.root;
    Definition functions{words("Functions")};
    for (const Node& function : children(root, "functions")) {
        const std::string name = parse_signature(function.key).name;
        if (!subject.scheme.rounds || (name != "plus" && name != "minus")) {
            functions.lines.push_back(written_function(subject, function));
        }
    }
    std::vector<Definition> groups{
        subject.scheme.rounds ? rounding(subject) : Definition(),
        subject.scheme.rounds || is_named(root, "edge_") ? model(subject) : Definition(),
        charges(subject), functions};
    std::erase_if(groups, [](const Definition& group) { return group.lines.empty(); });
    return groups;
}

}  // namespace pivotcert::report
