#include "cluster/read/listing.hpp"

#include <cmath>

#include "base/unicode.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

const std::string remedies =
    "; pass --threshold T to make the values from T up plus, --at-most T for those up to T, or "
    "--ignore-weights to make every listed pair plus";

}  // namespace

void Source::note_ignored_names(const std::string& noun, const std::vector<std::string>& ignored) {
    if (!ignored.empty()) {
        notes.push_back("ignored the " + noun + (ignored.size() == 1 ? " " : "s ") +
                        quoted_list(ignored));
    }
}

Node Listing::node_named(const std::string& name, std::size_t line) {
    const auto [entry, is_new] = numbers_.try_emplace(
        unicode::is_ascii(name) ? name : unicode::normalised(name), names.size());
    if (is_new) {
        enforce(limits::nodes, names.size() + 1, line);
        names.push_back(name);
    } else if (!respelt_ && names[entry->second] != name) {
        respelt_ = name;
    }
    return entry->second;
}

void Listing::name_values(const std::string& holder, const std::string& name, bool chosen) {
    holder_ = name.empty() ? holder : holder + " " + in_quotes(name);
    meaning_ = meaning_of(name);
    if (chosen && meaning_ != Meaning::difference) {
        meaning_ = Meaning::sign;
    }
}

void Listing::add(Pair pair, std::string_view value, std::size_t line) {
    enforce(limits::pairs, entries_.size() + 1, line);
    entries_.push_back({pair, static_cast<std::uint32_t>(line), true});
    has_values_ = has_values_ || !value.empty();
    if (options.ignore_weights || pair.low == pair.high) {
        return;
    }
    if (value.empty()) {
        bare_line_ = bare_line_.value_or(line);
        return;
    }
    const std::optional<double> number = sign_or_number(value);
    if (!number) {
        fail(line, in_quotes(value) +
                       " is neither a sign (+ or -, 1 or 0, 1 or -1) nor a weight; " +
                       "pass --ignore-weights to make every listed pair plus");
    }
    entries_.back().plus = options.threshold ? *number >= *options.threshold
                           : options.at_most ? *number <= *options.at_most
                                             : *number > 0;
    const auto keep_first = [&](std::optional<Value>& first, bool applies) {
        if (applies && !first) {
            first = {line, in_quotes(value)};
        }
    };
    keep_first(weight_, *number != 1 && *number != 0 && *number != -1);
    keep_first(fraction_, *number != std::floor(*number));
    keep_first(minus_, *number <= 0);
}

void Listing::add_matrix_entry(Node row, Node column, std::string_view value, std::size_t line) {
    if (!is_full_matrix_) {
        is_full_matrix_ = true;
        // Its numbers are as likely to be distances as weights.
        name_values("the matrix", "", true);
    }
    const bool zero_counts = options.threshold || options.at_most;
    if (row != column && !value.empty() && (zero_counts || sign_or_number(value) != 0)) {
        add({row, column}, value, line);
    }
}

std::string Listing::origin() const { return holder_.empty() ? "" : " in " + holder_; }

void Listing::settle_threshold() {
    const std::string option = options.threshold ? "--threshold" : "--at-most";
    if (!has_values_ && !entries_.empty()) {
        fail(0, option + " needs a value beside each pair, and this file has none");
    }
    if (bare_line_) {
        fail(*bare_line_, option + " needs a value beside each pair, and this one has none");
    }
    if (options.threshold && meaning_ == Meaning::difference) {
        notes.push_back("the large values" + origin() +
                        " are plus; if the small ones should be, pass --at-most instead");
    }
}

void Listing::settle_values() {
    if (options.threshold || options.at_most) {
        settle_threshold();
    } else if (!has_values_) {
        return;
    } else if (meaning_ == Meaning::difference && !options.ignore_weights) {
        fail(entries_.front().line, "the values" + origin() +
                                        " seem to say how the two differ, so they are not signs" +
                                        remedies);
    } else if (weight_ && minus_) {
        const bool may_be_title = weight_->line == entries_.front().line && holder_.empty();
        fail(weight_->line,
             weight_->text + origin() + " is not a sign, and " + minus_->text + " on line " +
                 std::to_string(minus_->line) + " is not a weight" + remedies +
                 (may_be_title ? "; if this line is a title, start it with '# '" : ""));
    } else if (weight_ && meaning_ != Meaning::weight &&
               (fraction_ || meaning_ != Meaning::unknown)) {
        fail(weight_->line, weight_->text + origin() + " is not a sign" + remedies);
    } else if (weight_ || options.ignore_weights) {
        notes.push_back("ignored the weights" + origin() +
                        ": every listed pair is plus (see --threshold)");
    } else if (bare_line_ && meaning_ != Meaning::weight) {
        fail(*bare_line_, "this pair lacks the sign that others have" + origin());
    } else if (!holder_.empty() && !is_full_matrix_ && (minus_ || meaning_ == Meaning::unknown)) {
        notes.push_back(
            "read the signs from " + holder_ +
            (meaning_ == Meaning::unknown
                 ? "; if 1 does not mean alike there, pass --at-most 0 or --ignore-weights"
                 : ""));
    }
}

// The sign of a pair, from its entries in the order of the file.
bool Listing::is_plus(const Entry* first, const Entry* end, std::size_t& conflicts) const {
    const Entry* other =
        std::find_if(first, end, [&](const Entry& entry) { return entry.plus != first->plus; });
    if (other == end) {
        return first->plus;
    }
    ++conflicts;
    switch (options.both_signs) {
        case BothSigns::plus:
            return true;
        case BothSigns::minus:
            return false;
        case BothSigns::first:
            return first->plus;
        case BothSigns::last:
            return (end - 1)->plus;
        case BothSigns::refuse:
            break;
    }
    fail(other->line, "the pair " + in_quotes(names[other->pair.low]) + ", " +
                          in_quotes(names[other->pair.high]) + " has the other sign on line " +
                          std::to_string(first->line) +
                          "; say which counts with --both-signs plus, minus, first or last");
}

Reading Listing::finish(Format format) {
    settle_values();
    const auto by_pair = [](const Entry& a, const Entry& b) { return a.pair < b.pair; };
    if (!std::is_sorted(entries_.begin(), entries_.end(), by_pair)) {
        std::stable_sort(entries_.begin(), entries_.end(), by_pair);
    }
    Instance instance;
    std::size_t loops = 0;
    std::size_t repeats = 0;
    std::size_t minus = 0;
    std::size_t conflicts = 0;
    const Entry* const last = entries_.data() + entries_.size();
    for (const Entry *first = entries_.data(), *end = first; first != last; first = end) {
        end = std::find_if(first, last,
                           [&](const Entry& entry) { return entry.pair != first->pair; });
        if (first->pair.low == first->pair.high) {
            loops += end - first;
            continue;
        }
        repeats += end - first - 1;
        if (is_plus(first, end, conflicts)) {
            instance.pairs.push_back(first->pair);
        } else {
            ++minus;
        }
    }
    const std::size_t unlisted =
        names.size() * (names.size() - 1) / 2 - instance.pairs.size() - minus;
    const bool signed_pairs = !options.ignore_weights && !options.threshold && !options.at_most &&
                              (minus > 0 || (has_values_ && meaning_ == Meaning::sign));
    if (minus > 0) {
        notes.push_back(counted(minus, "pair") + " listed as minus; unlisted pairs are minus too");
    }
    if (signed_pairs && unlisted > 0 && (minus > 0 || !is_full_matrix_)) {
        notes.push_back("joining any of the " + counted(unlisted, "unlisted pair") +
                        " costs 1; this is not the objective of signed networks, where it is free");
    }
    if (conflicts > 0) {
        notes.push_back("--both-signs settled " + counted(conflicts, "pair"));
    }
    // These list each edge at both of its ends.
    if (repeats > 0 && format != Format::metis && !is_full_matrix_) {
        notes.push_back("ignored " + counted(repeats, "repeated pair"));
    }
    if (loops > 0) {
        notes.push_back("ignored " + counted(loops, "pair") + " of a node with itself");
    }
    if (respelt_) {
        notes.push_back("names that differ only in their Unicode form, such as two spellings of " +
                        in_quotes(*respelt_) + ", are one node");
    }
    instance.names = std::move(names);
    return {std::move(instance), format, std::move(notes)};
}

}  // namespace pivotcert::cluster
