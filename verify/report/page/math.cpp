#include "report/page/math.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>

namespace pivotcert::report {
namespace {

// How a format writes each construct. Each {} stands for a part.
struct Notation {
    // Whether it has Greek letters, subscripts and products without a sign.
    bool typeset = true;
    const char* whole;
    const char* letter;
    const char* word;
    const char* underscore;
    std::string_view GreekLetter::*greek;
    const char* subscript;
    const char* power;
    const char* prime;
    const char* plus;
    const char* minus;
    const char* negative;
    const char* times;
    const char* beside;
    const char* stacked;
    const char* root;
    const char* absolute;
    const char* comma;
    const char* keyword;
    const char* infinity;
    const char* element;
    // In the order of Relation.
    std::array<const char*, 5> relations;
    const char* cases;
    const char* piece;
    const char* between_pieces;
    // A value, a keyword and a condition.
    const char* branch;
};

constexpr Notation html{
    .whole = "<span class=\"math\">{}</span>",
    .letter = "<i>{}</i>",
    .word = "{}",
    .underscore = "_",
    .greek = &GreekLetter::letter,
    .subscript = "{}<sub>{}</sub>",
    .power = "{}<sup>{}</sup>",
    .prime = "′",
    .plus = "\u00A0+ ",
    .minus = "\u00A0− ",
    .negative = "−",
    .times = "\u202F·\u2009",
    .beside = "\u202F",
    .stacked = "<span class=\"frac\"><span>{}</span><b>/</b><span>{}</span></span>",
    .root = "√<span class=\"root\"><b>(</b>{}<b>)</b></span>",
    .absolute = "|{}|",
    .comma = ",\u00A0",
    .keyword = " <span class=\"word\">{}</span> ",
    .infinity = "∞",
    .element = "\u00A0∈ ",
    .relations = {"\u00A0&lt; ", "\u00A0≤ ", "\u00A0= ", "\u00A0≥ ", "\u00A0&gt; "},
    .cases = "<span class=\"cases\">{}</span>",
    .piece = "<span>{}</span> <span><span class=\"word\">on</span> {}</span>",
    .between_pieces = " ",
    .branch = "<span>{}</span> <span><span class=\"word\">{}</span> {}</span>"};

constexpr Notation tex{.whole = "${}$",
                       .letter = "{{{}}}",
                       .word = "\\mathrm{{{}}}",
                       .underscore = "\\texttt{\\char95}",
                       .greek = &GreekLetter::tex,
                       .subscript = "{}_{{{}}}",
                       .power = "{}{{}}^{{{}}}",
                       .prime = "{}'",
                       .plus = " + ",
                       .minus = " - ",
                       .negative = "{-}",
                       .times = " \\cdot ",
                       .beside = "\\,",
                       .stacked = "\\tfrac{{{}}}{{{}}}",
                       .root = "\\sqrt{{{}}}",
                       .absolute = "\\lvert {}\\rvert ",
                       .comma = ", ",
                       .keyword = "\\allowbreak\\text{{ {} }}\\allowbreak ",
                       .infinity = "\\infty ",
                       .element = " \\in ",
                       .relations = {" < ", " \\le ", " = ", " \\ge ", " > "},
                       .cases = "\\begin{{cases}} {} \\end{{cases}}",
                       .piece = "{} & \\text{{on }} {}",
                       .between_pieces = " \\\\ ",
                       .branch = "{} & \\text{{{} }} {}"};

constexpr Notation case_language{.typeset = false,
                                 .whole = "`{}`",
                                 .letter = "{}",
                                 .word = "{}",
                                 .underscore = "_",
                                 .power = "{}^{}",
                                 .prime = "'",
                                 .plus = " + ",
                                 .minus = " - ",
                                 .negative = "-",
                                 .times = "*",
                                 .root = "sqrt({})",
                                 .absolute = "abs({})",
                                 .comma = ", ",
                                 .keyword = " {} ",
                                 .infinity = "inf",
                                 .element = " in ",
                                 .relations = {" < ", " <= ", " = ", " >= ", " > "},
                                 .cases = "{}",
                                 .piece = "{} on {}",
                                 .between_pieces = "; "};

// From the loosest to the tightest.
enum class Binding : std::uint8_t {
    choice,
    any,
    all,
    comparison,
    sum,
    quotient,
    product,
    power,
    atom
};

struct Set {
    std::string text;
    Binding binding = Binding::atom;

    [[nodiscard]] std::string as(Binding least) const {
        return binding < least ? "(" + text + ")" : text;
    }
};

template <class... Parts>
std::string filled(const char* pattern, const Parts&... parts) {
    return fmt::format(fmt::runtime(pattern), parts...);
}

bool is_plain_number(const Expr& node) {
    return node->operation == Operation::number && !node->name.empty() &&
           node->name.find_first_of("eE") == std::string::npos;
}

// A variable of one letter, or a power of one.
bool is_letter(const Expr& node) {
    const Expr& base =
        node->operation == Operation::power && node->number.is_integer() ? node->operands[0] : node;
    return base->operation == Operation::variable && base->name.size() == 1;
}

class Typesetter {
public:
    explicit Typesetter(const Notation& notation) : in(notation) {}

    [[nodiscard]] Set of(const Expr& node) const {
        const std::vector<Expr>& parts = node->operands;
        switch (node->operation) {
            case Operation::number:
                return node->name.empty() ? rational(node->number) : literal(node->name);
            case Operation::variable:
            case Operation::constant:
                return {name(node->name)};
            case Operation::negate:
                return {in.negative + of(parts[0]).as(Binding::quotient), Binding::sum};
            case Operation::sum:
                return sum(parts);
            case Operation::multiply:
                return product(parts[0], parts[1]);
            case Operation::divide:
                return {of(parts[0]).as(Binding::product) + "/" + of(parts[1]).as(Binding::power),
                        Binding::quotient};
            case Operation::power:
                return power(parts[0], node->number);
            case Operation::exp:
                return call(filled(in.word, "exp"), parts);
            case Operation::log:
                return call(filled(in.word, "log"), parts);
            case Operation::abs:
                return {filled(in.absolute, of(parts[0]).text)};
            case Operation::min:
                return call(filled(in.word, "min"), parts);
            case Operation::max:
                return call(filled(in.word, "max"), parts);
            case Operation::choose:
                return node->is_real_power ? real_power(*node) : choice(parts);
            case Operation::call:
                return call(
                    function(node->function->name, node->function->differentiated_by.size()),
                    parts);
            case Operation::last:
                return of(parts.back());
            case Operation::compare:
                return {of(parts[0]).as(Binding::sum) + compared_to(node), Binding::comparison};
            case Operation::all:
                return connected(parts, "and", Binding::all);
            case Operation::any:
                return connected(parts, "or", Binding::any);
            case Operation::negation:
                break;
        }
        return call(filled(in.word, "not"), parts);
    }

    // No two names come out alike: x01 and T_low get subscripts, but x_01 does not.
    [[nodiscard]] std::string name(const std::string& written) const {
        if (!in.typeset) {
            return written;
        }
        const std::size_t cut = std::min(written.find_first_of("_0123456789"), written.size());
        const std::string head = written.substr(0, cut);
        const std::string tail = written.substr(cut);
        const auto greek = std::ranges::find(greek_letters(), head, &GreekLetter::name);
        const bool is_greek = greek != greek_letters().end();
        const bool named_tail = tail.size() > 1 && tail[0] == '_' && std::isalpha(tail[1]) != 0;
        if ((!is_greek && head.size() != 1) || (tail.starts_with('_') && !named_tail)) {
            return word(written);
        }
        const std::string letter = filled(in.letter, is_greek ? (*greek).*in.greek : head);
        return tail.empty() ? letter
                            : filled(in.subscript, letter, word(tail.substr(named_tail ? 1 : 0)));
    }

    [[nodiscard]] std::string function(const std::string& written, std::size_t primes) const {
        std::string text = name(written);
        if (in.typeset && (written == "plus" || written == "minus")) {
            text = filled(in.power, name("f"), written == "plus" ? "+" : in.negative);
            text = primes > 0 ? "(" + text + ")" : text;
        }
        for (; primes > 0; --primes) {
            text += in.prime;
        }
        return text;
    }

    [[nodiscard]] Set call(const std::string& head, const std::vector<Expr>& arguments) const {
        std::string text = head + "(";
        for (const Expr& argument : arguments) {
            text += (&argument == arguments.data() ? "" : in.comma) + of(argument).text;
        }
        return {text + ")"};
    }

    [[nodiscard]] std::string range(const WrittenRange& ends) const {
        return (ends.low_open ? "(" : "[") +
               (ends.low ? of(ends.low).text : in.negative + std::string(in.infinity)) + in.comma +
               (ends.high ? of(ends.high).text : in.infinity) + (ends.high_open ? ")" : "]");
    }

    [[nodiscard]] const char* relation(Relation which) const {
        return in.relations.at(static_cast<std::size_t>(which));
    }

    const Notation& in;

private:
    [[nodiscard]] std::string word(const std::string& written) const {
        std::string text;
        for (const char letter : written) {
            text += letter == '_' ? in.underscore : std::string(1, letter);
        }
        return filled(in.word, text);
    }

    [[nodiscard]] Set rational(const Rational& value) const {
        if (value < 0) {
            return {in.negative + abs(value).to_string(), Binding::sum};
        }
        return {value.to_string(), value.is_integer() ? Binding::atom : Binding::quotient};
    }

    [[nodiscard]] Set literal(const std::string& written) const {
        const std::size_t cut = written.find_first_of("eE");
        if (cut == std::string::npos || !in.typeset) {
            return {written};
        }
        const std::string scale =
            filled(in.power, "10", rational(std::stoi(written.substr(cut + 1))).text);
        const std::string digits = written.substr(0, cut);
        return digits == "1" ? Set{scale, Binding::power}
                             : Set{digits + in.times + scale, Binding::product};
    }

    [[nodiscard]] Set sum(const std::vector<Expr>& terms) const {
        std::string text = of(terms[0]).as(Binding::sum);
        for (std::size_t index = 1; index < terms.size(); ++index) {
            const bool subtracts = terms[index]->operation == Operation::negate;
            text += subtracts ? in.minus : in.plus;
            text += of(subtracts ? terms[index]->operands[0] : terms[index]).as(Binding::quotient);
        }
        return {text, Binding::sum};
    }

    [[nodiscard]] Set product(const Expr& left, const Expr& right) const {
        const bool stacks = in.typeset && left->operation == Operation::divide &&
                            std::ranges::all_of(left->operands, is_plain_number);
        const std::string first =
            stacks ? filled(in.stacked, left->operands[0]->name, left->operands[1]->name)
                   : of(left).as(in.typeset ? Binding::product : Binding::quotient);
        const Expr& start = right->operation == Operation::power ? right->operands[0] : right;
        const bool coefficient = in.typeset && (stacks || is_plain_number(left)) &&
                                 start->operation != Operation::number &&
                                 (start->name.empty() || name(start->name) != word(start->name));
        const Expr& last = left->operation == Operation::multiply ? left->operands[1] : left;
        // A letter before a bracket would read as a call, so only these stand side by side.
        const bool adjacent =
            in.typeset &&
            ((is_letter(last) && is_letter(right)) ||
             (last->operation == Operation::sum && right->operation == Operation::sum));
        return {first +
                    (adjacent      ? ""
                     : coefficient ? in.beside
                                   : in.times) +
                    of(right).as(Binding::power),
                Binding::product};
    }

    [[nodiscard]] Set power(const Expr& base, const Rational& exponent) const {
        if (exponent == Rational(1, 2)) {
            return {filled(in.root, of(base).text), Binding::power};
        }
        return {filled(in.power, of(base).as(Binding::atom),
                       rational(exponent).as(in.typeset ? Binding::sum : Binding::atom)),
                Binding::power};
    }

    [[nodiscard]] Set real_power(const Expression& node) const {
        const auto [base, exponent] = parts_of_real_power(node);
        return {filled(in.power, of(base).as(Binding::atom),
                       of(exponent).as(in.typeset ? Binding::choice : Binding::atom)),
                Binding::power};
    }

    [[nodiscard]] Set choice(const std::vector<Expr>& parts) const {
        if (!in.typeset) {
            return call("if", parts);
        }
        std::string opening = filled(in.keyword, "if");
        opening.erase(0, opening.find_first_not_of(' '));
        return {opening + of(parts[0]).text + filled(in.keyword, "then") +
                    of(parts[1]).as(Binding::sum) + filled(in.keyword, "else") + of(parts[2]).text,
                Binding::choice};
    }

    [[nodiscard]] std::string compared_to(const Expr& comparison) const {
        return relation(comparison->relation) + of(comparison->operands[1]).as(Binding::sum);
    }

    [[nodiscard]] Set connected(const std::vector<Expr>& parts, const char* keyword,
                                Binding binding) const {
        Set set{of(parts[0]).as(Binding::comparison), Binding::comparison};
        for (std::size_t index = 1; index < parts.size(); ++index) {
            // The links of a chain such as a <= b < c share their middle node.
            if (parts[index - 1]->operation == Operation::compare &&
                parts[index]->operation == Operation::compare && binding == Binding::all &&
                parts[index - 1]->operands[1] == parts[index]->operands[0]) {
                set.text += compared_to(parts[index]);
            } else {
                set.text += filled(in.keyword, keyword) + of(parts[index]).as(Binding::comparison);
                set.binding = binding;
            }
        }
        return set;
    }
};

// Nested `if`s as lines, of which the first whose condition holds gives the value.
void add_branches(const Typesetter& set, const Expr& value, const std::string& condition,
                  std::string& lines) {
    if (is_choice(value)) {
        const std::string outer =
            condition.empty() ? "" : condition + filled(set.in.keyword, "and");
        add_branches(set, value->operands[1], outer + set.of(value->operands[0]).as(Binding::all),
                     lines);
        add_branches(set, value->operands[2], condition, lines);
        return;
    }
    const char* const keyword = condition.empty() ? "otherwise" : lines.empty() ? "if" : "else if";
    lines += lines.empty() ? "" : set.in.between_pieces;
    lines += filled(set.in.branch, set.of(value).text, keyword, condition);
}

std::string on_its_own_line(const Typesetter& set, const Expr& value) {
    if (!set.in.typeset || !is_choice(value)) {
        return set.of(value).text;
    }
    std::string lines;
    add_branches(set, value, "", lines);
    return filled(set.in.cases, lines);
}

template <class Write>
Text in_each_format(const Write& write) {
    const auto in = [&](const Notation& notation) {
        return filled(notation.whole, write(Typesetter(notation)));
    };
    const std::string plain = write(Typesetter(case_language));
    return {in(html), filled(case_language.whole, plain), in(tex), plain};
}

}  // namespace

bool is_choice(const Expr& expression) {
    return expression->operation == Operation::choose && !expression->is_real_power;
}

Text formula(const Expr& expression) {
    return in_each_format([&](const Typesetter& set) { return set.of(expression).text; });
}

Text equation(const Expr& left, const Expr& right) {
    return formula(make_comparison(left, Relation::equal, right));
}

Text displayed(const Expr& expression) {
    return in_each_format([&](const Typesetter& set) { return on_its_own_line(set, expression); });
}

Expr symbol(const std::string& name) {
    return make({.operation = Operation::variable, .name = name});
}

Text formula(const WrittenRange& range) {
    return in_each_format([&](const Typesetter& set) { return set.range(range); });
}

Text membership(const Expr& element, const WrittenRange& range) {
    return in_each_format([&](const Typesetter& set) {
        return set.of(element).text + set.in.element + set.range(range);
    });
}

Text definition(const std::string& name, const Function& function,
                const std::vector<WrittenRange>& pieces) {
    std::vector<Expr> parameters(function.parameters.size());
    std::ranges::transform(function.parameters, parameters.begin(), symbol);
    return in_each_format([&](const Typesetter& set) {
        std::string cases;
        for (std::size_t index = 0; index < pieces.size(); ++index) {
            cases += index == 0 ? "" : set.in.between_pieces;
            cases += filled(set.in.piece, set.of(function.pieces[index].value).text,
                            set.range(pieces[index]));
        }
        return set.call(set.function(name, 0), parameters).text + set.relation(Relation::equal) +
               (pieces.empty() ? on_its_own_line(set, function.pieces[0].value)
                               : filled(set.in.cases, cases));
    });
}

}  // namespace pivotcert::report
