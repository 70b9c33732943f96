#include "language/definitions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/messages.hpp"
#include "language/tokens.hpp"

namespace pivotcert {

Signature parse_signature(std::string_view text) {
    std::string_view rest = text;
    Signature signature{std::string(take_token(rest).text)};
    Token separator = take_token(rest);
    if (separator.kind == Token::Kind::end && signature.name == text) {
        return {signature.name, {"x"}};
    }
    while (separator.text == (signature.parameters.empty() ? "(" : ",")) {
        const std::string parameter(take_token(rest).text);
        check_name(parameter);
        if (std::ranges::count(signature.parameters, parameter) > 0) {
            throw InputError("the parameter " + in_quotes(parameter) + " is repeated");
        }
        signature.parameters.push_back(parameter);
        limits::parameters.enforce(signature.parameters.size());
        separator = take_token(rest);
    }
    if (signature.parameters.empty() || separator.text != ")" ||
        take_token(rest).kind != Token::Kind::end) {
        throw InputError(in_quotes(text) + " is neither a name nor of the form \"f(a, b)\"");
    }
    return signature;
}

void Definitions::add(const std::string& name, Entry entry) {
    if (const auto old = entries_.find(name); old != entries_.end()) {
        source_.fail(entry.node, "the name " + in_quotes(name) +
                                     (old->second.internal ? " is built in" : " is defined twice"));
    }
    entries_.emplace(name, std::move(entry));
    order_.push_back(name);
}

void Definitions::add_constant(const Node& definition) {
    source_.at(definition, [&] { check_name(definition.key); });
    add(definition.key, {definition});
}

void Definitions::add_function(const Node& definition) {
    source_.at(definition, [&] {
        const auto [name, parameters] = parse_signature(definition.key);
        check_name(name);
        add(name, {definition, parameters});
    });
}

void Definitions::add_supplied(const Signature& signature, const Node& body, bool internal) {
    add(signature.name, {body, signature.parameters, internal});
}

void Definitions::reserve(const std::string& name, const std::string& reason) {
    entries_.emplace(name, Entry{.internal = true, .unavailable = reason});
}

void Definitions::resolve_all() {
    for (const std::string& name : order_) {
        static_cast<void>(find(name, 0));
    }
}

const Symbol* Definitions::find(const std::string& name, std::size_t depth) const {
    const auto found = entries_.find(name);
    if (found == entries_.end()) {
        return nullptr;
    }
    const Entry& entry = found->second;
    if (!entry.unavailable.empty()) {
        throw InputError(in_quotes(name) + " " + entry.unavailable);
    }
    if (!entry.symbol) {
        if (const auto start = std::ranges::find(resolving_, name); start != resolving_.end()) {
            throw InputError(fmt::format("circular definition: {} -> {}",
                                         fmt::join(start, resolving_.end(), " -> "), name));
        }
        resolving_.push_back(name);
        const auto work = [&] { return resolve(name, entry, depth); };
        entry.symbol = entry.internal ? work() : source_.at(entry.node, work);
        resolving_.pop_back();
    }
    return &*entry.symbol;
}

Symbol Definitions::resolve(const std::string& name, const Entry& entry, std::size_t depth) const {
    const Scope scope{this, entry.parameters, entry.internal, {}, depth};
    if (entry.parameters.empty()) {
        return make({.operation = Operation::constant,
                     .operands = {parse_number(source_.text(entry.node), scope)},
                     .name = name});
    }
    Function function{name, entry.parameters};
    if (entry.node.shape != Node::Shape::list) {
        function.pieces = {{{}, parse_number(source_.text(entry.node), scope)}};
    } else if (entry.parameters.size() == 1 && !entry.node.children.empty()) {
        function.pieces = pieces(entry.node, scope);
    } else {
        throw InputError(
            "a list of pieces must not be empty, and needs a function of one "
            "parameter");
    }
    return std::make_shared<const Function>(std::move(function));
}

std::vector<Piece> Definitions::pieces(const Node& list, const Scope& scope) const {
    std::vector<Piece> result;
    for (const Node& piece : list.children) {
        source_.allow_only(piece, {"on", "value"});
        const Node& on = source_.required(piece, "on");
        const Node& value = source_.required(piece, "value");
        const Range range = source_.at(on, [&] {
            return parse_interval(source_.text(on), {.names = this, .depth = scope.depth});
        });
        if (!result.empty()) {
            const Range& before = result.back().on;
            const bool overlap = !intersect(before, range).empty();
            if (overlap || before.high->at != range.low->at ||
                before.high->open == range.low->open) {
                source_.fail(on, fmt::format("the pieces {} and {} of {} {}", before.to_string(),
                                             range.to_string(), in_quotes(list.key),
                                             overlap                           ? "overlap"
                                             : range.low->at < before.high->at ? "must ascend"
                                                                               : "leave a gap"));
            }
        }
        result.push_back(
            {range, source_.at(value, [&] { return parse_number(source_.text(value), scope); })});
    }
    return result;
}

std::vector<std::string> Definitions::public_names() const {
    std::vector<std::string> names = order_;
    std::erase_if(names, [](const std::string& name) { return name.starts_with('_'); });
    return names;
}

FunctionPtr Definitions::function(const std::string& name) const {
    const auto found = entries_.find(name);
    if (found == entries_.end() || found->second.parameters.empty()) {
        return nullptr;
    }
    return std::get<FunctionPtr>(*find(name, 0));
}

}  // namespace pivotcert
