// Gives the model's text to the kernel: definitions become functions, and demands obligations.
#pragma once

#include "check/kernel/obligation.hpp"
#include "check/model/model.hpp"

namespace pivotcert::check {

class Language : public model::Constants {
public:
    explicit Language(const model::Model& model) : model_(model) {
        for (const auto& [name, definition] : model.own) {
            REQUIRE(!is_built_in(name), "the name " + quote(name) + " is built in");
            waiting_[name] = &definition;
        }
        for (const model::Definition& definition : model.supplied) {
            REQUIRE(waiting_.emplace(definition.name, &definition).second,
                    "the name " + quote(definition.name) + " has two meanings");
        }
        for (const auto& entry : waiting_) {
            define(entry.first, 0);
        }
    }

    Interval interval(const model::Source& source) override {
        return parser(source).whole_interval();
    }
    Interval range(const model::Source& source) override { return parser(source).whole_range(); }
    std::optional<Rational> rational(const model::Source& source) override {
        return rational_value(parser(source).whole_number());
    }

    // Expressions that were parsed earlier keep the name's old meaning.
    void bind(const model::Definition& definition) {
        Function function{definition.parameters.size(), {}, {}, definition.takes_primes};
        for (const model::Source& formula : definition.formulas) {
            function.formulas.push_back(parser(formula, definition.parameters).whole_number());
        }
        for (const model::Source& source : definition.pieces) {
            const Interval piece = interval(source);
            REQUIRE(
                function.pieces.empty() || (piece.low && function.pieces.back().high ==
                                                             End{piece.low->at, !piece.low->open}),
                "the piece " + quote(source.text) + " does not start where the one before it ends");
            function.pieces.push_back(piece);
        }
        functions_[definition.name] = make_.keep(std::move(function));
    }

    std::vector<Obligation> obligations(const std::vector<model::Demand>& demands) {
        std::vector<Obligation> result;
        for (const model::Demand& demand : demands) {
            Draft draft{.label = demand.label.empty() ? "the inequality" : '"' + demand.label + '"',
                        .show = demand.show.text,
                        .show_author = demand.show.author,
                        .events = demand.events,
                        .undefined_fails = demand.undefined_fails};
            for (const model::Variable& variable : demand.variables) {
                draft.variables.push_back(variable.name);
                draft.box.push_back(range({variable.range}));
            }
            for (const auto* conditions : {&demand.domain, &demand.given}) {
                for (const model::Source& condition : *conditions) {
                    draft.given.emplace_back(condition.text, condition.author);
                }
            }
            result.emplace_back(draft, make_, functions_);
        }
        return result;
    }

private:
    Parser parser(const model::Source& source, const Texts& variables = {}) {
        return {source.text, make_, functions_, variables, source.author};
    }

    // Defines what a definition mentions, and then the definition itself.
    void define(std::string_view name, size_t depth) {
        const auto found = waiting_.find(name);
        if (found == waiting_.end() || functions_.contains(name)) {
            return;
        }
        const model::Definition* const definition = std::exchange(found->second, nullptr);
        REQUIRE(definition != nullptr, "the definition of " + quote(name) + " is circular");
        LIMIT(depth <= max_unfolded_nesting, "nesting of definitions");
        for (const auto* sources : {&definition->formulas, &definition->pieces}) {
            for (const model::Source& source : *sources) {
                const Tokens tokens = tokenize(source.text);
                for (size_t i = 0; i + 1 < tokens.size(); ++i) {
                    const bool called = tokens[i + 1] == "(" || tokens[i + 1] == "'";
                    if (called || sources == &definition->pieces ||
                        !contains(definition->parameters, tokens[i])) {
                        define(tokens[i], depth + 1);
                    }
                }
            }
        }
        within("definition of " + quote(name), [&] { bind(with_parameters(model_, *definition)); });
    }

    const model::Model& model_;
    Expressions make_;
    Functions functions_;
    std::map<std::string, const model::Definition*, std::less<>> waiting_;  // null once started
};

}  // namespace pivotcert::check
