#include "model/reader.hpp"

#include "base/messages.hpp"

namespace pivotcert {
namespace {

std::vector<std::string> names_of(const std::vector<Variable>& variables) {
    std::vector<std::string> names;
    names.reserve(variables.size());
    for (const Variable& variable : variables) {
        names.push_back(variable.name);
    }
    return names;
}

FunctionPtr function_of(Signature signature, Expr body) {
    return std::make_shared<const Function>(Function{
        std::move(signature.name), std::move(signature.parameters), {{{}, std::move(body)}}});
}

}  // namespace

std::vector<Variable> unit_variables(const std::vector<std::string>& names) {
    std::vector<Variable> variables;
    variables.reserve(names.size());
    for (const std::string& name : names) {
        variables.push_back({name, Range::closed(0, 1)});
    }
    return variables;
}

const Node& Reader::required(std::string_view key) const { return document.required(table, key); }

const std::vector<Node>& Reader::list(std::string_view key) const {
    return document.entries(table, key, Node::Shape::list);
}

Expr Reader::number(const Node& node, std::vector<std::string> variables) const {
    const Scope scope{context.definitions.get(), std::move(variables)};
    return document.at(node, [&] { return parse_number(document.text(node), scope); });
}

Expr Reader::condition(const Node& node, const std::vector<Variable>& variables) const {
    const Scope scope{context.definitions.get(), names_of(variables)};
    return document.at(node, [&] { return parse_condition(document.text(node), scope); });
}

Range Reader::interval(const Node& node) const {
    if (node.shape == Node::Shape::list) {
        document.fail(node, "write the interval in quotes, as in \"[0, 1]\"");
    }
    return document.at(
        node, [&] { return parse_interval(document.text(node), {context.definitions.get()}); });
}

Range Reader::interval_or_unit(std::string_view key) const {
    const Node* const node = table.find(key);
    return node == nullptr ? Range::closed(0, 1) : interval(*node);
}

FunctionPtr Reader::function(const Node& body, const std::string& signature) const {
    const Signature parsed = parse_signature(signature);
    return function_of(parsed, number(body, parsed.parameters));
}

void Reader::add_given(Obligation& obligation) const {
    for (const Node& given : list("given")) {
        obligation.given.push_back(condition(given, obligation.variables));
    }
}

std::string Reader::given_text() const {
    std::string text;
    for (const Node& given : list("given")) {
        text += (text.empty() ? " if " : "; ") + given.text;
    }
    return text;
}

Scope Reader::model_scope(std::vector<std::string> variables) const {
    return {context.definitions.get(), std::move(variables), true, bound_};
}

FunctionPtr Reader::define(const std::string& signature, const std::string& body) {
    const Signature parsed = parse_signature(signature);
    FunctionPtr defined = function_of(parsed, parse_number(body, model_scope(parsed.parameters)));
    bind(parsed.name, defined);
    return defined;
}

Expr Reader::model_number(const std::string& text, const std::vector<Variable>& variables) const {
    return parse_number(text, model_scope(names_of(variables)));
}

Obligation Reader::obligation(std::string label, std::vector<Variable> variables, Domain domain,
                              const std::string& show,
                              const std::vector<std::string>& given) const {
    std::vector<std::string> conditions;
    if (domain != Domain::box) {
        conditions = {"a <= b + c", "b <= a + c", "c <= a + b"};
    }
    if (domain == Domain::triple) {
        conditions.insert(conditions.end(),
                          {"z >= 1 - (a + b + c)/2", "z <= 1 - a", "z <= 1 - b", "z <= 1 - c"});
    }
    conditions.insert(conditions.end(), given.begin(), given.end());
    const Scope scope = model_scope(names_of(variables));
    Obligation result{std::move(label), std::move(variables), {}, parse_condition(show, scope)};
    for (const std::string& condition : conditions) {
        result.given.push_back(parse_condition(condition, scope));
    }
    return result;
}

const Charge& bind_charge(Reader& reader, const Node& name, Claim& claim) {
    claim.charge = reader.document.text(name);
    const auto found = reader.context.charges.find(claim.charge);
    if (found == reader.context.charges.end()) {
        std::vector<std::string> known;
        for (const auto& entry : reader.context.charges) {
            known.push_back(entry.first);
        }
        reader.document.fail(name, "there is no charge " + in_quotes(claim.charge) +
                                       suggestion(claim.charge, known));
    }
    reader.bind("_T", found->second.triangle);
    reader.bind("_P", found->second.pair);
    return found->second;
}

}  // namespace pivotcert
