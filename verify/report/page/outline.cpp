#include "report/page/outline.hpp"

#include <fmt/format.h>
#include <nettle/sha2.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>
#include <set>

#include "base/messages.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

// More than these would bury the conclusion; the rest are named below it.
constexpr std::size_t most_in_full = 6;

using Claims = std::vector<std::size_t>;

std::string sha256_of(const std::string& bytes) {
    sha256_ctx context{};
    sha256_init(&context);
    sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&context, digest.size(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::string shell_word(const std::string& file) {
    std::string word = file.starts_with('-') ? "./" : "";
    bool plain = true;
    for (const char letter : printable(file)) {
        word += letter == '\'' ? R"('\'')" : std::string(1, letter);
        plain = plain && (std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '.' ||
                          letter == '-' || letter == '_');
    }
    return plain ? word : "'" + word + "'";
}

// The claims that no other claim uses.
Claims final_claims(const Case& subject) {
    std::set<std::size_t> unused;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        unused.insert(claim);
        for (const std::size_t used : subject.claims[claim].uses) {
            unused.erase(used);
        }
    }
    return {unused.begin(), unused.end()};
}

// What a proved theorem promises, with the ratio's value if its formula hides that.
Text meaning(const Case& subject, const Theorem& theorem) {
    const Text constants = constants_in(subject, theorem.ratio_text);
    const bool plain = Rational::parse(theorem.ratio_text) == theorem.ratio;
    return words("the expected cost is at most " +
                 (plain ? theorem.ratio_text : with_decimal(theorem.ratio)) +
                 " times the relaxation's value") +
           (constants.empty() ? constants : "; here " + constants);
}

class Composer {
public:
    explicit Composer(const Certified& certified)
        : subject_(certified.subject),
          certification_(certified.certification),
          finals_(final_claims(subject_)) {}

    [[nodiscard]] Entry entry(std::size_t claim) const {
        const Claim& own = subject_.claims[claim];
        const Result& result = certification_.results[claim];
        std::vector<Text> tight;
        for (const std::string& place : tight_places(own, result)) {
            tight.push_back(unbroken(figures(place)));
        }
        const bool proved = result.verdict == Verdict::proved;
        std::vector<Fact> facts{
            {words("That is"), own.theorem && proved ? meaning(subject_, *own.theorem) : Text()},
            {words("Assuming"), assuming(claim)},
            {words(result.verdict == Verdict::refuted ? "Witness" : "Not proved"), reason(claim)},
            {words("Tight at"), join(tight, "; ")},
            {words("Uses"), own.kind == Kind::all ? Text() : references(subject_, own.uses)},
            {words("Proof"), words(proved && !own.obligations.empty() ? method(own, result) : "")}};
        std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
        const char* const remark = surprising(claim)                    ? "against expectation"
                                   : result.verdict == Verdict::refuted ? "as expected"
                                                                        : "";
        return {result.verdict,
                reference(subject_, claim),
                words(remark),
                statement(subject_, claim),
                std::move(facts),
                words(one_line(own.title)),
                words(one_line(own.note))};
    }

    // Bad news first, then the theorems from the best ratio on.
    [[nodiscard]] Claims conclusions() const {
        Claims chosen = all_where([&](std::size_t claim) {
            return (surprising(claim) || verdict(claim) == Verdict::undecided) &&
                   certification_.cause(claim) == claim && !subject_.claims[claim].theorem;
        });
        std::stable_partition(chosen.begin(), chosen.end(),
                              [&](std::size_t claim) { return surprising(claim); });
        chosen.resize(std::min(chosen.size(), most_in_full));
        Claims main = all_where([&](std::size_t claim) { return ratio(claim).has_value(); });
        std::ranges::stable_sort(main, {}, [&](std::size_t claim) { return ratio(claim); });
        if (const Claims rest = results_beside(chosen);
            main.empty() && rest.size() <= most_in_full) {
            main = rest;
        }
        chosen.insert(chosen.end(), main.begin(), main.end());
        return chosen;
    }

    [[nodiscard]] std::vector<Fact> others(const Claims& conclusions) const {
        enum Kind : std::uint8_t { surprise, open, refuted, outright, conditional };
        constexpr std::array names{"Against expectation", "Undecided", "Refuted, as expected",
                                   "Proved outright", "Proved from assumptions"};
        std::array<std::vector<Text>, names.size()> lists;
        for (const std::size_t claim : results_beside(conclusions)) {
            const Text assumed = assuming(claim);
            const Kind kind = surprising(claim)                      ? surprise
                              : verdict(claim) == Verdict::undecided ? open
                              : verdict(claim) == Verdict::refuted   ? refuted
                              : assumed.empty()                      ? outright
                                                                     : conditional;
            lists.at(kind).push_back(reference(subject_, claim) +
                                     (assumed.empty() ? Text() : " (assuming " + assumed + ")"));
        }
        std::vector<Fact> facts;
        for (std::size_t kind = 0; kind < lists.size(); ++kind) {
            if (!lists.at(kind).empty()) {
                facts.push_back({words(names.at(kind)), join(lists.at(kind), ", ")});
            }
        }
        return facts;
    }

    [[nodiscard]] std::vector<Group> assumptions(const Claims& conclusions) const {
        std::set<std::size_t> needed;
        for (const std::size_t claim : conclusions) {
            const Claims own = subject_.assumptions(claim);
            needed.insert(own.begin(), own.end());
        }
        const Claims rest = all_where([&](std::size_t claim) {
            return verdict(claim) == Verdict::assumed && !needed.contains(claim);
        });
        const char* const unchecked = "cited or argued in prose. No machine has checked them.";
        std::vector<Group> groups;
        if (!needed.empty()) {
            groups.push_back({words("The conclusion rests on these statements, ") + unchecked,
                              {needed.begin(), needed.end()}});
        }
        if (!rest.empty() && needed.empty()) {
            groups.push_back({words("These statements are ") + unchecked, rest});
        } else if (!rest.empty()) {
            groups.push_back(
                {"Also assumed, and stated among the claims below: " + references(subject_, rest) +
                 ". The statements shown in full above do not rest on these."});
        }
        if (groups.empty()) {
            groups.push_back({words("Nothing: the case makes no assumption.")});
        }
        return groups;
    }

private:
    [[nodiscard]] Verdict verdict(std::size_t claim) const {
        return certification_.results[claim].verdict;
    }

    [[nodiscard]] bool surprising(std::size_t claim) const {
        return verdict(claim) != subject_.claims[claim].expect &&
               verdict(claim) != Verdict::undecided;
    }

    [[nodiscard]] std::optional<Rational> ratio(std::size_t claim) const {
        const auto& theorem = subject_.claims[claim].theorem;
        return theorem ? std::optional(theorem->ratio) : std::nullopt;
    }

    template <class Test>
    [[nodiscard]] Claims all_where(const Test& test) const {
        Claims claims(subject_.claims.size());
        std::iota(claims.begin(), claims.end(), 0);
        std::erase_if(claims, std::not_fn(test));
        return claims;
    }

    // A surprise is a result even if another claim uses it.
    [[nodiscard]] Claims results_beside(const Claims& shown) const {
        return all_where([&](std::size_t claim) {
            return (std::ranges::binary_search(finals_, claim) || surprising(claim)) &&
                   verdict(claim) != Verdict::assumed && std::ranges::count(shown, claim) == 0;
        });
    }

    [[nodiscard]] Text assuming(std::size_t claim) const {
        return verdict(claim) == Verdict::proved ? references(subject_, subject_.assumptions(claim))
                                                 : Text();
    }

    [[nodiscard]] Text reason(std::size_t claim) const {
        const std::string text = failure(subject_, certification_, claim);
        if (const std::size_t cause = certification_.cause(claim); cause != claim) {
            // The text ends with the cause's own, and only there is every hyphen a minus sign.
            return words(text.substr(0, text.rfind(failure(subject_, certification_, cause)))) +
                   reason(cause);
        }
        const Kind kind = subject_.claims[claim].kind;
        const bool only_a_step =
            verdict(claim) == Verdict::refuted &&
            (kind == Kind::charge || kind == Kind::supernodes || kind == Kind::smooth);
        return figures(text) +
               (only_a_step ? ". This refutes the argument; the statement may still be true." : "");
    }

    const Case& subject_;
    const Certification& certification_;
    Claims finals_;
};

}  // namespace

Text Entry::standing() const {
    return to_string(verdict) + (remark.empty() ? remark : ", " + remark);
}

Text Entry::label() const { return title + (title.empty() || note.empty() ? "" : ". ") + note; }

Outline outline(const Certified& certified, const std::string& file) {
    const auto& [subject, certification] = certified;
    const Composer composer(certified);
    Outline result;
    result.subject = words(subject.title.empty() ? "An untitled case"
                                                 : "The case “" + one_line(subject.title) + "”");
    result.summary = words("Claims: " + tally(subject, certification) +
                           ". The checker has verified every proof and witness.");
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        result.entries.push_back(composer.entry(claim));
    }
    result.conclusions = composer.conclusions();
    result.others = composer.others(result.conclusions);
    result.assumptions = composer.assumptions(result.conclusions);
    result.about_claims = words(
        "A proved claim holds on its whole domain, given the assumptions named beside it. A "
        "refuted "
        "one has a checked witness. An undecided one is neither proved nor refuted. The case's "
        "title, and the titles and notes in italics, are labels that nothing checks.");
    result.definitions = definitions(subject);
    result.about_checking = words(
        "The checker rebuilds every inequality from the statements in the certificate and follows "
        "the proofs in exact or outward-rounded arithmetic. It does no search and shares no code "
        "with the prover. How each kind of claim reduces to inequalities is argued in pivotcert's "
        "documentation.");
    result.sha256 = sha256_of(certification.certificate);
    result.command = "pivotcert-check " + shell_word(file);
    return result;
}

}  // namespace pivotcert::report
