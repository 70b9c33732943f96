#include "export/coq_parameters.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/messages.hpp"
#include "check/model/scope.hpp"
#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

// Of the obligations and functions that a theorem's proof cites.
constexpr std::array<std::string_view, 13> models_variables{"a", "b", "c", "d",  "p",  "q", "s",
                                                            "w", "x", "z", "wa", "wb", "wc"};

}  // namespace

CoqParameters::CoqParameters(const Case& subject, CoqGlossary& glossary)
    : subject_(subject), glossary_(glossary) {
    NamePool pool;
    for (const Variable& parameter : subject.parameters) {
        if (std::ranges::count(models_variables, parameter.name) > 0) {
            throw InputError(
                fmt::format("Coq needs another name for the parameter {} than one of {}",
                            parameter.name, fmt::join(models_variables, ", ")));
        }
        names_.push_back(parameter.name);
        // The underscore keeps it apart from Coq's own words.
        fields_.push_back(pool.fresh(parameter.name) + "_");
    }
}

std::string CoqParameters::declaration() const {
    if (names_.empty()) {
        return "";
    }
    const Node& written = subject_.document.required(subject_.document.root, "parameters");
    std::vector<std::string> ranges;
    ranges.reserve(names_.size());
    for (const std::string& name : names_) {
        ranges.push_back(within(subject_.document.required(written, name).text, field_of(name)));
    }
    return fmt::format(
        "(* The theorem holds for all values of these. *)\n"
        "Class parameters := {{ {} : R; in_range : {} }}.\n\n",
        fmt::join(fields_, " : R; "), fmt::join(ranges, " /\\ "));
}

std::string CoqParameters::for_all(const std::string& text) const {
    return names_.empty() || text.empty()
               ? text
               : "Section Family.\nContext {values : parameters}.\n" + text + "End Family.\n";
}

std::string CoqParameters::binder() const { return names_.empty() ? "" : "(values : parameters) "; }

std::string CoqParameters::introduction() const { return names_.empty() ? "" : "intro values; "; }

std::string CoqParameters::recollection() const {
    return names_.empty() ? "" : "pose proof in_range; take_apart; ";
}

std::string CoqParameters::field_of(const std::string& name) const {
    const auto found = std::ranges::find(names_, name);
    return found == names_.end() ? "" : fields_[static_cast<std::size_t>(found - names_.begin())];
}

std::vector<std::string> CoqParameters::own_variables(const Obligation& obligation) const {
    std::vector<std::string> own;
    for (const Variable& variable : obligation.variables) {
        if (field_of(variable.name).empty()) {
            own.push_back(variable.name);
        }
    }
    return own;
}

std::vector<std::string> CoqParameters::arguments(const Obligation& obligation,
                                                  std::vector<std::string> own) const {
    for (std::size_t index = own.size(); index < obligation.variables.size(); ++index) {
        own.push_back(field_of(obligation.variables[index].name));
    }
    return own;
}

std::string CoqParameters::formula(const Expr& expression) const {
    return glossary_.qualified(expression, fields_);
}

std::string CoqParameters::call(const std::string& name, std::vector<std::string> variables,
                                std::vector<std::string> terms) const {
    for (const std::string& parameter : subject_.parameters_of(name)) {
        variables.push_back(parameter);
        terms.push_back(field_of(parameter));
    }
    const std::string text =
        variables.empty() ? name : fmt::format("{}({})", name, fmt::join(variables, ", "));
    return glossary_.qualified(parse_number(text, {subject_.definitions.get(), variables, true}),
                               terms);
}

std::string CoqParameters::symbol(const Symbol& bound) const {
    if (const Expr* constant = std::get_if<Expr>(&bound)) {
        const std::string text = formula(*constant);
        const bool applied = !text.starts_with('(') && text.find(' ') != std::string::npos;
        return applied ? "(" + text + ")" : text;
    }
    const FunctionPtr& function = std::get<FunctionPtr>(bound);
    std::string binders;
    std::string parameters;
    for (const std::string& name : function->parameters) {
        const std::string field = field_of(name);
        (field.empty() ? binders : parameters) += " " + (field.empty() ? name : field);
    }
    const std::string name = glossary_.qualified(function);
    return parameters.empty() ? name
           : binders.empty()  ? fmt::format("({}{})", name, parameters)
                              : fmt::format("(fun{0} : R => {1}{0}{2})", binders, name, parameters);
}

std::string CoqParameters::within(const std::string& range, const std::string& term) const {
    const bool moves = std::ranges::any_of(model::values_in(range), [&](const std::string& name) {
        return !subject_.parameters_of(name).empty();
    });
    // The obligations have fixed ends as numbers.
    if (!moves) {
        const Range fixed = subject_.range(range);
        return fixed.low || fixed.high ? coq_within(fixed, term) : "True";
    }
    const model::WrittenEnds ends = model::ends_of(range).value();
    const auto end = [&](const std::string& text) {
        try {
            return formula(parse_number(text, {subject_.definitions.get(), names_}));
        } catch (const InputError&) {
            throw InputError("Coq needs a range that names its parameters itself, unlike " +
                             in_quotes(range));
        }
    };
    const std::string low =
        ends.low.empty() ? "" : end(ends.low) + (ends.low_open ? " < " : " <= ");
    return low + term +
           (ends.high.empty() ? "" : (ends.high_open ? " < " : " <= ") + end(ends.high));
}

}  // namespace pivotcert::report
