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
    const Sentence conditions = instance_conditions_sentence(scheme);
    sentence.words(conditions.fragments.empty() ? "" : scheme.given.empty() ? ", and " : ", ");
    std::ranges::copy(conditions.fragments, std::back_inserter(sentence.fragments));
}

std::string WrittenEnds::text() const {
    return fill("$0$1, $2$3", {low_open ? "(" : "[", low.empty() ? "-inf" : low,
                               high.empty() ? "inf" : high, high_open ? ")" : "]"});
}

std::optional<WrittenEnds> ends_of(const std::string& interval) {
    const Tokens tokens = tokenize(interval);
    if (tokens.size() < 6 || !contains(Tokens{"(", "["}, tokens[0]) ||
        !contains(Tokens{")", "]"}, tokens[tokens.size() - 2])) {
        return std::nullopt;
    }
    // An end must be balanced, so that it stays one expression wherever it is put in brackets.
    const size_t last = tokens.size() - 2;
    std::vector<size_t> commas;
    int depth = 0;
    for (size_t i = 1; i < last && depth >= 0; ++i) {
        depth += tokens[i] == "(" ? 1 : tokens[i] == ")" ? -1 : 0;
        if (tokens[i] == "," && depth == 0) {
            commas.push_back(i);
        }
    }
    if (depth != 0 || commas.size() != 1 || commas[0] == 1 || commas[0] + 1 == last) {
        return std::nullopt;
    }
    const auto end = [&](size_t from, size_t to, const Texts& infinite) {
        const bool is_infinite = contains(infinite, joined(Texts(&tokens[from], &tokens[to]), ""));
        return is_infinite ? "" : std::string(tokens[from].begin(), tokens[to - 1].end());
    };
    const bool low_open = tokens[0] == "(";
    const bool high_open = tokens[last] == ")";
    return WrittenEnds{end(1, commas[0], low_open ? Texts{"-inf"} : Texts{}),
                       end(commas[0] + 1, last, high_open ? Texts{"inf", "+inf"} : Texts{}),
                       low_open, high_open};
}

Sentence instance_conditions_sentence(const Scheme& scheme) {
    Sentence sentence;
    const auto opening = [&](const char* joint) { return sentence.fragments.empty() ? "" : joint; };
    const bool all_weighted =
        std::ranges::count(scheme.kinds, std::optional<std::string>(), &EdgeKind::weights) == 0;
    for (const Source& given : scheme.given) {
        sentence.words(opening(", ") + std::string("each triangle has "))
            .formula(given.text, {"wa", "wb", "wc"});
        sentence.words(
            all_weighted
                ? " in every order of its edges"
                : " in every order of its edges in which the weights that this names exist");
    }
    for (const EdgeKinds& pattern : scheme.without) {
        sentence.words(&pattern == scheme.without.data()
                           ? opening(", and ") + std::string("no triangle is ")
                           : " or ");
        describe_pattern(sentence, scheme, pattern);
    }
    return sentence;
}

}  // namespace pivotcert::check::model
