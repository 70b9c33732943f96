#include "cluster/read/meaning.hpp"

#include <algorithm>
#include <array>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

std::vector<std::string> words_of(std::string_view name) {
    const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
    const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
    std::vector<std::string> words;
    char last = ' ';
    for (const char c : name) {
        if (is_digit(c) || is_small(c) || is_capital(c)) {
            const bool continues =
                is_digit(c) ? is_digit(last) : is_capital(last) || (is_small(last) && is_small(c));
            if (!continues) {
                words.emplace_back();
            }
            words.back() += lower_case({&c, 1});
        }
        last = c;
    }
    return words;
}

bool has_word(std::string_view name, std::initializer_list<std::string_view> wanted) {
    const std::vector<std::string> words = words_of(name);
    return std::ranges::find_first_of(words, wanted) != words.end();
}

Meaning meaning_of(std::string_view name) {
    const std::vector<std::string> words = words_of(name);
    // The last word says what a thing is: a "match key" is a key, and a "key match" a match.
    const std::string last = words.empty() ? "" : words.back();
    if (has_word(last, {"key", "id", "index", "idx", "rule", "block", "batch", "fold", "pass"})) {
        return Meaning::identifier;
    }
    if (has_word(name, {"distance",  "distances",  "dist",       "dissimilarity", "dissimilar",
                        "different", "difference", "diff",       "differs",       "distinct",
                        "mismatch",  "mismatches", "nonmatch",   "non",           "not",
                        "cannot",    "conflict",   "divergence", "hamming",       "levenshtein",
                        "euclidean", "edits",      "error",      "pvalue",        "evalue",
                        "negative",  "minus",      "enemy"})) {
        return Meaning::difference;
    }
    if (has_word(name, {"score", "probability", "prob", "proba", "similarity", "sim", "confidence",
                        "likelihood", "correlation", "corr", "cosine", "jaccard", "jaro", "rating",
                        "affinity", "identity", "pident"})) {
        return Meaning::likeness;
    }
    const auto says_sign = [](std::string_view text) {
        return has_word(text, {"sign",       "label",      "match",     "matches", "matched",
                               "matching",   "ismatch",    "same",      "similar", "duplicate",
                               "duplicates", "dup",        "polarity",  "class",   "truth",
                               "gold",       "prediction", "predicted", "pred",    "link",
                               "linked",     "edge",       "connected", "agree",   "equal"});
    };
    if (says_sign(last) || (says_sign(name) && (has_word(name, {"is", "same"}) ||
                                                has_word(last, {"flag", "status", "indicator",
                                                                "decision", "result"})))) {
        return Meaning::sign;
    }
    // As a "match weight" is, which is negative for a pair that does not match.
    if (has_word(name, {"match"}) && has_word(name, {"weight", "value"})) {
        return Meaning::likeness;
    }
    return has_word(name, {"weight", "weights", "w", "wt", "value", "count", "frequency", "freq",
                           "strength", "capacity", "amount", "time", "timestamp"})
               ? Meaning::weight
               : Meaning::unknown;
}

bool heads_nodes(std::string_view name) {
    // As pandas, R and spreadsheets call columns that have no names.
    const bool is_numbered = has_word(name, {"level", "var", "column"}) && is_digit(name.back());
    return (is_numbered ||
            has_word(name, {"source", "target", "from",   "to",     "src",    "dst",  "node",
                            "vertex", "id",     "name",   "left",   "right",  "head", "tail",
                            "first",  "second", "record", "entity", "person", "item", "user",
                            "nodeid", "nodea",  "nodeb",  "u",      "v"})) &&
           std::ranges::none_of(words_of(name),
                                [](const std::string& word) { return whole_number(word) > 2U; });
}

bool are_two_sides(std::string_view first, std::string_view second) {
    constexpr std::array sides{
        "l r", "left right",    "a b",          "1 2",     "0 1",     "x y",          "i j",
        "u v", "ltable rtable", "first second", "from to", "src dst", "source target"};
    const std::vector<std::string> one = words_of(first);
    const std::vector<std::string> other = words_of(second);
    const auto [own, theirs] = std::ranges::mismatch(one, other);
    return one.size() == other.size() && own != one.end() &&
           std::ranges::find(sides, *own + " " + *theirs) != sides.end() &&
           std::equal(own + 1, one.end(), theirs + 1);
}

bool is_placeholder(std::string_view name) {
    return name.size() == 1 || (!name.empty() && is_digit(name.back()));
}

}  // namespace pivotcert::cluster
