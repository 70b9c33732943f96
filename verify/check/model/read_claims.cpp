// Reads the keys of each kind of claim, and says which variables each of its formulas sees.
#include "check/model/reading.hpp"

namespace pivotcert::check::model {
namespace {

const Tokens common_keys{"id",   "kind",   "title", "note",    "expect", "says",
                         "uses", "called", "label", "section", "errata"};

size_t whole_number(const Json& json, size_t least, size_t most) {
    Texts choices;
    for (size_t number = least; number <= most; ++number) {
        choices.push_back(std::to_string(number));
    }
    return least + position_in(choices, json);
}

class ClaimReader {
public:
    ClaimReader(const Json& json, const Model& model, Claim& claim)
        : json_(json), model_(model), claim_(claim) {}

    Content content() {
        switch (claim_.kind) {
            case Kind::inequality:
                return inequality();
            case Kind::triangle:
                return triangle();
            case Kind::constraints:
                allow({});
                return Constraints();
            case Kind::supernodes:
                return supernodes();
            case Kind::smooth:
                return smooth();
            case Kind::shape:
                return shape();
            case Kind::partitions:
                return partitions();
            case Kind::charge:
                return charge_sum();
            case Kind::barrier:
                return barrier();
            case Kind::assumed:
                return assumption();
            case Kind::all:
                allow({});
                REQUIRE(!claim_.uses.empty(), "it uses no claim");
                return All();
            case Kind::theorem:
                allow({"problem"});
                return Theorem{choice<Problem>(json_["problem"])};
        }
        throw std::logic_error("there is no such kind");
    }

private:
    void allow(Tokens keys) const {
        keys.insert(keys.end(), common_keys.begin(), common_keys.end());
        json_.allow_keys(keys);
    }

    // Every formula of a claim passes here.
    Source noted(Source source) {
        const NameSet names = names_reached(model_, source.text);
        // The model's own functions lead back to the case's.
        bool leads_to_scheme = false;
        for (const Definition& supplied : model_.supplied) {
            if (names.contains(supplied.name)) {
                leads_to_scheme = true;
                REQUIRE_AT(source, !model_.unavailable.contains(supplied.name),
                           quote(supplied.name) + " " + model_.unavailable.at(supplied.name));
            }
        }
        claim_.takes_derivatives |=
            names.contains("'") || (leads_to_scheme && model_.scheme_takes_derivatives);
        return source;
    }
    Source formula(std::string_view key, Texts variables = {}) {
        return noted(users(json_[key], std::move(variables)));
    }
    std::vector<Source> formulas(std::span<const Json> list, const Texts& variables = {}) {
        std::vector<Source> result;
        for (const Json& text : list) {
            result.push_back(noted(users(text, variables)));
        }
        return result;
    }

    std::vector<Quantifier> quantifiers(size_t others) {
        LIMIT(json_.members_at("for").size() + others <= 10, "variables in an inequality");
        std::vector<Quantifier> variables = read_quantifiers(model_, json_.members_at("for"));
        for (const Quantifier& variable : variables) {
            noted(variable.range);
        }
        return variables;
    }

    [[nodiscard]] const Definition& function() const {
        const Json& name = json_["function"];
        const auto found = model_.own.find(name.text());
        REQUIRE_AT(name, found != model_.own.end() && !found->second.parameters.empty(),
                   quote(name.text()) + " is not a function of the case");
        return found->second;
    }

    [[nodiscard]] std::string charge() const {
        const Json& name = json_["charge"];
        Texts known;
        for (const auto& entry : model_.charges) {
            known.push_back(entry.first);
        }
        REQUIRE_AT(name, contains(known, name.text()), "there is no charge " + quote(name.text()),
                   name.text(), known);
        return name.text();
    }

    Inequality inequality() {
        allow({"for", "given", "show"});
        Inequality result{quantifiers(0)};
        result.given = formulas(json_.list_at("given"), names_in(result.variables));
        result.show = formula("show", names_in(result.variables));
        return result;
    }

    Smooth smooth() {
        allow({"function", "on", "order"});
        REQUIRE_AT(json_["function"], function().parameters.size() == 1,
                   quote(function().name) + " is not a function of one parameter");
        return {.function = function().name,
                .order = whole_number(json_["order"], 0, 4),
                .written_on = users(json_["on"])};
    }

    Shape shape() {
        allow({"function", "is", "on", "for", "given"});
        Texts shapes = names_of(Curve{});
        const size_t curves = shapes.size();
        for (const std::string& name : names_of(Curve{})) {
            shapes.push_back("strictly " + name);
        }
        const size_t chosen = position_in(shapes, json_["is"]);
        const Texts& parameters = function().parameters;
        Shape result{.function = function().name,
                     .curve = static_cast<Curve>(chosen % curves),
                     .strict = chosen >= curves,
                     .others = quantifiers(1),
                     .given = formulas(json_.list_at("given"), parameters)};
        const Texts others = names_in(result.others);
        result.written_on = users(json_["on"], model_.old_rules ? Texts() : others);
        REQUIRE(std::ranges::is_permutation(others, std::span(parameters).subspan(1)),
                "'for' must give a range to each parameter of " + quote(result.function) +
                    " but the first");
        return result;
    }

    // The ratio and the charge.
    Bound bound() {
        Bound result{formula("ratio"), one_line(json_["ratio"].text())};
        if (const auto lone = model_.own.find(result.ratio_text); lone != model_.own.end()) {
            result.ratio_text = one_line(lone->second.formulas[0].text);
        }
        if (json_.has("charge")) {
            result.charge = charge();
            REQUIRE_AT(
                json_["charge"],
                model_.charges.at(charge()).covariances.empty() ||
                    scheme_.relaxation.value_or(RelaxationKind::metric) != RelaxationKind::metric,
                "covariances need more than the metric LP: set 'relaxation' in [scheme]");
        }
        return result;
    }

    [[nodiscard]] std::vector<EdgeKinds> patterns() const {
        REQUIRE(!json_.has("signs") || !json_.has("kinds"), "it has both 'signs' and 'kinds'");
        if (!json_.has("signs") && !json_.has("kinds")) {
            return scheme_.patterns();
        }
        const Json& list = json_[json_.has("signs") ? "signs" : "kinds"];
        REQUIRE_AT(list, !list.list().empty(), "there is no pattern in " + quote(list.key));
        if (json_.has("kinds") && list.list()[0].type == Json::Type::string) {
            return {read_pattern(scheme_, list)};
        }
        std::vector<EdgeKinds> result;
        for (const Json& written : list.list()) {
            const EdgeKinds pattern = read_pattern(scheme_, written);
            REQUIRE_AT(written, !contains(result, pattern),
                       "the pattern " + quote(scheme_.label(pattern)) + " is repeated");
            result.push_back(pattern);
        }
        return result;
    }

    Bound triangle() {
        allow({"ratio", "signs", "kinds", "charge", "given"});
        Bound result = bound();
        result.patterns = patterns();
        const bool has_triangle = std::ranges::any_of(
            result.patterns, [](const EdgeKinds& pattern) { return pattern.size() == 3; });
        Texts variables = has_triangle ? triple_names : Texts{"a"};
        if (scheme_.has_weights()) {
            variables.insert(variables.end(), weight_names.begin(), weight_names.end());
        }
        result.given = formulas(json_.list_at("given"), variables);
        result.conditional = !result.given.empty();
        return result;
    }

    Supernodes supernodes() {
        allow({"ratio", "charge"});
        return {json_.has("ratio") || json_.has("charge") ? std::optional(bound()) : std::nullopt};
    }

    Barrier::Listed listed(const Json& entry) {
        const char* const key = entry.has("kinds") ? "kinds" : "signs";
        entry.allow_keys({key, "lengths", "weights"});
        Barrier::Listed result{.pattern = read_pattern(scheme_, entry[key]), .line = entry.line};
        result.lengths = formulas(entry["lengths"].list_of(result.pattern.size()));
        const size_t weighted = std::ranges::count_if(
            result.pattern, [&](size_t kind) { return scheme_.kinds[kind].weights.has_value(); });
        if (weighted > 0 || entry.has("weights")) {
            result.weights = formulas(entry["weights"].list_of(weighted));
        }
        return result;
    }

    Barrier barrier() {
        const bool of_star = !json_.has("triangles") && (json_.has("spoke") || json_.has("rim"));
        allow(of_star ? Tokens{"ratio", "spoke", "rim", "problem"} : Tokens{"ratio", "triangles"});
        const Bound ratio = bound();
        Barrier result{ratio.written_ratio, ratio.ratio_text};
        if (of_star) {
            position_in({"unconstrained", "constrained"}, json_["problem"]);
            result.star = {formula("spoke"), formula("rim"), choice<Problem>(json_["problem"])};
            return result;
        }
        for (const Json& entry : json_["triangles"].list()) {
            result.triangles.push_back(listed(entry));
        }
        REQUIRE_AT(json_["triangles"], !result.triangles.empty(), "there is no triangle");
        return result;
    }

    Partitions partitions() {
        allow({"nodes", "spokes", "rim", "events", "given", "show"});
        Partitions result{whole_number(json_["nodes"], 2, 7)};
        Texts names;
        for (size_t i = 0; i < result.nodes; ++i) {
            for (size_t j = i + 1; j < result.nodes; ++j) {
                names.push_back("x" + std::to_string(i) + std::to_string(j));
            }
        }
        for (const Json& event : json_.members_at("events")) {
            REQUIRE_AT(event, model_.old_rules || (event.key != "x0j" && event.key != "xij"),
                       "the name " + quote(event.key) + " stands for the lengths");
            result.events.emplace_back(event.key, users(event));
            names.push_back(event.key);
        }
        require_new_names(model_, names, json_.line);
        const auto lengths = [&](std::string_view key) {
            return json_.has(key) ? apart(model_, formula(key), names) : Source{unit_range};
        };
        result.written_spokes = lengths("spokes");
        result.written_rim = lengths("rim");
        result.given = formulas(json_.list_at("given"), names);
        if (json_.has("show")) {
            result.show = formula("show", names);
        }
        result.excludes_clique = !result.show && result.given.empty();
        return result;
    }

    ChargeSum charge_sum() {
        ChargeSum result{json_["charge"].text(), choice<Method>(json_["by"])};
        REQUIRE_AT(json_["by"],
                   result.method == Method::psd || scheme_.relaxation != RelaxationKind::cluster,
                   "the cluster LP gives no distribution over partitions");
        const auto read = [&](const char* key, Texts variables = {}) {
            result.formulas[key] = formula(key, std::move(variables));
        };
        switch (result.method) {
            case Method::draws:
                allow({"charge", "by", "weight", "kernel", "draws"});
                result.draws = whole_number(json_["draws"], 2, 6);
                read("weight", {"x"});
                read("kernel", triple_names);
                break;
            case Method::psd:
                allow({"charge", "by", "weight", "scale"});
                read("weight", {"x"});
                read("scale");
                break;
            case Method::turan:
                allow({"charge", "by", "clique", "bad", "good"});
                result.clique = json_["clique"].text();
                read("bad");
                read("good");
                break;
        }
        result.charge = charge();
        return result;
    }

    [[nodiscard]] Assumption assumption() const {
        allow({"text", "role"});
        REQUIRE(claim_.uses.empty(), "an assumption may not use a claim");
        if (!json_.has("role")) {
            return {std::nullopt, json_["text"].text()};
        }
        return {choice<Role>(json_["role"]), json_.has("text") ? json_["text"].text() : ""};
    }

    const Json& json_;
    const Model& model_;
    const Scheme& scheme_ = model_.scheme;
    Claim& claim_;
};

}  // namespace

Claim read_claim(const Json& written, const Model& model) {
    Claim claim{written["id"].text(), choice<Kind>(written["kind"])};
    REQUIRE_AT(written["id"], !claim.id.empty() && !model.positions.contains(claim.id),
               "the id " + quote(claim.id) + " is empty or repeated");
    REQUIRE(!needs_rounding(claim.kind) || model.scheme.has_rounding,
            "a claim of kind " + quote(name_of(claim.kind)) +
                " needs the functions 'plus' and 'minus', or [edges]");
    for (const char* label : {"title", "note", "says"}) {
        REQUIRE(!written.has(label) || written[label].type == Json::Type::string,
                "a label is not a string");
    }
    if (written.has("expect")) {
        position_in({"proved", "refuted"}, written["expect"]);
    }
    for (const Json& id : written.list_at("uses")) {
        const auto ids = [&] {
            Texts earlier(model.claims.size());
            std::ranges::transform(model.claims, earlier.begin(), &Claim::id);
            return earlier;
        };
        REQUIRE_AT(id, model.positions.contains(id.text()),
                   "no earlier claim has the id " + quote(id.text()), id.text(), ids());
        claim.uses.push_back(model.positions.at(id.text()));
    }
    claim.content = ClaimReader(written, model, claim).content();
    claim.takes_derivatives |=
        (needs_rounding(claim.kind) || claim.kind == Kind::charge || claim.kind == Kind::barrier) &&
        model.scheme_takes_derivatives;
    return claim;
}

}  // namespace pivotcert::check::model
