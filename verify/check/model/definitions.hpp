// A case's constants, functions, scheme and charges, and the functions of the triangle model.
#pragma once

#include "check/kernel/json.hpp"
#include "check/kernel/parser.hpp"

namespace pivotcert::check {

// "The triangle model" in docs/obligations.md, as signatures and bodies.
using Model = std::vector<std::pair<std::string_view, std::string_view>>;
inline const Model edge_model{
    {"edge_cost(s, p, q, j)", "s*(p + q - 2*j) + (1 - s)*j"},
    {"edge_lp(s, x, p, q, j)", "(s*x + (1 - s)*(1 - x))*(p + q - j)"},
};
inline const Model scheme_model{
    {"join_chance(s, x)", "if(s = 1, plus(x), if(s = 0, minus(x), s*plus(x) + (1 - s)*minus(x)))"},
    {"_pair_cost(s, p)", "2*edge_cost(s, 1, p, p)"},
    {"pair_cost(s, x)", "_pair_cost(s, join_chance(s, x))"},
    {"pair_lp(s, x)", "2*edge_lp(s, x, 1, 0, 0)"},
    {"_cost(r, s, t, a, b, c, z, p, q, w)",
     "edge_cost(r, q, w, _joint(b, c, a, z, q, w)) + edge_cost(s, w, p, _joint(c, a, b, z, w, p))"
     " + edge_cost(t, p, q, _joint(a, b, c, z, p, q))"},
    {"_lp(r, s, t, a, b, c, z, p, q, w)",
     "edge_lp(r, a, q, w, _joint(b, c, a, z, q, w)) + edge_lp(s, b, w, p, _joint(c, a, b, z, w, p))"
     " + edge_lp(t, c, p, q, _joint(a, b, c, z, p, q))"},
    {"_slack(k, r, s, t, a, b, c, z, p, q, w)",
     "k*_lp(r, s, t, a, b, c, z, p, q, w) - _cost(r, s, t, a, b, c, z, p, q, w)"},
};
inline const Model independent_model{
    {"_joint(a, b, c, z, p, q)", "p*q"},
    {"triangle_cost(r, s, t, a, b, c)",
     "_cost(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"},
    {"triangle_lp(r, s, t, a, b, c)",
     "_lp(r, s, t, a, b, c, 0, join_chance(r, a), join_chance(s, b), join_chance(t, c))"},
};
inline const Texts triple_names{"a", "b", "c", "z"};

class Definitions {
public:
    struct Source {
        Texts parameters;
        Texts formulas;
        Texts pieces;
        Author author = Author::user;
        bool started = false;
    };
    struct Charge {
        const Function* triangle;
        const Function* pair;
        bool names_z;
    };

    Expressions make;
    std::map<std::string, Source, std::less<>> sources;
    Functions functions;
    std::map<std::string, Charge> charges;
    bool has_scheme = false;
    std::optional<std::string> joint;
    std::map<char, Interval> lengths;  // for '+' and '-'
    Texts lines;                       // the definitions as they are printed

    explicit Definitions(const Json& written) {
        for (const Json& constant : written.members_at("constants")) {
            require_names({constant.key});
            declare(constant.key, {{}, {constant.text()}});
            lines.push_back(constant.key + " = " + constant.text());
        }
        for (const Json& function : written.members_at("functions")) {
            within("function " + quote(function.key), [&] { declare_function(function); });
        }
        const Json no_scheme{Json::Type::object};
        const Json& scheme = written.has("scheme") ? written["scheme"] : no_scheme;
        scheme.allow_keys({"joint", "plus_lengths", "minus_lengths"});
        if (scheme.has("joint")) {
            joint = scheme["joint"].text();
            declare("_joint", {{"a", "b", "c", "z", "p", "q"}, {*joint}});
            lines.push_back("joint(a, b, c, z, p, q) = " + *joint);
        }
        has_scheme = sources.contains("plus") && sources.contains("minus");
        declare_model(edge_model);
        declare_model(has_scheme ? scheme_model : Model{});
        declare_model(has_scheme && !joint ? independent_model : Model{});
        for (const auto& source : sources) {
            define(source.first, 0);
        }
        read_sign(scheme, '+', "plus");
        read_sign(scheme, '-', "minus");
        for (const Json& charge : written.members_at("charges")) {
            within("charge " + quote(charge.key), [&] { read_charge(charge); });
        }
    }

    // Gives a name to a body. Expressions that were parsed earlier keep the name's old meaning.
    const Function* bind(const std::string& name, const Texts& parameters, const std::string& body,
                         Author author) {
        return functions[name] = compile({parameters, {body}, {}, author});
    }
    Interval interval(std::string_view text) {
        return Parser(text, make, functions).whole_interval();
    }
    Interval interval_or_unit(const Json& object, std::string_view key) {
        return object.has(key) ? interval(object[key].text()) : closed(0, 1);
    }

private:
    void declare(const std::string& name, Source source) {
        REQUIRE(!is_built_in(name), "the name " + quote(name) + " is built in");
        REQUIRE(sources.emplace(name, std::move(source)).second,
                "the name " + quote(name) + " has two meanings");
    }

    void declare_model(const Model& model) {
        for (const auto& [signature, body] : model) {
            const Texts names = Parser(signature, make, functions).whole_signature();
            declare(names[0],
                    {{names.begin() + 1, names.end()}, {std::string(body)}, {}, Author::checker});
        }
    }

    void declare_function(const Json& written) {
        const Texts names = Parser(written.key, make, functions).whole_signature();
        Source source{{names.begin() + 1, names.end()}};
        require_names({names[0]});
        require_names(source.parameters);
        const std::string head = names[0] + "(" + joined(source.parameters, ", ") + ") = ";
        if (written.type == Json::Type::list) {
            REQUIRE(source.parameters.size() == 1, "only a function of one parameter has pieces");
            REQUIRE(!written.list().empty(), "there are no pieces");
            for (const Json& piece : written.list()) {
                piece.allow_keys({"on", "value"});
                source.pieces.push_back(piece["on"].text());
                source.formulas.push_back(piece["value"].text());
                lines.push_back(head + source.formulas.back() + " on " + source.pieces.back());
            }
        } else {
            source.formulas = {written.text()};
            lines.push_back(head + written.text());
        }
        declare(names[0], std::move(source));
    }

    // Defines what a definition mentions, and then the definition itself.
    void define(std::string_view name, size_t depth) {
        if (!sources.contains(name) || functions.contains(name)) {
            return;
        }
        Source& source = sources.find(name)->second;
        REQUIRE(!std::exchange(source.started, true),
                "the definition of " + quote(name) + " is circular");
        LIMIT(depth <= max_unfolded_nesting, "nesting of definitions");
        for (const Texts* texts : {&source.formulas, &source.pieces}) {
            const std::string text = joined(*texts, ";");
            const Tokens tokens = tokenize(text);
            for (size_t i = 0; i + 1 < tokens.size(); ++i) {
                const bool called = tokens[i + 1] == "(" || tokens[i + 1] == "'";
                if (called || texts == &source.pieces || !contains(source.parameters, tokens[i])) {
                    define(tokens[i], depth + 1);
                }
            }
        }
        functions.emplace(name,
                          within("definition of " + quote(name), [&] { return compile(source); }));
    }

    const Function* compile(const Source& source) {
        Function function{source.parameters.size(), {}, {}, source.author == Author::user};
        for (const std::string& formula : source.formulas) {
            function.formulas.push_back(
                Parser(formula, make, functions, source.parameters, source.author).whole_number());
        }
        for (const std::string& text : source.pieces) {
            const Interval piece = interval(text);
            const End before{piece.low->at, !piece.low->open};
            REQUIRE(function.pieces.empty() || function.pieces.back().high == before,
                    "the piece " + quote(text) + " does not start where the one before it ends");
            function.pieces.push_back(piece);
        }
        return make.keep(std::move(function));
    }

    // A `plus` or `minus` without exactly one parameter has already failed in join_chance.
    void read_sign(const Json& scheme, char sign, const std::string& name) {
        lengths[sign] = interval_or_unit(scheme, name + "_lengths");
        REQUIRE(closed(0, 1).includes(lengths[sign]), "the " + name + " lengths leave [0, 1]");
        if (scheme.has(name + "_lengths")) {
            lines.push_back(name + " lengths lie in " + lengths[sign].text());
        }
        if (has_scheme && !functions[name]->pieces.empty()) {
            const Interval covered{functions[name]->pieces.front().low,
                                   functions[name]->pieces.back().high};
            REQUIRE(covered.includes(closed(0, 1)),
                    "the pieces of " + name + " do not cover [0, 1]");
        }
    }

    void read_charge(const Json& written) {
        const bool centred = written.has("centre");
        written.allow_keys(centred ? Tokens{"centre"} : Tokens{"triangle", "pair"});
        const std::string& body = written[centred ? "centre" : "triangle"].text();
        bind("_H", triple_names, body, Author::user);
        charges[written.key] = {
            centred ? bind("_T", triple_names, "_H(b, c, a, z) + _H(c, a, b, z) + _H(a, b, c, z)",
                           Author::checker)
                    : functions["_H"],
            centred ? bind("_P", {"a"}, "_T(a, a, 0, 1 - a)", Author::checker)
                    : bind("_P", {"a"}, written["pair"].text(), Author::user),
            contains(tokenize(body), "z")};
        for (const Json& part : written.members()) {
            lines.push_back(fill(
                "charge $0, $1($2) = $3",
                {written.key, part.key, part.key == "pair" ? "a" : "a, b, c, z", part.text()}));
        }
    }
};

}  // namespace pivotcert::check
