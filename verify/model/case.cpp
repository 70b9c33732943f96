#include "model/case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "base/messages.hpp"
#include "model/reader.hpp"

namespace pivotcert {
namespace {

void read_assumed(Reader& reader, Claim& claim) {
    claim.statement = reader.document.text(reader.required("text"));
    if (const Node* const role = reader.table.find("role")) {
        claim.role = Role(reader.document.choice(*role, {"rounds", "turan", "psd", "joint"}));
    }
    if (!claim.uses.empty() || claim.expect != Verdict::proved) {
        throw InputError("an assumed claim uses nothing and expects no verdict");
    }
    claim.expect = Verdict::assumed;
}

void read_all(Reader& reader, Claim& claim) {
    std::vector<std::string> ids;
    for (const std::size_t used : claim.uses) {
        ids.push_back(reader.context.claims[used].id);
    }
    if (ids.empty()) {
        throw InputError("a claim of kind 'all' needs 'uses'");
    }
    claim.statement = fmt::format("all of {}", fmt::join(ids, ", "));
}

struct KindEntry {
    std::string name;
    void (*read)(Reader&, Claim&);
    std::vector<std::string> keys;
    bool needs_rounding = false;
};

// In the order of Kind.
const std::vector<KindEntry> kinds{
    {"inequality", read_inequality, {"for", "given", "show"}},
    {"triangle", read_triangle, {"ratio", "signs", "charge", "given"}, true},
    {"constraints", read_constraints, {}, true},
    {"supernodes", read_supernodes, {}, true},
    {"smooth", read_smooth, {"function", "on", "order"}},
    {"partitions", read_partitions, {"nodes", "spokes", "rim", "events", "given", "show"}},
    {"charge",
     read_charge_sum,
     {"charge", "by", "weight", "kernel", "draws", "scale", "clique", "bad", "good"}},
    {"assumed", read_assumed, {"text", "role"}},
    {"all", read_all, {}},
    {"theorem", read_theorem, {"problem"}, true}};

std::string label(const Document& document, const Node& table, std::string_view key) {
    const Node* const node = table.find(key);
    return node == nullptr ? "" : document.text(*node);
}

Kind read_kind(const Document& document, const Node& table) {
    std::vector<std::string> keys{"id",     "kind",   "title", "note",    "uses",
                                  "expect", "called", "label", "section", "errata"};
    std::vector<std::string> names;
    const std::string given = label(document, table, "kind");
    const bool known = std::ranges::count(kinds, given, &KindEntry::name) > 0;
    for (const KindEntry& entry : kinds) {
        names.push_back(entry.name);
        if (entry.name == given || !known) {
            keys.insert(keys.end(), entry.keys.begin(), entry.keys.end());
        }
    }
    document.allow_only(table, keys);
    return Kind(document.choice(document.required(table, "kind"), names));
}

using Positions = std::map<std::string, std::size_t>;

std::vector<std::size_t> read_uses(const Reader& reader, const Positions& earlier) {
    std::vector<std::size_t> uses;
    for (const Node& id : reader.list("uses")) {
        const auto found = earlier.find(reader.document.text(id));
        if (found == earlier.end()) {
            std::vector<std::string> ids;
            for (const auto& entry : earlier) {
                ids.push_back(entry.first);
            }
            reader.document.fail(
                id, "no earlier claim has the id " + in_quotes(id.text) + suggestion(id.text, ids));
        }
        if (reader.context.claims[found->second].expect == Verdict::refuted) {
            reader.document.fail(id, in_quotes(id.text) +
                                         " is expected to be refuted, so nothing "
                                         "can rest on it");
        }
        uses.push_back(found->second);
    }
    return uses;
}

Claim read_claim(const Case& context, const Node& table, const Positions& earlier) {
    const Document& document = context.document;
    Reader reader(context, table);
    Claim claim{.kind = read_kind(document, table),
                .title = label(document, table, "title"),
                .note = label(document, table, "note"),
                .line = table.line,
                .uses = read_uses(reader, earlier)};
    const Node& id = reader.required("id");
    claim.id = document.text(id);
    if (claim.id.empty() || earlier.contains(claim.id)) {
        document.fail(id, "the id " + in_quotes(claim.id) + " is empty or repeated");
    }
    if (const Node* const expect = table.find("expect")) {
        claim.expect = Verdict(document.choice(*expect, {"proved", "refuted"}));
    }
    const KindEntry& entry = kinds[static_cast<std::size_t>(claim.kind)];
    if (entry.needs_rounding && !context.scheme.rounds) {
        throw InputError("a claim of kind '" + entry.name +
                         "' needs the functions 'plus' and 'minus'");
    }
    entry.read(reader, claim);
    claim.statement = one_line(claim.statement);
    return claim;
}

std::shared_ptr<const Definitions> read_definitions(const Document& document) {
    auto definitions = std::make_shared<Definitions>(document.file);
    add_model_functions(*definitions, document);
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        definitions->add_constant(constant);
    }
    for (const Node& function : document.entries(document.root, "functions", Node::Shape::table)) {
        definitions->add_function(function);
    }
    document.at(document.root, [&] { definitions->resolve_all(); });
    return definitions;
}

std::vector<Variable> read_free(const Case& context) {
    const Document& document = context.document;
    std::vector<std::string> constants;
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        constants.push_back(constant.key);
    }
    std::vector<Variable> free;
    for (const Node& entry : document.entries(document.root, "free", Node::Shape::table)) {
        if (std::ranges::count(constants, entry.key) == 0) {
            document.fail(entry, in_quotes(entry.key) + " is free but is not in [constants]" +
                                     suggestion(entry.key, constants));
        }
        free.push_back({entry.key, Reader(context, entry).interval(entry)});
    }
    return free;
}

}  // namespace

std::string to_string(Verdict verdict) {
    constexpr std::array names{"proved", "refuted", "undecided", "assumed"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::string to_string(Kind kind) { return kinds[static_cast<std::size_t>(kind)].name; }

bool needs_rounding(Kind kind) { return kinds[static_cast<std::size_t>(kind)].needs_rounding; }

Case build_case(Document written) {
    Case result{std::move(written)};
    const Document& document = result.document;
    result.title = label(document, document.root, "title");
    result.definitions = read_definitions(document);
    result.scheme = document.at(document.root, [&] { return read_scheme(result); });
    for (const Node& charge : document.entries(document.root, "charges", Node::Shape::table)) {
        result.charges[charge.key] = document.at(charge, [&] {
            check_name(charge.key);
            return read_charge(result, charge);
        });
    }
    result.free = read_free(result);
    Positions earlier;
    for (const Node& table : document.entries(document.root, "claims", Node::Shape::list)) {
        result.claims.push_back(
            document.at(table, [&] { return read_claim(result, table, earlier); }));
        earlier[result.claims.back().id] = result.claims.size() - 1;
    }
    return result;
}

std::size_t Case::position(const std::string& id) const {
    std::vector<std::string> ids;
    for (const Claim& claim : claims) {
        if (claim.id == id) {
            return ids.size();
        }
        ids.push_back(claim.id);
    }
    throw InputError(document.file, 0,
                     "no claim has the id " + in_quotes(id) + suggestion(id, ids));
}

std::vector<std::size_t> Case::support(std::size_t claim) const {
    std::set<std::size_t> found(claims[claim].uses.begin(), claims[claim].uses.end());
    // Claims use only earlier ones, so one backward pass finds them all.
    for (auto next = found.end(); next != found.begin();) {
        --next;
        found.insert(claims[*next].uses.begin(), claims[*next].uses.end());
    }
    return {found.begin(), found.end()};
}

std::vector<std::size_t> Case::assumptions(std::size_t claim) const {
    std::vector<std::size_t> assumed = support(claim);
    std::erase_if(assumed, [&](std::size_t used) { return claims[used].kind != Kind::assumed; });
    return assumed;
}

Case Case::restricted_to(const std::vector<std::size_t>& wanted) const {
    std::set<std::size_t> kept(wanted.begin(), wanted.end());
    for (const std::size_t claim : wanted) {
        const std::vector<std::size_t> needed = support(claim);
        kept.insert(needed.begin(), needed.end());
    }
    Node fewer{Node::Shape::list, "claims"};
    for (const std::size_t claim : kept) {
        fewer.children.push_back(document.root.find("claims")->children[claim]);
    }
    Document smaller = document;
    smaller.root.set(std::move(fewer));
    return build_case(std::move(smaller));
}

}  // namespace pivotcert
