// The claims about what a stronger relaxation provides: `partitions` and `charge`.
#include <fmt/format.h>

#include <algorithm>

#include "base/messages.hpp"
#include "model/reader.hpp"

namespace pivotcert {
namespace {

constexpr int most_nodes = 7;

enum class Method : std::uint8_t { draws, psd, turan };

struct Space {
    std::vector<Variable> variables;
    PartitionSpace partitions;

    Space(int nodes, const Range& spokes, const Range& rim) : partitions{nodes} {
        for (int first = 0; first < nodes; ++first) {
            for (int second = first + 1; second < nodes; ++second) {
                add(fmt::format("x{}{}", first, second), first == 0 ? spokes : rim,
                    {{{first}, {second}}});
            }
        }
    }

    void add(const std::string& name, const Range& range, Event event) {
        if (std::ranges::count(variables, name, &Variable::name) > 0) {
            throw InputError("the name " + in_quotes(name) + " is that of a length");
        }
        limits::cell_variables.enforce(variables.size() + 1);
        variables.push_back({name, range});
        partitions.events.push_back(std::move(event));
    }
};

void require_role(const Reader& reader, const Claim& claim, Role role, const char* name) {
    if (std::ranges::none_of(claim.uses, [&](std::size_t used) {
            return reader.context.claims[used].role == role;
        })) {
        throw InputError(fmt::format("this claim must use an assumption with the role '{}'", name));
    }
}

std::vector<Obligation> by_draws(Reader& reader, Claim& claim) {
    const int draws = reader.document.integer(reader.required("draws"), 2, most_nodes - 1);
    reader.bind("_W", reader.function(reader.required("weight"), "_W"));
    reader.bind("_G", reader.function(reader.required("kernel"), "_G(a, b, c, z)"));
    reader.define("_K(a, b, c, z)", "_W(a)*_W(b)*(_G(a, b, c, z) + _G(b, a, c, z))/2");
    Space space(draws + 1, Range::closed(0, 1), Range::closed(0, 1));
    std::vector<std::string> terms;
    for (int i = 1; i <= draws; ++i) {
        for (int j = i + 1; j <= draws; ++j) {
            space.add(fmt::format("z{}{}", i, j), Range::closed(0, 1), {{{0, i, j}}});
            terms.push_back(fmt::format(
                "_G(x0{0}, x0{1}, x{0}{1}, z{0}{1}) + _G(x0{1}, x0{0}, x{0}{1}, z{0}{1})", i, j));
        }
    }
    Obligation pointwise =
        reader.obligation(fmt::format("the kernel on {} draws", draws), space.variables,
                          Domain::box, fmt::format("{} >= 0", fmt::join(terms, " + ")));
    pointwise.partitions = space.partitions;
    claim.relaxation.rounds = draws + 1;
    claim.statement += fmt::format("an inequality on the partitions of {} nodes", draws + 1);
    return {reader.obligation("the weight", unit_variables({"x"}), Domain::box, "_W(x) >= 0"),
            pointwise};
}

std::vector<Obligation> by_psd(Reader& reader, Claim& claim) {
    require_role(reader, claim, Role::psd, "psd");
    reader.bind("_W", reader.function(reader.required("weight"), "_W"));
    reader.bind("_L", reader.number(reader.required("scale")));
    reader.define("_K(a, b, c, z)", "_L*_W(a)*_W(b)*(z - (1 - a)*(1 - b))");
    claim.relaxation = {triple_rounds, true};
    claim.statement += "the semidefinite constraint";
    return {reader.obligation("the scale", {}, Domain::box, "_L >= 0")};
}

// Binds the range's ends, and gives the condition with {0} for the variable.
std::string membership(Reader& reader, const std::string& name, const Range& range) {
    reader.bind(name + "_low", make_number(range.low->at));
    reader.bind(name + "_high", make_number(range.high->at));
    return fmt::format("{0}_low {1} {{0}} {2} {0}_high", name,
                       range.low->open ? "<" : "<=", range.high->open ? "<" : "<=");
}

std::vector<Obligation> by_turan(Reader& reader, Claim& claim) {
    require_role(reader, claim, Role::turan, "turan");
    const Node& id = reader.required("clique");
    const auto used = std::ranges::find(claim.uses, reader.document.text(id), [&](std::size_t at) {
        return reader.context.claims[at].id;
    });
    const Claim* const clique = used == claim.uses.end() ? nullptr : &reader.context.claims[*used];
    if (clique == nullptr || !clique->excludes_clique || clique->relaxation.rounds < 3) {
        reader.document.fail(id,
                             "'clique' must be in 'uses', and be a 'partitions' claim with at "
                             "least 3 nodes and neither 'given' nor 'show'");
    }
    const int nodes = clique->relaxation.rounds;
    const std::vector<Variable>& lengths = clique->obligations.front().variables;
    const std::string spoke = membership(reader, "_spokes", lengths.front().range);
    const std::string rim =
        membership(reader, "_rim", lengths[static_cast<std::size_t>(nodes) - 1].range);
    reader.bind("_bad", reader.number(reader.required("bad")));
    reader.bind("_good", reader.number(reader.required("good")));
    reader.define(
        "_K(a, b, c, z)",
        fmt::format("if({} and {}, if({}, _bad, _good), 0)", fmt::format(fmt::runtime(spoke), "a"),
                    fmt::format(fmt::runtime(spoke), "b"), fmt::format(fmt::runtime(rim), "c")));
    claim.relaxation.rounds = nodes;
    claim.statement += fmt::format("Turán's theorem without a clique of {}", nodes - 1);
    return {reader.obligation("the count", {{"d", Range::closed(0, 1 - Rational(1, nodes - 2))}},
                              Domain::box, "d*_bad + (1 - d)*_good >= 0")};
}

void allow_method_keys(const Reader& reader, const std::vector<std::string>& own) {
    for (const std::string key : {"weight", "kernel", "draws", "scale", "clique", "bad", "good"}) {
        if (const Node* const node = reader.table.find(key);
            node != nullptr && std::ranges::count(own, key) == 0) {
            reader.document.fail(*node, "the key '" + key + "' belongs to another method of 'by'");
        }
    }
}

}  // namespace

void read_partitions(Reader& reader, Claim& claim) {
    const Document& document = reader.document;
    const int nodes = document.integer(reader.required("nodes"), 2, most_nodes);
    Space space(nodes, reader.interval_or_unit("spokes"), reader.interval_or_unit("rim"));
    std::vector<std::string> terms;
    for (const std::string key : {"spokes", "rim"}) {
        if (const Node* const range = reader.table.find(key)) {
            terms.push_back(", " + key + " in " + range->text);
        }
    }
    std::vector<Node> events = document.entries(reader.table, "events", Node::Shape::table);
    std::ranges::sort(events, {}, &Node::key);
    for (const Node& event : events) {
        document.at(event, [&] {
            check_name(event.key);
            space.add(event.key, Range::closed(0, 1), Event::parse(document.text(event), nodes));
        });
        terms.push_back(", " + event.key + " = P(" + event.text + ")");
    }
    Obligation obligation = reader.obligation("", space.variables, Domain::box, "0 > 0");
    obligation.partitions = space.partitions;
    reader.add_given(obligation);
    const Node* const show = reader.table.find("show");
    if (show != nullptr) {
        obligation.show = reader.condition(*show, obligation.variables);
    }
    claim.excludes_clique = show == nullptr && obligation.given.empty();
    claim.obligations = {std::move(obligation)};
    claim.relaxation.rounds = nodes;
    claim.statement = fmt::format("{} distribution over the partitions of {} nodes{}{}",
                                  show == nullptr ? "there is no" : show->text + " for every",
                                  nodes, fmt::join(terms, ""), reader.given_text());
}

void read_charge_sum(Reader& reader, Claim& claim) {
    bind_charge(reader, reader.required("charge"), claim);
    claim.statement = "the charge " + claim.charge + " sums to at least 0, by ";
    std::vector<Obligation> further;
    switch (Method(reader.document.choice(reader.required("by"), {"draws", "psd", "turan"}))) {
        case Method::draws:
            allow_method_keys(reader, {"weight", "kernel", "draws"});
            further = by_draws(reader, claim);
            break;
        case Method::psd:
            allow_method_keys(reader, {"weight", "scale"});
            further = by_psd(reader, claim);
            break;
        case Method::turan:
            allow_method_keys(reader, {"clique", "bad", "good"});
            further = by_turan(reader, claim);
            break;
    }
    reader.define("_S(a, b, c, z)", "_K(b, c, a, z) + _K(c, a, b, z) + _K(a, b, c, z)");
    claim.obligations = {
        reader.obligation("a triangle's share", unit_variables({"a", "b", "c", "z"}),
                          Domain::triple, "_T(a, b, c, z) >= _S(a, b, c, z)"),
        reader.obligation("a pair's share", unit_variables({"a"}), Domain::box,
                          "_P(a) >= _S(a, a, 0, 1 - a)"),
        reader.obligation("a node's share", {}, Domain::box, "_K(0, 0, 0, 1) <= 0")};
    claim.obligations.insert(claim.obligations.end(), further.begin(), further.end());
}

}  // namespace pivotcert
