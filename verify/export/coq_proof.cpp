#include "export/coq_proof.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <span>
#include <type_traits>

#include "export/bundle.hpp"
#include "export/coq_text.hpp"
#include "prove/cell.hpp"

namespace pivotcert::report {
namespace {

std::string nested(const Polynomial& polynomial, std::size_t variable = 0) {
    if (polynomial.is_constant()) {
        const Rational value = polynomial.constant_term();
        return (value.is_integer() && !value.is_zero() ? "(Int " : "(C ") + coq_rational(value) +
               ")";
    }
    std::vector<Polynomial> parts = polynomial.by_powers_of(variable);
    if (!parts.back().is_constant()) {
        parts.emplace_back();
    }
    std::string text;
    for (std::size_t power = 0; power + 1 < parts.size(); ++power) {
        text += "(P " + nested(parts[power], variable + 1) + " ";
    }
    return text + nested(parts.back()) + std::string(parts.size() - 1, ')');
}

Polynomial multiplier(std::span<const std::size_t> over, std::span<const Rational> times,
                      const Box& box) {
    if (over.empty()) {
        return times.front();
    }
    const Range& range = box[over.back()];
    const Polynomial share =
        (Polynomial::variable(over.back()) - range.low->at) * (1 / range.width());
    const auto others = over.first(over.size() - 1);
    const Polynomial low = multiplier(others, times.first(times.size() / 2), box);
    return low + (multiplier(others, times.last(times.size() / 2), box) - low) * share;
}

// Coq's rationals are slow, so everything is scaled to integers: it scales the constraints, and
// the multipliers here make up for that.
std::string terms_text(const std::vector<Term>& terms, const Cell& cell) {
    std::vector<Polynomial> multipliers;
    Rational scale = 1;
    for (const Term& term : terms) {
        multipliers.push_back(
            multiplier(term.over, term.times, cell.box) *
            (1 / common_denominator(cell.constraints[term.constraint].polynomial)));
        scale *= common_denominator(multipliers.back() * scale);
    }
    std::vector<std::string> items;
    items.reserve(terms.size());
    for (const Term& term : terms) {
        items.push_back(
            fmt::format("term {} {}", term.constraint, nested(multipliers[items.size()] * scale)));
    }
    return coq_list(items, ";\n     ");
}

// Writes each enclosure, and each proof of a cell, only once.
class SharedTerms {
public:
    explicit SharedTerms(std::size_t number) : number_(number) {}

    // Each gives the name that it has defined.
    std::string enclosure(const std::string& data) {
        const auto [known, is_new] = name("enclosure", data);
        if (is_new) {
            definitions += fmt::format(
                "Lemma {0}_holds : encloses {1} = true.\n"
                "Proof. vm_cast_no_check (@eq_refl bool true). Qed.\n"
                "Definition {0} := Enclosure {0}_holds.\n",
                known, data);
        }
        return known;
    }
    std::string cell(const std::string& proof) {
        const auto [known, is_new] = name("cell", proof);
        if (is_new) {
            definitions += fmt::format("Definition {} :={}.\n", known, proof);
        }
        return known;
    }

    std::string definitions;

private:
    std::pair<std::string, bool> name(const char* stem, const std::string& term) {
        const auto [entry, is_new] =
            names_.try_emplace(term, fmt::format("{}_{}_{}", stem, number_, names_.size() + 1));
        return {entry->second, is_new};
    }

    std::size_t number_;
    std::map<std::string, std::string> names_;
};

class StepWriter {
public:
    StepWriter(Cell cell, int nodes, SharedTerms& shared)
        : cell_(std::move(cell)), nodes_(nodes), shared_(shared) {}

    std::string write(const Proof& proof) && {
        std::string text;
        for (const Step& step : proof.steps) {
            text += opened();
            text += std::visit(
                [&](const auto& its) {
                    if constexpr (std::is_invocable_v<StepWriter&, decltype(its)>) {
                        return (*this)(its);
                    } else {
                        assert(false && "require_replayable comes first");
                        return std::string();
                    }
                },
                step);
        }
        return text + std::string(open_, ')');
    }

    std::string operator()(const CombineStep& step) const {
        Degrees listed(cell_.box.size());
        for (const Term& term : step.terms) {
            for (const std::size_t variable : term.over) {
                listed[variable] = std::max(
                    listed[variable], static_cast<int>(std::ranges::count(term.over, variable)));
            }
        }
        return fmt::format("Combine {} [{}]%nat [{}]%nat", terms_text(step.terms, cell_),
                           fmt::join(listed, "; "), fmt::join(step.degrees, "; "));
    }

    std::string operator()(const FarkasStep& step) {
        for (std::size_t variable = 0; variable < cell_.first_atom(); ++variable) {
            cell_.bound(Polynomial::variable(variable), cell_.box[variable]);
        }
        return fmt::format("Farkas {} {}", nodes_, terms_text(step.terms, cell_));
    }

    std::string operator()(const SplitStep& step) const {
        StepWriter below(cell_, nodes_, shared_);
        StepWriter above(cell_, nodes_, shared_);
        below.cell_.box[step.variable].high = above.cell_.box[step.variable].low = End{step.at};
        return fmt::format("Split {} {}{}{}", step.variable, coq_rational(step.at),
                           std::move(below).write(step.halves[0]),
                           std::move(above).write(step.halves[1]));
    }

    std::string operator()(const RootStep& step) {
        cell_.box[step.variable] = step.range;
        return fmt::format("RootIn {} {} {}", step.variable, coq_limit(*step.range.low),
                           coq_limit(*step.range.high));
    }

    std::string operator()(const EncloseStep& step) {
        cell_.box[step.variable] = step.range;
        const std::string data = fmt::format(
            "{} {} {} {} {} {}", cell_.atom(step.variable).kind == Atom::Kind::log,
            coq_rational(step.argument.low->at), coq_rational(step.argument.high->at),
            coq_rational(step.range.low->at), coq_rational(step.range.high->at), step.bits);
        return fmt::format("Enclose {} {}", step.variable, shared_.enclosure(data));
    }

    std::string operator()(const TangentStep& step) {
        cell_.constraints.push_back(cell_.constraint_of(step));
        return fmt::format("Tangent {} {} {} {} {}", step.variable, coq_rational(step.slope),
                           coq_rational(step.offset), step.mirror, step.bits);
    }

    std::string operator()(const SolveStep& step) {
        const Rational slope =
            cell_.constraints[step.constraint].polynomial.derivative(step.variable).constant_term();
        cell_.apply(step);
        return fmt::format("Solve {} {} {}", step.constraint, step.variable, coq_rational(slope));
    }

    std::string operator()(const SquareStep& step) {
        cell_.constraints.push_back({step.base * step.base});
        return "Square " + nested(step.base);
    }

    std::string operator()(const ProductStep& step) {
        cell_.constraints.push_back({step.factor * cell_.constraints[step.constraint].polynomial});
        return fmt::format("Product {} {}", step.constraint, nested(step.factor));
    }

    std::string operator()(const SlideStep& step) const {
        std::string text = fmt::format("Slide {} [{}]%nat [{}]%nat {} {}", step.variable,
                                       fmt::join(step.keep, "; "), fmt::join(step.stops, "; "),
                                       step.to_low, step.to_high);
        for (std::size_t branch = 0; branch < step.branches.size(); ++branch) {
            text +=
                " (Branch" +
                StepWriter(cell_.after(step, branch), nodes_, shared_).write(step.branches[branch]);
        }
        return text + " Done" + std::string(step.branches.size(), ')');
    }

    std::string operator()(const ChangeStep& step) {
        cell_.bound(Polynomial::variable(step.variable), cell_.box[step.variable]);
        std::string text =
            fmt::format("Change {} {} {} {} {}", step.variable, nested(step.rising),
                        nested(step.falling), step.range.low->open, step.range.high->open);
        for (std::size_t side = 0; side < step.sides.size(); ++side) {
            StepWriter outside(cell_, nodes_, shared_);
            outside.cell_.constraints.push_back(Cell::beyond(step, side));
            text += std::move(outside).write(step.sides[side]);
        }
        cell_.apply(step);
        return step.cancel ? text + opened() + fmt::format("Cancel {}", *step.cancel) : text;
    }

private:
    std::string opened() {
        ++open_;
        return "\n  (";
    }

    Cell cell_;
    int nodes_;
    SharedTerms& shared_;
    // Each step encloses all that follow it.
    std::size_t open_ = 0;
};

// A step is replayed exactly if the writer has a form for it.
struct ReplayTest {
    void operator()(const SplitStep& step) const { require_replayable(step.halves); }
    void operator()(const SlideStep& step) const { require_replayable(step.branches); }
    void operator()(const ChangeStep& step) const { require_replayable(step.sides); }
    void operator()(const TaylorStep& /*step*/) const {
        throw InputError("its proof bounds exp or log by a series, which Coq cannot replay");
    }
    template <class Other>
    void operator()(const Other& /*step*/) const {
        if constexpr (!std::is_invocable_v<StepWriter&, const Other&>) {
            throw InputError(
                "its proof uses a derivative or the algebra of exp and log, which Coq cannot "
                "replay");
        }
    }
};

}  // namespace

void require_replayable(const std::vector<Proof>& proofs) {
    for (const Proof& proof : proofs) {
        for (const Step& step : proof.steps) {
            std::visit(ReplayTest(), step);
        }
    }
}

CoqProofs coq_proofs(const Obligation& obligation, const std::vector<Proof>& proofs,
                     std::size_t number, const Deadline& deadline) {
    const int nodes = obligation.partitions ? obligation.partitions->nodes : 0;
    SharedTerms shared(number);
    std::vector<std::string> names;
    for (Cells cells(obligation); !cells.done();) {
        throw_if_late(deadline);
        if (const std::optional<Path> path = cells.follow()) {
            names.push_back(
                shared.cell(StepWriter(Cell(*path), nodes, shared).write(proofs.at(names.size()))));
        }
    }
    return {std::move(shared.definitions), std::move(names)};
}

}  // namespace pivotcert::report
