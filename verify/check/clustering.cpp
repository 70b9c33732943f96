// Must-links merge nodes into groups. A clustering then costs a fixed amount, plus the net weight
// of each pair of groups with which it disagrees. It disagrees with at least one pair of a cycle
// and k - 1 pairs of a star with k leaves, so the amounts of these add up to a lower bound as long
// as no pair carries more than its weight.
#include "check/clustering.hpp"

#include <gmpxx.h>

#include <array>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

#include "check/kernel/require.hpp"

namespace pivotcert::check::clustering {
namespace {

__extension__ using Whole = __int128;
using Node = std::uint32_t;
using Ends = std::pair<Node, Node>;

// Weights stay so small that no sum of them overflows, even times the shares. Sums of amounts are
// tested at each step.
constexpr Whole max_weight = Whole{1} << 96U;
constexpr Whole max_shares = Whole{1} << 26U;
constexpr Whole max_amount = Whole{1} << 124U;
constexpr Whole max_count = Whole{1} << 30U;
constexpr size_t max_branches = 1'000;

Whole add_amounts(Whole one, Whole other) {
    LIMIT(one + other <= max_amount, "a sum of amounts, 2^124");
    return one + other;
}

mpz_class big(Whole number) {
    const Whole size = number < 0 ? -number : number;
    mpz_class result;
    mpz_import(result.get_mpz_t(), 1, 1, sizeof size, 0, 0, &size);
    return number < 0 ? mpz_class(-result) : result;
}

std::string exact_text(const mpz_class& units, Whole denominator) {
    const mpq_class value = mpq_class(units) / big(denominator);
    mpq_class shifted = abs(value);
    for (size_t places = 0; places <= 96; ++places, shifted *= 10) {
        if (shifted.get_den() == 1) {
            std::string digits = shifted.get_str();
            digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
            digits.insert(digits.size() - places, places > 0 ? "." : "");
            return (value < 0 ? "-" : "") + digits;
        }
    }
    return value.get_str();
}

std::uint32_t crc32(std::string_view text) {
    std::uint32_t crc = ~0U;
    for (const char byte : text) {
        crc ^= static_cast<unsigned char>(byte);
        for (int bit = 0; bit < 8; ++bit) {
            crc = (crc >> 1U) ^ ((crc & 1U) * 0xEDB88320U);
        }
    }
    return ~crc;
}

// Words, each followed by one blank or one newline.
struct Words {
    std::string_view rest;

    std::string_view take(size_t length) {
        spend(1);
        REQUIRE(length < rest.size(), "the certificate ends too early");
        REQUIRE(rest[length] == ' ' || rest[length] == '\n', "a name has another length");
        return std::exchange(rest, rest.substr(length + 1)).substr(0, length);
    }
    std::string_view word() {
        return take(std::ranges::find_if(rest, [](char c) { return c == ' ' || c == '\n'; }) -
                    rest.begin());
    }
    Whole number(Whole least, Whole most) {
        const std::string_view text = word();
        const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
        REQUIRE(!digits.empty() && digits.size() <= 38, "not a whole number: " + quote(text));
        Whole value = 0;
        for (const char digit : digits) {
            REQUIRE('0' <= digit && digit <= '9', "not a whole number: " + quote(text));
            value = 10 * value + (digit - '0');
        }
        value = text.starts_with('-') ? -value : value;
        REQUIRE(
            least <= value && value <= most,
            quote(text) + " is not from " + big(least).get_str() + " to " + big(most).get_str());
        return value;
    }
    Whole field(std::string_view name, Whole least, Whole most) {
        REQUIRE(word() == name, "expected " + quote(name));
        return number(least, most);
    }
    // Every item takes a byte, so a short text cannot ask for much memory.
    size_t count(std::string_view name) {
        return static_cast<size_t>(field(name, 0, std::min<Whole>(max_count, rest.size())));
    }
};

// Listed pairs and cannot-links between two groups.
struct Tie {
    Ends ends;
    std::uint32_t listed = 0;
    bool forbidden = false;
    Whole weight = 0;
};

// The instance, as a graph of groups. A group is named by one of its nodes.
class Graph {
public:
    Graph(Words& words, ClusteringReport& report) : words_(words), report_(report) {
        denominator = words.field("denominator", 1, max_weight);
        unlisted_ = words.field("unlisted", 0, max_weight);
        report.unlisted = exact_text(big(unlisted_), denominator);
        report.deletion = words.field("deletion", 0, 1) == 1;
        read_nodes();
        read_constraints();
        read_pairs();
        merge_ties();
    }

    Node read_group() { return group_[read_node()]; }

    // The net weight between two groups; nothing if they may not share a cluster.
    [[nodiscard]] std::optional<Whole> between(Ends ends) const {
        const auto last = ties_.begin() + first_tie_[ends.first + 1];
        const auto found = std::ranges::lower_bound(ties_.begin() + first_tie_[ends.first], last,
                                                    ends, {}, &Tie::ends);
        const Tie tie = found != last && found->ends == ends ? *found : Tie{};
        const Whole unlisted =
            unlisted_ * (Whole{sizes_[ends.first]} * sizes_[ends.second] - tie.listed);
        if (tie.forbidden || (report_.deletion && unlisted > 0) || share_a_source(ends)) {
            return std::nullopt;
        }
        return tie.weight - unlisted;
    }

    Whole denominator = 1;
    Whole cost = 0;
    // What a clustering would cost that agreed with every pair of groups.
    Whole fixed_cost = 0;

private:
    Node read_node() { return static_cast<Node>(words_.number(1, report_.nodes) - 1); }
    Ends read_pair() {
        const Node first = read_node();
        return {first, read_node()};
    }
    [[nodiscard]] bool is_joined(Ends pair) const {
        return cluster_[pair.first] == cluster_[pair.second];
    }
    [[nodiscard]] Ends groups_of(Ends pair) const {
        return std::minmax(group_[pair.first], group_[pair.second]);
    }

    [[nodiscard]] bool share_a_source(Ends ends) const {
        const auto [few, many] =
            sizes_[ends.first] < sizes_[ends.second] ? ends : Ends(ends.second, ends.first);
        const auto first = std::ranges::lower_bound(group_sources_, Ends(few, 0));
        for (auto at = first; at != group_sources_.end() && at->first == few; ++at) {
            if (std::ranges::binary_search(group_sources_, Ends(many, at->second))) {
                return true;
            }
        }
        return false;
    }

    void read_nodes() {
        report_.nodes = words_.count("nodes");
        const Whole all_pairs = Whole{report_.nodes} * report_.nodes / 2;
        LIMIT(all_pairs == 0 || unlisted_ <= max_weight / all_pairs, "the total weight, 2^96");
        std::unordered_set<std::string_view> names;
        std::set<Ends> cluster_sources;
        std::set<Node> sources;
        std::vector<Node> sizes(report_.nodes);
        for (Node node = 0; node < report_.nodes; ++node) {
            cluster_.push_back(read_node());
            report_.clusters += sizes[cluster_.back()] == 0 ? 1 : 0;
            joined_unlisted_ += sizes[cluster_.back()]++;
            if (const auto source = static_cast<Node>(words_.number(0, report_.nodes))) {
                REQUIRE(cluster_sources.emplace(cluster_.back(), source).second,
                        "a cluster has two records of one source");
                group_sources_.emplace_back(node, source);
                sources.insert(source);
            }
            const std::string_view name =
                words_.take(static_cast<size_t>(words_.number(0, max_count)));
            REQUIRE(names.insert(name).second, "two nodes are named " + quote(name));
            crcs_.push_back(crc32(name));
        }
        report_.sources = sources.size();
    }

    void read_constraints() {
        group_.resize(report_.nodes);
        std::iota(group_.begin(), group_.end(), 0);
        const auto root = [&](Node node) {
            while (group_[node] != node) {
                node = group_[node] = group_[group_[node]];
            }
            return node;
        };
        report_.must_links = words_.count("must-link");
        for (size_t left = report_.must_links; left > 0; --left) {
            const Ends pair = read_pair();
            REQUIRE(is_joined(pair), "the clustering cuts a must-link pair");
            const Node target = root(pair.first);
            group_[root(pair.second)] = target;
        }
        sizes_.resize(report_.nodes);
        for (Node node = 0; node < report_.nodes; ++node) {
            group_[node] = root(node);
            fixed_cost += unlisted_ * sizes_[group_[node]]++;
        }
        for (Ends& entry : group_sources_) {
            entry.first = group_[entry.first];
        }
        std::ranges::sort(group_sources_);
        report_.cannot_links = words_.count("cannot-link");
        for (size_t left = report_.cannot_links; left > 0; --left) {
            const Ends pair = read_pair();
            REQUIRE(!is_joined(pair), "the clustering joins a cannot-link pair");
            ties_.push_back({.ends = groups_of(pair), .forbidden = true});
        }
    }

    // Leaves in `fixed_cost` the cost of keeping all groups apart.
    void read_pairs() {
        report_.pairs = words_.count("pairs");
        ties_.reserve(ties_.size() + report_.pairs);
        Whole positive = 0;
        Whole negative = 0;
        std::vector<mpz_class> weighted_crcs(report_.nodes);
        Ends previous;
        for (size_t left = report_.pairs; left > 0; --left) {
            const Ends pair = read_pair();
            REQUIRE(pair.first < pair.second && previous < pair, "the pairs are not in order");
            previous = pair;
            const Whole weight = words_.number(-max_weight, max_weight);
            const Whole if_cut = std::max<Whole>(weight, 0);
            const Whole if_joined = if_cut - weight;
            positive += if_cut;
            negative += if_joined;
            LIMIT(positive + negative <= max_weight, "the total weight, 2^96");
            weighted_crcs[pair.first] += big(weight) * crcs_[pair.second];
            const bool forbidden = report_.deletion && weight < 0;
            REQUIRE(!forbidden || !is_joined(pair), "the clustering joins a negative pair");
            cost += is_joined(pair) ? if_joined : if_cut;
            joined_unlisted_ -= is_joined(pair) ? 1 : 0;
            if (group_[pair.first] == group_[pair.second]) {
                fixed_cost += if_joined - unlisted_;
            } else {
                fixed_cost += if_cut;
                ties_.push_back({groups_of(pair), 1, forbidden, weight});
            }
        }
        cost += unlisted_ * joined_unlisted_;
        REQUIRE(!report_.deletion || unlisted_ * joined_unlisted_ == 0,
                "the clustering joins an unlisted pair");
        mpz_class checksum;
        for (Node node = 0; node < report_.nodes; ++node) {
            checksum += weighted_crcs[node] * crcs_[node];
        }
        report_.checksum = exact_text(checksum, denominator);
        report_.positive_weight = exact_text(big(positive), denominator);
        report_.negative_weight = exact_text(big(-negative), denominator);
    }

    void merge_ties() {
        if (!std::ranges::is_sorted(ties_, {}, &Tie::ends)) {
            std::ranges::sort(ties_, {}, &Tie::ends);
        }
        first_tie_.resize(report_.nodes + 1);
        size_t kept = 0;
        for (size_t at = 0; at < ties_.size(); ++at) {
            const Tie tie = ties_[at];
            if (kept == 0 || ties_[kept - 1].ends != tie.ends) {
                ties_[kept++] = {tie.ends};
                ++first_tie_[tie.ends.first + 1];
            }
            Tie& merged = ties_[kept - 1];
            merged.listed += tie.listed;
            merged.forbidden = merged.forbidden || tie.forbidden;
            merged.weight += tie.weight;
        }
        ties_.resize(kept);
        std::partial_sum(first_tie_.begin(), first_tie_.end(), first_tie_.begin());
        for (const Tie& tie : ties_) {
            fixed_cost -= std::max<Whole>(between(tie.ends).value_or(0), 0);
        }
    }

    Words& words_;
    ClusteringReport& report_;
    Whole unlisted_ = 0;
    Whole joined_unlisted_ = 0;
    // For each node.
    std::vector<Node> cluster_, group_, sizes_, crcs_;
    std::vector<Ends> group_sources_;
    std::vector<Tie> ties_;
    std::vector<std::uint32_t> first_tie_;
};

// Follows the proof of each part. No group is in two parts, so their bounds add up.
class Parts {
public:
    Parts(Words& words, Graph& graph, size_t nodes)
        : words_(words), graph_(graph), part_of_(nodes), loads_(nodes) {}

    Whole read_part() {
        REQUIRE(words_.word() == "part", "expected 'part'");
        ++part_;
        return read_tree();
    }

private:
    // The state of a pair of groups.
    enum State : std::uint8_t { joined, cut };

    struct Conflict {
        Whole amount;
        bool is_star;
        std::vector<Node> groups;
    };

    // What every clustering that agrees with the decisions so far pays inside this part.
    Whole read_tree() {
        const std::string_view word = words_.word();
        REQUIRE(word == "branch" || word == "packing", "expected 'branch' or 'packing'");
        if (word == "packing") {
            return read_packing();
        }
        LIMIT(decisions_.size() < max_branches, "nested branches, 1000");
        const Node first = graph_.read_group();
        const Ends ends = std::minmax<Node>({first, graph_.read_group()});
        REQUIRE(decisions_.emplace(ends, joined).second, "a pair is decided twice");
        const Whole if_joined = read_tree();
        decisions_[ends] = cut;
        const Whole if_cut = read_tree();
        decisions_.erase(ends);
        return std::min(if_joined, if_cut);
    }

    Whole read_packing() {
        const Whole shares = words_.number(1, max_shares);
        std::vector<Conflict> conflicts;
        // A group, a conflict that has it, and its position there.
        std::vector<std::array<Node, 3>> places;
        Whole total = 0;
        for (Whole left = words_.number(0, max_count); left > 0; --left) {
            const std::string_view shape = words_.word();
            REQUIRE(shape == "cycle" || shape == "star", "expected 'cycle' or 'star'");
            Conflict conflict{words_.number(0, max_amount), shape == "star"};
            const auto length = static_cast<Node>(words_.number(2, part_of_.size()));
            conflict.groups.reserve(length);
            for (Node position = 0; position < length; ++position) {
                const Node group = conflict.groups.emplace_back(graph_.read_group());
                const size_t owner = std::exchange(part_of_[group], part_);
                REQUIRE(owner == 0 || owner == part_, "a node is in two parts");
                places.push_back({group, static_cast<Node>(conflicts.size()), position});
                if (conflict.is_star ? position >= 2 : position == 0) {
                    total = add_amounts(total, conflict.amount);
                }
            }
            conflicts.push_back(std::move(conflict));
        }
        std::ranges::sort(places);
        for (const auto& [group, conflict, position] : places) {
            load_pairs_at(conflicts[conflict], position, shares);
        }
        for (const auto& place : places) {
            loads_[place[0]] = {};
        }
        // Costs are whole numbers.
        return (total + shares - 1) / shares;
    }

    // A cycle cannot have every step joined and its two ends cut. A star with k leaves has k - 1
    // among its cut spokes and joined pairs of leaves.
    void load_pairs_at(const Conflict& conflict, size_t at, Whole shares) {
        const std::vector<Node>& groups = conflict.groups;
        const size_t last = groups.size() - 1;
        const auto load = [&](size_t other, State paid) {
            add_load({groups[at], groups[other]}, paid, conflict.amount, shares);
        };
        if (conflict.is_star) {
            for (size_t other = 0; other <= last; ++other) {
                if (other != at) {
                    load(other, at == 0 || other == 0 ? cut : joined);
                }
            }
        } else {
            load(at == 0 ? last : at - 1, at == 0 ? joined : cut);
            load(at == last ? 0 : at + 1, at == last ? joined : cut);
        }
    }

    // Each pair is met from both of its ends, and is counted from the lower one.
    void add_load(Ends ends, State paid, Whole amount, Whole shares) {
        REQUIRE(ends.first != ends.second, "a conflict pairs a group with itself");
        if (ends.first > ends.second) {
            return;
        }
        Load& load = loads_[ends.second];
        if (load.from != ends.first) {
            load = {.from = ends.first};
        }
        load.amounts[paid] = add_amounts(load.amounts[paid], amount);
        const std::optional<Whole> weight = graph_.between(ends);
        const auto decision = decisions_.find(ends);
        // A state that cannot occur carries any load.
        const bool is_ruled_out = (!weight && paid == joined) ||
                                  (decision != decisions_.end() && decision->second != paid);
        const Whole price =
            std::max<Whole>(paid == cut ? weight.value_or(0) : -weight.value_or(0), 0);
        REQUIRE(is_ruled_out || load.amounts[paid] <= price * shares,
                "the pair " + std::to_string(ends.first + 1) + " " +
                    std::to_string(ends.second + 1) + " carries more than it costs to " +
                    (paid == cut ? "cut" : "join") + " it, in the packing that ends here");
    }

    // What the pair with the group in hand carries, for each state.
    struct Load {
        Node from = 0;
        std::array<Whole, 2> amounts{};
    };

    Words& words_;
    Graph& graph_;
    size_t part_ = 0;
    std::vector<size_t> part_of_;
    std::map<Ends, State> decisions_;
    std::vector<Load> loads_;
};

ClusteringReport check_words(Words& words) {
    ClusteringReport report;
    words.field(clustering_mark, 1, 1);
    Graph graph(words, report);
    report.cost = exact_text(big(graph.cost), graph.denominator);
    REQUIRE(words.field("cost", 0, max_amount) == graph.cost, "the true cost is " + report.cost);
    const Whole claimed = words.field("lower-bound", 0, max_amount);
    Whole bound = graph.fixed_cost;
    Parts parts(words, graph, report.nodes);
    for (size_t left = words.count("parts"); left > 0; --left) {
        bound = add_amounts(bound, parts.read_part());
    }
    report.lower_bound = exact_text(big(bound), graph.denominator);
    REQUIRE(bound == claimed, "the parts prove another lower bound, " + report.lower_bound);
    REQUIRE(words.rest.empty(), "there is text after the last part");
    return report;
}

}  // namespace
}  // namespace pivotcert::check::clustering

pivotcert::check::ClusteringReport pivotcert::check::check_clustering(std::string_view text) {
    clustering::Words words{text};
    const auto line = [&] {
        const std::string_view read =
            text.substr(0, std::max<size_t>(text.size() - words.rest.size(), 1) - 1);
        return "line " + std::to_string(1 + std::ranges::count(read, '\n')) + ": ";
    };
    try {
        return clustering::check_words(words);
    } catch (const Rejected& error) {
        throw Rejected(line() + error.what());
    } catch (const OverLimit& error) {
        throw OverLimit(line() + error.what());
    }
}
