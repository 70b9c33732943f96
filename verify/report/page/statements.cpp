#include "report/page/statements.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/messages.hpp"
#include "report/page/math.hpp"
#include "report/wording.hpp"

namespace pivotcert::report {
namespace {

using Part = model::Sentence::Part;

Text fragment_text(const Findings& findings, const model::Sentence::Fragment& fragment,
                   const std::function<Text(std::size_t)>& refer) {
    const Case& subject = findings.subject;
    switch (fragment.part) {
        case Part::formula:
            return formula_in(subject, fragment.text, fragment.variables);
        case Part::interval:
            return formula(written_range(subject, fragment.text, fragment.variables));
        case Part::signs:
            return pattern_text(fragment.text);
        case Part::name:
            return words(model::shown(fragment.text));
        case Part::claim:
            return refer ? refer(subject.position(fragment.text))
                         : reference(findings, subject.position(fragment.text));
        case Part::quotation:
            return emphasised("“" + words(one_line(fragment.text)) + "”");
        case Part::words:
            break;
    }
    return words(fragment.text);
}

Text sentence_text(const Findings& findings, const model::Sentence& sentence,
                   const std::function<Text(std::size_t)>& refer) {
    Text text;
    for (const auto& fragment : sentence.fragments) {
        const bool opens = text.empty() && fragment.part == Part::words;
        text = std::move(text) + (opens ? words(capitalised(fragment.text))
                                        : fragment_text(findings, fragment, refer));
    }
    return text;
}

void add_sides(const Expr& condition, std::vector<Text>& values) {
    for (const Expr& part : condition->operands) {
        if (part->is_condition()) {
            add_sides(part, values);
            continue;
        }
        const std::string value = value_at(part, {});
        const Text side = formula(part);
        if (part->operation == Operation::number || side.plain == value || value == "unknown") {
            continue;
        }
        const Text line = side + (value.starts_with("about") ? " is " : " = ") + figures(value);
        if (std::ranges::count(values, line.plain, &Text::plain) == 0) {
            values.push_back(line);
        }
    }
}

}  // namespace

std::string anchor(std::size_t claim) { return fmt::format("claim-{}", claim + 1); }

Text reference(const Findings& findings, std::size_t claim) {
    return link(findings.name(claim), anchor(claim));
}

Text references(const Findings& findings, const Positions& claims) {
    std::vector<Text> links;
    links.reserve(claims.size());
    for (const std::size_t claim : claims) {
        links.push_back(reference(findings, claim));
    }
    return join(links, ", ");
}

Text statement(const Findings& findings, std::size_t claim,
               const std::function<Text(std::size_t)>& refer) {
    const Claim& own = findings.subject.claims[claim];
    // A theorem has several sentences.
    return sentence_text(findings, own.sentence, refer) + (own.kind == Kind::theorem ? "." : "");
}

std::vector<Text> exact_values(const Findings& findings, std::size_t claim) {
    const Claim& own = findings.subject.claims[claim];
    std::vector<Text> values;
    if (own.kind == Kind::inequality && findings.verdict(claim) == Verdict::proved) {
        for (const Obligation& obligation : own.obligations) {
            if (obligation.variables.empty()) {
                add_sides(obligation.show, values);
            }
        }
    }
    return values;
}

Text formula_in(const Case& subject, const std::string& text,
                const std::vector<std::string>& variables) {
    for (const auto parse : {parse_number, parse_condition}) {
        try {
            const Expr parsed = parse(text, {subject.as_written.get(), variables});
            // Among words, an `if` needs brackets to show where it ends.
            return is_choice(parsed) ? unbroken("(" + formula(parsed) + ")") : formula(parsed);
        } catch (const InputError&) {
            continue;
        }
    }
    // A word of the model, such as cost, is also a name of the case.
    return code(one_line(text));
}

Text pattern_text(const std::string& label) {
    return label.find_first_not_of("+-") == std::string::npos ? unbroken(figures(label))
                                                              : words(label);
}

}  // namespace pivotcert::report
