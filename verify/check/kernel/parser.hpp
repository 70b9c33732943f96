// The expression language, one function for each rule of the grammar in docs/obligations.md.
#pragma once

#include "check/kernel/paths.hpp"
#include "check/kernel/tokens.hpp"

namespace pivotcert::check {

using Functions = std::map<std::string, const Function*, std::less<>>;

class Parser {
public:
    Parser(std::string_view text, Expressions& make, const Functions& functions,
           Texts variables = {}, Author author = Author::user)
        : place_("in " + quote(text)),
          tokens_(tokenize(text)),
          make_(make),
          functions_(functions),
          variables_(std::move(variables)),
          author_(author) {}

    Expression whole_number() {
        return whole([&] { return numeric(condition()); });
    }
    Expression whole_condition() {
        return whole([&] { return logical(condition()); });
    }
    Interval whole_interval() {
        Interval result = whole_range();
        REQUIRE(result.low && result.high, place_ + ": only a variable's range may be infinite");
        return result;
    }
    // An interval whose ends may be infinite.
    Interval whole_range() {
        return whole([&] { return interval(); });
    }

private:
    [[nodiscard]] std::string_view peek() const { return tokens_[next_]; }
    std::string_view take() { return peek().empty() ? peek() : tokens_[next_++]; }
    bool accept(std::string_view token) { return peek() == token && !take().empty(); }
    std::string_view expect(const Tokens& choices) {
        REQUIRE(contains(choices, peek()),
                "unexpected " + (peek().empty() ? "end" : quote(peek())));
        return take();
    }
    template <class Rule>
    std::invoke_result_t<Rule> whole(const Rule& rule) {
        return within(place_, [&] {
            auto result = rule();
            expect({""});
            return result;
        });
    }
    Expression nested(Expression (Parser::*rule)()) {
        ++nesting_;
        LIMIT(nesting_ <= 200, "nesting in an expression");
        Expression result = (this->*rule)();
        --nesting_;
        return result;
    }
    static Expression numeric(Expression node) {
        REQUIRE(!node->is_condition, "a condition stands where a number is needed");
        return node;
    }
    static Expression logical(Expression node) {
        REQUIRE(node->is_condition, "a number stands where a condition is needed");
        return node;
    }
    static Rational rational(Expression node) {
        const std::optional<Rational> value = rational_value(numeric(node));
        REQUIRE(value, "an interval's end is not rational");
        return value.value();
    }
    // Arithmetic on numbers is done at once, which changes no path and no derivative.
    Expression arithmetic(Op op, const std::vector<Expression>& operands) {
        std::ranges::for_each(operands, numeric);
        Expression node = make_.add(op, operands);
        const bool known =
            std::ranges::all_of(operands, [](Expression x) { return x->op == Op::number; });
        const Shared<Value> value = known ? evaluate_at(node, {}, 16).value : nullptr;
        return value ? make_.add({.number = value}) : node;
    }

    // Passes over an infinite end and the tokens that it needs. A case may define `inf` itself.
    bool accept_infinite(const Tokens& wanted) {
        const bool found = !functions_.contains("inf") && wanted.size() < tokens_.size() - next_ &&
                           std::equal(wanted.begin(), wanted.end(), &tokens_[next_]);
        next_ += found ? wanted.size() : 0;
        return found;
    }

    Interval interval() {
        Interval result;
        if (!accept_infinite({"(", "-", "inf"})) {
            const bool open = expect({"(", "["}) == "(";
            result.low = End{rational(sum()), open};
        }
        expect({","});
        if (!accept_infinite({"inf", ")"}) && !accept_infinite({"+", "inf", ")"})) {
            result.high = End{rational(sum()), expect({")", "]"}) == ")"};
        }
        REQUIRE(!result.is_empty(), "the interval is empty");
        return result;
    }

    Expression condition() {
        Expression result = conjunct();
        while (accept("or")) {
            result = make_.choose(logical(result), make_.number(1), logical(conjunct()));
        }
        return result;
    }

    Expression conjunct() {
        Expression result = negation();
        while (accept("and")) {
            result = make_.choose(logical(result), logical(negation()), make_.number(0));
        }
        return result;
    }

    Expression negation() {
        return accept("not") ? make_.choose(logical(nested(&Parser::negation)), make_.number(0),
                                            make_.number(1))
                             : comparison();
    }

    Expression comparison() {
        static const std::map<std::string_view, Signs> relations{{"<", negative},
                                                                 {"<=", not_positive},
                                                                 {"=", zero},
                                                                 {">=", not_negative},
                                                                 {">", positive}};
        Expression left = sum();
        Expression chain = nullptr;
        while (relations.contains(peek())) {
            const Signs signs = relations.at(take());
            Expression right = numeric(sum());
            Expression link = make_.compare(numeric(left), signs, right);
            chain = chain == nullptr ? link : make_.choose(chain, link, make_.number(0));
            left = right;
        }
        return chain == nullptr ? left : chain;
    }

    Expression sum() {
        std::vector<Expression> terms{product()};
        while (peek() == "+" || peek() == "-") {
            terms.push_back(take() == "+" ? product() : arithmetic(Op::negate, {product()}));
        }
        return terms.size() == 1 ? terms[0] : arithmetic(Op::sum, terms);
    }

    Expression product() {
        Expression result = unary();
        while (peek() == "*" || peek() == "/") {
            const Op op = take() == "*" ? Op::multiply : Op::divide;
            result = arithmetic(op, {result, unary()});
        }
        return result;
    }

    Expression unary() {
        if (peek() == "+" || peek() == "-") {
            const Op op = take() == "+" ? Op::sum : Op::negate;
            return arithmetic(op, {nested(&Parser::unary)});
        }
        Expression base = atom();
        if (!accept("^")) {
            return base;
        }
        const size_t before = variables_read_;
        Expression exponent = numeric(nested(&Parser::unary));
        const std::optional<Rational> exact =
            variables_read_ == before ? rational_value(exponent) : std::nullopt;
        return exact ? make_.power(numeric(base), *exact)
                     : make_.real_power(numeric(base), exponent);
    }

    Expression atom() {
        if (is_number(peek())) {
            return make_.number(literal(take()));
        }
        if (accept("(")) {
            Expression inner = nested(&Parser::condition);
            expect({")"});
            return inner;
        }
        const std::string_view name = take();
        size_t primes = 0;
        while (accept("'")) {
            ++primes;
        }
        std::vector<Expression> arguments;
        if (primes > 0 || peek() == "(") {
            expect({"("});
            do {
                const bool is_test = name == "if" && arguments.empty();
                arguments.push_back((is_test ? logical : numeric)(nested(&Parser::condition)));
            } while (accept(","));
            expect({")"});
        }
        if (arguments.empty() && contains(variables_, name)) {
            ++variables_read_;
            return make_.add(
                {Op::variable,
                 {},
                 static_cast<size_t>(std::ranges::find(variables_, name) - variables_.begin())});
        }
        return is_built_in(name) && primes == 0 ? built_in(name, arguments)
                                                : call(name, primes, arguments);
    }

    [[nodiscard]] Rational literal(std::string_view token) const {
        const size_t e = std::min(token.find_first_of("eE"), token.size());
        std::string digits(token.substr(0, e));
        const size_t point = std::min(digits.find('.'), digits.size());
        digits.erase(point, 1);
        // The model writes out the ends of ranges, which may be longer than the user's text.
        LIMIT(author_ == Author::checker || digits.size() <= 2'000, "digits of a literal");
        const Rational scale =
            e == token.size() ? 0 : parse_rational(token.substr(e + (token[e + 1] == '+' ? 2 : 1)));
        LIMIT(abs(scale) <= 2'000, "digits of a power of ten");
        return parse_rational(digits) / power(10, digits.size() - point) *
               power(scale < 0 ? Rational(1, 10) : 10, scale.get_num().get_ui());
    }

    Expression built_in(std::string_view name, const std::vector<Expression>& arguments) {
        static const std::map<std::string_view, Op> plain{
            {"exp", Op::exp}, {"log", Op::log}, {"abs", Op::abs}, {"if", Op::branch}};
        const bool folds = name == "min" || name == "max";
        REQUIRE(folds ? arguments.size() >= 2 : arguments.size() == (name == "if" ? 3 : 1),
                "wrong number of arguments for the built-in " + quote(name));
        if (!folds) {
            return name == "sqrt" ? make_.power(arguments[0], {1, 2})
                                  : make_.add(plain.at(name), arguments);
        }
        Expression result = arguments[0];
        for (size_t i = 1; i < arguments.size(); ++i) {
            result = make_.add({Op::select,
                                {result, arguments[i]},
                                0,
                                name == "min" ? not_positive : not_negative});
        }
        return result;
    }

    Expression call(std::string_view name, size_t primes,
                    const std::vector<Expression>& arguments) {
        REQUIRE(functions_.contains(name),
                name.empty() ? "unexpected end" : quote(name) + " is not defined");
        REQUIRE(author_ == Author::checker || !name.starts_with('_'),
                quote(name) + " is not available to a case");
        const Function* function = functions_.find(name)->second;
        REQUIRE(arguments.size() == function->arity,
                "wrong number of arguments for " + quote(name));
        REQUIRE(primes <= (function->from_case ? 4 : 0), "too many primes on " + quote(name));
        for (size_t i = 0; i < primes; ++i) {
            function = make_.derivative(function, 0);
        }
        const bool is_plain_number = arguments.empty() && function->formulas[0]->op == Op::number;
        return is_plain_number ? function->formulas[0]
                               : make_.add({.op = Op::call,
                                            .operands = arguments,
                                            .function = function,
                                            .has_primes = primes > 0});
    }

    std::string place_;
    Tokens tokens_;
    size_t next_ = 0;
    Expressions& make_;
    const Functions& functions_;
    Texts variables_;
    Author author_;
    size_t nesting_ = 0;
    size_t variables_read_ = 0;
};

}  // namespace pivotcert::check
