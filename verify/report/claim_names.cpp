#include "report/claim_names.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <optional>
#include <sstream>

#include "base/messages.hpp"

namespace pivotcert::report {
namespace {

// What stands before a number, longer forms first. Nobody remembers which of them a paper uses.
constexpr std::array statement_words{"theorem",     "thm",   "lemmas",     "lemma",     "lem",
                                     "claims",      "claim", "clm",        "corollary", "cor",
                                     "proposition", "prop",  "definition", "def",       "remark",
                                     "observation", "fact",  "conjecture", "example"};
constexpr std::string_view erratum_word = "erratum";

std::string lower_case(std::string text) {
    std::ranges::transform(text, text.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    return text;
}

// "\Cref{lem:x}," gives "lem:x", and "2.3 (II)" gives "2.3.ii".
std::string bare_name(const std::string& typed) {
    std::string name = lower_case(one_line(typed));
    if (const std::size_t open = name.find('{'), close = name.rfind('}');
        open < close && close != std::string::npos) {
        name = name.substr(open + 1, close - open - 1);
    }
    std::erase_if(name, [](char sign) { return sign == ' ' || sign == '~' || sign == ')'; });
    if (const std::size_t space = name.find("\u00A0"); space != std::string::npos) {
        name.erase(space, std::string_view("\u00A0").size());
    }
    std::ranges::replace(name, '(', '.');
    const std::size_t first = name.find_first_not_of('.');
    const std::size_t last = name.find_last_not_of(".,;:");
    return last == std::string::npos ? "" : name.substr(first, last + 1 - first);
}

// What follows the word, if the name starts with it.
std::optional<std::string> after_word(const std::string& name, std::string_view word) {
    return name.starts_with(word) ? std::optional(bare_name(name.substr(word.size())))
                                  : std::nullopt;
}

template <class Item>
void add_once(std::vector<Item>& items, const Item& item) {
    if (std::ranges::count(items, item) == 0) {
        items.push_back(item);
    }
}

struct Labelled {
    const Case& subject;
    Paper paper = read_paper(subject);

    [[nodiscard]] const std::string* claim_named(const std::string& name) const {
        for (std::size_t claim = 0; claim < subject.claims.size() && !name.empty(); ++claim) {
            if (lower_case(subject.claims[claim].id) == name ||
                lower_case(paper.claims[claim].latex_label) == name) {
                return &subject.claims[claim].id;
            }
        }
        return nullptr;
    }

    bool select_claim(const std::string& name, Selection& selection) const {
        const std::string* id = claim_named(name);
        for (const std::string_view word : statement_words) {
            id = id != nullptr ? id : claim_named(after_word(name, word).value_or(""));
        }
        if (id != nullptr) {
            add_once(selection.claims, *id);
        }
        return id != nullptr;
    }

    bool select_erratum(const std::string& name, Selection& selection) const {
        const std::string id = after_word(name, erratum_word).value_or(name);
        bool found = false;
        for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
            for (const std::size_t erratum : paper.claims[claim].errata) {
                if (lower_case(paper.errata[erratum].id) == id) {
                    add_once(selection.errata, erratum);
                    add_once(selection.claims, subject.claims[claim].id);
                    found = true;
                }
            }
        }
        return found;
    }
};

class Selector {
public:
    explicit Selector(const Case& subject) : own_{subject} {}

    bool select(const std::string& typed) {
        if (std::ranges::count(own_.subject.claims, typed, &Claim::id) > 0) {
            add_once(chosen.own.claims, typed);
            return true;
        }
        const std::string name = bare_name(typed);
        if (own_.select_claim(name, chosen.own)) {
            return true;
        }
        if (const Labelled* const other = tests();
            other != nullptr && (other->select_erratum(name, chosen.tests) ||
                                 other->select_claim(name, chosen.tests))) {
            return true;
        }
        return own_.select_erratum(name, chosen.own);
    }

    // A word such as "Lemma" goes with the next, and one such as "(ii)" with the one before.
    void select_all(const std::vector<std::string>& words) {
        for (std::size_t at = 0; at < words.size(); ++at) {
            const std::string name = bare_name(words[at]);
            const bool leads =
                at + 1 < words.size() &&
                (name == erratum_word || std::ranges::count(statement_words, name) > 0) &&
                (own_.claim_named(name) == nullptr || starts_with_digit(words[at + 1]));
            std::string typed = leads ? words[at] + " " + words[at + 1] : words[at];
            at += leads ? 1 : 0;
            if (at + 1 < words.size() && words[at + 1].starts_with('(')) {
                typed += " " + words[++at];
            }
            if (!select(typed) && !(name == "and" && words.size() > 1)) {
                select_list(typed, words.size());
            }
        }
    }

    Selections chosen;

private:
    static bool starts_with_digit(const std::string& word) {
        return !word.empty() && std::isdigit(static_cast<unsigned char>(word.front())) != 0;
    }

    // "Lemmas 5.6, 5.9 and 6.4" in one word.
    void select_list(const std::string& typed, std::size_t siblings) {
        std::string spaced = typed;
        std::ranges::replace(spaced, ',', ' ');
        std::vector<std::string> words;
        std::istringstream stream(spaced);
        for (std::string word; stream >> word;) {
            words.push_back(word);
        }
        if (words.size() < 2 || (splitting_ && siblings > 1)) {
            refuse(typed);
        }
        splitting_ = true;
        select_all(words);
        splitting_ = false;
    }

    [[noreturn]] void refuse(const std::string& typed) const {
        std::vector<std::string> known;
        for (std::size_t claim = 0; claim < own_.subject.claims.size(); ++claim) {
            const std::string& id = own_.subject.claims[claim].id;
            const ClaimLabels& labels = own_.paper.claims[claim];
            known.push_back(id);
            if (!labels.called.empty()) {
                known.push_back(labels.called + " " + id);
            }
            if (!labels.latex_label.empty()) {
                known.push_back(labels.latex_label);
            }
        }
        for (const Erratum& erratum : own_.paper.errata) {
            known.push_back(erratum.id);
        }
        const std::string near = suggestion(typed, known);
        throw InputError(own_.subject.document.file, 0,
                         "no claim has the id " + in_quotes(typed) +
                             (near.empty() ? "; `pivotcert list CASE` shows the ids" : near));
    }

    const Labelled* tests() {
        if (!tests_ && !own_.paper.errata_tested_in.empty()) {
            tests_.emplace(Labelled{tests_case_.emplace(load_case(own_.paper.errata_tested_in))});
        }
        return tests_ ? &*tests_ : nullptr;
    }

    Labelled own_;
    std::optional<Case> tests_case_;
    std::optional<Labelled> tests_;
    bool splitting_ = false;
};

}  // namespace

Selections select_by_name(const Case& subject, const std::vector<std::string>& words) {
    Selector selector(subject);
    selector.select_all(words);
    return selector.chosen;
}

}  // namespace pivotcert::report
