#include "export/coq_statement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/messages.hpp"

namespace pivotcert::report {
namespace {

constexpr Limit formula_size{"formula size", 100'000, "operations in a formula for Coq"};
constexpr std::size_t line_width = 96;

// Coq's keywords, and the names that the statements themselves rely on.
std::set<std::string> reserved_words() {
    return {"Axiom",     "CoFixpoint", "Definition", "Fixpoint",     "Hypothesis", "IF",
            "Parameter", "Prop",       "SProp",      "Set",          "Theorem",    "Type",
            "Variable",  "as",         "at",         "by",           "cofix",      "else",
            "end",       "exists",     "exists2",    "fix",          "for",        "forall",
            "fun",       "if",         "in",         "let",          "match",      "mod",
            "return",    "then",       "using",      "where",        "with",       "R",
            "Rabs",      "Rmax",       "Rmin",       "exp",          "ln",         "negb",
            "sqrt",      "root",       "mean",       "distribution", "chance",     "together",
            "apart",     "all_claims"};
}

// From the tightest to the loosest.
enum class Binding : std::uint8_t { atom, application, power, product, sum, comparison, loose };

struct Phrase : CoqText {
    Binding binding = Binding::atom;

    [[nodiscard]] std::string within(Binding most) const {
        return binding <= most ? formula : "(" + formula + ")";
    }
};

// A condition is a proposition in a statement, and a Boolean under `if`.
enum class Logic : std::uint8_t { proposition, boolean };

Phrase phrase(std::string formula, const std::string& data, Binding binding) {
    return {{std::move(formula), "(" + data + ")"}, binding};
}

// A plain decimal stays as it was written.
Phrase literal(const Rational& value, const std::string& written) {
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
    return phrase(
        text,
        denominator == 1 ? top : fmt::format("Div ({}) (Num {})", top, denominator.to_string()),
        value < 0 ? Binding::loose : binding);
}

Phrase infix(const Phrase& left, const char* symbol, const Phrase& right, const char* constructor,
             Binding binding) {
    return phrase(left.within(binding) + symbol +
                      right.within(static_cast<Binding>(static_cast<int>(binding) - 1)),
                  fmt::format("{} {} {}", constructor, left.data, right.data), binding);
}

Phrase applied(std::string function, std::string constructor, const std::vector<Phrase>& operands) {
    for (const Phrase& operand : operands) {
        function += " " + operand.within(Binding::atom);
        constructor += " " + operand.data;
    }
    return phrase(std::move(function), constructor, Binding::application);
}

// Writes formulas that share their variables.
class Writer {
public:
    // The variables are renamed where they would hide something that the formulas use.
    Writer(CoqGlossary& glossary, const std::vector<std::string>& variables,
           const std::vector<Expr>& formulas)
        : glossary_(glossary) {
        std::set<std::string> used = reserved_words();
        for (const Expr& formula : formulas) {
            survey(*formula, used);
        }
        NamePool pool(std::move(used));
        for (const std::string& variable : variables) {
            names.push_back(pool.fresh(variable));
        }
    }

    [[nodiscard]] Phrase number(const Expression& node) const;
    [[nodiscard]] Phrase condition(const Expression& node, Logic logic) const;

    std::vector<std::string> names;
    bool differentiates = false;

private:
    void survey(const Expression& node, std::set<std::string>& used) {
        formula_size.enforce(++size_);
        if (node.operation == Operation::constant || node.operation == Operation::call) {
            const CoqGlossary::Entry& entry = glossary_.entry(node);
            used.insert(entry.name);
            differentiates = differentiates || entry.differentiates;
        }
        if (node.operation != Operation::constant) {
            for (const Expr& operand : node.operands) {
                survey(*operand, used);
            }
        }
    }

    [[nodiscard]] std::vector<Phrase> operands(const Expression& node) const {
        std::vector<Phrase> phrases;
        phrases.reserve(node.operands.size());
        for (const Expr& operand : node.operands) {
            phrases.push_back(number(*operand));
        }
        return phrases;
    }

    [[nodiscard]] Phrase negation(const Expression& operand) const {
        // Coq reads the sign as part of a literal.
        if (operand.operation == Operation::number && operand.number > 0) {
            return literal(-operand.number, operand.name);
        }
        const Phrase inner = number(operand);
        return phrase("-" + inner.within(Binding::power), "Neg " + inner.data, Binding::loose);
    }

    [[nodiscard]] Phrase sum(const Expression& node) const {
        Phrase total = number(*node.operands.front());
        for (std::size_t index = 1; index < node.operands.size(); ++index) {
            const Expression& term = *node.operands[index];
            total = term.operation == Operation::negate
                        ? infix(total, " - ", number(*term.operands[0]), "Sub", Binding::sum)
                        : infix(total, " + ", number(term), "Plus", Binding::sum);
        }
        return total;
    }

    // "f x * y" is clearer than "f x*y".
    [[nodiscard]] Phrase product(const Expression& node, const std::string& symbol,
                                 const char* constructor) const {
        const std::vector<Phrase> in = operands(node);
        const bool spaced =
            in[0].binding == Binding::application || in[1].binding == Binding::application ||
            (in[0].binding == Binding::product && in[0].formula.find(" * ") != std::string::npos);
        return infix(in[0], (spaced ? " " + symbol + " " : symbol).c_str(), in[1], constructor,
                     Binding::product);
    }

    [[nodiscard]] Phrase power(const Expression& node) const {
        Phrase base = number(*node.operands[0]);
        if (const std::string degree = node.number.denominator().to_string(); degree != "1") {
            base = applied(degree == "2" ? "sqrt" : "root " + degree, "Root " + degree, {base});
        }
        if (node.number < 0) {
            base = infix(literal(1, ""), "/", base, "Div", Binding::product);
        }
        const std::string times = abs(node.number.numerator()).to_string();
        return times == "1" ? base
                            : phrase(base.within(Binding::atom) + "^" + times,
                                     fmt::format("Pow {} {}", base.data, times), Binding::power);
    }

    [[nodiscard]] Phrase call(const Expression& node) const {
        const std::string& name = glossary_.entry(node).name;
        const std::vector<Phrase> in = operands(node);
        Phrase result = applied(name, "t_" + name, in);
        if (!node.function->piecewise()) {
            result.data = "(Call ";
            for (const Phrase& argument : in) {
                result.data += "(Arg " + argument.data + " ";
            }
            result.data += "t_" + name + std::string(in.size() + 1, ')');
        }
        return result;
    }

    CoqGlossary& glossary_;
    std::size_t size_ = 0;
};

Phrase Writer::number(const Expression& node) const {
    switch (node.operation) {
        case Operation::number:
            return literal(node.number, node.name);
        case Operation::variable:
            return phrase(names[node.index], fmt::format("Var {}", node.index), Binding::atom);
        case Operation::constant:
            return {{glossary_.entry(node).name, "t_" + glossary_.entry(node).name}};
        case Operation::negate:
            return negation(*node.operands[0]);
        case Operation::sum:
            return sum(node);
        case Operation::multiply:
            return product(node, "*", "Mul");
        case Operation::divide:
            return product(node, "/", "Div");
        case Operation::power:
            return power(node);
        case Operation::exp:
            return applied("exp", "Exp", operands(node));
        case Operation::log:
            return applied("ln", "Log", operands(node));
        case Operation::abs:
            return applied("Rabs", "Abs", operands(node));
        case Operation::min:
            return applied("Rmin", "Min", operands(node));
        case Operation::max:
            return applied("Rmax", "Max", operands(node));
        case Operation::choose: {
            const Phrase test = condition(*node.operands[0], Logic::boolean);
            const Phrase yes = number(*node.operands[1]);
            const Phrase no = number(*node.operands[2]);
            return phrase(fmt::format("if {} then {} else {}", test.formula,
                                      yes.within(Binding::sum), no.formula),
                          fmt::format("If {} {} {}", test.data, yes.data, no.data), Binding::loose);
        }
        case Operation::last: {
            const std::vector<Phrase> stages = operands(node);
            Phrase result = stages.back();
            for (std::size_t index = stages.size() - 1; index-- > 0;) {
                result.data = fmt::format("(Then {} {})", stages[index].data, result.data);
            }
            return result;
        }
        default:
            return call(node);
    }
}

Phrase Writer::condition(const Expression& node, Logic logic) const {
    const bool boolean = logic == Logic::boolean;
    if (node.operation == Operation::compare) {
        constexpr std::array relations{"Less", "AtMost", "Equal", "AtLeast", "Greater"};
        const std::vector<Phrase> in = operands(node);
        return phrase(
            fmt::format("{} {}{} {}", in[0].within(Binding::sum), symbol_of(node.relation),
                        boolean ? "?" : "", in[1].within(Binding::sum)),
            fmt::format("Cmp {} {} {}", relations.at(static_cast<std::size_t>(node.relation)),
                        in[0].data, in[1].data),
            Binding::comparison);
    }
    Phrase result = condition(*node.operands.back(), logic);
    if (node.operation == Operation::negation) {
        return applied(boolean ? "negb" : "~", "Not", {result});
    }
    // Coq's connectives group to the right, and its Boolean operators to the left.
    const bool all = node.operation == Operation::all;
    const char* const symbol = boolean ? (all ? "&&" : "||") : (all ? "/\\" : "\\/");
    const Binding tight = boolean ? Binding::application : Binding::comparison;
    for (std::size_t index = node.operands.size() - 1; index-- > 0;) {
        const Phrase first = condition(*node.operands[index], logic);
        const bool chained = !boolean && index + 2 < node.operands.size();
        result = phrase(fmt::format("{} {} {}", first.within(tight), symbol,
                                    result.within(chained ? Binding::loose : tight)),
                        fmt::format("{} {} {}", all ? "And" : "Or", first.data, result.data),
                        Binding::loose);
    }
    return result;
}

const char* below(const End& end) { return end.open ? "<" : "<="; }

// The chain of cases of a piecewise function.
CoqText pieces_of(const Function& function, const Writer& writer) {
    CoqText text{
        "", fmt::format("fun a => Piecewise a {}", coq_limit(*function.pieces.front().on.low))};
    for (const Piece& piece : function.pieces) {
        const bool last = &piece == &function.pieces.back();
        const Phrase value = writer.number(*piece.value);
        const End& high = *piece.on.high;
        text.formula +=
            last ? coq_wrapped(value.formula, 4)
                 : fmt::format("if {} {}? {} then {}\n  else ", writer.names[0], below(high),
                               high.at.to_string(), coq_wrapped(value.within(Binding::sum), 4));
        text.data +=
            fmt::format(" ({} {} {}", last ? "Last" : "Piece", coq_limit(high), value.data);
    }
    text.data += std::string(function.pieces.size(), ')');
    return text;
}

std::string definition(const std::string& head, const std::string& body) {
    const bool fits =
        head.size() + body.size() + 16 <= line_width && body.find('\n') == std::string::npos;
    return fmt::format("Definition {} :={}{}.\n", head, fits ? " " : "\n  ", body);
}

CoqText event_of(const Event& event) {
    std::vector<std::string> formulas;
    std::vector<std::string> data;
    for (auto group = event.groups.begin(); group != event.groups.end(); ++group) {
        for (auto node = group->begin() + 1; node != group->end(); ++node) {
            formulas.push_back(fmt::format("together {} {}", group->front(), *node));
            data.push_back("T" + formulas.back().substr(1));
        }
        for (auto earlier = event.groups.begin(); earlier != group; ++earlier) {
            formulas.push_back(fmt::format("apart {} {}", earlier->front(), group->front()));
            data.push_back("A" + formulas.back().substr(1));
        }
    }
    return {coq_list(formulas), coq_list(data)};
}

// Puts as many items on a line as fit.
std::string filled(const std::vector<std::string>& items) {
    std::string text;
    std::size_t column = line_width;
    for (const std::string& item : items) {
        const bool fits = column + 1 + item.size() <= line_width;
        text += fits ? " " + item : "\n  " + coq_wrapped(item, 4);
        column = item.size() + (fits ? column + 1 : 2);
    }
    return text;
}

}  // namespace

std::string coq_wrapped(std::string text, std::size_t indent) {
    for (std::size_t start = 0; text.size() - start + indent > line_width;) {
        std::size_t best = std::string::npos;
        int least = 0;
        int depth = 0;
        for (std::size_t at = start; at + 2 < text.size() && at - start + indent <= line_width;
             ++at) {
            depth += static_cast<int>(text[at] == '(') - static_cast<int>(text[at] == ')');
            const bool at_operator =
                std::string_view("+-/\\<>=&|").find(text[at + 1]) != std::string::npos;
            const int cost = 2 * depth + (at_operator || text.compare(at, 5, " else") == 0 ? 0 : 1);
            if (text[at] == ' ' && at > start + line_width / 4 &&
                (best == std::string::npos || cost <= least)) {
                best = at;
                least = cost;
            }
        }
        best = best == std::string::npos ? text.find(' ', start) : best;
        if (best == std::string::npos) {
            break;
        }
        text.replace(best, 1, "\n" + std::string(indent, ' '));
        start = best + 1 + indent;
    }
    return text;
}

std::string coq_comment(std::string_view text) {
    std::string safe = "(* ";
    for (const char letter : one_line(text)) {
        if ((letter == '*' && safe.ends_with('(')) || (letter == ')' && safe.ends_with('*'))) {
            safe += ' ';
        }
        // Coq reads strings inside comments.
        safe += letter == '"' ? '\'' : letter;
    }
    return coq_wrapped(safe + " *)", 3) + "\n";
}

std::string coq_rational(const Rational& value) {
    if (!value.is_integer()) {
        return fmt::format("({} # {})", value.numerator().to_string(),
                           value.denominator().to_string());
    }
    return value < 0 ? "(" + value.to_string() + ")" : value.to_string();
}

std::string coq_limit(const End& end) {
    return fmt::format("({} {})", end.open ? "Excluding" : "Including", coq_rational(end.at));
}

std::string coq_list(const std::vector<std::string>& items, std::string_view separator) {
    return fmt::format("[{}]", fmt::join(items, separator));
}

CoqGlossary::CoqGlossary(const Case& subject)
    : names_(reserved_words()), public_names_(subject.definitions->public_names()) {
    for (const auto& [name, charge] : subject.charges) {
        charge_names_[charge.triangle.get()] = "triangle_charge_" + name;
        charge_names_[charge.pair.get()] = "pair_charge_" + name;
    }
}

const CoqGlossary::Entry& CoqGlossary::entry(const Expression& node) {
    const void* const key = node.function ? static_cast<const void*>(node.function.get()) : &node;
    if (!entries_.contains(key)) {
        Entry defined = node.function ? define_function(*node.function) : define_constant(node);
        entries_.emplace(key, std::move(defined));
    }
    return entries_.at(key);
}

CoqGlossary::Entry CoqGlossary::define_constant(const Expression& constant) {
    const Writer writer(*this, {}, constant.operands);
    const Phrase value = writer.number(*constant.operands[0]);
    const std::string name = fresh(constant.name);
    definitions_.formula += definition(name + " : R", coq_wrapped(value.formula, 2));
    definitions_.data += definition("t_" + name, value.data);
    return {name, writer.differentiates};
}

CoqGlossary::Entry CoqGlossary::define_function(const Function& function) {
    std::vector<Expr> formulas;
    formulas.reserve(function.pieces.size());
    for (const Piece& piece : function.pieces) {
        formulas.push_back(piece.value);
    }
    const Writer writer(*this, function.parameters, formulas);
    const auto charge = charge_names_.find(&function);
    std::string wish = charge == charge_names_.end() ? function.name : charge->second;
    if (wish.starts_with('_') && std::ranges::count(public_names_, wish.substr(1)) > 0) {
        wish += "_inner";
    }
    for (const std::size_t parameter : function.differentiated_by) {
        wish += "_d" + function.parameters[parameter];
    }
    const std::string name = fresh(wish);
    if (!function.differentiated_by.empty()) {
        definitions_.formula +=
            coq_comment("A derivative as pivotcert computed it, unchecked by Coq.");
    }
    CoqText body;
    if (function.piecewise()) {
        body = pieces_of(function, writer);
        const Range domain{function.pieces.front().on.low, function.pieces.back().on.high};
        definitions_.formula += coq_comment("Meant for " + domain.to_string());
    } else {
        const Phrase value = writer.number(*formulas.front());
        body = {coq_wrapped(value.formula, 2), "Body " + value.data};
    }
    definitions_.formula +=
        definition(fmt::format("{} ({} : R)", name, fmt::join(writer.names, " ")), body.formula);
    definitions_.data += definition("t_" + name, body.data);
    return {name, writer.differentiates || !function.differentiated_by.empty()};
}

CoqStatement coq_statement(const Obligation& obligation, CoqGlossary& glossary) {
    std::vector<std::string> variables;
    variables.reserve(obligation.variables.size() + 1);
    for (const Variable& variable : obligation.variables) {
        variables.push_back(variable.name);
    }
    variables.emplace_back("law");
    std::vector<Expr> conditions = obligation.given;
    conditions.push_back(obligation.show);
    Writer writer(glossary, variables, conditions);
    const std::string law = writer.names.back();
    writer.names.pop_back();

    std::vector<std::string> items;
    std::vector<std::string> events;
    if (obligation.partitions) {
        items.push_back(fmt::format("forall {0}, distribution {0} ->", law));
        for (const Event& event : obligation.partitions->events) {
            const CoqText text = event_of(event);
            items.push_back(fmt::format("let {} := chance {} {} in", writer.names[events.size()],
                                        law, text.formula));
            events.push_back(text.data);
        }
    } else if (!writer.names.empty()) {
        items.push_back(fmt::format("forall {} : R,", fmt::join(writer.names, " ")));
    }
    std::vector<std::string> box;
    for (const Range& range : obligation.box()) {
        if (!obligation.partitions || range != Range::closed(0, 1)) {
            items.push_back(fmt::format("{} {} {} {} {} ->", range.low->at.to_string(),
                                        below(*range.low), writer.names[box.size()],
                                        below(*range.high), range.high->at.to_string()));
        }
        box.push_back(fmt::format("({}, {})", coq_limit(*range.low), coq_limit(*range.high)));
    }
    std::vector<std::string> hypotheses;
    std::vector<std::string> given;
    for (const Expr& condition : obligation.given) {
        const Phrase text = writer.condition(*condition, Logic::proposition);
        hypotheses.push_back(text.formula + " ->");
        given.push_back(text.data);
    }
    const Phrase show = writer.condition(*obligation.show, Logic::proposition);
    return {{filled(items) + filled(hypotheses) + filled({show.formula}),
             fmt::format("{{|\n  box := {};\n  given := {};\n  show := {} |}}", coq_list(box),
                         coq_list(given), show.data)},
            coq_list(events),
            writer.differentiates};
}

}  // namespace pivotcert::report
