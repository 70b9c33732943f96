#include "cluster/simulate/general/ledger.hpp"

#include "language/point_evaluation.hpp"

namespace pivotcert::cluster {
namespace {

constexpr unsigned ledger_bits = 128;

bool in_domain(const Obligation& obligation, const std::vector<Rational>& point) {
    for (std::size_t at = 0; at < point.size(); ++at) {
        if (!obligation.variables[at].range.contains(point[at])) {
            return false;
        }
    }
    return std::ranges::all_of(obligation.given, [&](const Expr& condition) {
        return evaluate_at(*condition, point, ledger_bits).truth;
    });
}

}  // namespace

void Entry::add(const Entry& other, const Rational& weight) {
    for (const auto account :
         {&Entry::cost, &Entry::lp, &Entry::budget, &Entry::charge, &Entry::mixed}) {
        (this->*account).low += weight * (other.*account).low;
        (this->*account).high += weight * (other.*account).high;
    }
}

Ledger::Ledger(const Case& source, const std::vector<std::size_t>& claims)
    : file_(source.document.file) {
    for (const std::size_t position : claims) {
        const Claim& claim = source.claims[position];
        const Bound* bound = claim.as<Bound>();
        if (bound == nullptr || bound->conditional) {
            continue;
        }
        has_charge_ = has_charge_ || bound->charge;
        for (const Obligation& obligation : claim.obligations) {
            if (obligation.accounts && obligation.purpose != Purpose::doubled_node) {
                pages_.push_back({&claim, &obligation, &*obligation.accounts});
            }
        }
    }
}

const std::optional<Entry>& Ledger::entry(const Mixture& mixture, std::vector<Node> nodes) {
    std::vector<Side> sides;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        for (std::size_t j = 0; j < i; ++j) {
            sides.push_back(
                {mixture.edge(nodes[i], nodes[j]), mixture.solution.length(nodes[i], nodes[j])});
        }
    }
    return entry_for(std::move(sides), mixture.solution.together(nodes[0], nodes[1], nodes.back()));
}

std::optional<Entry> Ledger::mean_entry(const Mixture& mixture) {
    const std::vector<std::vector<Node>> members = clusters_of(mixture.supernode_of);
    const auto sides_between = [&](std::size_t first, std::size_t second) {
        std::vector<Side> sides;
        for (const Node u : members[first]) {
            for (const Node v : members[second]) {
                sides.push_back({mixture.edge(u, v), mixture.solution.length(u, v)});
            }
        }
        return sides;
    };
    const std::vector<Side> as = sides_between(0, 1);
    const std::vector<Side> bs = sides_between(0, 2);
    const std::vector<Side> cs = sides_between(1, 2);
    const Rational z = mixture.solution.together(members[0][0], members[1][0], members[2][0]);
    Entry mean;
    for (const Side& a : as) {
        for (const Side& b : bs) {
            for (const Side& c : cs) {
                const std::optional<Entry>& pure = entry_for({a, b, c}, z);
                if (!pure) {
                    return std::nullopt;
                }
                mean.add(*pure, {1, as.size() * bs.size() * cs.size()});
                mean.ratio = pure->ratio;
            }
        }
    }
    return mean;
}

const std::optional<Entry>& Ledger::entry_for(std::vector<Side> sides, const Rational& z) {
    const auto before = [](const Side& one, const Side& other) {
        return std::tie(one.edge.kind, one.length, one.edge.weight) <
               std::tie(other.edge.kind, other.length, other.edge.weight);
    };
    std::sort(sides.begin(), sides.end(), before);
    std::vector<Rational> key{z};
    for (const Side& side : sides) {
        key.insert(key.end(), {side.edge.kind, side.length, side.edge.weight});
    }
    const auto [known, is_new] = known_.try_emplace(std::move(key));
    std::optional<Entry>& found = known->second;
    // An obligation may list the kinds in any order.
    for (bool more = is_new; more && !found;
         more = std::next_permutation(sides.begin(), sides.end(), before)) {
        const Claim* claim = nullptr;
        for (const Page& page : pages_) {
            const bool is_bound = page.obligation->purpose == Purpose::bound;
            if (is_bound && !found) {
                found = read(page, sides, z);
                claim = page.claim;
            } else if (!is_bound && found && page.claim == claim) {
                found->mixed = read(page, sides, z).value_or(Entry{found->mixed}).cost;
            }
        }
    }
    return found;
}

std::optional<Entry> Ledger::read(const Page& page, const std::vector<Side>& sides,
                                  const Rational& z) const {
    const Accounts& accounts = *page.accounts;
    if (!std::ranges::equal(sides, accounts.kinds, {},
                            [](const Side& side) { return side.edge.kind; })) {
        return std::nullopt;
    }
    std::vector<Rational> point(page.obligation->variables.size());
    for (std::size_t edge = 0; edge < sides.size(); ++edge) {
        point[edge] = sides[edge].length;
        if (const std::optional<std::size_t> weight = accounts.weights[edge]) {
            point[*weight] = sides[edge].edge.weight;
        }
    }
    if (accounts.z) {
        point[*accounts.z] = z;
    }
    if (!in_domain(*page.obligation, point)) {
        return std::nullopt;
    }
    const auto value = [&](const Expr& expression) {
        const PointResult result = evaluate_at(*expression, point, ledger_bits);
        if (!result.value) {
            throw InputError(file_, page.claim->line,
                             "this bound has no value at " + page.obligation->assignments(point));
        }
        return *result.value;
    };
    return Entry{.cost = value(accounts.cost),
                 .lp = value(accounts.lp),
                 .budget = value(accounts.budget),
                 .charge = value(accounts.charge),
                 .ratio = value(page.claim->as<Bound>()->ratio).low.to_double()};
}

}  // namespace pivotcert::cluster
