#include "research/parameter.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "base/messages.hpp"
#include "language/case_file.hpp"
#include "language/point_evaluation.hpp"
#include "language/spelling.hpp"
#include "language/tokens.hpp"

namespace pivotcert::research {
namespace {

constexpr int most_decimals = 30;

// Replaces the value that follows `key =` on the line.
bool replace_value(std::string& line, const std::string& key, const std::string& value) {
    for (std::string_view rest = line; !rest.empty();) {
        // A Greek letter is a token of its own, so a name may take several.
        std::string name = plain_letters(take_token(rest).text);
        while (!name.empty() && !rest.empty() && rest[0] != ' ' && name != key &&
               key.starts_with(name)) {
            std::string_view after = rest;
            const std::string longer = name + plain_letters(take_token(after).text);
            if (!key.starts_with(longer) || longer == name) {
                break;
            }
            name = longer;
            rest = after;
        }
        if (name != key) {
            continue;
        }
        const std::size_t equals = line.find_first_not_of(" \t\"'", line.size() - rest.size());
        const std::size_t start = equals < line.size() && line[equals] == '='
                                      ? line.find_first_not_of(" \t", equals + 1)
                                      : line.size();
        if (start < line.size()) {
            const bool quoted = line[start] == '"' || line[start] == '\'';
            const std::size_t end = quoted ? line.find(line[start], start + 1) + 1
                                           : line.find_first_of(" \t,}#", start);
            line.replace(start, end - start, "\"" + one_line(value) + "\"");
            return true;
        }
    }
    return false;
}

// The constants, then each claim's ratio.
std::vector<const Node*> numbers_of(const Document& document) {
    std::vector<const Node*> nodes;
    for (const Node& constant : document.entries(document.root, "constants", Node::Shape::table)) {
        nodes.push_back(&constant);
    }
    for (const Node& claim : document.entries(document.root, "claims", Node::Shape::list)) {
        if (const Node* const ratio = claim.find("ratio")) {
            nodes.push_back(ratio);
        }
    }
    return nodes;
}

}  // namespace

const std::string& Parameter::text(const Document& document) const {
    return claims.empty()
               ? document.root.find("constants")->find(name)->text
               : document.root.find("claims")->children[claims.front()].find("ratio")->text;
}

Rational Parameter::value_in(const Case& subject) const {
    const Expr written = parse_number(text(subject.document), {subject.definitions.get()});
    const auto value = evaluate_at(*written, {}, 64).value;
    return value ? value->low : range.at(Rational(1, 2));
}

double Parameter::share_of(const Rational& value) const {
    const Rational share = range.is_point() ? 0 : (value - range.at(0)) / range.width();
    return std::clamp(share.to_double(), 0.0, 1.0);
}

Rational Parameter::value_at(double share, int digits) const {
    const double width = range.is_point() ? 1 : range.width().to_double();
    const Rational unit =
        pow(Rational(10), static_cast<int>(std::ceil(std::log10(width))) - digits);
    const Rational wanted = range.at(Rational::from_double(share));
    const Rational inset = std::min(unit, range.width() / 2);
    return std::clamp((wanted / unit + Rational(1, 2)).floor() * unit,
                      range.low->at + (range.low->open ? inset : 0),
                      range.high->at - (range.high->open ? inset : 0));
}

void Parameter::set(Document& document, const Rational& value) const {
    if (claims.empty()) {
        document.root.find("constants")->find(name)->text = decimal_text(value);
    }
    for (const std::size_t claim : claims) {
        document.root.find("claims")->children[claim].find("ratio")->text = decimal_text(value);
    }
}

std::string decimal_text(const Rational& value) {
    Rational scaled = abs(value);
    for (std::size_t places = 0; places <= most_decimals; ++places, scaled *= 10) {
        if (scaled.is_integer()) {
            std::string digits = scaled.to_string();
            digits.insert(0, places + 1 - std::min(places + 1, digits.size()), '0');
            digits.insert(digits.size() - places, places > 0 ? "." : "");
            return (value < 0 ? "-" : "") + digits;
        }
    }
    return value.to_string();
}

std::string rewritten(const std::string& source, const Document& wanted) {
    std::vector<std::string> lines;
    std::istringstream stream(source);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    const Document written = read_case_file(source, wanted.file);
    const std::vector<const Node*> targets = numbers_of(wanted);
    for (std::size_t index = 0; const Node* const old : numbers_of(written)) {
        const std::string& value = targets.at(index++)->text;
        std::string& line = lines.at(old->line - 1);
        const bool spans_lines =
            line.find(R"(""")") != std::string::npos || line.find("'''") != std::string::npos;
        if (old->text != value && (spans_lines || !replace_value(line, old->key, value))) {
            written.fail(*old,
                         "put " + in_quotes(old->key) +
                             " on one line, in single or double quotes, so that it can be tuned");
        }
    }
    std::string text;
    for (const std::string& line : lines) {
        text += line + "\n";
    }
    return text;
}

}  // namespace pivotcert::research
