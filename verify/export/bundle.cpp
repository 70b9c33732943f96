#include "export/bundle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/messages.hpp"
#include "report/terminal.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t longest_name = 48;

std::string obstacle_of(Kind kind) {
    switch (kind) {
        case Kind::assumed:
            return "assumed, so there is nothing to check";
        case Kind::all:
            return "it only groups the claims that it uses";
        case Kind::theorem:
            return "the step from its premises to the theorem is not an inequality";
        default:
            return "";
    }
}

}  // namespace

std::string Bundle::account() const {
    Rows rows{{"claim", "exported", "note"}};
    for (const ExportedClaim& claim : claims) {
        rows.push_back({one_line(claim.id), claim.files.empty() ? "no" : "yes", claim.note});
    }
    return table(rows, Terminal());
}

void throw_if_late(const Deadline& deadline) {
    if (has_passed(deadline)) {
        throw OutOfTime();
    }
}

std::vector<Exportable> exportables(const Case& subject) {
    std::vector<Exportable> list;
    if (std::ranges::any_of(subject.claims, model::needs_rounding, &Claim::kind)) {
        list.push_back(
            {"(scheme)", "the scheme rounds with probabilities", subject.scheme.obligations});
    }
    for (std::size_t index = 0; index < subject.claims.size(); ++index) {
        const Claim& claim = subject.claims[index];
        list.push_back(
            {claim.id, claim.statement, claim.obligations, index, obstacle_of(claim.kind)});
    }
    return list;
}

std::string NamePool::fresh(std::string_view wish) {
    std::string stem;
    for (const char letter : wish.substr(0, longest_name)) {
        if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
            stem += letter;
        } else if (!stem.empty() && !stem.ends_with('_')) {
            stem += '_';
        }
    }
    if (stem.ends_with('_')) {
        stem.pop_back();
    }
    if (stem.empty()) {
        stem = "unnamed";
    }
    std::string name = stem;
    while (!taken_.insert(name).second) {
        name = fmt::format("{}_{}", stem, ++copies_[stem] + 1);
    }
    return name;
}

std::string NamePool::fresh_lowercase(std::string_view wish) {
    std::string lower(wish);
    std::ranges::transform(lower, lower.begin(),
                           [](unsigned char letter) { return std::tolower(letter); });
    return fresh(lower);
}

Rational common_denominator(const Polynomial& polynomial) {
    Rational scale = 1;
    for (const auto& term : polynomial.terms()) {
        scale *= (term.coefficient * scale).denominator();
    }
    return scale;
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace pivotcert::report
