// A constant or a function that depends on parameters takes them as further arguments: with
// rho = 7 - 2/lambda, the text "rho*x" becomes "rho(lambda)*x". A moving end becomes a condition:
// m in [0, n] becomes m in [0, inf), given m <= (n).
#include "check/model/parameters.hpp"

#include "check/model/scope.hpp"

namespace pivotcert::check::model {
namespace {

// The names in the text that stand for something of the case, and not for one of its variables.
NameSet outer_names(const std::string& text, const Texts& variables) {
    const Tokens tokens = tokenize(text);
    NameSet names;
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (is_called(tokens, i) || !contains(variables, tokens[i])) {
            names.emplace(tokens[i]);
        }
    }
    return names;
}

NameSet outer_names(const Definition& definition) {
    NameSet names;
    for (const auto* sources : {&definition.formulas, &definition.pieces}) {
        for (const Source& source : *sources) {
            names.merge(outer_names(source.text, definition.parameters));
        }
    }
    return names;
}

// One function's or one obligation's view of the parameters.
class Lifting {
public:
    // `bound` has the claim's own names, which come before the case's.
    Lifting(const Model& model, const Dependence& bound, Texts variables)
        : model_(model), bound_(bound), variables_(std::move(variables)) {}

    [[nodiscard]] const Texts& parameters_of(std::string_view name) const {
        static const Texts none;
        const Dependence& known = bound_.contains(name) ? bound_ : model_.dependence;
        const auto found = known.find(name);
        return found == known.end() ? none : found->second;
    }

    [[nodiscard]] Texts parameters_among(const NameSet& names) const {
        NameSet found;
        for (const std::string& name : names) {
            found.insert(parameters_of(name).begin(), parameters_of(name).end());
        }
        return {found.begin(), found.end()};
    }

    // A variable may hide a parameter that a called function still needs. Then the parameter goes
    // by another name here, which nothing else has.
    [[nodiscard]] std::string local_name(const std::string& parameter) const {
        std::string name = parameter;
        while (contains(variables_, name) || model_.own.contains(name)) {
            name += "_";
        }
        return name;
    }

    [[nodiscard]] Texts local_names(Texts parameters) const {
        std::ranges::transform(parameters, parameters.begin(),
                               [&](const std::string& name) { return local_name(name); });
        return parameters;
    }

    [[nodiscard]] std::string text(const std::string& written) const {
        const Tokens tokens = tokenize(written);
        std::string result;
        const char* copied = written.data();
        Texts open;  // for each open bracket, the arguments that come before its end
        std::string for_next_bracket;
        for (size_t i = 0; i + 1 < tokens.size(); ++i) {
            const std::string token(tokens[i]);
            const std::string arguments = joined(local_names(parameters_of(token)), ", ");
            result.append(copied, tokens[i].data());
            copied = tokens[i].data() + token.size();
            if (token == "(") {
                open.push_back(std::exchange(for_next_bracket, ""));
            } else if (token == ")" && !open.empty()) {
                result += open.back();
                open.pop_back();
            }
            result += token;
            if (arguments.empty()) {
                continue;
            }
            if (is_called(tokens, i)) {
                for_next_bracket = ", " + arguments;
            } else if (!contains(variables_, token)) {
                result += contains(names_in(model_.parameters), token) ? "" : "(" + arguments + ")";
            }
        }
        return result;
    }

    // A text that is lifted may not use the name that a hidden parameter goes by.
    void lift(Source& source) const {
        for (const Quantifier& parameter : model_.parameters) {
            const std::string name = local_name(parameter.name);
            REQUIRE_AT(source, name == parameter.name || !values_in(source.text).contains(name),
                       quote(name) + " is not defined");
        }
        source.text = text(source.text);
    }

private:
    const Model& model_;
    const Dependence& bound_;
    Texts variables_;
};

// Only a function of one argument has pieces, so they become branches. Where the ends do not
// ascend without a gap, the function is undefined, as it is outside its pieces.
Source as_branches(const Definition& function) {
    const std::string& x = function.parameters.at(0);
    Texts inside;
    std::string branches;
    std::optional<WrittenEnds> before;
    for (size_t i = 0; i < function.pieces.size(); ++i) {
        const Source& piece = function.pieces[i];
        const WrittenEnds ends = ends_of(piece.text).value_or(WrittenEnds());
        REQUIRE_AT(piece, !ends.low.empty() && !ends.high.empty(),
                   quote(piece.text) + " is not an interval with two finite ends");
        REQUIRE_AT(
            piece, !before || before->high_open != ends.low_open,
            "the piece " + quote(piece.text) + " does not start where the one before it ends");
        const Texts parts{bracketed({ends.low}), bracketed({ends.high}),
                          bracketed(function.formulas[i]), x, ends.high_open ? "<" : "<="};
        inside.push_back(before ? bracketed({before->high}) + " = " + parts[0]
                                : parts[0] + (ends.low_open ? " < " : " <= ") + x);
        inside.push_back(fill(ends.low_open && ends.high_open ? "$0 < $1" : "$0 <= $1", parts));
        if (i + 1 == function.pieces.size()) {
            inside.push_back(fill("$3 $4 $1", parts));
            branches += parts[2] + std::string(i, ')');
        } else {
            branches += fill("if($3 $4 $1, $2, ", parts);
        }
        before = ends;
    }
    const Source& first = function.formulas[0];
    return {fill("if($0, $1, 1/0)", {joined(inside, " and "), branches}), first.author, first.line};
}

// Gives the parameters that the definition depends on.
Texts lift(const Model& model, const Dependence& bound, Definition& definition) {
    const Lifting lifting(model, bound, definition.parameters);
    Texts parameters = lifting.parameters_among(outer_names(definition));
    if (parameters.empty()) {
        return parameters;
    }
    if (!definition.pieces.empty()) {
        definition.formulas = {as_branches(definition)};
        definition.pieces.clear();
    }
    lifting.lift(definition.formulas[0]);
    std::ranges::copy(lifting.local_names(parameters), std::back_inserter(definition.parameters));
    return parameters;
}

// The other ends are written out as numbers, so an end moves exactly if it has a name.
bool is_moving(const std::string& end) { return std::ranges::any_of(end, is_letter); }

bool has_moving_end(const Variable& variable) {
    const std::optional<WrittenEnds> ends =
        is_moving(variable.range) ? ends_of(variable.range) : std::nullopt;
    return ends && (is_moving(ends->low) || is_moving(ends->high));
}

// Makes the moving ends infinite, and gives the conditions that take their place.
std::vector<Source> free_ends(Variable& variable, const Texts& all_variables) {
    std::vector<Source> conditions;
    if (!has_moving_end(variable)) {
        return conditions;
    }
    for (const std::string& name : values_in(variable.range)) {
        REQUIRE_AT(variable, contains(variable.sees, name) || !contains(all_variables, name),
                   fill("the range $0 names $1, which is also a variable of an obligation; give it "
                        "another name",
                        {quote(variable.range), quote(name)}));
    }
    WrittenEnds ends = ends_of(variable.range).value_or(WrittenEnds());
    const auto free = [&](std::string& end, bool& open, const char* condition) {
        if (is_moving(end)) {
            conditions.push_back(
                {fill(condition, {variable.name, open ? "<" : "<=", bracketed({end})}),
                 Author::user, variable.line});
            end.clear();
            open = true;
        }
    };
    free(ends.low, ends.low_open, "$2 $1 $0");
    free(ends.high, ends.high_open, "$0 $1 $2");
    variable.range = ends.text();
    return conditions;
}

// A range is only evaluated where those that it names hold, so the conditions come in that order.
std::vector<Source> range_conditions(std::vector<Variable>& variables) {
    std::vector<Source> conditions;
    if (std::ranges::none_of(variables, has_moving_end)) {
        return conditions;
    }
    std::vector<Quantifier> ranges;
    ranges.reserve(variables.size());
    for (const auto& [name, range, sees, line] : variables) {
        ranges.push_back({name, {range, Author::user, line, sees}});
    }
    for (const size_t i : dependency_order(ranges)) {
        std::ranges::copy(free_ends(variables[i], names_in(ranges)),
                          std::back_inserter(conditions));
    }
    return conditions;
}

// Gives the parameters that the demand depends on.
Texts add_parameters(const Model& model, const Dependence& bound, Demand& demand) {
    const Texts own = names_in(demand.variables);
    const Lifting lifting(model, bound, own);
    std::vector<Source*> sources{&demand.show};
    for (auto* conditions : {&demand.domain, &demand.given}) {
        std::ranges::transform(*conditions, std::back_inserter(sources),
                               [](Source& condition) { return &condition; });
    }
    NameSet names;
    for (Source* const source : sources) {
        names.merge(outer_names(source->text, own));
        lifting.lift(*source);
    }
    if (demand.accounts) {
        auto& [kinds, cost, lp, budget, charge] = *demand.accounts;
        for (std::string* const account : {&cost, &lp, &budget, &charge}) {
            names.merge(outer_names(*account, own));
            *account = lifting.text(*account);
        }
    }
    Texts parameters = lifting.parameters_among(names);
    REQUIRE(parameters.empty() || demand.events.empty(),
            "a statement about partitions may not depend on the parameter " +
                quote(parameters.at(0)) + "; give that a value with --set");
    std::vector<Source> conditions;
    for (Variable variable : model.parameter_variables) {
        if (contains(parameters, variable.name)) {
            variable.name = lifting.local_name(variable.name);
            for (Source& condition : free_ends(variable, own)) {
                condition.text = lifting.text(condition.text);
                conditions.push_back(std::move(condition));
            }
            demand.variables.push_back(std::move(variable));
        }
    }
    demand.domain.insert(demand.domain.begin(), conditions.begin(), conditions.end());
    return parameters;
}

}  // namespace

Dependence dependence_of(const Model& model) {
    Dependence dependence;
    if (model.parameters.empty()) {
        return dependence;
    }
    std::map<std::string, Texts> named_by;
    const auto note = [&](const Definition& definition) {
        for (const std::string& name : outer_names(definition)) {
            named_by[name].push_back(definition.name);
        }
    };
    std::ranges::for_each(model.supplied, note);
    for (const auto& entry : model.own) {
        note(entry.second);
    }
    for (const auto& [name, range] : model.parameters) {
        note({name, {}, {range}});
    }
    const Texts names = names_in(model.parameters);
    for (const std::string& parameter : NameSet(names.begin(), names.end())) {
        for (Texts waiting{parameter}; !waiting.empty();) {
            const std::string name = waiting.back();
            waiting.pop_back();
            if (!contains(dependence[name], parameter)) {
                dependence[name].push_back(parameter);
                std::ranges::copy(named_by[name], std::back_inserter(waiting));
            }
        }
    }
    return dependence;
}

Texts parameters_in(const Model& model, const Source& source) {
    const Dependence none;
    return model.parameters.empty()
               ? Texts()
               : Lifting(model, none, source.variables)
                     .parameters_among(outer_names(source.text, source.variables));
}

Texts parameters_of_scheme(const Model& model) {
    Texts texts{"_joint", "_sets", "_reserve"};
    for (const EdgeKind& kind : model.scheme.kinds) {
        texts.push_back(kind.weights.value_or(""));
        for (const auto& entry : kind.written) {
            texts.push_back(kind.function(entry.first));
        }
    }
    return parameters_in(model, {joined(texts, ";")});
}

Definition with_parameters(const Model& model, const Definition& definition) {
    Definition lifted = definition;
    if (model.dependence.contains(definition.name)) {
        lift(model, {}, lifted);
    }
    return lifted;
}

Source with_parameters(const Model& model, const Source& source) {
    const Dependence none;
    Source lifted = source;
    Lifting(model, none, {}).lift(lifted);
    return lifted;
}

std::string box_of(Variable variable) {
    free_ends(variable, {});
    return variable.range;
}

void close_demands(const Model& model, Claim& claim) {
    for (Demand& demand : claim.demands) {
        const std::vector<Source> conditions = range_conditions(demand.variables);
        demand.domain.insert(demand.domain.begin(), conditions.begin(), conditions.end());
    }
    if (model.parameters.empty()) {
        return;
    }
    Dependence bound;
    for (Definition& binding : claim.bindings) {
        Texts parameters = lift(model, bound, binding);
        bound[binding.name] = std::move(parameters);
    }
    NameSet all(claim.parameters.begin(), claim.parameters.end());
    std::vector<Texts> of_demands;
    for (Demand& demand : claim.demands) {
        const Texts& parameters = of_demands.emplace_back(add_parameters(model, bound, demand));
        all.insert(parameters.begin(), parameters.end());
    }
    claim.parameters = {all.begin(), all.end()};
    // A range that moves can be empty at a witness, and then the claim says nothing there.
    for (size_t i = 0; i < of_demands.size(); ++i) {
        if (std::ranges::any_of(all, [&](const std::string& name) {
                return model.dependence.at(name).size() > 1 && !contains(of_demands[i], name);
            })) {
            claim.demands[i].failure = Failure::says_nothing;
        }
    }
}

}  // namespace pivotcert::check::model
