// From claims to obligations, in the order and the words of docs/obligations.md.
#pragma once

#include <sstream>

#include "check/model/theorem.hpp"

namespace pivotcert::check {

inline const Texts metric{"a <= b + c and b <= a + c and c <= a + b"};
inline const Texts metric_and_triple{
    metric[0], "z >= 1 - (a + b + c)/2 and z <= 1 - a and z <= 1 - b and z <= 1 - c"};

inline std::vector<Obligation> scheme_obligations(Definitions& definitions) {
    std::vector<Obligation> result;
    const auto add = [&](const Draft& draft) {
        result.emplace_back(draft, definitions.make, definitions.functions).undefined_fails = false;
    };
    if (definitions.has_scheme) {
        add({"the range of plus", {"x"}, "0 <= plus(x) <= 1"});
        add({"the range of minus", {"x"}, "0 <= minus(x) <= 1"});
    }
    if (definitions.has_scheme && definitions.joint) {
        for (const Texts& signs : {Texts{"plus", "plus"}, {"plus", "minus"}, {"minus", "minus"}}) {
            add({fill("the joint law of $0 and $1", signs), triple_names,
                 fill("$2 = _joint(b, a, c, z, $1(b), $0(a)) and 0 <= $2"
                      " and $0(a) + $1(b) - 1 <= $2 and $2 <= $0(a) and $2 <= $1(b)",
                      {signs[0], signs[1], fill("_joint(a, b, c, z, $0(a), $1(b))", signs)}),
                 metric_and_triple});
        }
    }
    return result;
}

// Adds a variable for the probability of an event such as "0 1|2".
inline void add_event(Draft& draft, const std::string& name, const std::string& text,
                      size_t nodes) {
    draft.variables.push_back(name);
    Event& event = draft.events.emplace_back(nodes);
    std::istringstream groups(text + "|");
    std::string group;
    for (size_t number = 0; std::getline(groups, group, '|'); ++number) {
        std::istringstream words(group);
        for (std::string word; words >> word;) {
            const auto node = static_cast<size_t>(word[0] - '0');
            REQUIRE(word.size() == 1 && node < nodes, quote(word) + " is not a node");
            REQUIRE(!event.at(node), "the event " + quote(text) + " names a node twice");
            event[node] = number;
        }
        REQUIRE(contains(event, number), "the event " + quote(text) + " has an empty group");
    }
}

// The pairs i < j of the nodes from `first` on, in order.
inline std::vector<Texts> node_pairs(size_t first, size_t nodes) {
    std::vector<Texts> pairs;
    for (size_t i = first; i < nodes; ++i) {
        for (size_t j = i + 1; j < nodes; ++j) {
            pairs.push_back({std::to_string(i), std::to_string(j)});
        }
    }
    return pairs;
}

// The variables x01, x02, ... of a `partitions` obligation.
inline Draft distances(size_t nodes, const Interval& spokes, const Interval& rim) {
    Draft draft{"the distributions on " + std::to_string(nodes) + " nodes"};
    for (const Texts& pair : node_pairs(0, nodes)) {
        add_event(draft, fill("x$0$1", pair), fill("$0|$1", pair), nodes);
        draft.box.push_back(pair[0] == "0" ? spokes : rim);
    }
    return draft;
}

class ClaimReader {
public:
    ClaimReader(const Json& written, Definitions& definitions, const std::vector<Claim>& earlier,
                const std::map<std::string, size_t>& ids)
        : json_(written), definitions_(definitions), earlier_(earlier), ids_(ids) {}

    Claim read() {
        static const std::map<std::string, void (ClaimReader::*)()> kinds{
            {"inequality", &ClaimReader::inequality},
            {"triangle", &ClaimReader::triangle},
            {"constraints", &ClaimReader::constraints},
            {"supernodes", &ClaimReader::supernodes},
            {"smooth", &ClaimReader::smooth},
            {"partitions", &ClaimReader::partitions},
            {"charge", &ClaimReader::charge},
            {"assumed", &ClaimReader::assumed},
            {"all", &ClaimReader::all},
            {"theorem", &ClaimReader::theorem}};
        claim_ = {text("id"), text("kind")};
        REQUIRE(kinds.contains(claim_.kind), "unknown kind " + quote(claim_.kind));
        REQUIRE(!claim_.needs_scheme() || definitions_.has_scheme, "its kind needs plus and minus");
        for (const char* label : {"title", "note"}) {
            REQUIRE(!json_.has(label) || json_[label].type == Json::Type::string,
                    "a label is not a string");
        }
        if (json_.has("expect")) {
            choice("expect", {"proved", "refuted"});
        }
        for (const std::string& id : texts("uses")) {
            REQUIRE(ids_.contains(id), "it uses " + quote(id) + ", which is no earlier claim");
            claim_.uses.push_back(ids_.at(id));
        }
        (this->*kinds.at(claim_.kind))();
        if (!texts("given").empty()) {
            claim_.statement += ", given " + joined(texts("given"), "; ");
        }
        return std::move(claim_);
    }

private:
    void keys(Tokens own) const {
        own.insert(own.end(), {"id", "kind", "title", "note", "expect", "uses", "called", "label",
                               "section", "errata"});
        json_.allow_keys(own);
    }
    [[nodiscard]] const std::string& text(std::string_view key) const { return json_[key].text(); }
    [[nodiscard]] Texts texts(std::string_view key) const {
        Texts result(json_.list_at(key).size());
        std::ranges::transform(json_.list_at(key), result.begin(), &Json::text);
        return result;
    }
    const std::string& choice(std::string_view key, const Tokens& choices) {
        REQUIRE(contains(choices, text(key)), quote(key) + " may not be " + quote(text(key)));
        return text(key);
    }
    const Function* bind_key(const std::string& name, const Texts& parameters, const char* key) {
        return definitions_.bind(name, parameters, text(key), Author::user);
    }
    void bind(const std::string& name, const Texts& parameters, const std::string& body) {
        definitions_.bind(name, parameters, body, Author::checker);
    }
    // Names the claim's charge _T and _P. True if its text has the name z.
    bool bind_charge() {
        claim_.charge = text("charge");
        REQUIRE(definitions_.charges.contains(*claim_.charge), "there is no such charge");
        const Definitions::Charge& named = definitions_.charges.at(*claim_.charge);
        definitions_.functions["_T"] = named.triangle;
        definitions_.functions["_P"] = named.pair;
        return named.names_z;
    }
    void add(const Draft& draft) {
        claim_.obligations.emplace_back(draft, definitions_.make, definitions_.functions);
    }
    void add_users(Draft& draft, const std::string& show) {
        require_names(draft.variables);
        draft.show = show;
        draft.show_author = Author::user;
        draft.user_given = texts("given");
        add(draft);
    }

    void inequality() {
        keys({"for", "given", "show"});
        LIMIT(json_.members_at("for").size() <= 6, "variables in an inequality");
        Draft draft{"the inequality"};
        claim_.statement = text("show");
        for (const Json& variable : json_.members_at("for")) {
            draft.variables.push_back(variable.key);
            draft.box.push_back(definitions_.interval(variable.text()));
            claim_.statement += fill("$0 $1 in $2", {draft.box.size() == 1 ? " for all" : ",",
                                                     variable.key, draft.box.back().text()});
        }
        add_users(draft, text("show"));
    }

    void triangle() {
        keys({"ratio", "signs", "charge", "given"});
        const Function* ratio = bind_key("_ratio", {}, "ratio");
        claim_.bound = texts("given").empty() ? ratio->formulas[0] : nullptr;
        bind("_T", triple_names, "0");
        bind("_P", {"a"}, "0");
        const bool has_z =
            (json_.has("charge") && bind_charge()) ||
            contains(tokenize(definitions_.joint.value_or("") + ";" + joined(texts("given"), ";")),
                     "z");
        const Texts patterns =
            json_.has("signs") ? texts("signs") : Texts{"---", "--+", "-++", "+++", "-", "+"};
        REQUIRE(!patterns.empty(), "there is no pattern of signs");
        for (std::string signs : patterns) {
            REQUIRE((signs.size() == 1 || signs.size() == 3) &&
                        signs.find_first_not_of("+-") == std::string::npos,
                    quote(signs) + " is not a pattern of signs");
            REQUIRE(std::ranges::count(patterns, signs) == 1, "the signs " + signs + " repeat");
            triangle_pattern(signs, has_z);
            std::ranges::sort(signs);
            claim_.patterns.insert(signs);
        }
        const bool restricted = std::ranges::any_of(definitions_.lengths, [](const auto& lengths) {
            return lengths.second != closed(0, 1);
        });
        claim_.statement = fill(
            "cost$0 <= ($1)*lp for the signs $2 and all lengths$3$4",
            {claim_.charge ? " + charge " + *claim_.charge : "", text("ratio"),
             joined(patterns, ", "), restricted ? " within the ranges defined for their signs" : "",
             claim_.rounds > 0 ? " and z" : ""});
    }

    void triangle_pattern(const std::string& signs, bool has_z) {
        Draft draft{
            .label = "the signs " + signs, .variables = {"a"}, .user_given = texts("given")};
        Texts values;
        for (const char sign : signs) {
            values.emplace_back(sign == '+' ? "1" : "0");
            draft.box.push_back(definitions_.lengths.at(sign));
        }
        if (signs.size() == 3) {
            claim_.rounds = has_z ? 3 : 0;
            values.emplace_back(has_z ? "z" : "0");
            draft.variables = has_z ? triple_names : Texts{"a", "b", "c"};
            draft.given = has_z ? metric_and_triple : metric;
        }
        draft.show =
            fill(signs.size() == 1 ? "_ratio*pair_lp($0, a) - pair_cost($0, a) >= _P(a)"
                                   : "_slack(_ratio, $0, $1, $2, a, b, c, $3, join_chance($0, a),"
                                     " join_chance($1, b), join_chance($2, c)) >= _T(a, b, c, $3)",
                 values);
        add(draft);
        if (signs.size() == 1 && claim_.charge) {
            draft.label += " with a doubled node";
            draft.show =
                fill("_ratio*pair_lp($0, a) - pair_cost($0, a) >= _T(a, a, 0, 1 - a)", values);
            add(draft);
        }
    }

    void constraints() {
        keys({});
        add({"a node and the pivot", {"a"}, "a < 1", {"plus(a) + minus(a) > 0"}});
        add({"two nodes that join the pivot",
             {"a", "b", "c"},
             "c < 1",
             {metric[0], "plus(a) + minus(a) > 0", "plus(b) + minus(b) > 0"}});
        claim_.statement = "nodes that can share a cluster are closer than 1";
    }

    void supernodes() {
        keys({});
        add({"the cost of a mixed pair",
             {"s", "x"},
             "_pair_cost(s, s*plus(x) + (1 - s)*minus(x))"
             " <= s*pair_cost(1, x) + (1 - s)*pair_cost(0, x)"});
        for (const std::string measure : {"cost", "lp"}) {
            Texts terms;
            for (const std::string ijk : {"000", "001", "010", "011", "100", "101", "110", "111"}) {
                terms.push_back(fill("$4*$5*$6*_$0($1, $2, $3, a, b, c, z, p$1, q$2, w$3)",
                                     {measure,
                                      {ijk[0]},
                                      {ijk[1]},
                                      {ijk[2]},
                                      ijk[0] == '1' ? "r" : "(1 - r)",
                                      ijk[1] == '1' ? "s" : "(1 - s)",
                                      ijk[2] == '1' ? "t" : "(1 - t)"}));
            }
            add({"the " + measure + " of a mixed triangle",
                 {"a", "b", "c", "z", "r", "s", "t", "p0", "p1", "q0", "q1", "w0", "w1"},
                 fill("_$0(r, s, t, a, b, c, z, r*p1 + (1 - r)*p0, s*q1 + (1 - s)*q0,"
                      " t*w1 + (1 - t)*w0) = $1",
                      {measure, joined(terms, " + ")}),
                 metric_and_triple});
        }
        claim_.statement = "mixed signs cost at most, and release exactly, the pure ones' average";
    }

    void smooth() {
        keys({"function", "on", "order"});
        const std::string& name = text("function");
        Functions& functions = definitions_.functions;
        REQUIRE(definitions_.sources.contains(name) && functions.at(name)->arity == 1,
                quote(name) + " is not a function of one parameter");
        const std::string formulas = joined(definitions_.sources.at(name).formulas, ";");
        const Tokens tokens = tokenize(formulas);
        for (size_t i = 0; i + 1 < tokens.size(); ++i) {
            const bool called =
                is_letter(tokens[i][0]) && (tokens[i + 1] == "(" || tokens[i + 1] == "'");
            REQUIRE(!called || contains(Tokens{"sqrt", "exp", "log"}, tokens[i]),
                    "a smooth function may not use " + quote(tokens[i]));
        }
        const Function& f = *(functions["_f"] = functions.at(name));
        const Interval on = definitions_.interval(text("on"));
        const size_t order = std::stoul(choice("order", {"0", "1", "2", "3", "4"}));
        add({"the domain", {"x"}, "_f(x) = _f(x)", {}, {on}});
        functions.erase("_Fh");
        for (size_t i = 0; i < f.formulas.size(); ++i) {
            const Interval piece = f.pieces.empty() ? on : f.pieces[i];
            if (piece.common(on).is_empty()) {
                continue;
            }
            functions["_Fi"] = definitions_.make.keep({1, {f.formulas[i]}, {}, true});
            const Rational& e = piece.low->at;
            add({"the derivatives",
                 {"x"},
                 fill("_Fi$0(x) = _Fi$0(x)", {std::string(order, '\'')}),
                 {},
                 {closed(e, piece.high->at).common(on)}});
            for (size_t n = 0; functions.contains("_Fh") && n <= order; ++n) {
                add({"a junction",
                     {"x"},
                     fill("_Fh$0(x) = _Fi$0(x)", {std::string(n, '\'')}),
                     {},
                     {closed(e, e)}});
            }
            functions["_Fh"] = functions["_Fi"];
        }
        claim_.statement = fill("$0 is C^$1 on $2", {name, text("order"), on.text()});
    }

    void partitions() {
        keys({"nodes", "spokes", "rim", "events", "given", "show"});
        claim_.rounds = std::stoul(choice("nodes", {"2", "3", "4", "5", "6", "7"}));
        claim_.is_clique = !json_.has("show") && texts("given").empty();
        const Interval spokes = definitions_.interval_or_unit(json_, "spokes");
        const Interval rim = definitions_.interval_or_unit(json_, "rim");
        claim_.statement = fill(
            "$0 distribution over the partitions of $1 nodes with x0j in $2 and other xij in $3",
            {json_.has("show") ? text("show") + " for every" : "there is no", text("nodes"),
             spokes.text(), rim.text()});
        Draft draft = distances(claim_.rounds, spokes, rim);
        for (const Json& event : json_.members_at("events")) {
            add_event(draft, event.key, event.text(), claim_.rounds);
            claim_.statement += fill(", $0 = Pr[$1]", {event.key, event.text()});
        }
        add_users(draft, json_.has("show") ? text("show") : "0 > 0");
    }

    void charge() {
        bind_charge();
        const std::string& by = choice("by", {"draws", "psd", "turan"});
        REQUIRE(by == "draws" || std::ranges::any_of(
                                     claim_.uses, [&](size_t i) { return earlier_[i].role == by; }),
                "it uses no assumption with the role " + by);
        (this->*(by == "draws" ? &ClaimReader::by_draws
                 : by == "psd" ? &ClaimReader::by_psd
                               : &ClaimReader::by_turan))();
        claim_.statement = fill("the charge $0 sums to at least 0, by $1", {text("charge"), by});
    }

    void against_kernel(const std::string& kernel) {
        bind("_K", triple_names, kernel);
        bind("_S", triple_names, "_K(b, c, a, z) + _K(c, a, b, z) + _K(a, b, c, z)");
        add({"the kernel on triangles", triple_names, "_T(a, b, c, z) >= _S(a, b, c, z)",
             metric_and_triple});
        add({"the kernel on pairs", {"a"}, "_P(a) >= _S(a, a, 0, 1 - a)"});
        add({"the kernel on one node", {}, "_K(0, 0, 0, 1) <= 0"});
    }

    void by_draws() {
        keys({"charge", "by", "weight", "kernel", "draws"});
        claim_.rounds = std::stoul(choice("draws", {"2", "3", "4", "5", "6"})) + 1;
        bind_key("_W", {"x"}, "weight");
        bind_key("_G", triple_names, "kernel");
        against_kernel("_W(a)*_W(b)*(_G(a, b, c, z) + _G(b, a, c, z))/2");
        add({"the weight's sign", {"x"}, "_W(x) >= 0"});
        Draft draft = distances(claim_.rounds, closed(0, 1), closed(0, 1));
        Texts terms;
        for (const Texts& pair : node_pairs(1, claim_.rounds)) {
            add_event(draft, fill("z$0$1", pair), fill("0 $0 $1", pair), claim_.rounds);
            terms.push_back(
                fill("_G(x0$0, x0$1, x$0$1, z$0$1) + _G(x0$1, x0$0, x$0$1, z$0$1)", pair));
        }
        draft.show = joined(terms, " + ") + " >= 0";
        add(draft);
    }

    void by_psd() {
        keys({"charge", "by", "weight", "scale"});
        claim_.rounds = 3;
        claim_.semidefinite = true;
        bind_key("_W", {"x"}, "weight");
        bind_key("_L", {}, "scale");
        against_kernel("_L*_W(a)*_W(b)*(z - (1 - a)*(1 - b))");
        add({"the scale's sign", {}, "_L >= 0"});
    }

    void by_turan() {
        keys({"charge", "by", "clique", "bad", "good"});
        REQUIRE(contains(texts("uses"), text("clique")), "it does not use its clique");
        const Claim& clique = earlier_[ids_.at(text("clique"))];
        REQUIRE(clique.is_clique, "its clique is not a partitions claim without given and show");
        REQUIRE(clique.rounds >= 3, "its clique has fewer than 3 nodes");
        claim_.rounds = clique.rounds;
        const auto in = [&](const std::string& variable, size_t v) {
            const auto& [low, high] = clique.obligations.at(0).box.at(v);
            return fill("$0 $1 $2 $3 $4", {low->at.get_str(), low->open ? "<" : "<=", variable,
                                           high->open ? "<" : "<=", high->at.get_str()});
        };
        bind_key("_bad", {}, "bad");
        bind_key("_good", {}, "good");
        // The clique's variable 0 is a spoke, and its variable nodes - 1 is on the rim.
        against_kernel(fill("if($0 and $1, if($2, _bad, _good), 0)",
                            {in("a", 0), in("b", 0), in("c", clique.rounds - 1)}));
        const Interval density = closed(0, 1 - Rational(1, clique.rounds - 2));
        add({"the density of bad pairs", {"d"}, "d*_bad + (1 - d)*_good >= 0", {}, {density}});
    }

    void assumed() {
        keys({"text", "role"});
        REQUIRE(claim_.uses.empty(), "an assumption may not use a claim");
        claim_.role = json_.has("role") ? choice("role", {"rounds", "turan", "psd", "joint"}) : "";
        claim_.statement =
            text("text") + (claim_.role.empty() ? "" : " (role: " + claim_.role + ")");
    }

    void all() {
        keys({});
        REQUIRE(!claim_.uses.empty(), "it uses no claim");
        claim_.statement = "all of these hold: " + joined(texts("uses"), ", ");
    }

    void theorem() {
        keys({"problem"});
        const std::string& problem =
            choice("problem", {"unconstrained", "constrained", "deletion"});
        claim_.statement = state_theorem(problem, premises_of(claim_, earlier_), definitions_);
    }

    const Json& json_;
    Definitions& definitions_;
    const std::vector<Claim>& earlier_;
    const std::map<std::string, size_t>& ids_;
    Claim claim_;
};

inline std::vector<Claim> read_claims(const Json& written, Definitions& definitions) {
    REQUIRE(!written.list().empty(), "there is no claim");
    std::vector<Claim> claims;
    std::map<std::string, size_t> ids;
    for (const Json& claim : written.list()) {
        const std::string& id = claim["id"].text();
        REQUIRE(!id.empty(), "an id is empty");
        claims.push_back(within("claim " + quote(id), [&] {
            return ClaimReader(claim, definitions, claims, ids).read();
        }));
        REQUIRE(ids.emplace(id, claims.size() - 1).second, "the id " + quote(id) + " is repeated");
    }
    return claims;
}

}  // namespace pivotcert::check
