// A formula in Coq, written twice: for the reader, and as data whose meaning (coq/Expressions.v)
// unfolds to the same. Coq compares the two, so only the first is trusted.
#pragma once

#include <algorithm>
#include <cstdint>

#include "export/coq_glossary.hpp"

namespace pivotcert::report {

struct CoqText {
    std::string formula;
    std::string data;
};

// From the tightest to the loosest.
enum class Binding : std::uint8_t { atom, application, power, product, sum, comparison, loose };

// The conditions under which a formula is defined, as `needs` in coq/Definedness.v lists them.
class CoqNeeds {
public:
    CoqNeeds& add(std::string condition) {
        conditions_.push_back({std::move(condition)});
        return *this;
    }
    CoqNeeds& add(const CoqNeeds& more) {
        std::ranges::copy(more.conditions_, std::back_inserter(conditions_));
        return *this;
    }
    // The test is worked out only if something depends on it.
    template <class Test>
    CoqNeeds& add_when(const Test& test, const CoqNeeds& then) {
        if (!then.empty()) {
            conditions_.push_back({test() + " -> " + then.all(), true});
        }
        return *this;
    }

    [[nodiscard]] bool empty() const { return conditions_.empty(); }
    [[nodiscard]] std::string all() const {
        std::string text;
        for (const auto& [condition, implies] : conditions_) {
            text += text.empty() ? "" : " /\\ ";
            text += implies && conditions_.size() > 1 ? "(" + condition + ")" : condition;
        }
        return text;
    }

private:
    struct Condition {
        std::string text;
        bool implies = false;
    };
    std::vector<Condition> conditions_;
};

struct CoqPhrase : CoqText {
    Binding binding = Binding::atom;
    CoqNeeds needs;
    bool positive_integer = false;

    [[nodiscard]] std::string within(Binding most) const {
        return binding <= most ? formula : "(" + formula + ")";
    }
};

// A condition is a proposition in a statement, and a Boolean under `if`.
enum class Logic : std::uint8_t { proposition, boolean };

// Writes formulas that share their variables.
class CoqWriter {
public:
    // The variables are renamed where they would hide something that the formulas use.
    CoqWriter(CoqGlossary& glossary, const std::vector<std::string>& variables,
              const std::vector<Expr>& formulas);
    // For a file in which the definitions go by their full names, so that nothing can hide them.
    CoqWriter(CoqGlossary& glossary, std::vector<std::string> variables, const Expression& formula);

    [[nodiscard]] CoqPhrase number(const Expression& node) const;
    [[nodiscard]] CoqPhrase condition(const Expression& node, Logic logic) const;

    std::vector<std::string> names;
    bool differentiates = false;

private:
    void survey(const Expression& node, std::set<std::string>& used);
    [[nodiscard]] std::vector<CoqPhrase> operands(const Expression& node) const;
    [[nodiscard]] CoqPhrase negation(const Expression& operand) const;
    [[nodiscard]] CoqPhrase sum(const Expression& node) const;
    [[nodiscard]] CoqPhrase power(const Expression& node) const;
    [[nodiscard]] CoqPhrase constant(const Expression& node) const;
    [[nodiscard]] CoqPhrase call(const Expression& node) const;
    [[nodiscard]] std::string proposition(const Expression& test, bool holds) const;
    [[nodiscard]] CoqPhrase choice(const Expression& node) const;
    [[nodiscard]] CoqPhrase last(const Expression& node) const;

    CoqGlossary& glossary_;
    std::string qualifier_;
    std::size_t size_ = 0;
};

}  // namespace pivotcert::report
