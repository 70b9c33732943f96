#include "model/translation.hpp"

#include <algorithm>

#include "language/point_evaluation.hpp"

namespace pivotcert {
namespace {

std::optional<check::End> checkers_end(const std::optional<End>& end) {
    return end ? std::optional(check::End{check::parse_rational(end->at.to_string()), end->open})
               : std::nullopt;
}

Event event_from(const std::vector<std::optional<std::size_t>>& group_of_node) {
    Event event;
    for (int node = 0; const std::optional<std::size_t>& group : group_of_node) {
        if (group) {
            event.groups.resize(std::max(event.groups.size(), *group + 1));
            event.groups[*group].push_back(node);
        }
        ++node;
    }
    return event;
}

}  // namespace

template <class Parse>
auto Translation::parsed(const model::Source& source, const check::Texts& variables,
                         const Parse& parse) const {
    const bool internal = source.author == check::Author::checker;
    // Only the model's text sees the bindings, and only those that it names need be copied.
    Scope scope{context_.definitions.get(), variables, internal};
    for (const auto& [name, symbol] : bound_) {
        if (internal && source.text.find(name) != std::string::npos) {
            scope.locals.emplace(name, symbol);
        }
    }
    const auto work = [&] { return parse(source.text, scope); };
    return source.line == 0 ? work() : context_.document.at({.line = source.line}, work);
}

check::Interval Translation::interval(const model::Source& source) {
    const Range range = parsed(source, {}, parse_interval);
    return {checkers_end(range.low), checkers_end(range.high)};
}

check::Interval Translation::range(const model::Source& source) {
    const Range read = parsed(source, {}, parse_range);
    return {checkers_end(read.low), checkers_end(read.high)};
}

std::optional<check::Rational> Translation::rational(const model::Source& source) {
    const auto value = rational_value(number(source));
    return value ? std::optional(check::parse_rational(value->to_string())) : std::nullopt;
}

Range Translation::numbers_in(const std::string& range) const {
    return range == model::unit_range
               ? Range::closed(0, 1)
               : parse_range(range, {.names = context_.definitions.get(), .internal = true});
}

Expr Translation::number(const model::Source& source, const check::Texts& variables) const {
    return parsed(source, variables, parse_number);
}

void Translation::bind(const model::Definition& definition) {
    if (definition.parameters.empty()) {
        bound_[definition.name] = number(definition.formulas.front());
        return;
    }
    limits::parameters.enforce(definition.parameters.size());
    Function function{definition.name, definition.parameters};
    for (std::size_t piece = 0; piece < definition.formulas.size(); ++piece) {
        function.pieces.push_back({definition.pieces.empty()
                                       ? Range()
                                       : parsed(definition.pieces[piece], {}, parse_interval),
                                   number(definition.formulas[piece], definition.parameters)});
    }
    bound_[definition.name] = std::make_shared<const Function>(std::move(function));
}

Accounts Translation::accounts(const model::Accounts& written,
                               const check::Texts& variables) const {
    const auto position = [&](const std::string& name) {
        const auto found = std::ranges::find(variables, name);
        return found == variables.end() ? std::nullopt
                                        : std::optional<std::size_t>(found - variables.begin());
    };
    Accounts result{.cost = number({written.cost}, variables),
                    .lp = number({written.lp}, variables),
                    .charge = number({written.charge}, variables),
                    .budget = number({written.budget}, variables),
                    .kinds = written.kinds,
                    .z = position("z")};
    for (std::size_t edge = 0; edge < written.kinds.size(); ++edge) {
        result.weights.push_back(position("w" + variables[edge]));
    }
    return result;
}

Obligation Translation::obligation(const model::Demand& demand) const {
    limits::cell_variables.enforce(demand.variables.size());
    Obligation result{.label = demand.label,
                      .undefined_fails = demand.undefined_fails,
                      .purpose = demand.purpose,
                      .consequence = demand.failure,
                      .line = demand.show.line};
    check::Texts names;
    for (const auto& [name, range, sees, line] : demand.variables) {
        check_name(name);
        names.push_back(name);
        result.variables.push_back({name, numbers_in(range)});
    }
    for (const model::Source& condition : demand.domain) {
        result.domain.push_back(parsed(condition, names, parse_condition));
    }
    for (const model::Source& condition : demand.given) {
        result.hypotheses.push_back(parsed(condition, names, parse_condition));
    }
    result.given = result.domain;
    result.given.insert(result.given.end(), result.hypotheses.begin(), result.hypotheses.end());
    result.show = parsed(demand.show, names, parse_condition);
    if (demand.accounts) {
        result.accounts = accounts(*demand.accounts, names);
    }
    if (!demand.events.empty()) {
        PartitionSpace space{static_cast<int>(demand.events.front().size())};
        std::ranges::transform(demand.events, std::back_inserter(space.events), event_from);
        result.partitions = std::move(space);
    }
    return result;
}

}  // namespace pivotcert
