// Turns decimals into whole numbers of one unit, the largest that holds them all exactly. Only
// where their sum would then pass `most_total_weight` are they rounded, and a note says so.
#include <cassert>
#include <cmath>
#include <numeric>

#include "cluster/read/text.hpp"
#include "cluster/read/values.hpp"

namespace pivotcert::cluster {
namespace {

constexpr int most_places = 27;

Weight ten_to(int exponent) {
    Weight power = 1;
    for (; exponent > 0; --exponent) {
        power *= 10;
    }
    return power;
}

class Weigher {
public:
    Weigher(std::span<const Listed> entries, const Values& values, Repeated rule,
            const ReadOptions& options, Source& source)
        : entries_(entries), numbers_(values.numbers), rule_(rule), source_(source) {
        unlisted_ = options.unlisted.value_or(Decimal{.digits = options.weights ? 0U : 1U});
        if (options.weights) {
            shift_ = options.threshold.value_or(options.at_most.value_or(Decimal{}));
            direction_ = options.at_most ? -1 : 1;
        }
        if (options.log_odds && values.has_cut()) {
            shift_ = log_odds(shift_).value_or(Decimal{});
        }
    }

    void fill(Instance& instance) {
        choose_unit(instance.size());
        instance.denominator = ten_to(places_) * parts_;
        instance.unlisted = units(unlisted_);
        const Weight shift = units(shift_);
        const bool options_are_rounded = rounded_;
        std::size_t rounded = 0;
        std::size_t rounded_line = 0;
        instance.pairs.reserve(entries_.size());
        instance.weights.reserve(entries_.size());
        for_each_pair(entries_, source_, [&](std::span<const Listed> listings) {
            // In the order of the pairs, the numbers lie all over the memory.
            constexpr std::ptrdiff_t ahead = 16;
            if (&entries_.back() - listings.data() > ahead) {
                __builtin_prefetch(&numbers_[listings.data()[ahead].value]);
            }
            rounded_ = false;
            instance.pairs.push_back(listings[0].pair);
            instance.weights.push_back(weight_of(listings, shift, instance));
            if (rounded_ && rounded++ == 0) {
                rounded_line = listings[0].line;
            }
        });
        const std::string precision = " to " + std::to_string(Decimal::most_digits) +
                                      " digits and " + counted(places_, "decimal place") +
                                      "; the cost and the bound are those of the rounded weights";
        if (rounded > 0) {
            source_.notes.push_back("rounded " + counted(rounded, "weight") +
                                    ", such as that on line " + std::to_string(rounded_line) + "," +
                                    precision);
        }
        if (options_are_rounded) {
            source_.notes.push_back("rounded the threshold or the cost of unlisted pairs" +
                                    precision);
        }
    }

private:
    // The unit is 1 / (10^places * parts), where each count of values in a mean divides `parts`.
    void choose_unit(double nodes) {
        constexpr std::int64_t most_parts = 1'000'000'000;
        // The sums of doubles are rough, and rounding may add to them.
        const double most = 0.99 * static_cast<double>(most_total_weight);
        const auto size_of = [&](const Decimal& number) {
            places_ = std::max(places_, -number.exponent);
            return static_cast<double>(number.digits) * std::pow(10.0, number.exponent);
        };
        double total = 1 + size_of(unlisted_) * (1 + nodes * nodes / 2) +
                       size_of(shift_) * static_cast<double>(entries_.size() + 1);
        // The numbers are in the order of the file. Signs share two of them, and weigh 1 each.
        total += static_cast<double>(entries_.size());
        for (std::size_t place = 0; place < numbers_.size(); ++place) {
            source_.step();
            total += size_of(numbers_[place]);
            if (total > most) {
                const auto entry = std::ranges::find(entries_, place, &Listed::value);
                source_.fail(
                    place == 0 || entry == entries_.end() ? 0 : entry->line,
                    "the limit 'weight' is exceeded: at most 10^28 in all, over listed and "
                    "unlisted pairs; for a hard constraint, write inf or -inf");
            }
        }
        for_each_pair(entries_, source_, [&](std::span<const Listed> listings) {
            if (rule_ == Repeated::mean && parts_ <= most_parts) {
                parts_ = std::lcm(parts_, static_cast<std::int64_t>(listings.size()));
            }
        });
        if (parts_ > most_parts || total * static_cast<double>(parts_) > most) {
            parts_ = 1;
            places_ = most_places;
        }
        const double room = most / total / static_cast<double>(parts_);
        places_ = std::min({places_, most_places, static_cast<int>(std::log10(room))});
    }

    Weight divided(Weight amount, Weight divisor) {
        rounded_ = rounded_ || amount % divisor != 0;
        return (amount + (amount < 0 ? -divisor : divisor) / 2) / divisor;
    }

    Weight units(const Decimal& number) {
        const int shift = number.exponent + places_;
        const Weight digits = number.negative ? -Weight{number.digits} : Weight{number.digits};
        rounded_ = rounded_ || number.rounded;
        return parts_ * (shift >= 0 ? digits * ten_to(shift)
                                    : divided(digits, ten_to(std::min(-shift, most_places))));
    }

    // An infinite value makes the pair a constraint, which then costs nothing.
    Weight weight_of(std::span<const Listed> listings, Weight shift, Instance& instance) {
        listings = rule_ == Repeated::first  ? listings.first(1)
                   : rule_ == Repeated::last ? listings.last(1)
                                             : listings;
        Weight sum = 0;
        bool is_hard = false;
        for (const Listed& entry : listings) {
            const Decimal& number = numbers_[entry.value];
            sum += direction_ * (units(number) - shift);
            if (number.infinite) {
                is_hard = true;
                (number.negative == (direction_ < 0) ? instance.must_link : instance.cannot_link)
                    .push_back(entry.pair);
            }
        }
        return is_hard ? 0 : rule_ == Repeated::mean ? divided(sum, std::ssize(listings)) : sum;
    }

    std::span<const Listed> entries_;
    const std::deque<Decimal>& numbers_;
    Repeated rule_;
    Source& source_;
    Decimal unlisted_;
    // A pair weighs direction * (value - shift).
    Decimal shift_;
    int direction_ = 1;
    int places_ = 0;
    std::int64_t parts_ = 1;
    bool rounded_ = false;
};

// Bounds are rounded up to whole units, so a larger unit makes them sharper.
void enlarge_unit(Instance& instance) {
    Weight factor = common_divisor(instance.denominator, instance.unlisted);
    for (std::size_t i = 0; i < instance.weights.size() && factor != 1; ++i) {
        factor = common_divisor(instance.weights[i], factor);
    }
    assert(factor > 0);
    if (factor != 1) {
        instance.denominator /= factor;
        instance.unlisted /= factor;
        for (Weight& weight : instance.weights) {
            weight /= factor;
        }
    }
}

// The paper's algorithm and its guarantee apply to this problem, however it was written.
void recognise_unweighted(Instance& instance) {
    if (instance.denominator == 1 && instance.unlisted == 1 &&
        std::ranges::all_of(instance.weights, [](Weight w) { return magnitude(w) == 1; })) {
        std::vector<Pair> plus;
        for (std::size_t i = 0; i < instance.pairs.size(); ++i) {
            if (instance.weights[i] > 0) {
                plus.push_back(instance.pairs[i]);
            }
        }
        instance.pairs = std::move(plus);
        instance.weights = {};
    }
}

}  // namespace

void weigh(std::span<const Listed> entries, const Values& values, Repeated rule,
           const ReadOptions& options, Source& source, Instance& instance) {
    Weigher(entries, values, rule, options, source).fill(instance);
    sort_without_repeats(instance.must_link);
    sort_without_repeats(instance.cannot_link);
    enlarge_unit(instance);
    if (options.log_odds) {
        source.notes.push_back("a probability p weighs ln(p/(1 - p)), rounded to " +
                               counted(log_odds_places, "decimal place") +
                               "; the cost and the bound are those of the rounded weights");
    }
    if (!instance.must_link.empty() || !instance.cannot_link.empty()) {
        source.notes.push_back(
            (options.log_odds ? "probabilities of 1 and 0" : "infinite weights") +
            (" gave " + counted(instance.must_link.size(), "must-link")) + " and " +
            counted(instance.cannot_link.size(), "cannot-link"));
    }
    if (!entries.empty() && instance.unlisted == 0 && instance.cannot_link.empty() &&
        std::ranges::none_of(instance.weights, [](Weight weight) { return weight < 0; })) {
        source.notes.emplace_back(
            "no weight is negative and unlisted pairs are free, so joining costs nothing; see "
            "--threshold, --log-odds and --unlisted");
    }
    recognise_unweighted(instance);
}

}  // namespace pivotcert::cluster
