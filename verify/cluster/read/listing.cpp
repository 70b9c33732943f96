#include "cluster/read/listing.hpp"

#include <utility>

#include "base/unicode.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

std::optional<Node> Listing::find(std::string_view name) {
    index_.update();
    return index_.find(name);
}

Node Listing::node_named(std::string_view name, std::size_t line, std::string_view source) {
    if (!source.empty()) {
        const Node node = node_named(qualified_name(source, name), line);
        set_source(node, source);
        return node;
    }
    has_accents_ = has_accents_ || !unicode::is_ascii(name);
    const std::optional<Node> known = find(name);
    if (!known) {
        enforce(limits::nodes, names.size() + 1, line);
        names.emplace_back(name);
    } else if (!respelt_ && has_accents_ && names[*known] != name) {
        respelt_ = name;
    }
    return known.value_or(static_cast<Node>(names.size() - 1));
}

bool Listing::set_source(Node node, std::string_view source) {
    if (!options.one_per_source) {
        return true;
    }
    const Node number = source_index_.find(source).value_or(source_names_.size());
    if (number == source_names_.size()) {
        source_names_.emplace_back(source);
        source_index_.update();
    }
    sources_.resize(names.size());
    return std::exchange(sources_[node], number).value_or(number) == number;
}

void Listing::add(Pair pair, std::string_view value, std::size_t line) {
    step();
    enforce(limits::pairs, size() + 1, line);
    const std::uint32_t place = values.add(value, line, pair.low == pair.high);
    if (pair.low == pair.high) {
        ++loops_;
    } else {
        entries_.push_back({pair, static_cast<std::uint32_t>(line), place});
    }
}

void Listing::add_matrix_entry(Node row, Node column, std::string_view value, std::size_t line) {
    step();
    if (!mirrored_) {
        mirrored_ = true;
        // Its numbers are as likely to be distances as weights.
        values.name("the matrix", "", true);
    }
    if (row != column && !stands_for_nothing(value) &&
        (values.zero_counts() || !decimal_in(value).value_or(Decimal{1}).is_zero())) {
        add({row, column}, value, line);
    }
}

void Listing::put_in_order(const std::vector<Node>& places) {
    const auto reorder = [&](auto& items) {
        auto ordered = items;
        for (Node node = 0; node < items.size(); ++node) {
            ordered[places[node]] = std::move(items[node]);
        }
        items = std::move(ordered);
    };
    sources_.resize(options.one_per_source ? names.size() : 0);
    reorder(sources_);
    reorder(names);
    for (Listed& entry : entries_) {
        entry.pair = {places[entry.pair.low], places[entry.pair.high]};
    }
}

// The sign of a pair that is listed with both, in the order of the file.
bool Listing::is_plus(std::span<const Listed> listings, const Instance& instance) const {
    switch (options.both_signs) {
        case BothSigns::plus:
            return true;
        case BothSigns::minus:
            return false;
        case BothSigns::first:
            return listings.front().value == Values::plus;
        case BothSigns::last:
            return listings.back().value == Values::plus;
        case BothSigns::refuse:
            break;
    }
    const Listed& first = listings.front();
    const Listed& other = *std::ranges::find(listings, 1 - first.value, &Listed::value);
    fail(other.line, "the pair " + in_quotes(instance.names[first.pair.low]) + ", " +
                         in_quotes(instance.names[first.pair.high]) +
                         " has the other sign on line " + std::to_string(first.line) +
                         "; say which counts with --both-signs plus, minus, first or last, or "
                         "pass --weights to add them up");
}

void Listing::take_signs(Instance& instance) {
    std::size_t listed = 0;
    std::size_t conflicts = 0;
    for_each_pair(entries_, *this, [&](std::span<const Listed> listings) {
        Listed entry = listings[0];
        if (std::ranges::count(listings, entry.value, &Listed::value) != std::ssize(listings)) {
            ++conflicts;
            entry.value = is_plus(listings, instance) ? Values::plus : Values::minus;
        }
        entries_[listed++] = entry;
    });
    const std::size_t repeats = entries_.size() - listed;
    entries_.erase(entries_.begin() + static_cast<std::ptrdiff_t>(listed), entries_.end());
    if (options.unlisted) {
        weigh(entries_, values, Repeated::first, options, *this, instance);
    } else {
        for (const Listed& entry : entries_) {
            if (entry.value == Values::plus) {
                instance.pairs.push_back(entry.pair);
            }
        }
        const std::size_t minus = listed - instance.pairs.size();
        const std::size_t unlisted =
            std::size_t{instance.size()} * (instance.size() - 1) / 2 - listed;
        if (minus > 0) {
            notes.push_back(counted(minus, "pair") +
                            " listed as minus; unlisted pairs are minus too");
        }
        if (values.are_signs() && unlisted > 0 && (minus > 0 || !mirrored_)) {
            notes.push_back("joining any of the " + counted(unlisted, "unlisted pair") +
                            " costs 1; for signed networks, where it is free, pass " +
                            (values.has_zero() ? "--unlisted 0 (--weights would weigh 0 as nothing)"
                                               : "--weights"));
        }
    }
    if (conflicts > 0) {
        notes.push_back("--both-signs settled " + counted(conflicts, "pair"));
    }
    if (repeats > 0 && !mirrored_) {
        notes.push_back("ignored " + counted(repeats, "repeated pair"));
    }
}

void Listing::take_weights(Format format, Instance& instance) {
    // A symmetric matrix gives each weight twice, and means it once.
    bool symmetric = mirrored_ || (format == Format::matrix_market && !options.repeated);
    std::size_t repeated = 0;
    for_each_pair(entries_, *this, [&](std::span<const Listed> listings) {
        repeated += listings.size() > 1 ? 1 : 0;
        symmetric = symmetric && listings.size() == 2 &&
                    values.numbers[listings[0].value] == values.numbers[listings[1].value];
    });
    weigh(entries_, values, symmetric ? Repeated::first : options.repeated.value_or(Repeated::sum),
          options, *this, instance);
    if (repeated > 0 && !symmetric) {
        notes.push_back(options.repeated ? "--repeated settled " + counted(repeated, "pair")
                                         : "added up the weights of " + counted(repeated, "pair") +
                                               " listed more than once (see --repeated)");
    }
}

Reading Listing::finish(Format format) {
    mirrored_ = mirrored_ || format == Format::metis;
    values.settle();
    if (!options.node_lists.empty()) {
        put_in_order(read_node_lists(*this));
    }
    Instance instance{.names = std::move(names)};
    sources_.resize(options.one_per_source ? instance.size() : 0);
    for (const std::optional<Node>& source : sources_) {
        if (!source) {
            fail(0, "--one-per-source needs the source of " +
                        in_quotes(instance.names[instance.sources.size()]) +
                        "; pass --sources, --two-tables, or --nodes with --node-sources");
        }
        instance.sources.push_back(*source);
    }
    const auto by_pair = [this](const Listed& a, const Listed& b) {
        step();
        return a.pair < b.pair;
    };
    if (!std::is_sorted(entries_.begin(), entries_.end(), by_pair)) {
        std::stable_sort(entries_.begin(), entries_.end(), by_pair);
    }
    if (options.weights) {
        take_weights(format, instance);
    } else {
        take_signs(instance);
    }
    if (entries_.empty()) {
        notes.emplace_back("no pair was read");
    }
    if (loops_ > 0) {
        notes.push_back("ignored " + counted(loops_, "pair") + " of a node with itself");
    }
    if (respelt_) {
        notes.push_back("names that differ only in their Unicode form, such as two spellings of " +
                        in_quotes(*respelt_) + ", are one node");
    }
    return {std::move(instance), format, std::move(notes), two_tables};
}

}  // namespace pivotcert::cluster
