// The values beside the pairs. They become signs or exact weights here, and so mean the same in
// every format.
#pragma once

#include <deque>

#include "cluster/read/meaning.hpp"
#include "cluster/read/source.hpp"

namespace pivotcert::cluster {

// One listing of a pair. `value` is its place among the Values' numbers.
struct Listed {
    Pair pair;
    std::uint32_t line;
    std::uint32_t value;
};

// Calls the action with each pair's entries, which follow each other.
template <typename Action>
void for_each_pair(std::span<const Listed> entries, Source& source, const Action& action) {
    for (std::size_t first = 0, end = 0; first < entries.size(); first = end) {
        source.step();
        while (end < entries.size() && entries[end].pair == entries[first].pair) {
            ++end;
        }
        action(entries.subspan(first, end - first));
    }
}

class Values {
public:
    // The places of the first two numbers. Without weights, there are no others.
    static constexpr std::uint32_t minus = 0;
    static constexpr std::uint32_t plus = 1;

    Values(const ReadOptions& options, Source& source);

    // Says where they come from, as in ("the column", "score"). Values that the user has `chosen`
    // are never passed over as weights.
    void name(const std::string& holder, std::string_view name, bool chosen);
    // Takes a pair's value as written, which is empty if it has none, and returns its place.
    std::uint32_t add(std::string_view text, std::size_t line, bool is_loop);
    // Once all are added: refuses them unless the options or their name say what they mean.
    void settle();
    // Whether the file gave the signs, as a signed network does.
    [[nodiscard]] bool are_signs() const;
    // Whether 0 stands for minus, which as a weight it would not.
    [[nodiscard]] bool has_zero() const { return has_zero_; }
    // Whether there is a threshold, on either side.
    [[nodiscard]] bool has_cut() const { return cut_.has_value(); }
    // Whether 0 is a value like any other, and does not say that there is no pair.
    [[nodiscard]] bool zero_counts() const { return cut_ || options_.log_odds; }

    std::deque<Decimal> numbers{{.digits = 1, .negative = true}, {.digits = 1}};
    // Between semicolons, "1,250" is known to be no thousand.
    bool has_decimal_commas = false;

private:
    // The first value of some kind.
    struct Example {
        std::size_t line = 0;
        std::string text;

        explicit operator bool() const { return line != 0; }
    };

    void watch_separators(std::string_view text, std::size_t line);
    void settle_numbers(const std::string& option);
    void settle_signs();

    const ReadOptions& options_;
    Source& source_;
    // Signs are cut at doubles, since a tool that prints 0.7 in full writes 0.69999999999999996.
    std::optional<double> cut_;
    Meaning meaning_ = Meaning::weight;
    std::string name_;
    // As in " in the column 'score'", or empty.
    std::string origin_;
    bool has_zero_ = false;
    Example any_;
    Example absent_;
    Example not_sign_;
    Example not_whole_;
    Example not_positive_;
    // 0, "false" or "no", which any flag may hold.
    Example flag_;
    // Such as "1,250", such as "0,25", and such as "0.25".
    Example grouped_;
    Example comma_;
    Example point_;
};

// Gives the instance the pairs of these sorted entries, with exact weights. `rule` is for repeats.
void weigh(std::span<const Listed> entries, const Values& values, Repeated rule,
           const ReadOptions& options, Source& source, Instance& instance);

}  // namespace pivotcert::cluster
