// Wording that several kinds of claim share.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {

std::string shown(const std::string& name) {
    const bool one_word = std::ranges::all_of(
        name, [](char c) { return is_name_part(c) || contains(std::string_view(".+-/"), c); });
    return one_word && !name.empty() ? name : Json::escaped(name);
}

std::string Sentence::plain() const {
    std::string result;
    for (const Fragment& fragment : fragments) {
        const bool named = fragment.part == Part::name || fragment.part == Part::claim;
        result += named ? shown(fragment.text) : fragment.text;
    }
    return one_line(result);
}

std::string Relaxation::to_string() const {
    return kind == RelaxationKind::metric ? "the metric LP"
           : kind == RelaxationKind::cluster
               ? "the cluster LP"
               : std::to_string(rounds) + " rounds of Sherali-Adams" +
                     (semidefinite ? " with the semidefinite constraint" : "");
}

void describe_pattern(Sentence& sentence, const Scheme& scheme, const EdgeKinds& pattern) {
    sentence.add(Sentence::Part::signs, scheme.label(pattern));
}

void describe_instances(Sentence& sentence, const Scheme& scheme) {
    for (const EdgeKind& kind : scheme.kinds) {
        sentence.words(&kind == scheme.kinds.data() ? "each pair is of kind " : " or of kind ");
        sentence.name(kind.name).words(" (");
        if (kind.weights) {
            sentence.words("with a weight ")
                .formula("w", {"w"})
                .words(" in ")
                .interval(*kind.weights)
                .words(", ");
        }
        sentence.words("costing ")
            .formula(kind.written.at(Quantity::cut).text, kind.arguments(Quantity::cut))
            .words(" if cut and ");
        sentence.formula(kind.written.at(Quantity::joined).text, kind.arguments(Quantity::cut))
            .words(" if joined)");
    }
    const bool all_weighted =
        std::ranges::count(scheme.kinds, std::optional<std::string>(), &EdgeKind::weights) == 0;
    for (const Source& given : scheme.given) {
        sentence.words(", each triangle has ").formula(given.text, {"wa", "wb", "wc"});
        sentence.words(
            all_weighted
                ? " in every order of its edges"
                : " in every order of its edges in which the weights that this names exist");
    }
    for (const EdgeKinds& pattern : scheme.without) {
        sentence.words(&pattern == scheme.without.data() ? ", and no triangle is " : " or ");
        describe_pattern(sentence, scheme, pattern);
    }
}

}  // namespace pivotcert::check::model
