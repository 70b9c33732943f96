// Reading a certificate back. The checker has accepted it by then, so its shape is known.
#include <nlohmann/json.hpp>

#include "check/checker.hpp"
#include "check/watch.hpp"
#include "prove/certificate.hpp"
#include "prove/parallel.hpp"

namespace pivotcert {
namespace {

using Json = nlohmann::ordered_json;

Rational rational(std::string_view text) {
    const std::size_t start = text.find_first_not_of(' ');
    const auto value = Rational::parse(text.substr(start, text.find_last_not_of(' ') + 1 - start));
    if (!value) {
        throw InputError("the certificate has a malformed number");
    }
    return *value;
}

Rational number(const Json& value) { return rational(value.get_ref<const std::string&>()); }

Range range(const Json& value) {
    const std::string_view text = value.get_ref<const std::string&>();
    const std::size_t comma = text.find(',');
    return {End{rational(text.substr(1, comma - 1)), text.front() == '('},
            End{rational(text.substr(comma + 1, text.size() - comma - 2)), text.back() == ')'}};
}

template <class Read>
auto each(const Json& list, const Read& read) {
    std::vector<decltype(read(list))> items;
    for (const Json& item : list) {
        items.push_back(read(item));
    }
    return items;
}

Term term(const Json& value) {
    const Json& times = value.at("times");
    return {value.at("constraint"), value.value("over", std::vector<std::size_t>()),
            times.is_array() ? each(times, number) : std::vector{number(times)}};
}

SquareStep square(const Json& terms) {
    SquareStep step;
    for (const Json& entry : terms) {
        Polynomial product = number(entry.at(0));
        step.variables = 0;
        for (const Json& exponent : entry.at(1)) {
            product = product * pow(Polynomial::variable(step.variables++), exponent.get<int>());
        }
        step.base = step.base + product;
    }
    return step;
}

Proof proof(const Json& steps);

SlideStep slide(const Json& step) {
    SlideStep read{step["slide"], step.at("keep"), {}, step.contains("low"), step.contains("high")};
    for (const Json& stop : step.at("stops")) {
        read.stops.push_back(stop.at("constraint"));
        read.branches.push_back(proof(stop.at("proof")));
    }
    for (const char* const end : {"low", "high"}) {
        if (step.contains(end)) {
            read.branches.push_back(proof(step[end]));
        }
    }
    return read;
}

ChangeStep change(const Json& step) {
    const SquareStep rising = square(step.at("rising"));
    const SquareStep falling = square(step.at("falling"));
    return {
        step["change"],
        rising.base,
        falling.base,
        range(step.at("in")),
        step.contains("cancel") ? std::optional(step["cancel"].get<std::size_t>()) : std::nullopt,
        std::max(rising.variables, falling.variables),
        {proof(step.at("below")), proof(step.at("above"))}};
}

std::pair<std::size_t, int> power_of_atom(const Json& atom) {
    return {atom.at(0).get<std::size_t>(), static_cast<int>(number(atom.at(1)).to_double())};
}

DeriveStep derivation(const Json& step) {
    const auto side = [&](const char* key) {
        return step.contains(key) ? std::optional(square(step[key]).base) : std::nullopt;
    };
    const SquareStep over = square(step.at("over"));
    return {step["derive"],
            step.at("constraint"),
            step.at("atoms"),
            side("low"),
            side("high"),
            over.base,
            square(step.at("slope")).base,
            square(step.at("under")).base,
            over.variables,
            each(step.at("branches"), proof)};
}

TaylorStep taylor(const Json& step) {
    return {each(step["taylor"], power_of_atom),
            step.at("of") == Atom::name_of(Atom::Kind::exp) ? Atom::Kind::exp : Atom::Kind::log,
            number(step.at("centre")),
            number(step.at("scale")),
            step.at("order"),
            step.contains("remainder") ? std::optional(number(step["remainder"])) : std::nullopt,
            step.at("bits")};
}

Proof proof(const Json& steps) {
    return {each(steps, [&](const Json& step) -> Step {
        if (step.contains("slide")) {
            return slide(step);
        }
        if (step.contains("change")) {
            return change(step);
        }
        if (step.contains("derive")) {
            return derivation(step);
        }
        if (step.contains("equate")) {
            return EquateStep{step["equate"], step.at("times"),
                              each(step.at("with"), power_of_atom)};
        }
        if (step.contains("compare")) {
            return CompareStep{step["compare"], each(step.at("with"), power_of_atom)};
        }
        if (step.contains("taylor")) {
            return taylor(step);
        }
        if (step.contains("combine")) {
            return CombineStep{each(step["combine"], term), step.value("degrees", Degrees())};
        }
        if (step.contains("farkas")) {
            return FarkasStep{each(step["farkas"], term)};
        }
        if (step.contains("split")) {
            SplitStep split{step["split"], number(step.at("at"))};
            split.halves.push_back(proof(step.at("below")));
            split.halves.push_back(proof(step.at("above")));
            return split;
        }
        if (step.contains("root")) {
            return RootStep{step["root"], range(step.at("in"))};
        }
        if (step.contains("enclose")) {
            return EncloseStep{step["enclose"], range(step.at("argument")), range(step.at("in")),
                               step.at("bits")};
        }
        if (step.contains("tangent")) {
            return TangentStep{step["tangent"], number(step.at("slope")), number(step.at("offset")),
                               step.at("mirror"), step.at("bits")};
        }
        if (step.contains("solve")) {
            return SolveStep{step["solve"], step.at("for")};
        }
        if (step.contains("product")) {
            auto [factor, variables] = square(step.at("with"));
            return ProductStep{step["product"], std::move(factor), variables};
        }
        return square(step.at("square"));
    })};
}

Witness witness(const Json& value, const Obligation& obligation) {
    Witness result;
    if (obligation.partitions) {
        result.distribution = each(value.at("distribution"), [](const Json& share) {
            return Share{share.at("blocks").get<Partition>(), number(share.at("weight"))};
        });
        result.point = obligation.partitions->point_of(result.distribution);
    } else {
        result.point = each(value.at("point"), number);
    }
    // Only to learn which operation, if any, is undefined there.
    judge(obligation, result);
    return result;
}

std::vector<Outcome> outcomes(const Json& proofs, const std::vector<Obligation>& obligations) {
    std::vector<Outcome> result;
    for (const Json& entry : proofs) {
        const Obligation& obligation = obligations.at(result.size());
        Outcome outcome{Verdict::proved};
        outcome.cells = each(entry.at("cells"), proof);
        const ProofSize size = size_of(outcome.cells);
        outcome.leaves = size.leaves;
        outcome.depth = size.depth;
        outcome.tight = each(entry.value("tight", Json::array()),
                             [&](const Json& point) { return witness(point, obligation); });
        result.push_back(std::move(outcome));
    }
    return result;
}

Result result_of(const Json& entry, Verdict checked, const Case& subject,
                 const Certification& so_far) {
    const Claim& claim = subject.claims.at(so_far.results.size());
    Result result{checked};
    if (entry.contains("proofs")) {
        result.outcomes = outcomes(entry["proofs"], claim.obligations);
    } else if (entry.contains("obligation")) {
        const auto index = entry["obligation"].get<std::size_t>();
        result.culprit = index;
        result.outcomes.resize(index);
        result.outcomes.push_back(
            {.verdict = Verdict::refuted,
             .witness = witness(entry.at("witness"), claim.obligations.at(index))});
    } else if (entry.contains("part")) {
        result.failed_premise = subject.position(entry["part"]);
    } else {
        result.failed_premise = so_far.worst_premise(claim.uses);
    }
    return result;
}

check::Report checked_in_time(const std::string& text, const Deadline& deadline, unsigned jobs) {
    const check::Watcher watcher{[&] { return has_passed(deadline); }};
    const check::Watch watch(&watcher);
    try {
        return check::check_certificate(text, threads_for(jobs));
    } catch (const check::OverLimit&) {
        throw_if_stopped(deadline);
        throw;
    }
}

}  // namespace

Certified read_certificate(std::string text, const std::string& file, const Deadline& deadline,
                           unsigned jobs) {
    const check::Report checked = checked_in_time(text, deadline, jobs);
    const Json root = Json::parse(text);
    Certified read{build_case({.file = file,
                               .root = node_from_json(root.at("case"), ""),
                               .format = root.at("version").get<std::size_t>()})};
    read.certification.scheme =
        outcomes(root.value("scheme", Json::array()), read.subject.scheme.obligations);
    for (const Json& entry : root.at("results")) {
        const Verdict verdict = checked.claims.at(read.certification.results.size()).verdict;
        read.certification.results.push_back(
            result_of(entry, verdict, read.subject, read.certification));
    }
    read.certification.certificate = std::move(text);
    return read;
}

}  // namespace pivotcert
