// The predictions: what the obligations of a case's triangle bounds, the very ones that are
// certified, say of the triangles and pairs of a specimen.
#pragma once

#include <tuple>

#include "cluster/deadline_watch.hpp"
#include "cluster/simulate/specimen.hpp"
#include "numeric/enclosure.hpp"

namespace pivotcert::cluster {

// The accounts of a triangle or a pair, or a weighted sum of those of several.
struct Entry {
    Enclosure cost;
    Enclosure lp;
    Enclosure budget;
    Enclosure charge;
    // Of a pair under a mix: the left side of the inequality that the mix has to meet.
    Enclosure mixed;
    // Of the claim, for the kinds without a budget of their own.
    double ratio = 0;
    // False if no bound of the case speaks of it, or of one in the sum.
    bool is_claimed = true;

    void add(const Entry& other, const Rational& weight);
};

class Ledger {
public:
    // Takes the bounds of the case's last theorem, or without one, all that have no conditions of
    // their own. What these leave out is read from a bound that is made up for the purpose.
    explicit Ledger(const Case& source);
    Ledger(const Ledger&) = delete;
    Ledger& operator=(const Ledger&) = delete;

    // For two or three supernodes: the mean over all ways to pick one edge between each two.
    // Nothing if the case's instances have no such triangle.
    std::optional<Entry> mean_entry(const Specimen& specimen, const std::vector<Node>& supernodes);

    struct Sums {
        // What a first round expects of the pairs between supernodes.
        Entry round;
        // Over those pairs, each from one of its ends.
        Entry pairs;
    };
    static constexpr std::size_t most_different_triangles = 20'000;
    // Nothing if there are more different triangles than that, or one has no entry.
    std::optional<Sums> sums(const Specimen& specimen, DeadlineWatch& watch);

    [[nodiscard]] const Theorem* theorem() const { return theorem_; }
    [[nodiscard]] bool has_charge() const { return has_charge_; }

private:
    struct Side {
        TypedEdge edge;
        Rational length;

        bool operator<(const Side& other) const {
            return std::tie(edge.kind, length, edge.weight) <
                   std::tie(other.edge.kind, other.length, other.edge.weight);
        }
    };
    struct Page {
        const Claim* claim;
        const Obligation* obligation;
        const Accounts* accounts;
    };

    static void add_pages(const Claim& claim, std::vector<Page>& pages);
    const std::optional<Entry>& entry_for(std::vector<Side> sides, const Rational& z);
    [[nodiscard]] std::optional<Entry> look_up(const std::vector<Page>& pages,
                                               std::vector<Side> sides, const Rational& z) const;
    [[nodiscard]] std::optional<Entry> read(const Page& page, const std::vector<Side>& sides,
                                            const Rational& z) const;

    const Case& source_;
    Case made_up_;
    const Theorem* theorem_ = nullptr;
    std::vector<Page> claimed_pages_;
    std::vector<Page> made_up_pages_;
    bool has_charge_ = false;
    std::map<std::vector<Rational>, std::optional<Entry>> known_;
};

}  // namespace pivotcert::cluster
