#include "model/all_definitions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "check/model/parameters.hpp"

namespace pivotcert {
namespace {

void add_formula_of(Definitions& definitions, const check::model::Definition& definition) {
    const check::model::Source& body = definition.formulas.front();
    limits::parameters.enforce(definition.parameters.size());
    definitions.add_supplied({definition.name, definition.parameters},
                             {.shape = Node::Shape::text, .text = body.text, .line = body.line},
                             body.author == check::Author::checker);
}

std::shared_ptr<Definitions> with_reserved_names(const Document& document,
                                                 const check::model::Model& meaning) {
    auto definitions = std::make_shared<Definitions>(document.file, document.extended);
    for (const auto& [name, reason] : meaning.unavailable) {
        definitions->reserve(name, reason);
    }
    return definitions;
}

// Pieces that move have no numbers for ends. They are shown from their text, so any will do.
Node with_fixed_pieces(Node function, const check::model::Model& meaning) {
    const auto moves = [&](const Node& piece) {
        const Node* const on = piece.find("on");
        return on != nullptr && !parameters_in(meaning, {on->text}).empty();
    };
    if (std::ranges::any_of(function.children, moves)) {
        for (std::size_t piece = 0; piece < function.children.size(); ++piece) {
            function.children[piece].set(
                Node::of_text("on", fmt::format("[{}, {})", piece, piece + 1)));
        }
    }
    return function;
}

}  // namespace

std::shared_ptr<const Definitions> written_definitions(const Document& document,
                                                       const check::model::Model& meaning) {
    const std::shared_ptr<Definitions> definitions = with_reserved_names(document, meaning);
    for (const check::model::Definition& supplied : meaning.supplied) {
        add_formula_of(*definitions, supplied);
    }
    for (Node parameter : document.entries(document.root, "parameters", Node::Shape::table)) {
        // Whatever evaluates it by mistake gets no number.
        parameter.text = "0/0";
        definitions->add_constant(parameter);
    }
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        definitions->add_constant(constant);
    }
    for (const Node& function : document.entries(document.root, "functions", Node::Shape::table)) {
        definitions->add_function(with_fixed_pieces(function, meaning));
    }
    definitions->resolve_all();
    return definitions;
}

std::shared_ptr<const Definitions> evaluated_definitions(const Document& document,
                                                         const check::model::Model& meaning) {
    const std::shared_ptr<Definitions> definitions = with_reserved_names(document, meaning);
    for (const check::model::Definition& supplied : meaning.supplied) {
        add_formula_of(*definitions, with_parameters(meaning, supplied));
    }
    for (const auto& [name, own] : meaning.own) {
        if (meaning.dependence.contains(name)) {
            add_formula_of(*definitions, with_parameters(meaning, own));
        }
    }
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        if (!meaning.dependence.contains(constant.key)) {
            definitions->add_constant(constant);
        }
    }
    for (const Node& function : document.entries(document.root, "functions", Node::Shape::table)) {
        if (!meaning.dependence.contains(parse_signature(function.key).name)) {
            definitions->add_function(function);
        }
    }
    definitions->resolve_all();
    return definitions;
}

}  // namespace pivotcert
