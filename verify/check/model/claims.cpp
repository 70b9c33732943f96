// What all kinds of claim have in common.
#include "check/model/reader.hpp"

namespace pivotcert::check::model {
namespace {

const Tokens common_keys{"id",     "kind",  "title",   "note",   "expect", "uses",
                         "called", "label", "section", "errata", "says"};

All read_all(Reader& reader) {
    reader.allow({});
    REQUIRE(!reader.claim.uses.empty(), "it uses no claim");
    for (const size_t& used : reader.claim.uses) {
        reader.sentence.words(&used == reader.claim.uses.data() ? "all of these hold: " : ", ");
        reader.sentence.add(Sentence::Part::claim, reader.model.claims[used].id);
    }
    return {};
}

Content read_content(Reader& reader) {
    switch (reader.claim.kind) {
        case Kind::inequality:
            return read_inequality(reader);
        case Kind::triangle:
            return read_triangle(reader);
        case Kind::constraints:
            return read_constraints(reader);
        case Kind::supernodes:
            return read_supernodes(reader);
        case Kind::smooth:
            return read_smooth(reader);
        case Kind::shape:
            return read_shape(reader);
        case Kind::partitions:
            return read_partitions(reader);
        case Kind::charge:
            return read_charge_sum(reader);
        case Kind::barrier:
            return read_barrier(reader);
        case Kind::assumed:
            return read_assumption(reader);
        case Kind::all:
            return read_all(reader);
        case Kind::theorem:
            return read_theorem(reader);
    }
    throw std::logic_error("there is no such kind");
}

}  // namespace

std::string renamed(const std::string& text, const std::map<std::string, std::string>& names,
                    Named which) {
    Tokens tokens = tokenize(text);
    for (size_t i = 0; i + 1 < tokens.size(); ++i) {
        const bool called = tokens[i + 1] == "(" || tokens[i + 1] == "'";
        if (const auto found = names.find(std::string(tokens[i]));
            found != names.end() && called == (which == Named::functions)) {
            tokens[i] = found->second;
        }
    }
    return joined(Texts(tokens.begin(), tokens.end() - 1), " ");
}

size_t whole_number(const Json& json, size_t least, size_t most) {
    Texts choices;
    for (size_t number = least; number <= most; ++number) {
        choices.push_back(std::to_string(number));
    }
    return least + position_in(choices, json);
}

Texts names_in(const std::vector<Variable>& variables) {
    Texts names(variables.size());
    std::ranges::transform(variables, names.begin(), &Variable::name);
    return names;
}

void Reader::allow(Tokens keys) const {
    keys.insert(keys.end(), common_keys.begin(), common_keys.end());
    json.allow_keys(keys);
}

Source Reader::source(const Json& text) {
    const std::set<std::string> names = names_reached(model, text.text());
    // The model's own functions lead back to the case's.
    const auto named = [&](const Definition& supplied) { return names.contains(supplied.name); };
    claim.takes_derivatives |= names.contains("'") || (model.scheme_takes_derivatives &&
                                                       std::ranges::any_of(model.supplied, named));
    return users(text);
}

std::vector<Source> Reader::sources(std::string_view key) {
    std::vector<Source> result;
    for (const Json& text : json.list_at(key)) {
        result.push_back(source(text));
    }
    return result;
}

Demand& Reader::demand(Purpose purpose, std::string label, const Texts& variables,
                       std::string show) {
    Demand& added =
        claim.demands.emplace_back(Demand{purpose, std::move(label), {}, {std::move(show)}});
    for (const std::string& name : variables) {
        added.variables.push_back({name});
    }
    return added;
}

void Reader::quantify(Demand& demand) {
    for (const Json& range : json.members_at("for")) {
        REQUIRE_AT(range, range.type != Json::Type::list,
                   "write the interval in quotes, as in \"[0, 1]\"");
        demand.variables.push_back({range.key, constants.range(source(range)).text()});
        sentence.words(&range == json["for"].members().data() ? " for all " : ", ");
        sentence.formula(range.key, {range.key}).words(" in ").interval(range.text());
    }
    LIMIT(demand.variables.size() <= 10, "variables in an inequality");
    require_names(names_in(demand.variables));
}

void Reader::add_given(const Texts& variables) {
    for (const Json& given : json.list_at("given")) {
        sentence.words(&given == json["given"].list().data() ? ", given " : "; ");
        sentence.formula(given.text(), variables);
    }
}

const Charge& Reader::charge() {
    const Json& name = json["charge"];
    Texts known;
    for (const auto& entry : model.charges) {
        known.push_back(entry.first);
    }
    REQUIRE_AT(name, contains(known, name.text()), "there is no charge " + quote(name.text()),
               name.text(), known);
    return model.charges.at(name.text());
}

const Claim& read_claim(const Json& written, Constants& constants, Model& model) {
    Reader reader{written, constants, model, {written["id"].text(), choice<Kind>(written["kind"])}};
    Claim& claim = reader.claim;
    REQUIRE_AT(written["id"], !claim.id.empty() && !model.positions.contains(claim.id),
               "the id " + quote(claim.id) + " is empty or repeated");
    REQUIRE(!needs_rounding(claim.kind) || model.scheme.has_rounding,
            "a claim of kind " + quote(name_of(claim.kind)) +
                " needs the functions 'plus' and 'minus', or [edges]");
    for (const char* label : {"title", "note"}) {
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
    claim.content = read_content(reader);
    claim.takes_derivatives |=
        (needs_rounding(claim.kind) || claim.kind == Kind::charge || claim.kind == Kind::barrier) &&
        model.scheme_takes_derivatives;
    if (claim.takes_derivatives) {
        claim.sentence.words(", where derivatives are taken piece by piece");
    }
    model.positions[claim.id] = model.claims.size();
    return model.claims.emplace_back(std::move(claim));
}

}  // namespace pivotcert::check::model
