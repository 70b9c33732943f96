#include "export/coq_statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/messages.hpp"

namespace pivotcert::report {
namespace {

constexpr Limit formula_size{"formula size", 100'000, "operations in a formula for Coq"};
constexpr std::size_t line_width = 96;

// Coq's keywords, and the names that the statements themselves rely on.
std::set<std::string> reserved_words() {
    return {"Axiom",     "CoFixpoint", "Definition",  "Fixpoint",     "Hypothesis", "IF",
            "Parameter", "Prop",       "SProp",       "Set",          "Theorem",    "Type",
            "Variable",  "as",         "at",          "by",           "cofix",      "else",
            "end",       "exists",     "exists2",     "fix",          "for",        "forall",
            "fun",       "if",         "in",          "let",          "match",      "mod",
            "return",    "then",       "using",       "where",        "with",       "R",
            "Rabs",      "Rmax",       "Rmin",        "exp",          "ln",         "negb",
            "sqrt",      "root",       "mean",        "distribution", "chance",     "together",
            "apart",     "all_claims", "all_defined", "True",         "nat",        "list",
            "fst",       "snd"};
}

// From the tightest to the loosest.
enum class Binding : std::uint8_t { atom, application, power, product, sum, comparison, loose };

// Definitions that a statement may need, each with a word that shows that it does.
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> aids{
    {{" <? ",
      "Notation \"x <? y\" := (if Rlt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" <=? ",
      "Notation \"x <=? y\" := (if Rle_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" =? ",
      "Notation \"x =? y\" := (if Req_EM_T x y then true else false) (at level 70) : R_scope.\n"},
     {" >=? ",
      "Notation \"x >=? y\" := (if Rge_dec x y then true else false) (at level 70) : R_scope.\n"},
     {" >? ",
      "Notation \"x >? y\" := (if Rgt_dec x y then true else false) (at level 70) : R_scope.\n"},
     {"root ",
      "Definition root n x := if (if Rgt_dec x 0 then true else false) then Rpower x (/ INR n) "
      "else 0.\n"}}};

// The conditions under which a formula is defined, as `needs` in coq/Definedness.v lists them.
class Needs {
public:
    Needs& add(std::string condition) {
        conditions_.push_back({std::move(condition)});
        return *this;
    }
    Needs& add(const Needs& more) {
        std::ranges::copy(more.conditions_, std::back_inserter(conditions_));
        return *this;
    }
    // The test is worked out only if something depends on it.
    template <class Test>
    Needs& add_when(const Test& test, const Needs& then) {
        if (!then.empty()) {
            conditions_.push_back({test() + " -> " + then.all(), true});
        }
        return *this;
    }

    [[nodiscard]] bool empty() const { return conditions_.empty(); }
    [[nodiscard]] std::string all() const {
        std::string text;
        for (const auto& [condition, implies] : conditions_) {
            text += text.empty() ? "" : " /\\ ";
            text += implies && conditions_.size() > 1 ? "(" + condition + ")" : condition;
        }
        return text;
    }

private:
    struct Condition {
        std::string text;
        bool implies = false;
    };
    std::vector<Condition> conditions_;
};

struct Phrase : CoqText {
    Binding binding = Binding::atom;
    Needs needs;
    bool positive_integer = false;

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
    Phrase result = phrase(
        text,
        denominator == 1 ? top : fmt::format("Div ({}) (Num {})", top, denominator.to_string()),
        value < 0 ? Binding::loose : binding);
    result.positive_integer = denominator == 1 && value > 0;
    return result;
}

Phrase infix(const Phrase& left, const char* symbol, const Phrase& right, const char* constructor,
             Binding binding) {
    Phrase result = phrase(left.within(binding) + symbol +
                               right.within(static_cast<Binding>(static_cast<int>(binding) - 1)),
                           fmt::format("{} {} {}", constructor, left.data, right.data), binding);
    result.needs.add(left.needs).add(right.needs);
    return result;
}

// "f x * y" is clearer than "f x*y".
Phrase product(const Phrase& left, const std::string& symbol, const Phrase& right,
               const char* constructor) {
    const bool spaced =
        left.binding == Binding::application || right.binding == Binding::application ||
        (left.binding == Binding::product && left.formula.find(" * ") != std::string::npos);
    return infix(left, (spaced ? " " + symbol + " " : symbol).c_str(), right, constructor,
                 Binding::product);
}

Phrase quotient(const Phrase& above, const Phrase& below) {
    Phrase result = product(above, "/", below, "Div");
    if (!below.positive_integer) {
        result.needs.add(below.within(Binding::sum) + " <> 0");
    }
    return result;
}

Phrase applied(std::string function, std::string constructor, const std::vector<Phrase>& operands) {
    Needs needs;
    for (const Phrase& operand : operands) {
        function += " " + operand.within(Binding::atom);
        constructor += " " + operand.data;
        needs.add(operand.needs);
    }
    Phrase result = phrase(std::move(function), constructor, Binding::application);
    result.needs = std::move(needs);
    return result;
}

// A function that is defined only where its operand meets the condition, such as "> 0".
Phrase applied_where(std::string function, std::string constructor, const Phrase& operand,
                     const char* condition) {
    Phrase result = applied(std::move(function), std::move(constructor), {operand});
    result.needs.add(operand.within(Binding::sum) + " " + condition);
    return result;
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

    // For a file in which the definitions go by their full names, so that nothing can hide them.
    Writer(CoqGlossary& glossary, std::vector<std::string> variables, const Expression& formula)
        : names(std::move(variables)), glossary_(glossary), qualifier_("Statements.") {
        std::set<std::string> used;
        survey(formula, used);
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
            used.insert({entry.name, entry.domain});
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
        Phrase result =
            phrase("-" + inner.within(Binding::power), "Neg " + inner.data, Binding::loose);
        result.needs = inner.needs;
        return result;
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

    [[nodiscard]] Phrase power(const Expression& node) const {
        Phrase base = number(*node.operands[0]);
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
        Phrase result = phrase(base.within(Binding::atom) + "^" + times,
                               fmt::format("Pow {} {}", base.data, times), Binding::power);
        result.needs = base.needs;
        return result;
    }

    [[nodiscard]] Phrase constant(const Expression& node) const {
        const CoqGlossary::Entry& entry = glossary_.entry(node);
        Phrase result{{qualifier_ + entry.name, "t_" + entry.name}};
        result.positive_integer = entry.positive_integer;
        if (!entry.domain.empty()) {
            result.needs.add(entry.domain);
        }
        return result;
    }

    [[nodiscard]] Phrase call(const Expression& node) const {
        const CoqGlossary::Entry& entry = glossary_.entry(node);
        const std::vector<Phrase> in = operands(node);
        Phrase result = applied(qualifier_ + entry.name, "t_" + entry.name, in);
        if (!entry.piecewise) {
            result.data = "(Call ";
            for (const Phrase& argument : in) {
                result.data += "(Arg " + argument.data + " ";
            }
            result.data += "t_" + entry.name + std::string(in.size() + 1, ')');
        }
        if (!entry.domain.empty()) {
            result.needs.add(applied(entry.domain, "", in).formula);
        }
        return result;
    }

    [[nodiscard]] std::string proposition(const Expression& test, bool holds) const {
        const Phrase text = condition(test, Logic::proposition);
        return holds ? text.formula : "~ " + text.within(Binding::atom);
    }

    [[nodiscard]] Phrase choice(const Expression& node) const {
        const Phrase test = condition(*node.operands[0], Logic::boolean);
        const Phrase yes = number(*node.operands[1]);
        const Phrase no = number(*node.operands[2]);
        Phrase result =
            phrase(fmt::format("if {} then {} else {}", test.formula, yes.within(Binding::sum),
                               no.formula),
                   fmt::format("If {} {} {}", test.data, yes.data, no.data), Binding::loose);
        result.needs.add(test.needs)
            .add_when([&] { return proposition(*node.operands[0], true); }, yes.needs)
            .add_when([&] { return proposition(*node.operands[0], false); }, no.needs);
        return result;
    }

    [[nodiscard]] Phrase last(const Expression& node) const {
        const std::vector<Phrase> stages = operands(node);
        Phrase result = stages.back();
        for (std::size_t index = stages.size() - 1; index-- > 0;) {
            result.data = fmt::format("(Then {} {})", stages[index].data, result.data);
            result.needs = Needs(stages[index].needs).add(result.needs);
            result.positive_integer = false;
        }
        return result;
    }

    CoqGlossary& glossary_;
    std::string qualifier_;
    std::size_t size_ = 0;
};

Phrase Writer::number(const Expression& node) const {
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
            const std::vector<Phrase> in = operands(node);
            return product(in[0], "*", in[1], "Mul");
        }
        case Operation::divide: {
            const std::vector<Phrase> in = operands(node);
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

Phrase Writer::condition(const Expression& node, Logic logic) const {
    const bool boolean = logic == Logic::boolean;
    if (node.operation == Operation::compare) {
        constexpr std::array relations{"Less", "AtMost", "Equal", "AtLeast", "Greater"};
        const std::vector<Phrase> in = operands(node);
        Phrase result = phrase(
            fmt::format("{} {}{} {}", in[0].within(Binding::sum), symbol_of(node.relation),
                        boolean ? "?" : "", in[1].within(Binding::sum)),
            fmt::format("Cmp {} {} {}", relations.at(static_cast<std::size_t>(node.relation)),
                        in[0].data, in[1].data),
            Binding::comparison);
        result.needs.add(in[0].needs).add(in[1].needs);
        return result;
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
        Needs needs = first.needs;
        needs.add_when([&] { return proposition(*node.operands[index], all); }, result.needs);
        result = phrase(fmt::format("{} {} {}", first.within(tight), symbol,
                                    result.within(chained ? Binding::loose : tight)),
                        fmt::format("{} {} {}", all ? "And" : "Or", first.data, result.data),
                        Binding::loose);
        result.needs = std::move(needs);
    }
    return result;
}

const char* below(const End& end) { return end.open ? "<" : "<="; }

// The chain of cases of a piecewise function.
Phrase pieces_of(const Function& function, const Writer& writer) {
    const std::string& x = writer.names[0];
    Phrase text;
    Needs rest;
    for (auto piece = function.pieces.rbegin(); piece != function.pieces.rend(); ++piece) {
        const Phrase value = writer.number(*piece->value);
        const End& high = *piece->on.high;
        const std::string here = coq_within({std::nullopt, high}, x);
        if (piece == function.pieces.rbegin()) {
            text.formula = coq_wrapped(value.formula, 4);
            text.data = fmt::format("(Last {} {})", coq_limit(high), value.data);
            rest.add(here).add(value.needs);
            continue;
        }
        text.formula =
            fmt::format("if {} {}? {} then {}\n  else {}", x, below(high), high.at.to_string(),
                        coq_wrapped(value.within(Binding::sum), 4), text.formula);
        text.data = fmt::format("(Piece {} {} {})", coq_limit(high), value.data, text.data);
        rest = Needs()
                   .add_when([&] { return std::string(here); }, value.needs)
                   .add_when([&] { return "~ (" + here + ")"; }, rest);
    }
    const End& first = *function.pieces.front().on.low;
    text.data = fmt::format("fun a => Piecewise a {} {}", coq_limit(first), text.data);
    text.needs.add(coq_within({first}, x)).add(rest);
    return text;
}

std::string range_data(const Range& range) {
    if (range.bounded()) {
        return fmt::format("Between {} {}", coq_limit(*range.low), coq_limit(*range.high));
    }
    return range.low    ? "From " + coq_limit(*range.low)
           : range.high ? "UpTo " + coq_limit(*range.high)
                        : "everything";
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

std::string coq_conjunction(const std::vector<std::string>& proofs) {
    if (proofs.empty()) {
        return "I";
    }
    std::string text;
    for (std::size_t index = 0; index + 1 < proofs.size(); ++index) {
        text += "(conj " + proofs[index] + "\n    ";
    }
    return text + proofs.back() + std::string(proofs.size() - 1, ')');
}

std::string coq_aids(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    std::string needed;
    for (const auto& [word, aid] : aids) {
        needed += text.find(word) == std::string::npos ? "" : aid;
    }
    return needed;
}

std::string coq_within(const Range& range, const std::string& variable) {
    return (range.low ? fmt::format("{} {} ", range.low->at.to_string(), below(*range.low)) : "") +
           variable +
           (range.high ? fmt::format(" {} {}", below(*range.high), range.high->at.to_string())
                       : "");
}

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
    : names_(reserved_words()), public_names_(subject.definitions->public_names()) {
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
    const Writer writer(*this, variables, *formula);
    return formula->is_condition()
               ? writer.condition(*formula, Logic::proposition).within(Binding::comparison)
               : writer.number(*formula).within(Binding::application);
}

CoqGlossary::Entry CoqGlossary::define_constant(const Expression& constant) {
    const Writer writer(*this, {}, constant.operands);
    const Phrase value = writer.number(*constant.operands[0]);
    Entry defined{.name = fresh(constant.name),
                  .differentiates = writer.differentiates,
                  .positive_integer = value.positive_integer};
    if (!value.needs.empty()) {
        defined.domain = fresh(defined.name + "_defined");
        definitions_.domains += definition(defined.domain, coq_wrapped(value.needs.all(), 2));
    }
    definitions_.statements += definition(defined.name + " : R", coq_wrapped(value.formula, 2));
    // As a call, its conditions count as one.
    definitions_.terms += definition(
        "t_" + defined.name, value.needs.empty() ? value.data : "Call (Body " + value.data + ")");
    return defined;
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
    Entry defined{.name = fresh(wish),
                  .differentiates = writer.differentiates || !function.differentiated_by.empty(),
                  .piecewise = function.piecewise()};
    if (!function.differentiated_by.empty()) {
        definitions_.statements +=
            coq_comment("A derivative as pivotcert computed it, unchecked by Coq.");
    }
    Phrase body =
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
            definition(defined.domain + parameters, coq_wrapped(body.needs.all(), 2));
    }
    definitions_.statements += definition(defined.name + parameters, body.formula);
    definitions_.terms += definition("t_" + defined.name, body.data);
    return defined;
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
        if ((range.low || range.high) && (!obligation.partitions || range != Range::closed(0, 1))) {
            items.push_back(coq_within(range, writer.names[box.size()]) + " ->");
        }
        box.push_back(range_data(range));
    }
    const Phrase show = writer.condition(*obligation.show, Logic::proposition);
    Needs needs = show.needs;
    std::vector<std::string> hypotheses(obligation.given.size());
    std::vector<std::string> given(obligation.given.size());
    for (std::size_t index = given.size(); index-- > 0;) {
        const Phrase text = writer.condition(*obligation.given[index], Logic::proposition);
        hypotheses[index] = text.formula + " ->";
        given[index] = text.data;
        needs = Needs(text.needs).add_when([&] { return text.formula; }, needs);
    }
    return {{filled(items) + filled(hypotheses) + filled({show.formula}),
             fmt::format("{{|\n  box := {};\n  given := {};\n  show := {} |}}", coq_list(box),
                         coq_list(given), show.data)},
            needs.empty() ? "" : filled(items) + filled({needs.all()}),
            coq_list(events),
            writer.differentiates};
}

}  // namespace pivotcert::report
