#include "export/coq_formula.hpp"

#include <fmt/format.h>

#include <array>

#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

constexpr Limit formula_size{"formula size", 100'000, "operations in a formula for Coq"};

CoqPhrase phrase(std::string formula, const std::string& data, Binding binding) {
    return {{std::move(formula), "(" + data + ")"}, binding};
}

// A plain decimal stays as it was written.
CoqPhrase literal(const Rational& value, const std::string& written) {
    std::string text = value.to_string();
    Rational denominator = value.denominator();
    Binding binding = value.is_integer() ? Binding::atom : Binding::product;
    const std::size_t point = written.find('.');
    if (!value.is_integer() && point != std::string::npos && point > 0 &&
        written.find_first_of("eE") == std::string::npos) {
        text = (value < 0 ? "-" : "") + written;
        denominator = pow(Rational(10), static_cast<int>(written.size() - point - 1));
        binding = Binding::atom;
    }
    const std::string top = "Num " + coq_rational(value * denominator);
    CoqPhrase result = phrase(
        text,
        denominator == 1 ? top : fmt::format("Div ({}) (Num {})", top, denominator.to_string()),
        value < 0 ? Binding::loose : binding);
    result.positive_integer = denominator == 1 && value > 0;
    return result;
}

CoqPhrase infix(const CoqPhrase& left, const char* symbol, const CoqPhrase& right,
                const char* constructor, Binding binding) {
    CoqPhrase result = phrase(left.within(binding) + symbol +
                                  right.within(static_cast<Binding>(static_cast<int>(binding) - 1)),
                              fmt::format("{} {} {}", constructor, left.data, right.data), binding);
    result.needs.add(left.needs).add(right.needs);
    return result;
}

// "f x * y" is clearer than "f x*y".
CoqPhrase product(const CoqPhrase& left, const std::string& symbol, const CoqPhrase& right,
                  const char* constructor) {
    const bool spaced =
        left.binding == Binding::application || right.binding == Binding::application ||
        (left.binding == Binding::product && left.formula.find(" * ") != std::string::npos);
    return infix(left, (spaced ? " " + symbol + " " : symbol).c_str(), right, constructor,
                 Binding::product);
}

CoqPhrase quotient(const CoqPhrase& above, const CoqPhrase& below) {
    CoqPhrase result = product(above, "/", below, "Div");
    if (!below.positive_integer) {
        result.needs.add(below.within(Binding::sum) + " <> 0");
    }
    return result;
}

CoqPhrase applied(std::string function, std::string constructor,
                  const std::vector<CoqPhrase>& operands) {
    CoqNeeds needs;
    for (const CoqPhrase& operand : operands) {
        function += " " + operand.within(Binding::atom);
        constructor += " " + operand.data;
        needs.add(operand.needs);
    }
    CoqPhrase result = phrase(std::move(function), constructor, Binding::application);
    result.needs = std::move(needs);
    return result;
}

// A function that is defined only where its operand meets the condition, such as "> 0".
CoqPhrase applied_where(std::string function, std::string constructor, const CoqPhrase& operand,
                        const char* condition) {
    CoqPhrase result = applied(std::move(function), std::move(constructor), {operand});
    result.needs.add(operand.within(Binding::sum) + " " + condition);
    return result;
}

}  // namespace

CoqWriter::CoqWriter(CoqGlossary& glossary, const std::vector<std::string>& variables,
                     const std::vector<Expr>& formulas)
    : glossary_(glossary) {
    std::set<std::string> used = coq_reserved_words();
    for (const Expr& formula : formulas) {
        survey(*formula, used);
    }
    NamePool pool(std::move(used));
    for (const std::string& variable : variables) {
        names.push_back(pool.fresh(variable));
    }
}

CoqWriter::CoqWriter(CoqGlossary& glossary, std::vector<std::string> variables,
                     const Expression& formula)
    : names(std::move(variables)), glossary_(glossary), qualifier_("Statements.") {
    std::set<std::string> used;
    survey(formula, used);
}

void CoqWriter::survey(const Expression& node, std::set<std::string>& used) {
    formula_size.enforce(++size_);
    if (node.operation == Operation::constant || node.operation == Operation::call) {
        const CoqGlossary::Entry& entry = glossary_.entry(node);
        used.insert({entry.name, entry.domain});
        differentiates = differentiates || entry.differentiates;
    }
    if (node.operation != Operation::constant) {
        for (const Expr& operand : node.operands) {
            survey(*operand, used);
        }
    }
}

std::vector<CoqPhrase> CoqWriter::operands(const Expression& node) const {
    std::vector<CoqPhrase> phrases;
    phrases.reserve(node.operands.size());
    for (const Expr& operand : node.operands) {
        phrases.push_back(number(*operand));
    }
    return phrases;
}

CoqPhrase CoqWriter::negation(const Expression& operand) const {
    // Coq reads the sign as part of a literal.
    if (operand.operation == Operation::number && operand.number > 0) {
        return literal(-operand.number, operand.name);
    }
    const CoqPhrase inner = number(operand);
    CoqPhrase result =
        phrase("-" + inner.within(Binding::power), "Neg " + inner.data, Binding::loose);
    result.needs = inner.needs;
    return result;
}

CoqPhrase CoqWriter::sum(const Expression& node) const {
    CoqPhrase total = number(*node.operands.front());
    for (std::size_t index = 1; index < node.operands.size(); ++index) {
        const Expression& term = *node.operands[index];
        total = term.operation == Operation::negate
                    ? infix(total, " - ", number(*term.operands[0]), "Sub", Binding::sum)
                    : infix(total, " + ", number(term), "Plus", Binding::sum);
    }
    return total;
}

CoqPhrase CoqWriter::power(const Expression& node) const {
    CoqPhrase base = number(*node.operands[0]);
    if (const std::string degree = node.number.denominator().to_string(); degree != "1") {
        base = applied_where(degree == "2" ? "sqrt" : "root " + degree, "Root " + degree, base,
                             ">= 0");
    }
    if (node.number < 0) {
        base = quotient(literal(1, ""), base);
    }
    const std::string times = abs(node.number.numerator()).to_string();
    if (times == "1") {
        return base;
    }
    CoqPhrase result = phrase(base.within(Binding::atom) + "^" + times,
                              fmt::format("Pow {} {}", base.data, times), Binding::power);
    result.needs = base.needs;
    return result;
}

CoqPhrase CoqWriter::constant(const Expression& node) const {
    const CoqGlossary::Entry& entry = glossary_.entry(node);
    CoqPhrase result{{qualifier_ + entry.name, "t_" + entry.name}};
    result.positive_integer = entry.positive_integer;
    if (!entry.domain.empty()) {
        result.needs.add(entry.domain);
    }
    return result;
}

CoqPhrase CoqWriter::call(const Expression& node) const {
    const CoqGlossary::Entry& entry = glossary_.entry(node);
    const std::vector<CoqPhrase> in = operands(node);
    CoqPhrase result = applied(qualifier_ + entry.name, "t_" + entry.name, in);
    if (!entry.piecewise) {
        result.data = "(Call ";
        for (const CoqPhrase& argument : in) {
            result.data += "(Arg " + argument.data + " ";
        }
        result.data += "t_" + entry.name + std::string(in.size() + 1, ')');
    }
    if (!entry.domain.empty()) {
        result.needs.add(applied(entry.domain, "", in).formula);
    }
    return result;
}

std::string CoqWriter::proposition(const Expression& test, bool holds) const {
    const CoqPhrase text = condition(test, Logic::proposition);
    return holds ? text.formula : "~ " + text.within(Binding::atom);
}

CoqPhrase CoqWriter::choice(const Expression& node) const {
    const CoqPhrase test = condition(*node.operands[0], Logic::boolean);
    const CoqPhrase yes = number(*node.operands[1]);
    const CoqPhrase no = number(*node.operands[2]);
    CoqPhrase result = phrase(
        fmt::format("if {} then {} else {}", test.formula, yes.within(Binding::sum), no.formula),
        fmt::format("If {} {} {}", test.data, yes.data, no.data), Binding::loose);
    result.needs.add(test.needs)
        .add_when([&] { return proposition(*node.operands[0], true); }, yes.needs)
        .add_when([&] { return proposition(*node.operands[0], false); }, no.needs);
    return result;
}

CoqPhrase CoqWriter::last(const Expression& node) const {
    const std::vector<CoqPhrase> stages = operands(node);
    CoqPhrase result = stages.back();
    for (std::size_t index = stages.size() - 1; index-- > 0;) {
        result.data = fmt::format("(Then {} {})", stages[index].data, result.data);
        result.needs = CoqNeeds(stages[index].needs).add(result.needs);
        result.positive_integer = false;
    }
    return result;
}

CoqPhrase CoqWriter::number(const Expression& node) const {
    switch (node.operation) {
        case Operation::number:
            return literal(node.number, node.name);
        case Operation::variable:
            return phrase(names[node.index], fmt::format("Var {}", node.index), Binding::atom);
        case Operation::constant:
            return constant(node);
        case Operation::negate:
            return negation(*node.operands[0]);
        case Operation::sum:
            return sum(node);
        case Operation::multiply: {
            const std::vector<CoqPhrase> in = operands(node);
            return product(in[0], "*", in[1], "Mul");
        }
        case Operation::divide: {
            const std::vector<CoqPhrase> in = operands(node);
            return quotient(in[0], in[1]);
        }
        case Operation::power:
            return power(node);
        case Operation::exp:
            return applied("exp", "Exp", operands(node));
        case Operation::log:
            return applied_where("ln", "Log", number(*node.operands[0]), "> 0");
        case Operation::abs:
            return applied("Rabs", "Abs", operands(node));
        case Operation::min:
            return applied("Rmin", "Min", operands(node));
        case Operation::max:
            return applied("Rmax", "Max", operands(node));
        case Operation::choose:
            return choice(node);
        case Operation::last:
            return last(node);
        default:
            return call(node);
    }
}

CoqPhrase CoqWriter::condition(const Expression& node, Logic logic) const {
    const bool boolean = logic == Logic::boolean;
    if (node.operation == Operation::compare) {
        constexpr std::array relations{"Less", "AtMost", "Equal", "AtLeast", "Greater"};
        const std::vector<CoqPhrase> in = operands(node);
        CoqPhrase result = phrase(
            fmt::format("{} {}{} {}", in[0].within(Binding::sum), symbol_of(node.relation),
                        boolean ? "?" : "", in[1].within(Binding::sum)),
            fmt::format("Cmp {} {} {}", relations.at(static_cast<std::size_t>(node.relation)),
                        in[0].data, in[1].data),
            Binding::comparison);
        result.needs.add(in[0].needs).add(in[1].needs);
        return result;
    }
    CoqPhrase result = condition(*node.operands.back(), logic);
    if (node.operation == Operation::negation) {
        return applied(boolean ? "negb" : "~", "Not", {result});
    }
    // Coq's connectives group to the right, and its Boolean operators to the left.
    const bool all = node.operation == Operation::all;
    const char* const symbol = boolean ? (all ? "&&" : "||") : (all ? "/\\" : "\\/");
    const Binding tight = boolean ? Binding::application : Binding::comparison;
    for (std::size_t index = node.operands.size() - 1; index-- > 0;) {
        const CoqPhrase first = condition(*node.operands[index], logic);
        const bool chained = !boolean && index + 2 < node.operands.size();
        CoqNeeds needs = first.needs;
        needs.add_when([&] { return proposition(*node.operands[index], all); }, result.needs);
        result = phrase(fmt::format("{} {} {}", first.within(tight), symbol,
                                    result.within(chained ? Binding::loose : tight)),
                        fmt::format("{} {} {}", all ? "And" : "Or", first.data, result.data),
                        Binding::loose);
        result.needs = std::move(needs);
    }
    return result;
}

}  // namespace pivotcert::report
