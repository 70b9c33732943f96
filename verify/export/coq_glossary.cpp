#include "export/coq_glossary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "export/coq_formula.hpp"
#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

// The chain of cases of a piecewise function.
CoqPhrase pieces_of(const Function& function, const CoqWriter& writer) {
    const std::string& x = writer.names[0];
    CoqPhrase text;
    CoqNeeds rest;
    for (auto piece = function.pieces.rbegin(); piece != function.pieces.rend(); ++piece) {
        const CoqPhrase value = writer.number(*piece->value);
        const End& high = *piece->on.high;
        const std::string here = coq_within({std::nullopt, high}, x);
        if (piece == function.pieces.rbegin()) {
            text.formula = coq_wrapped(value.formula, 4);
            text.data = fmt::format("(Last {} {})", coq_limit(high), value.data);
            rest.add(here).add(value.needs);
            continue;
        }
        text.formula = fmt::format("if {} {}? {} then {}\n  else {}", x,
                                   high.open ? "<" : "<=", high.at.to_string(),
                                   coq_wrapped(value.within(Binding::sum), 4), text.formula);
        text.data = fmt::format("(Piece {} {} {})", coq_limit(high), value.data, text.data);
        rest = CoqNeeds()
                   .add_when([&] { return std::string(here); }, value.needs)
                   .add_when([&] { return "~ (" + here + ")"; }, rest);
    }
    const End& first = *function.pieces.front().on.low;
    text.data = fmt::format("fun a => Piecewise a {} {}", coq_limit(first), text.data);
    text.needs.add(coq_within({first}, x)).add(rest);
    return text;
}

}  // namespace

FunctionPtr without_wrappers(FunctionPtr function) {
    const Expression& body = *function->pieces.front().value;
    if (!function->name.starts_with('_') || function->piecewise() ||
        body.operation != Operation::call || !function->differentiated_by.empty() ||
        body.operands.size() != function->parameters.size()) {
        return function;
    }
    for (std::size_t index = 0; const Expr& argument : body.operands) {
        if (argument->operation != Operation::variable || argument->index != index++) {
            return function;
        }
    }
    return without_wrappers(body.function);
}

CoqGlossary::CoqGlossary(const Case& subject)
    : names_(coq_reserved_words()), public_names_(subject.definitions->public_names()) {
    for (const auto& [name, charge] : subject.charges) {
        charge_names_[charge.triangle.get()] = "triangle_charge_" + name;
        charge_names_[charge.pair.get()] = "pair_charge_" + name;
    }
}

const CoqGlossary::Entry& CoqGlossary::entry(const Expression& node) {
    if (node.function) {
        return entry(node.function);
    }
    if (!constants_.contains(&node)) {
        constants_.emplace(&node, define_constant(node));
    }
    return constants_.at(&node);
}

const CoqGlossary::Entry& CoqGlossary::entry(const FunctionPtr& function) {
    const FunctionPtr inner = without_wrappers(function);
    if (!functions_.contains(inner)) {
        functions_.emplace(inner, define_function(*inner));
    }
    return functions_.at(inner);
}

std::string CoqGlossary::qualified(const FunctionPtr& function) {
    return "Statements." + entry(function).name;
}

std::string CoqGlossary::qualified(const Expr& formula, const std::vector<std::string>& variables) {
    const CoqWriter writer(*this, variables, *formula);
    return formula->is_condition()
               ? writer.condition(*formula, Logic::proposition).within(Binding::comparison)
               : writer.number(*formula).within(Binding::application);
}

CoqGlossary::Entry CoqGlossary::define_constant(const Expression& constant) {
    const CoqWriter writer(*this, {}, constant.operands);
    const CoqPhrase value = writer.number(*constant.operands[0]);
    Entry defined{.name = fresh(constant.name),
                  .differentiates = writer.differentiates,
                  .positive_integer = value.positive_integer};
    if (!value.needs.empty()) {
        defined.domain = fresh(defined.name + "_defined");
        definitions_.domains += coq_definition(defined.domain, coq_wrapped(value.needs.all(), 2));
    }
    definitions_.statements += coq_definition(defined.name + " : R", coq_wrapped(value.formula, 2));
    // As a call, its conditions count as one.
    definitions_.terms += coq_definition(
        "t_" + defined.name, value.needs.empty() ? value.data : "Call (Body " + value.data + ")");
    return defined;
}

CoqGlossary::Entry CoqGlossary::define_function(const Function& function) {
    std::vector<Expr> formulas;
    formulas.reserve(function.pieces.size());
    for (const Piece& piece : function.pieces) {
        formulas.push_back(piece.value);
    }
    const CoqWriter writer(*this, function.parameters, formulas);
    const auto charge = charge_names_.find(&function);
    std::string wish = charge == charge_names_.end() ? function.name : charge->second;
    if (wish.starts_with('_') && std::ranges::count(public_names_, wish.substr(1)) > 0) {
        wish += "_inner";
    }
    for (const std::size_t parameter : function.differentiated_by) {
        wish += "_d" + function.parameters[parameter];
    }
    Entry defined{.name = fresh(wish),
                  .differentiates = writer.differentiates || !function.differentiated_by.empty(),
                  .piecewise = function.piecewise()};
    if (!function.differentiated_by.empty()) {
        definitions_.statements +=
            coq_comment("A derivative as pivotcert computed it, unchecked by Coq.");
    }
    CoqPhrase body =
        defined.piecewise ? pieces_of(function, writer) : writer.number(*formulas.front());
    if (defined.piecewise) {
        const Range domain{function.pieces.front().on.low, function.pieces.back().on.high};
        definitions_.statements += coq_comment("Meant for " + domain.to_string());
    } else {
        body.formula = coq_wrapped(body.formula, 2);
        body.data = "Body " + body.data;
    }
    const std::string parameters = fmt::format(" ({} : R)", fmt::join(writer.names, " "));
    if (!body.needs.empty()) {
        defined.domain = fresh(defined.name + "_defined");
        definitions_.domains +=
            coq_definition(defined.domain + parameters, coq_wrapped(body.needs.all(), 2));
    }
    definitions_.statements += coq_definition(defined.name + parameters, body.formula);
    definitions_.terms += coq_definition("t_" + defined.name, body.data);
    return defined;
}

}  // namespace pivotcert::report
