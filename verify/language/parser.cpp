#include "language/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/messages.hpp"
#include "language/advice.hpp"
#include "language/point_evaluation.hpp"
#include "language/tokens.hpp"

namespace pivotcert {
namespace {

constexpr std::size_t most_primes = 4;

const std::map<std::string, Operation, std::less<>> built_in{
    {"sqrt", Operation::power}, {"exp", Operation::exp}, {"log", Operation::log},
    {"abs", Operation::abs},    {"min", Operation::min}, {"max", Operation::max},
    {"if", Operation::choose}};

bool is_keyword(std::string_view word) { return word == "and" || word == "or" || word == "not"; }

// Unlike `rational_value`, it sees that sqrt(2)^2 is 2, as the checker does.
std::optional<Rational> exact_value(const Expression& constant) {
    if (constant.folded) {
        return constant.folded->rational();
    }
    const std::optional<Enclosure> value = evaluate_at(constant, {}, 256).value;
    return value && value->exact() ? std::optional(value->low) : std::nullopt;
}

class Parser {
public:
    Parser(std::string_view text, const Scope& scope) : text_(text), rest_(text), scope_(scope) {
        advance();
    }

    Expr whole(bool as_condition) {
        Expr result = condition();
        finish();
        return as_condition ? truth(std::move(result)) : number(std::move(result));
    }

    Range interval() {
        const bool open = accept("(");
        if (!open && !accept("[")) {
            fail("expected an interval such as [0, 1/2)");
        }
        Range range;
        if (!accept_infinite("-")) {
            range.low = End{rational("an interval's end", [&] { return sum(); }), open};
        }
        expect(",");
        if (!accept_infinite("") && !accept_infinite("+")) {
            range.high = End{rational("an interval's end", [&] { return sum(); })};
        }
        const bool open_above = accept(")");
        if (!open_above) {
            expect("]");
        }
        finish();
        if ((!range.low && !open) || (!range.high && !open_above)) {
            fail("an infinite end needs a round bracket");
        }
        if (range.high) {
            range.high->open = open_above;
        }
        if (range.empty()) {
            fail("the interval " + range.to_string() + " is empty");
        }
        return range;
    }

private:
    // Counts one level of nesting for as long as it lives.
    struct Level {
        explicit Level(Parser& parser) : depth(parser.depth_) {
            limits::nesting.enforce(depth);
            limits::unfolded_nesting.enforce(++depth + parser.scope_.depth);
        }
        ~Level() { --depth; }

        std::size_t& depth;
    };

    [[noreturn]] void fail(const std::string& cause, const std::string& advice = "") const {
        if (const auto latex = as_latex(text_)) {
            throw InputError(in_quotes(*latex) + " cannot be read" + std::string(latex_advice));
        }
        throw InputError(cause + " in " + in_quotes(text_) + advice);
    }
    [[noreturn]] void unexpected(const std::string& wanted) const {
        fail(fmt::format("expected {} but found {}", wanted,
                         token_.kind == Token::Kind::end ? "the end" : in_quotes(token_.text)),
             advice_on_syntax(previous_, token_));
    }
    Token advance() { return previous_ = std::exchange(token_, take_token(rest_)); }
    bool accept(std::string_view word) {
        const bool found = token_.text == word;
        if (found) {
            advance();
        }
        return found;
    }
    // A case may define `inf` itself.
    bool accept_infinite(std::string_view sign) {
        std::string_view ahead = rest_;
        const bool found =
            (sign.empty() ? token_.text == "inf"
                          : token_.text == sign && take_token(ahead).text == "inf") &&
            scope_.names->find("inf", scope_.depth) == nullptr;
        return found && (sign.empty() || accept(sign)) && accept("inf");
    }
    void expect(std::string_view word) {
        if (!accept(word)) {
            unexpected(in_quotes(word));
        }
    }
    void finish() const {
        if (token_.kind != Token::Kind::end) {
            unexpected("an operator such as * or <=");
        }
    }
    [[nodiscard]] Expr number(Expr node) const {
        if (node->is_condition()) {
            fail("a condition stands where a number is needed");
        }
        return node;
    }
    [[nodiscard]] Expr truth(Expr node) const {
        if (!node->is_condition()) {
            fail("expected a comparison such as <= or =");
        }
        return node;
    }

    template <class Parse>
    Rational rational(const char* what, const Parse& parse) {
        const char* const outer = std::exchange(constant_only_, what);
        const auto value = rational_value(number(parse()));
        constant_only_ = outer;
        if (!value) {
            fail(std::string(what) + " must be a rational number");
        }
        return *value;
    }

    Expr joined(std::string_view word, Operation operation, Expr (Parser::*part)()) {
        Expr first = (this->*part)();
        if (token_.text != word) {
            return first;
        }
        std::vector<Expr> parts{truth(std::move(first))};
        while (accept(word)) {
            parts.push_back(truth((this->*part)()));
        }
        return make(operation, std::move(parts));
    }
    Expr condition() { return joined("or", Operation::any, &Parser::conjunct); }
    Expr conjunct() { return joined("and", Operation::all, &Parser::negation); }
    Expr negation() {
        if (!accept("not")) {
            return comparison();
        }
        const Level level(*this);
        return make(Operation::negation, {truth(negation())});
    }

    std::optional<Relation> relation() {
        for (const Relation candidate : {Relation::less, Relation::less_equal, Relation::equal,
                                         Relation::greater_equal, Relation::greater}) {
            if (accept(symbol_of(candidate))) {
                return candidate;
            }
        }
        return std::nullopt;
    }
    Expr comparison() {
        Expr left = sum();
        std::vector<Expr> links;
        while (const auto found = relation()) {
            Expr right = number(sum());
            links.push_back(make_comparison(number(left), *found, right));
            left = std::move(right);
        }
        if (links.size() > 1) {
            return make(Operation::all, std::move(links));
        }
        return links.empty() ? left : links.front();
    }

    Expr sum() {
        std::vector<Expr> terms{product()};
        while (token_.text == "+" || token_.text == "-") {
            const bool subtracts = advance().text == "-";
            Expr term = number(product());
            terms.push_back(subtracts ? make(Operation::negate, {term}) : term);
        }
        if (terms.size() == 1) {
            return terms.front();
        }
        terms.front() = number(terms.front());
        return make(Operation::sum, std::move(terms));
    }
    Expr product() {
        Expr left = unary();
        while (token_.text == "*" || token_.text == "/") {
            const Operation operation =
                advance().text == "*" ? Operation::multiply : Operation::divide;
            left = make(operation, {number(left), number(unary())});
        }
        return left;
    }
    Expr unary() {
        const Level level(*this);
        if (accept("-")) {
            return make(Operation::negate, {number(unary())});
        }
        if (accept("+")) {
            return number(unary());
        }
        Expr base = atom();
        if (!accept("^")) {
            return base;
        }
        const std::size_t before = variables_read_;
        const Expr exponent = number(unary());
        if (variables_read_ == before) {
            if (const auto exact = exact_value(*exponent)) {
                return make_power(number(base), *exact);
            }
        }
        return make_real_power(number(base), exponent);
    }

    Expr atom() {
        if (accept("(")) {
            Expr inner = condition();
            expect(")");
            return inner;
        }
        if (token_.kind == Token::Kind::number) {
            const std::string literal(advance().text);
            // The model writes out the ends of ranges, which only the limit on fractions binds.
            const bool written_out =
                scope_.internal && literal.find_first_of(".eE") == std::string::npos;
            return make({.number = Rational::parse(written_out ? literal + "/1" : literal).value(),
                         .name = literal});
        }
        if (token_.kind != Token::Kind::name || is_keyword(token_.text)) {
            unexpected("a number, a name or '('");
        }
        const std::string name(advance().text);
        return token_.text == "(" || token_.text == "'" ? call(name) : value(name);
    }

    [[nodiscard]] const Symbol& symbol(const std::string& name) const {
        if (const auto local = scope_.locals.find(name); local != scope_.locals.end()) {
            return local->second;
        }
        if (scope_.internal || !name.starts_with('_')) {
            if (const Symbol* found = scope_.names->find(name, scope_.depth + depth_)) {
                return *found;
            }
        }
        if (built_in.contains(name) || std::ranges::count(scope_.variables, name) > 0) {
            fail(in_quotes(name) + (built_in.contains(name) ? " needs arguments in brackets"
                                                            : " is not a function"),
                 built_in.contains(name) ? "" : "; write * for a product");
        }
        std::vector<std::string> known = scope_.names->public_names();
        known.insert(known.end(), scope_.variables.begin(), scope_.variables.end());
        for (const auto& entry : built_in) {
            known.push_back(entry.first);
        }
        fail("unknown name " + in_quotes(name), advice_on_name(name, known));
    }

    [[nodiscard]] Expr value(const std::string& name) {
        const auto variable = std::ranges::find(scope_.variables, name);
        const bool is_variable = variable != scope_.variables.end();
        if (is_variable && constant_only_ == nullptr) {
            ++variables_read_;
            return make({.operation = Operation::variable,
                         .name = name,
                         .index = static_cast<std::size_t>(variable - scope_.variables.begin())});
        }
        if (is_variable) {
            fail(fmt::format("{} may not use the variable '{}'", constant_only_, name));
        }
        const Expr* const constant = std::get_if<Expr>(&symbol(name));
        if (constant == nullptr) {
            fail(in_quotes(name) + " is a function and needs arguments");
        }
        return *constant;
    }

    Expr call(const std::string& name) {
        std::size_t primes = 0;
        while (accept("'")) {
            ++primes;
        }
        expect("(");
        std::vector<Expr> arguments;
        do {
            arguments.push_back(name == "if" && arguments.empty() ? truth(condition())
                                                                  : number(condition()));
        } while (accept(","));
        expect(")");
        if (const auto found = built_in.find(name); found != built_in.end()) {
            if (primes > 0) {
                fail("only a function of the case takes primes");
            }
            return built_in_call(name, found->second, std::move(arguments));
        }
        const FunctionPtr* const found = std::get_if<FunctionPtr>(&symbol(name));
        if (found == nullptr) {
            fail(in_quotes(name) + " is not a function", "; write * for a product");
        }
        FunctionPtr function = *found;
        count_arguments(name, function->parameters.size(), arguments.size());
        if (primes > most_primes) {
            fail("a function takes at most four primes");
        }
        for (; primes > 0; --primes) {
            function = function->derivative(0);
        }
        return make_call(function, std::move(arguments));
    }

    void count_arguments(const std::string& name, std::size_t wanted, std::size_t given) const {
        if (wanted != given) {
            fail(fmt::format("'{}' takes {} argument{}, not {},", name, wanted,
                             wanted == 1 ? "" : "s", given));
        }
    }

    [[nodiscard]] Expr built_in_call(const std::string& name, Operation operation,
                                     std::vector<Expr> arguments) const {
        if (operation == Operation::min || operation == Operation::max) {
            count_arguments(name, std::max<std::size_t>(2, arguments.size()), arguments.size());
            Expr result = arguments.front();
            for (std::size_t index = 1; index < arguments.size(); ++index) {
                result = make(operation, {result, arguments[index]});
            }
            return result;
        }
        count_arguments(name, operation == Operation::choose ? 3 : 1, arguments.size());
        return operation == Operation::power ? make_power(arguments.front(), Rational(1, 2))
                                             : make(operation, std::move(arguments));
    }

    std::string_view text_;
    std::string_view rest_;
    const Scope& scope_;
    Token previous_;
    Token token_;
    std::size_t depth_ = 0;
    std::size_t variables_read_ = 0;
    // What is being read, while that may not use a variable.
    const char* constant_only_ = nullptr;
};

}  // namespace

Expr parse_number(std::string_view text, const Scope& scope) {
    return Parser(text, scope).whole(false);
}

Expr parse_condition(std::string_view text, const Scope& scope) {
    return Parser(text, scope).whole(true);
}

Range parse_range(std::string_view text, const Scope& scope) {
    return Parser(text, scope).interval();
}

Range parse_interval(std::string_view text, const Scope& scope) {
    Range range = parse_range(text, scope);
    if (!range.bounded()) {
        throw InputError("only a variable's range may be infinite, not " + in_quotes(text));
    }
    return range;
}

void check_name(const std::string& name) {
    std::string_view rest = name;
    const Token token = take_token(rest);
    if (token.kind != Token::Kind::name || token.text != name || name.starts_with('_')) {
        throw InputError(in_quotes(name) +
                         " is not a name: use a letter, then letters, digits or underscores");
    }
    if (is_keyword(name) || built_in.contains(name)) {
        throw InputError("the name " + in_quotes(name) + " is built in");
    }
}

bool mentions(std::string_view text, std::string_view name) {
    while (!text.empty()) {
        if (take_token(text).text == name) {
            return true;
        }
    }
    return false;
}

}  // namespace pivotcert
