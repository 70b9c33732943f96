// Reading a certificate back. The checker has accepted it by then, so its shape is known.
#include <nlohmann/json.hpp>
#include <thread>

#include "check/checker.hpp"
#include "prove/certificate.hpp"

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

Proof proof(const Json& steps, Outcome& outcome, unsigned depth) {
    outcome.depth = std::max(outcome.depth, depth);
    outcome.leaves += steps.back().contains("split") ? 0 : 1;
    return {each(steps, [&](const Json& step) -> Step {
        if (step.contains("combine")) {
            return CombineStep{each(step["combine"], term), step.value("degrees", Degrees())};
        }
        if (step.contains("farkas")) {
            return FarkasStep{each(step["farkas"], term)};
        }
        if (step.contains("split")) {
            SplitStep split{step["split"], number(step.at("at"))};
            split.halves.push_back(proof(step.at("below"), outcome, depth + 1));
            split.halves.push_back(proof(step.at("above"), outcome, depth + 1));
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
        outcome.cells =
            each(entry.at("cells"), [&](const Json& cell) { return proof(cell, outcome, 0); });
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
        result.fallen = subject.position(entry["part"]);
    } else {
        result.fallen = so_far.fallen_among(claim.uses);
    }
    return result;
}

}  // namespace

Certified read_certificate(std::string text, const std::string& file) {
    const check::Report checked =
        check::check_certificate(text, std::max(1U, std::thread::hardware_concurrency()));
    const Json root = Json::parse(text);
    Certified read{build_case({file, node_from_json(root.at("case"), "")})};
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
