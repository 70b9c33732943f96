#include "export/coq_statement.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "export/coq_text.hpp"

namespace pivotcert::report {
namespace {

std::string range_data(const Range& range) {
    if (range.bounded()) {
        return fmt::format("Between {} {}", coq_limit(*range.low), coq_limit(*range.high));
    }
    return range.low    ? "From " + coq_limit(*range.low)
           : range.high ? "UpTo " + coq_limit(*range.high)
                        : "everything";
}

CoqText event_of(const Event& event) {
    std::vector<std::string> formulas;
    std::vector<std::string> data;
    for (auto group = event.groups.begin(); group != event.groups.end(); ++group) {
        for (auto node = group->begin() + 1; node != group->end(); ++node) {
            formulas.push_back(fmt::format("together {} {}", group->front(), *node));
            data.push_back("T" + formulas.back().substr(1));
        }
        for (auto earlier = event.groups.begin(); earlier != group; ++earlier) {
            formulas.push_back(fmt::format("apart {} {}", earlier->front(), group->front()));
            data.push_back("A" + formulas.back().substr(1));
        }
    }
    return {coq_list(formulas), coq_list(data)};
}

}  // namespace

CoqStatement coq_statement(const Obligation& obligation, CoqGlossary& glossary) {
    std::vector<std::string> variables;
    variables.reserve(obligation.variables.size() + 1);
    for (const Variable& variable : obligation.variables) {
        variables.push_back(variable.name);
    }
    variables.emplace_back("law");
    std::vector<Expr> conditions = obligation.given;
    conditions.push_back(obligation.show);
    CoqWriter writer(glossary, variables, conditions);
    const std::string law = writer.names.back();
    writer.names.pop_back();

    std::vector<std::string> items;
    std::vector<std::string> events;
    if (obligation.partitions) {
        items.push_back(fmt::format("forall {0}, distribution {0} ->", law));
        for (const Event& event : obligation.partitions->events) {
            const CoqText text = event_of(event);
            items.push_back(fmt::format("let {} := chance {} {} in", writer.names[events.size()],
                                        law, text.formula));
            events.push_back(text.data);
        }
    } else if (!writer.names.empty()) {
        items.push_back(fmt::format("forall {} : R,", fmt::join(writer.names, " ")));
    }
    std::vector<std::string> box;
    for (const Range& range : obligation.box()) {
        if ((range.low || range.high) && (!obligation.partitions || range != Range::closed(0, 1))) {
            items.push_back(coq_within(range, writer.names[box.size()]) + " ->");
        }
        box.push_back(range_data(range));
    }
    const CoqPhrase show = writer.condition(*obligation.show, Logic::proposition);
    CoqNeeds needs = show.needs;
    std::vector<std::string> hypotheses(obligation.given.size());
    std::vector<std::string> given(obligation.given.size());
    for (std::size_t index = given.size(); index-- > 0;) {
        const CoqPhrase text = writer.condition(*obligation.given[index], Logic::proposition);
        hypotheses[index] = text.formula + " ->";
        given[index] = text.data;
        needs = CoqNeeds(text.needs).add_when([&] { return text.formula; }, needs);
    }
    return {{coq_filled(items) + coq_filled(hypotheses) + coq_filled({show.formula}),
             fmt::format("{{|\n  box := {};\n  given := {};\n  show := {} |}}", coq_list(box),
                         coq_list(given), show.data)},
            needs.empty() ? "" : coq_filled(items) + coq_filled({needs.all()}),
            coq_list(events),
            writer.differentiates};
}

}  // namespace pivotcert::report
