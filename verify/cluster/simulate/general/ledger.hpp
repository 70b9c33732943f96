// What the obligations of a case's triangle bounds, the very ones that are certified, say of the
// triangles and pairs of a mixture.
#pragma once

#include "cluster/simulate/general/mixture.hpp"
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

    void add(const Entry& other, const Rational& weight);
};

class Ledger {
public:
    // Takes the bounds among these claims, unless they have conditions of their own.
    Ledger(const Case& source, const std::vector<std::size_t>& claims);

    // For two or three nodes. Nothing if no obligation has them in its domain.
    const std::optional<Entry>& entry(const Mixture& mixture, std::vector<Node> nodes);
    // The mean over all ways to pick one edge between each two of three supernodes.
    std::optional<Entry> mean_entry(const Mixture& mixture);

    [[nodiscard]] bool has_charge() const { return has_charge_; }

private:
    struct Side {
        Edge edge;
        Rational length;
    };
    struct Page {
        const Claim* claim;
        const Obligation* obligation;
        const Accounts* accounts;
    };

    const std::optional<Entry>& entry_for(std::vector<Side> sides, const Rational& z);
    [[nodiscard]] std::optional<Entry> read(const Page& page, const std::vector<Side>& sides,
                                            const Rational& z) const;

    std::string file_;
    std::vector<Page> pages_;
    bool has_charge_ = false;
    std::map<std::vector<Rational>, std::optional<Entry>> known_;
};

}  // namespace pivotcert::cluster
