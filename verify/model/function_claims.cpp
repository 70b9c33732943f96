// The claims about plain functions: `inequality` and `smooth`.
#include <fmt/format.h>

#include <algorithm>

#include "base/messages.hpp"
#include "model/reader.hpp"

namespace pivotcert {
namespace {

constexpr int highest_order = 4;

bool is_one_formula(const Expr& node) {
    switch (node->operation) {
        case Operation::constant:
            return true;
        case Operation::abs:
        case Operation::min:
        case Operation::max:
        case Operation::choose:
        case Operation::call:
            return false;
        default:
            return std::ranges::all_of(node->operands, is_one_formula);
    }
}

FunctionPtr formula_of(const Function& function, std::size_t piece) {
    return std::make_shared<const Function>(
        Function{fmt::format("{}_piece{}", function.name, piece + 1),
                 function.parameters,
                 {{{}, function.pieces[piece].value}}});
}

}  // namespace

void read_inequality(Reader& reader, Claim& claim) {
    const Document& document = reader.document;
    Obligation obligation;
    std::vector<std::string> ranges;
    for (const Node& variable : document.entries(reader.table, "for", Node::Shape::table)) {
        document.at(variable, [&] {
            check_name(variable.key);
            limits::claim_variables.enforce(ranges.size() + 1);
        });
        obligation.variables.push_back({variable.key, reader.interval(variable)});
        ranges.push_back(variable.key + " in " + variable.text);
    }
    std::ranges::sort(obligation.variables, {}, &Variable::name);
    reader.add_given(obligation);
    const Node& show = reader.required("show");
    obligation.show = reader.condition(show, obligation.variables);
    claim.obligations = {std::move(obligation)};
    claim.statement = fmt::format("{}{}{}{}", show.text, ranges.empty() ? "" : " for ",
                                  fmt::join(ranges, ", "), reader.given_text());
}

void read_smooth(Reader& reader, Claim& claim) {
    const Node& name = reader.required("function");
    const FunctionPtr function = reader.context.definitions->function(reader.document.text(name));
    if (!function || function->parameters.size() != 1 ||
        !std::ranges::all_of(function->pieces, is_one_formula, &Piece::value)) {
        reader.document.fail(name, in_quotes(name.text) +
                                       " must be a function of one parameter, whose formulas use no"
                                       " abs, min, max, if or other function of the case");
    }
    const Range on = reader.interval(reader.required("on"));
    const int order = reader.document.integer(reader.required("order"), 0, highest_order);
    const auto add = [&](const std::string& label, const Range& range, const char* left,
                         int primes) {
        const std::string marks(static_cast<std::size_t>(primes), '\'');
        claim.obligations.push_back(reader.obligation(
            label, {{"x", range}}, Domain::box, fmt::format("{0}{1}(x) = _F{1}(x)", left, marks)));
    };
    reader.bind("_F", function);
    add("the function is defined", on, "_F", 0);
    bool follows_a_piece = false;
    for (std::size_t piece = 0; piece < function->pieces.size(); ++piece) {
        const Range& own = function->pieces[piece].on;
        if (intersect(own, on).empty()) {
            continue;
        }
        reader.bind("_F", formula_of(*function, piece));
        add(fmt::format("piece {} has its derivatives", piece + 1),
            own.bounded() ? intersect(own.closure(), on) : on, "_F", order);
        for (int primes = 0; follows_a_piece && primes <= order; ++primes) {
            reader.bind("_E", formula_of(*function, piece - 1));
            add(fmt::format("derivative {} is continuous at {}", primes, own.low->at.to_string()),
                Range::closed(own.low->at, own.low->at), "_E", primes);
        }
        follows_a_piece = true;
    }
    claim.statement =
        fmt::format("{}{} is continuous on {}", name.text,
                    std::string(static_cast<std::size_t>(order), '\''), reader.required("on").text);
}

}  // namespace pivotcert
