#include "export/smt2.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/messages.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

constexpr std::size_t most_files = 20'000;

using Words = std::vector<std::string>;

std::string applied(std::string_view operation, const Words& operands, const char* neutral) {
    if (operands.size() < 2) {
        return operands.empty() ? neutral : operands.front();
    }
    return fmt::format("({} {})", operation, fmt::join(operands, " "));
}

std::string literal(const Rational& value) {
    if (value < 0) {
        return "(- " + literal(-value) + ")";
    }
    return value.is_integer() ? value.to_string()
                              : fmt::format("(/ {} {})", value.numerator().to_string(),
                                            value.denominator().to_string());
}

bool mentions_variable(const Cell& cell, std::size_t variable) {
    return std::ranges::any_of(cell.constraints, [&](const Constraint& constraint) {
        return constraint.polynomial.degree(variable) > 0;
    });
}

bool starts_equation(const Cell& cell, std::size_t index) {
    const std::vector<Constraint>& all = cell.constraints;
    return index + 1 < all.size() && !all[index].strict && !all[index + 1].strict &&
           all[index].polynomial == -all[index + 1].polynomial;
}

// A solver's time grows steeply with the number of variables, so an equation that is linear in one
// of them removes it. A root thereby takes the place of its radicand.
void eliminate_variables(Cell& cell) {
    for (std::size_t index = 0; index < cell.constraints.size(); ++index) {
        for (std::size_t variable = 0; variable < cell.first_atom() && starts_equation(cell, index);
             ++variable) {
            const auto parts = cell.constraints[index].polynomial.by_powers_of(variable);
            if (parts.size() == 2 && parts[1].is_constant()) {
                cell.apply(SolveStep{index, variable});
            }
        }
    }
}

// A cell without the bounds of its atoms, which its box repeats.
Cell bare_cell(Path path) {
    const auto atoms = std::exchange(path.atoms, {});
    Cell cell(path);
    for (const auto& atom : atoms) {
        cell.atoms.push_back(*atom);
    }
    return cell;
}

class CellWriter {
public:
    CellWriter(const Obligation& obligation, Cell cell)
        : obligation_(obligation), cell_(std::move(cell)) {
        // The prefix keeps a user's name from being a word of SMT-LIB.
        for (const Variable& variable : obligation.variables) {
            names_.push_back("v_" + variable.name);
        }
        for (std::size_t atom = 1; atom <= cell_.atoms.size(); ++atom) {
            names_.push_back(fmt::format("root{}", atom));
        }
    }

    std::string write() && {
        // Told only QF_NRA, Z3 takes a method that hundreds of linear weights defeat.
        const bool linear = std::ranges::all_of(
            cell_.constraints,
            [](const Constraint& constraint) { return constraint.polynomial.total_degree() <= 1; });
        text_ = obligation_.partitions && linear
                    ? "(set-logic QF_LRA) ; the linear part of QF_NRA\n"
                    : "(set-logic QF_NRA)\n";
        if (obligation_.partitions) {
            define_by_partitions(*obligation_.partitions);
        } else {
            eliminate_variables(cell_);
        }
        for (std::size_t variable = 0; variable < names_.size(); ++variable) {
            declare(variable);
        }
        for (std::size_t index = 0; index < cell_.constraints.size(); ++index) {
            const auto& [polynomial, strict] = cell_.constraints[index];
            const char* relation = strict ? ">" : ">=";
            if (starts_equation(cell_, index)) {
                relation = "=";
                ++index;
            }
            if (strict || !polynomial.is_zero()) {
                text_ += fmt::format("(assert ({} {} 0))\n", relation,
                                     term(polynomial * common_denominator(polynomial)));
            }
        }
        return text_ + "(check-sat)\n";
    }

private:
    [[nodiscard]] std::string term(const Polynomial& polynomial) const {
        Words summands;
        for (const auto& [monomial, coefficient] : polynomial.terms()) {
            Words factors;
            if (coefficient != 1) {
                factors.push_back(literal(coefficient));
            }
            for (std::size_t variable = 0; variable < monomial.span(); ++variable) {
                factors.insert(factors.end(), static_cast<std::size_t>(monomial.exponent(variable)),
                               names_[variable]);
            }
            summands.push_back(applied("*", factors, "1"));
        }
        return applied("+", summands, "0");
    }

    void define_by_partitions(const PartitionSpace& space) {
        Words weights;
        std::vector<Words> chances(space.events.size());
        text_ += "; The weight of a partition is named by the blocks of its nodes.\n";
        for (const Partition& partition : all_partitions(space.nodes)) {
            weights.push_back(fmt::format("w{}", fmt::join(partition, "")));
            text_ += fmt::format("(declare-fun {0} () Real) (assert (>= {0} 0))\n", weights.back());
            for (std::size_t event = 0; event < chances.size(); ++event) {
                if (space.events[event].occurs_in(partition)) {
                    chances[event].push_back(weights.back());
                }
            }
        }
        text_ += fmt::format("(assert (= {} 1))\n", applied("+", weights, "0"));
        for (std::size_t event = 0; event < chances.size(); ++event) {
            text_ += fmt::format("(define-fun {} () Real {})\n", names_[event],
                                 applied("+", chances[event], "0"));
        }
    }

    void declare(std::size_t variable) {
        const std::string& name = names_[variable];
        for (const auto& [solved, value, one] : cell_.solved) {
            if (solved == variable) {
                text_ += fmt::format("; {} is eliminated: it equals {}\n", name, term(value));
                return;
            }
        }
        const bool is_atom = variable >= cell_.first_atom();
        if (is_atom && !mentions_variable(cell_, variable)) {
            return;
        }
        if (is_atom || !obligation_.partitions) {
            text_ += fmt::format("(declare-fun {} () Real)\n", name);
        }
        const auto bound = [&](const std::optional<End>& end, char relation) {
            if (end) {
                text_ += fmt::format("(assert ({}{} {} {}))\n", relation, end->open ? "" : "=",
                                     name, literal(end->at));
            }
        };
        bound(cell_.box[variable].low, '>');
        bound(cell_.box[variable].high, '<');
    }

    const Obligation& obligation_;
    Cell cell_;
    Words names_;
    std::string text_;
};

bool is_algebraic(const Path& path, const Cell& cell) {
    for (std::size_t variable = cell.first_atom(); variable < cell.box.size(); ++variable) {
        const Atom::Kind kind = cell.atom(variable).kind;
        const Range natural = kind == Atom::Kind::exp ? Range{End{0, true}} : Range{};
        if (kind != Atom::Kind::root &&
            (path.box[variable] != natural || mentions_variable(cell, variable))) {
            return false;
        }
    }
    return true;
}

ExportedClaim add_claim(const Exportable& source, const std::string& stem, const Deadline& deadline,
                        Bundle& bundle) {
    std::map<std::string, std::string> files;
    ExportedClaim claim{source.id};
    Words without_cells;
    for (std::size_t index = 1; const Obligation& obligation : source.obligations) {
        std::size_t count = 0;
        for (Cells cells(obligation); !cells.done();) {
            if (has_passed(deadline)) {
                bundle.timed_out = true;
                return {source.id, {}, "the time ran out"};
            }
            const std::optional<Path> path = cells.follow();
            if (!path) {
                continue;
            }
            Cell cell = bare_cell(*path);
            if (!is_algebraic(*path, cell)) {
                return {source.id, {}, "it depends on exp or log, which QF_NRA lacks"};
            }
            if (files.size() == most_files) {
                return {source.id, {}, "it has more than " + counted(most_files, "cell")};
            }
            claim.files.push_back(fmt::format("{}-{}-{:03}.smt2", stem, index, ++count));
            files[claim.files.back()] = fmt::format(
                "; Claim {}: {}\n; Obligation {}{}{}, cell {}. A solution is a point where it "
                "fails.\n{}",
                one_line(source.id), one_line(source.statement), index,
                obligation.label.empty() ? "" : ": ", one_line(obligation.label), count,
                CellWriter(obligation, std::move(cell)).write());
        }
        if (count == 0) {
            without_cells.push_back(std::to_string(index));
        }
        ++index;
    }
    claim.note = files.empty()
                     ? "it has no cell: exact evaluation alone settles it"
                     : fmt::format("{} in {}-*.smt2", counted(files.size(), "cell"), stem);
    if (!files.empty() && !without_cells.empty()) {
        claim.note += fmt::format("; none in obligation {}", fmt::join(without_cells, ", "));
    }
    bundle.files.merge(files);
    return claim;
}

}  // namespace

Bundle export_smt2(const Case& subject, const Deadline& deadline) {
    Bundle bundle{.command = "for f in *.smt2; do echo \"$f $(z3 -T:60 \"$f\")\"; done"};
    NamePool stems;
    for (const Exportable& source : exportables(subject)) {
        try {
            bundle.claims.push_back(
                source.obstacle.empty()
                    ? add_claim(source, stems.fresh_lowercase(source.id), deadline, bundle)
                    : ExportedClaim{source.id, {}, source.obstacle});
        } catch (const InputError& error) {
            subject.document.fail({.line = source.claim ? subject.claims[*source.claim].line : 0},
                                  error.what());
        }
    }
    return bundle;
}

}  // namespace pivotcert::report
