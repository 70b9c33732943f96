// One inequality that a claim stands for, and its witnesses. A witness is checked on the
// obligation itself, at one point; no cell is involved.
#pragma once

#include "check/kernel/json.hpp"
#include "check/kernel/parser.hpp"

namespace pivotcert::check {

// Nodes with the same group are together and those with different groups are apart. Nodes that
// the event does not name have no group.
using Event = std::vector<std::optional<size_t>>;

// `blocks` gives each node's block in a partition.
inline bool occurs(const Event& event, const std::vector<size_t>& blocks) {
    for (size_t i = 0; i < event.size(); ++i) {
        for (size_t j = 0; j < i; ++j) {
            if (event[i] && event[j] && (event[i] == event[j]) != (blocks[i] == blocks[j])) {
                return false;
            }
        }
    }
    return true;
}

// An obligation as text.
struct Draft {
    std::string label;
    Texts variables;
    std::string show;
    std::vector<std::pair<std::string, Author>> given;  // in the order of evaluation
    std::vector<Interval> box;                          // variables past its end lie in [0, 1]
    Author show_author = Author::checker;
    std::vector<Event> events;  // for `partitions`, the event whose probability each variable is
    bool undefined_fails = true;
};

struct Obligation : Draft {
    // Some `given` is false, or `show` is true.
    Expression holds;
    // Every `given` is true and the sides of `show` are equal. Null unless it is one comparison.
    Expression tight = nullptr;

    Obligation(const Draft& draft, Expressions& make, const Functions& functions) : Draft(draft) {
        const auto parse = [&](const std::string& text, Author author) {
            return Parser(text, make, functions, variables, author).whole_condition();
        };
        box.resize(variables.size(), closed(0, 1));
        holds = parse(show, show_author);
        if (holds->op == Op::compare) {
            tight = make.compare(holds->operands[0], zero, holds->operands[1]);
        }
        for (size_t i = given.size(); i-- > 0;) {
            Expression condition = parse(given[i].first, given[i].second);
            holds = make.choose(condition, holds, make.number(1));
            tight = tight != nullptr ? make.choose(condition, tight, make.number(0)) : nullptr;
        }
    }

    // Says where the obligation fails.
    [[nodiscard]] std::string check_refutation(const Json& witness) const {
        const std::vector<Rational> point = read_point(witness);
        const Outcome outcome = evaluate_at(holds, point, witness["bits"].natural());
        REQUIRE(!outcome.is_true(), "the obligation holds at the witness");
        std::string where =
            fill("its obligation for $0 is $1", {label, outcome.value ? "false" : "undefined"});
        for (size_t v = 0; v < point.size(); ++v) {
            where += fill("$0 $1 = $2", {v == 0 ? " at" : ",", variables[v], point[v].get_str()});
        }
        return where;
    }

    [[nodiscard]] bool is_defined_at(const Json& witness) const {
        return evaluate_at(holds, read_point(witness), witness["bits"].natural()).value != nullptr;
    }

    // Whether evaluating at the witness takes a derivative exactly at a tie or a junction.
    [[nodiscard]] bool meets_tie(const Json& witness) const {
        return evaluate_at(holds, read_point(witness), witness["bits"].natural()).met_tie;
    }

    void check_tight(const Json& witness) const {
        REQUIRE(tight != nullptr, "only a single comparison can be tight");
        REQUIRE(evaluate_at(tight, read_point(witness), witness["bits"].natural()).is_true(),
                "the obligation is not tight at the witness");
    }

private:
    [[nodiscard]] std::vector<Rational> read_point(const Json& witness) const {
        witness.allow_keys({events.empty() ? "point" : "distribution", "bits"});
        std::vector<Rational> point = events.empty() ? std::vector<Rational>(box.size())
                                                     : probabilities(witness["distribution"]);
        for (size_t v = 0; events.empty() && v < witness["point"].list_of(box.size()).size(); ++v) {
            point[v] = parse_rational(witness["point"].list()[v].text());
        }
        for (size_t v = 0; v < box.size(); ++v) {
            REQUIRE(box[v].includes(closed(point[v], point[v])),
                    "the witness has " + variables[v] + " outside its interval");
        }
        return point;
    }

    [[nodiscard]] std::vector<Rational> probabilities(const Json& distribution) const {
        std::vector<Rational> point(events.size());
        Rational total;
        for (const Json& partition : distribution.list()) {
            partition.allow_keys({"blocks", "weight"});
            std::vector<size_t> blocks(events[0].size());
            std::ranges::transform(partition["blocks"].list_of(blocks.size()), blocks.begin(),
                                   &Json::natural);
            const Rational weight = parse_rational(partition["weight"].text());
            REQUIRE(weight > 0, "a partition's weight is not positive");
            total += weight;
            LIMIT(bit_length(total) <= max_bits, "digits of a probability");
            for (size_t v = 0; v < events.size(); ++v) {
                point[v] += occurs(events[v], blocks) ? weight : 0;
            }
        }
        REQUIRE(total == 1, "the weights do not sum to 1");
        return point;
    }
};

}  // namespace pivotcert::check
