#include "cluster/read/meaning.hpp"

#include <algorithm>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

std::vector<std::string> words_of(std::string_view name) {
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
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
    if (has_word(name, {"sign", "label", "match", "matches", "matched", "ismatch", "same",
                        "similar", "duplicate", "dup", "polarity"})) {
        return Meaning::sign;
    }
    return has_word(name, {"weight", "weights", "w", "wt", "value", "count", "frequency", "freq",
                           "strength", "capacity", "amount", "time", "timestamp"})
               ? Meaning::weight
               : Meaning::unknown;
}

}  // namespace pivotcert::cluster
