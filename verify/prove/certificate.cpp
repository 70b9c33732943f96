#include "prove/certificate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

namespace pivotcert {
namespace {

// Text is streamed, since a tree of JSON values would take several times the memory.
class Writer {
public:
    std::string finish(const Case& subject, const Certification& certification) {
        Node statements = subject.document.root;
        std::erase_if(statements.children, [](const Node& node) { return node.key == "free"; });
        put("{{\"format\": \"pivotcert-certificate\", \"version\": 3,\n\"case\": {},\n",
            dump(to_json(statements), 1));
        if (has_scheme_proofs(subject, certification)) {
            put("\"scheme\": ");
            list(certification.scheme);
            put(",\n");
        }
        put("\"results\": [");
        for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
            put("{}\n", claim == 0 ? "" : ",");
            write(subject, subject.claims[claim], certification.results[claim]);
        }
        put("\n]}}");
        return std::move(text_);
    }

private:
    static std::string dump(const nlohmann::ordered_json& value, int indent = -1) {
        return value.dump(indent, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
    }

    template <class... Arguments>
    void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
    }

    template <class Item>
    void list(const std::vector<Item>& items, std::string_view before_each = "") {
        text_ += '[';
        for (const Item& item : items) {
            text_ += &item == &items.front() ? "" : ",";
            text_ += before_each;
            write(item);
        }
        text_ += ']';
    }

    void write(const Case& subject, const Claim& claim, const Result& result) {
        put(R"({{"id":{},"verdict":"{}")", dump(claim.id), to_string(result.verdict));
        if (result.verdict == Verdict::proved) {
            put(",\"proofs\":");
            list(result.outcomes);
        } else if (result.culprit && result.outcomes[*result.culprit].verdict == Verdict::refuted) {
            put(R"(,"obligation":{},"witness":)", *result.culprit);
            write(result.outcomes[*result.culprit].witness);
        } else if (result.verdict == Verdict::refuted && result.failed_premise) {
            put(",\"part\":{}", dump(subject.claims[*result.failed_premise].id));
        }
        text_ += '}';
    }

    void write(const Outcome& outcome) {
        put("{{\"cells\":");
        list(outcome.cells, "\n ");
        if (!outcome.tight.empty()) {
            put(",\n \"tight\":");
            list(outcome.tight);
        }
        text_ += '}';
    }

    void write(const Witness& witness) {
        if (witness.distribution.empty()) {
            put("{{\"point\":");
            list(witness.point);
        } else {
            put("{{\"distribution\":");
            list(witness.distribution);
        }
        put(",\"bits\":{}}}", witness.bits);
    }

    void write(const Share& share) {
        put(R"({{"blocks":[{}],"weight":"{}"}})", fmt::join(share.partition, ","),
            share.weight.to_string());
    }
    void write(const Rational& value) { put("\"{}\"", value.to_string()); }
    void write(const Proof& proof) { list(proof.steps); }
    void write(const Step& step) {
        text_ += '{';
        std::visit([this](const auto& kind) { fields(kind); }, step);
        text_ += '}';
    }

    void write(const Term& term) {
        put("{{\"constraint\":{},", term.constraint);
        if (term.over.empty()) {
            put("\"times\":");
            write(term.times.front());
        } else {
            put(R"("over":[{}],"times":)", fmt::join(term.over, ","));
            list(term.times);
        }
        text_ += '}';
    }

    void fields(const CombineStep& step) {
        put("\"combine\":");
        list(step.terms);
        if (!step.degrees.empty()) {
            put(",\"degrees\":[{}]", fmt::join(step.degrees, ","));
        }
    }
    void fields(const FarkasStep& step) {
        put("\"farkas\":");
        list(step.terms);
    }
    void fields(const SplitStep& step) {
        put(R"("split":{},"at":"{}","below":)", step.variable, step.at.to_string());
        write(step.halves.front());
        put(",\"above\":");
        write(step.halves.back());
    }
    void fields(const RootStep& step) {
        put(R"("root":{},"in":"{}")", step.variable, step.range.to_string());
    }
    void fields(const EncloseStep& step) {
        put(R"("enclose":{},"argument":"{}","in":"{}","bits":{})", step.variable,
            step.argument.to_string(), step.range.to_string(), step.bits);
    }
    void fields(const TangentStep& step) {
        put(R"("tangent":{},"slope":"{}","offset":"{}","mirror":{},"bits":{})", step.variable,
            step.slope.to_string(), step.offset.to_string(), step.mirror, step.bits);
    }
    void fields(const SolveStep& step) {
        put(R"("solve":{},"for":{})", step.constraint, step.variable);
    }
    void fields(const SquareStep& step) {
        put("\"square\":");
        write(step.base, step.variables);
    }
    void fields(const ProductStep& step) {
        put(R"("product":{},"with":)", step.constraint);
        write(step.factor, step.variables);
    }
    void fields(const SlideStep& step) {
        put(R"("slide":{},"keep":[{}],"stops":[)", step.variable, fmt::join(step.keep, ","));
        auto branch = step.branches.begin();
        for (const std::size_t stop : step.stops) {
            put(R"({}{{"constraint":{},"proof":)", branch == step.branches.begin() ? "" : ",",
                stop);
            write(*branch++);
            text_ += '}';
        }
        text_ += ']';
        if (step.to_low) {
            put(",\"low\":");
            write(*branch);
        }
        if (step.to_high) {
            put(",\"high\":");
            write(step.branches.back());
        }
    }
    void fields(const ChangeStep& step) {
        put(R"("change":{},"rising":)", step.variable);
        write(step.rising, step.variables);
        put(",\"falling\":");
        write(step.falling, step.variables);
        put(R"(,"in":"{}","below":)", step.range.to_string());
        write(step.sides.front());
        put(",\"above\":");
        write(step.sides.back());
        if (step.cancel) {
            put(",\"cancel\":{}", *step.cancel);
        }
    }
    void fields(const EquateStep& step) {
        put(R"("equate":{},"times":{},"with":[{}])", step.variable, step.times, powers(step.atoms));
    }
    void fields(const CompareStep& step) {
        put(R"("compare":{},"with":[{}])", step.constraint, powers(step.atoms));
    }
    void fields(const DeriveStep& step) {
        put(R"("derive":{},"constraint":{},"atoms":[{}])", step.variable, step.constraint,
            fmt::join(step.atoms, ","));
        const auto optional = [](const std::optional<Polynomial>& side) {
            return side ? &*side : nullptr;
        };
        for (const auto& [key, polynomial] : {std::pair("low", optional(step.low)),
                                              {"high", optional(step.high)},
                                              {"over", &step.over},
                                              {"slope", &step.slope},
                                              {"under", &step.under}}) {
            if (polynomial != nullptr) {
                put(",\"{}\":", key);
                write(*polynomial, step.variables);
            }
        }
        put(",\"branches\":");
        list(step.branches);
    }
    void fields(const TaylorStep& step) {
        put(R"("taylor":[{}],"of":"{}","centre":"{}","scale":"{}","order":{},"bits":{})",
            powers(step.atoms), Atom::name_of(step.function), step.centre.to_string(),
            step.scale.to_string(), step.order, step.bits);
        if (step.remainder) {
            put(R"(,"remainder":"{}")", step.remainder->to_string());
        }
    }

    static std::string powers(const std::vector<std::pair<std::size_t, int>>& atoms) {
        std::string text;
        for (const auto& [variable, power] : atoms) {
            text += fmt::format("{}[{},\"{}\"]", text.empty() ? "" : ",", variable, power);
        }
        return text;
    }

    void write(const Polynomial& polynomial, std::size_t variables) {
        std::vector<std::string> terms;
        for (const auto& [monomial, coefficient] : polynomial.terms()) {
            std::vector<int> exponents;
            while (exponents.size() < variables) {
                exponents.push_back(monomial.exponent(exponents.size()));
            }
            terms.push_back(
                fmt::format("[\"{}\",[{}]]", coefficient.to_string(), fmt::join(exponents, ",")));
        }
        put("[{}]", fmt::join(terms, ","));
    }

    std::string text_;
};

}  // namespace

bool has_scheme_proofs(const Case& subject, const Certification& certification) {
    return subject.scheme.has_rounding && all_proved(certification.scheme);
}

std::string write_certificate(const Case& subject, const Certification& certification) {
    return Writer().finish(subject, certification);
}

}  // namespace pivotcert
