// One sentence for each kind of claim. A sentence must be true as a mathematician reads it, so it
// shows every hypothesis that the obligations have.
#include "check/model/wording.hpp"

#include "check/model/demands.hpp"
#include "check/model/parameters.hpp"

namespace pivotcert::check::model {
namespace {

class Wording {
public:
    Wording(const Model& model, const Claim& claim, Sentence& sentence)
        : model_(model), claim_(claim), sentence_(sentence) {}

    void operator()(const Inequality& inequality) {
        formula(inequality.show);
        for_all(inequality.variables);
        given(inequality.given);
    }

    void operator()(const Smooth& smooth) {
        sentence_.formula(smooth.function + "(x)", {"x"}).words(", restricted to ");
        interval(smooth.written_on);
        words(smooth.order == 0
                  ? ", is continuous"
                  : ", has a continuous derivative of order " + std::to_string(smooth.order));
    }

    void operator()(const Shape& shape) {
        const Texts& parameters = model_.own.at(shape.function).parameters;
        sentence_.formula(shape.function + "(" + joined(parameters, ", ") + ")", parameters);
        words(fill(" is $0$1 in ", {shape.strict ? "strictly " : "", name_of(shape.curve)}));
        sentence_.formula(parameters[0], parameters);
        words(shape.given.empty() ? " on " : " on each interval within ");
        interval(shape.written_on);
        for_all(shape.others);
        given(shape.given);
    }

    void operator()(const Bound& bound) {
        inequality_of(bound);
        // Conditions speak of the edges in the order of a pattern, so the patterns must be shown.
        const bool all = bound.patterns == scheme_.patterns() && !bound.conditional;
        words(all ? " on all triangles and pairs" : "");
        for (size_t i = 0; !all && i < bound.patterns.size(); ++i) {
            describe_pattern(words(i == 0 ? " on " : ", "), scheme_, bound.patterns[i]);
        }
        lengths_of(bound);
        charge_of(bound);
        words(scheme_.coupling == Coupling::threshold ? ", when one threshold decides for all"
                                                      : "");
        words(scheme_.joint ? ", under the scheme's joint law" : "");
        unusual_instances();
        if (std::ranges::count(claim_.demands, Purpose::budget, &Demand::purpose) > 0) {
            words("; and such a pair has ");
            at_most(scheme_.sets ? "sets*(cut*2*x + joined*(1 - x))/(1 + x) + (1 - sets)*budget"
                                 : "budget",
                    bound.ratio_text);
        }
        conditions_of(bound);
    }

    void operator()(const Constraints& /*constraints*/) {
        words("for all metric lengths, nodes that can share a cluster are closer than 1");
    }

    void operator()(const Supernodes& supernodes) {
        if (!supernodes.bound) {
            words(
                "at every length in [0, 1], mixed signs between supernodes cost at most, and "
                "release exactly, the average of the pure ones");
            return;
        }
        inequality_of(*supernodes.bound);
        words(" between two supernodes, for every length and plus fraction");
        charge_of(*supernodes.bound);
        words("; among three, mixed signs cost and release the average of the pure ones");
    }

    void operator()(const Partitions& space) {
        if (space.show) {
            formula(*space.show);
        }
        words(fill("$0 distribution over the partitions of $1 nodes with ",
                   {space.show ? " for every" : "there is no", std::to_string(space.nodes)}));
        sentence_.formula("x0j", {"x0j"}).words(" in ");
        interval(space.written_spokes).words(" and other ").formula("xij", {"xij"}).words(" in ");
        interval(space.written_rim);
        for (const auto& [name, event] : space.events) {
            words(", ").formula(name, {name}).words(" = Pr[" + event.text + "]");
        }
        given(space.given);
    }

    void operator()(const ChargeSum& sum) {
        const auto key = [&](const char* name) -> Sentence& {
            return formula(sum.formulas.at(name));
        };
        words("the charge ").name(sum.charge).words(" passes the test by ");
        if (sum.method == Method::turan) {
            const Claim& clique = model_.claims[model_.positions.at(sum.clique)];
            words(fill("Turán's theorem without a clique of $0, with ",
                       {std::to_string(std::get<Partitions>(clique.content).nodes - 1)}));
            key("bad").words(" for a bad pair and ");
            key("good").words(" for a good one");
        } else {
            const bool draws = sum.method == Method::draws;
            words((draws ? std::to_string(sum.draws) + " draws" : "a variance") +
                  ", with the weight ");
            key("weight").words(draws ? " and the kernel " : " and the scale ");
            key(draws ? "kernel" : "scale");
        }
        words("; so it sums to at least 0 on any set of nodes, for every solution of " +
              sum.relaxation.to_string());
    }

    void operator()(const Barrier& barrier) {
        if (barrier.star) {
            star(*barrier.star, barrier.ratio_text);
            return;
        }
        words("no chances of joining that depend only on an edge's kind and length, drawn ");
        words(scheme_.coupling == Coupling::threshold ? "by one threshold" : "independently");
        words(", give ");
        at_most("cost", barrier.ratio_text);
        for (const Barrier::Listed& listed : barrier.triangles) {
            words(&listed == barrier.triangles.data() ? " on all of " : "; ");
            describe_pattern(sentence_, scheme_, listed.pattern);
            numbers("lengths", listed.lengths);
            numbers("weights", listed.weights);
        }
        unusual_instances();
    }

    void operator()(const Assumption& assumption) {
        if (assumption.role) {
            describe_role(sentence_, scheme_, *assumption.role);
        } else {
            sentence_.add(Sentence::Part::quotation, assumption.text);
        }
    }

    void operator()(const All& /*all*/) {
        for (const size_t& used : claim_.uses) {
            words(&used == claim_.uses.data() ? "all of these hold: " : ", ");
            sentence_.add(Sentence::Part::claim, model_.claims[used].id);
        }
    }

    void operator()(const Theorem& theorem) {
        if (theorem.problem == Problem::general) {
            describe_instances(words("for all instances in which "), scheme_);
        } else {
            words(theorem.problem == Problem::deletion ? "for Cluster Deletion"
                  : theorem.problem == Problem::constrained
                      ? "for Constrained Correlation Clustering"
                      : "for Correlation Clustering");
        }
        const bool rational = theorem.form == RatioForm::rational;
        words(", pivoting has expected cost at most ")
            .formula(rational ? theorem.exact_ratio : as_factor(theorem.ratio_text));
        words(" times the value of " + theorem.relaxation.to_string());
        if (theorem.assumes_rounding && !theorem.relaxation.seeded_rounds) {
            words(", strengthened by what its joint law is assumed to need");
            words(theorem.error_unpaid ? ", if the error of that law is paid for elsewhere" : "");
        }
        if (rational && theorem.ratio_text != theorem.exact_ratio) {
            words(", where ").formula(theorem.exact_ratio + " = " + theorem.ratio_text);
        }
        describe_algorithm(sentence_, scheme_, theorem);
    }

private:
    Sentence& words(const std::string& text) {
        return text.empty() ? sentence_ : sentence_.words(text);
    }
    Sentence& formula(const Source& source) { return add_formula(sentence_, source); }
    Sentence& interval(const Source& range) {
        return sentence_.add(Sentence::Part::interval, range.text, range.variables);
    }

    void for_all(const std::vector<Quantifier>& variables) {
        for (const Quantifier& variable : variables) {
            words(&variable == variables.data() ? " for all " : ", ");
            sentence_.formula(variable.name, {variable.name}).words(" in ");
            interval(variable.range);
        }
    }

    void given(const std::vector<Source>& conditions) {
        for (const Source& condition : conditions) {
            words(&condition == conditions.data() ? ", given " : "; ");
            formula(condition);
        }
    }

    void numbers(const std::string& what, const std::vector<Source>& list) {
        for (const Source& number : list) {
            words(&number == list.data() ? " with " + what + " (" : ", ");
            formula(number);
        }
        words(list.empty() ? "" : ")");
    }

    static std::string as_factor(const std::string& text) {
        return text.find_first_of("+-") == std::string::npos ? text : "(" + text + ")";
    }

    // The ratio stands in one formula with the model's words, so it is kept apart from them here.
    void with_ratio(const std::string& pattern, const std::string& ratio) {
        const NameSet own = values_in(fill(pattern, {"1"}));
        const Texts variables(own.begin(), own.end());
        const std::string factor = as_factor(apart(model_, {ratio}, variables).text);
        sentence_.formula(fill(pattern, {factor}), variables);
    }
    void at_most(const std::string& left, const std::string& ratio) {
        with_ratio(left + " <= $0*lp", ratio);
    }

    void inequality_of(const Bound& bound) {
        const std::string paid = fill(
            "cost$0$1", {bound.charge ? " + charge" : "", scheme_.reserve ? " + reserve" : ""});
        const size_t budgeted = std::ranges::count_if(
            scheme_.kinds, [](const EdgeKind& kind) { return kind.has(Quantity::budget); });
        if (budgeted == 0) {
            at_most(paid, bound.ratio_text);
            return;
        }
        sentence_.formula(paid + " <= budget", {"cost", "charge", "reserve", "budget"});
        if (budgeted < scheme_.kinds.size()) {
            words(" (by default ");
            with_ratio("$0*lp", bound.ratio_text);
            words(")");
        }
    }

    void charge_of(const Bound& bound) {
        if (bound.charge) {
            words(", with the charge ").name(*bound.charge);
        }
    }

    void lengths_of(const Bound& bound) {
        const bool has_triangle = std::ranges::any_of(
            bound.patterns, [](const EdgeKinds& pattern) { return pattern.size() == 3; });
        words(has_triangle ? ", for all metric lengths" : ", for all lengths");
        for (const EdgeKind& kind : scheme_.kinds) {
            if (kind.lengths != unit_range) {
                words(", those of ").name(kind.name).words(" edges in ").interval(kind.lengths);
            }
        }
        const auto has_z = [](const Demand& demand) {
            return contains(names_in(demand.variables), "z");
        };
        if (std::ranges::any_of(claim_.demands, has_z)) {
            words(" and every ").formula("z", {"z"});
            words(" that " + bound.relaxation.to_string() + " can give them");
        }
    }

    void unusual_instances() {
        if (!scheme_.has_usual_instances()) {
            describe_instances(words(", where "), scheme_);
        }
    }

    // A pair has no b, and an edge without weights no w. An old certificate could have a constant
    // of such a name, and then the conditions differ from one pattern to the next.
    void conditions_of(const Bound& bound) {
        std::vector<std::vector<Source>> by_pattern;
        bool alike = true;
        for (const EdgeKinds& pattern : bound.patterns) {
            const Texts own = names_in(variables_of(scheme_, pattern, pattern.size() == 3));
            for (Source& condition : by_pattern.emplace_back(bound.given)) {
                const Source shown = apart(model_, condition, {});
                condition = apart(model_, {condition.text, Author::user, condition.line, own},
                                  shown.variables);
                alike = alike && condition.text == shown.text;
                condition.variables = shown.variables;
            }
        }
        if (alike) {
            given(bound.given);
        }
        for (size_t i = 0; !alike && i < bound.patterns.size(); ++i) {
            describe_pattern(words("; on "), scheme_, bound.patterns[i]);
            given(by_pattern[i]);
        }
    }

    void star(const Barrier::Star& lengths, const std::string& ratio) {
        const char* const finding =
            " and an LP solution on which every strict algorithm has a triangle or a pair with ";
        if (lengths.problem == Problem::constrained) {
            words("there is an instance with a must-link pair").words(finding);
            with_ratio("cost >= $0*lp", ratio);
            words(" and ").formula("lp > 0", {"lp"});
        } else {
            words("for every ").formula("eps > 0", {"eps"});
            words(" there is an instance without hard constraints").words(finding);
            with_ratio("cost > ($0 - eps)*lp", ratio);
        }
        words(". A strict algorithm never joins a supernode at a length of ");
        formula(lengths.rim);
        words(
            " or more, and its chances depend only on the length and on the numbers of pairs and "
            "of plus pairs between two supernodes; their joint law is arbitrary");
    }

    const Model& model_;
    const Scheme& scheme_ = model_.scheme;
    const Claim& claim_;
    Sentence& sentence_;
};

// The claim is made for all values of each parameter that it rests on or that its sentence names.
Texts all_parameters(const Model& model, const Claim& claim) {
    NameSet found(claim.parameters.begin(), claim.parameters.end());
    const auto add = [&](const Texts& names) { found.insert(names.begin(), names.end()); };
    for (const auto& [part, text, variables] : claim.sentence.fragments) {
        if (part == Sentence::Part::formula || part == Sentence::Part::interval) {
            add(parameters_in(model, {.text = text, .variables = variables}));
        }
    }
    for (const size_t used : claim.uses) {
        add(claim.kind == Kind::all || claim.kind == Kind::theorem ? model.claims[used].parameters
                                                                   : Texts());
    }
    const auto* assumption = std::get_if<Assumption>(&claim.content);
    if (assumption != nullptr && assumption->role == Role::joint) {
        add(model.scheme_parameters);
    }
    return {found.begin(), found.end()};
}

// No "for all" introduces the variables of a scheme, so a reader could take one for a constant.
void note_hidden_constants(const Model& model, const Texts& variables, Sentence& sentence) {
    for (const std::string& name : variables) {
        if (const auto found = model.own.find(name);
            found != model.own.end() && found->second.parameters.empty()) {
            sentence.words("; here ").formula(name, {name}).words(" is not the case's constant");
        }
    }
}

}  // namespace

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

void put_in_words(const Model& model, Claim& claim) {
    Sentence& sentence = claim.sentence;
    std::visit(Wording(model, claim, sentence), claim.content);
    claim.parameters = all_parameters(model, claim);
    Sentence opening;
    for (const auto& [name, range] : model.parameters) {
        if (contains(claim.parameters, name) && claim.kind != Kind::all) {
            opening.words(opening.fragments.empty() ? "for all " : ", ");
            opening.formula(name).words(" in ").interval(range.text);
        }
    }
    if (!opening.fragments.empty()) {
        opening.words(": ");
        sentence.fragments.insert(sentence.fragments.begin(), opening.fragments.begin(),
                                  opening.fragments.end());
    }
    const Texts variables = keep_names_apart(model, sentence);
    if (needs_rounding(claim.kind) || claim.kind == Kind::barrier || claim.kind == Kind::charge ||
        claim.kind == Kind::partitions) {
        note_hidden_constants(model, variables, sentence);
    }
    if (claim.takes_derivatives) {
        sentence.words(", where derivatives are taken piece by piece");
    }
}

}  // namespace pivotcert::check::model
