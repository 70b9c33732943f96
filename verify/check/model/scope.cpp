#include "check/model/scope.hpp"

#include "check/model/parameters.hpp"

namespace pivotcert::check::model {
namespace {

constexpr size_t longest_unfolding = 1'000'000;

bool is_constant(const Model& model, const std::string& name) {
    const auto found = model.own.find(name);
    return found != model.own.end() && found->second.parameters.empty();
}

bool is_parameter(const Model& model, const std::string& name) {
    return std::ranges::count(model.parameters, name, &Quantifier::name) > 0;
}

// `depth` counts the definitions that have led here. Each has another name, unless they are
// circular.
std::string unfolded(const Model& model, const Source& source, const Texts& taken, size_t depth) {
    std::map<std::string, std::string> definitions;
    for (const std::string& name : values_in(source.text)) {
        if (!contains(taken, name) || contains(source.variables, name) ||
            !(is_constant(model, name) || is_parameter(model, name))) {
            continue;
        }
        REQUIRE_AT(source, model.old_rules,
                   fill("in $0, $1 would be the $2 of that name, but the statement has a variable "
                        "$1 too; give the $2 another name",
                        {quote(source.text), quote(name),
                         is_constant(model, name) ? "constant" : "parameter"}));
        REQUIRE(depth < taken.size(), "the definition of " + quote(name) + " is circular");
        const Source& definition = model.own.at(name).formulas[0];
        const Source inner{unfolded(model, definition, taken, depth + 1)};
        LIMIT(inner.text.size() * source.text.size() <= longest_unfolding,
              "the length of a constant that shares its name with a variable");
        definitions[name] = tokenize(inner.text).size() == 2 ? inner.text : bracketed(inner);
    }
    return renamed(source.text, definitions);
}

void require_fixed(const Model& model, const Source& source) {
    const Texts parameters = parameters_in(model, source);
    REQUIRE_AT(
        source, parameters.empty(),
        fill("$0 must be fixed, but depends on the parameter $1; give that a value with --set",
             {quote(source.text), quote(parameters.at(0))}));
}

}  // namespace

NameSet values_in(const std::string& text) {
    const Tokens tokens = tokenize(text);
    NameSet names;
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (is_name_part(tokens[i][0]) && !is_number(tokens[i]) && !is_called(tokens, i)) {
            names.emplace(tokens[i]);
        }
    }
    return names;
}

NameSet names_reached(const Model& model, const std::string& text) {
    NameSet found;
    for (std::vector<const std::string*> waiting{&text}; !waiting.empty();) {
        const Tokens tokens = tokenize(*waiting.back());
        waiting.pop_back();
        for (const std::string_view token : tokens) {
            const auto named = model.own.find(token);
            if (found.emplace(token).second && named != model.own.end()) {
                for (const auto* sources : {&named->second.formulas, &named->second.pieces}) {
                    for (const Source& source : *sources) {
                        waiting.push_back(&source.text);
                    }
                }
            }
        }
    }
    return found;
}

std::string renamed(const std::string& text, const std::map<std::string, std::string>& names,
                    Named which) {
    const Tokens tokens = tokenize(text);
    std::string result;
    const char* copied = text.data();
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        if (const auto found = names.find(std::string(tokens[i]));
            found != names.end() && is_called(tokens, i) == (which == Named::functions)) {
            result.append(copied, tokens[i].data()).append(found->second);
            copied = tokens[i].data() + tokens[i].size();
        }
    }
    return result.append(copied, text.data() + text.size());
}

std::string bracketed(const Source& source) {
    int depth = 0;
    for (size_t i = 0; i < source.text.size() && depth >= 0; ++i) {
        depth += source.text[i] == '(' ? 1 : source.text[i] == ')' ? -1 : 0;
    }
    REQUIRE_AT(source, depth == 0, "the brackets of " + quote(source.text) + " do not match");
    return "(" + source.text + ")";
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
        const std::string_view final = tokens[to - 1];
        return is_infinite ? "" : std::string(tokens[from].data(), final.data() + final.size());
    };
    const bool low_open = tokens[0] == "(";
    const bool high_open = tokens[last] == ")";
    return WrittenEnds{end(1, commas[0], low_open ? Texts{"-inf"} : Texts{}),
                       end(commas[0] + 1, last, high_open ? Texts{"inf", "+inf"} : Texts{}),
                       low_open, high_open};
}

void require_new_names(const Model& model, const Texts& names, size_t line) {
    require_names(names);
    for (const std::string& name : names) {
        REQUIRE_AT(Source{.line = line}, model.old_rules || (name != "inf" && !is_built_in(name)),
                   "the name " + quote(name) + " is built in");
    }
}

Texts scheme_variables(const Scheme& scheme) {
    return scheme.has_weights() ? Texts{"x", "w", "wa", "wb", "wc"} : Texts{"x"};
}

Source apart(const Model& model, Source source, const Texts& taken) {
    Texts names = taken;
    names.emplace_back("inf");
    if (std::ranges::any_of(names, [&](const std::string& name) {
            return is_constant(model, name) || is_parameter(model, name);
        })) {
        source.text = unfolded(model, source, names, 0);
    }
    return source;
}

Texts keep_names_apart(const Model& model, Sentence& sentence) {
    const auto has_names = [](const Sentence::Fragment& fragment) {
        return fragment.part == Sentence::Part::formula ||
               fragment.part == Sentence::Part::interval;
    };
    Texts taken;
    for (const Sentence::Fragment& fragment : sentence.fragments) {
        for (const std::string& name : has_names(fragment) ? values_in(fragment.text) : NameSet()) {
            if (contains(fragment.variables, name) && !contains(taken, name)) {
                taken.push_back(name);
            }
        }
    }
    for (Sentence::Fragment& fragment : sentence.fragments) {
        if (has_names(fragment)) {
            fragment.text =
                apart(model, {.text = fragment.text, .variables = fragment.variables}, taken).text;
        }
    }
    return taken;
}

std::vector<size_t> dependency_order(const std::vector<Quantifier>& variables) {
    std::vector<size_t> order;
    NameSet waiting;
    std::ranges::transform(variables, std::inserter(waiting, waiting.end()), &Quantifier::name);
    const auto is_ready = [&](const Quantifier& variable) {
        return waiting.contains(variable.name) &&
               std::ranges::none_of(values_in(variable.range.text), [&](const std::string& name) {
                   return waiting.contains(name) && contains(variable.range.variables, name);
               });
    };
    while (!waiting.empty()) {
        const auto next = std::ranges::find_if(variables, is_ready);
        REQUIRE_AT(variables[0].range, next != variables.end(),
                   "the ranges of " + joined(Texts(waiting.begin(), waiting.end()), ", ") +
                       " are circular: a range may name only other variables");
        order.push_back(next - variables.begin());
        waiting.erase(variables.at(order.back()).name);
    }
    return order;
}

bool Numbers::moves(const Source& source) const {
    const auto is_seen = [&](const std::string& name) { return contains(source.variables, name); };
    return !parameters_in(model, source).empty() ||
           std::ranges::any_of(values_in(source.text), is_seen);
}

Interval Numbers::interval(const Source& source) const {
    require_fixed(model, source);
    return constants.interval(source);
}

Interval Numbers::range(const Source& source) const {
    require_fixed(model, source);
    return constants.range(source);
}

Rational Numbers::rational(const Source& source) const {
    require_fixed(model, source);
    const std::optional<Rational> value = constants.rational(source);
    REQUIRE_AT(source, value, quote(source.text) + " is not rational");
    return value.value_or(0);
}

std::optional<Rational> Numbers::if_rational(const Source& source) const {
    return moves(source) ? std::nullopt : constants.rational(source);
}

Variable Numbers::variable(const Quantifier& quantifier) const {
    const Source& written = quantifier.range;
    std::optional<WrittenEnds> ends = moves(written) ? ends_of(written.text) : std::nullopt;
    REQUIRE_AT(written, ends || !moves(written),
               quote(written.text) + " is not an interval such as [0, 1/2)");
    if (!ends) {
        return {quantifier.name, range(written).text()};
    }
    for (std::string* const end : {&ends->low, &ends->high}) {
        const Source source{*end, written.author, written.line, written.variables};
        *end = end->empty() || moves(source) ? *end : rational(source).get_str();
    }
    return {quantifier.name, ends->text(), written.variables, written.line};
}

}  // namespace pivotcert::check::model
