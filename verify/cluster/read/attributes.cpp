#include "cluster/read/attributes.hpp"

#include <map>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

// Takes the text up to the next `stop` that is outside quotes and brackets, and the stop too.
std::string_view take_python_item(std::string_view& rest, char stop) {
    std::size_t end = 0;
    int depth = 0;
    for (char quote = 0; end < rest.size() && (quote != 0 || depth > 0 || rest[end] != stop);
         ++end) {
        const char c = rest[end];
        if (quote != 0) {
            end += c == '\\' ? 1 : 0;
            quote = c == quote ? '\0' : quote;
        } else if (c == '\'' || c == '"') {
            quote = c;
        } else {
            depth += c == '(' || c == '[' || c == '{'   ? 1
                     : c == ')' || c == ']' || c == '}' ? -1
                                                        : 0;
        }
    }
    const std::string_view item = trimmed(rest.substr(0, end));
    rest.remove_prefix(std::min(end + 1, rest.size()));
    return item;
}

// Without quotes, and without NumPy's wrapping, as in "np.float64(0.5)" and "np.True_".
std::string_view plain_python_value(std::string_view text) {
    if (text.starts_with("np.") && (text.ends_with(')') || text.ends_with('_'))) {
        text.remove_suffix(1);
        text.remove_prefix(text.find('(') == text.npos ? 3 : text.find('(') + 1);
    }
    const bool quoted = text.size() > 1 && (text[0] == '\'' || text[0] == '"');
    return quoted ? text.substr(1, text.size() - 2) : text;
}

// What is known of all the values of one attribute.
struct AttributeValues {
    bool all_numbers = true;
    bool all_signs = true;
    bool has_plus = false;
    bool has_minus = false;
    // Of those, "-" or -1.
    bool has_negative = false;

    void add(std::string_view text) {
        const std::optional<Decimal> number = value_in(text);
        all_numbers = all_numbers && number;
        all_signs = all_signs && number && number->is_sign();
        (number && number->is_positive() ? has_plus : has_minus) = true;
        has_negative = has_negative || text.starts_with('-');
    }
};

// Lower ranks give the value first. Nothing for an attribute that is no candidate.
std::optional<int> rank_of(std::string_view name, const AttributeValues& values) {
    const std::string lower = lower_case(name);
    const bool two_sided = values.all_signs && values.has_minus;
    switch (meaning_of(name)) {
        case Meaning::sign:
            // A label is mostly a caption.
            return lower == "sign"                                         ? std::optional(0)
                   : two_sided || (values.all_numbers && lower != "label") ? std::optional(1)
                                                                           : std::nullopt;
        case Meaning::likeness:
        case Meaning::difference:
            return values.all_numbers ? std::optional(3) : std::nullopt;
        case Meaning::weight:
            return lower == "weight"  ? std::optional(4)
                   : lower == "value" ? std::optional(5)
                                      : std::nullopt;
        case Meaning::identifier:
            return std::nullopt;
        case Meaning::unknown:
            break;
    }
    return two_sided && (values.has_plus || values.has_negative) ? std::optional(2) : std::nullopt;
}

std::optional<std::string_view> value_attribute(
    const std::map<std::string_view, AttributeValues>& found, const Listing& listing) {
    const ReadOptions& options = listing.options;
    std::vector<std::string_view> names;
    std::map<int, std::vector<std::string_view>> ranked;
    for (const auto& [name, values] : found) {
        names.push_back(name);
        // Beside a sign or a score, it is not clear that "weight" is the signed weight.
        if (const std::optional<int> rank = rank_of(name, values)) {
            ranked[options.weights ? 0 : *rank].push_back(name);
        }
    }
    if (!options.value.empty() && !found.contains(options.value)) {
        listing.fail(0, "no pair has the attribute " + in_quotes(options.value) +
                            (names.empty() ? "" : "; there are " + quoted_list(names)));
    }
    if (!options.value.empty()) {
        return options.value;
    }
    if (options.ignore_weights || (ranked.empty() && (!options.weights || names.empty()))) {
        return std::nullopt;
    }
    const std::vector<std::string_view>& best = ranked.empty() ? names : ranked.begin()->second;
    if (best.size() > 1 || ranked.empty()) {
        listing.fail(0, "the values may be in " + quoted_list(best) +
                            "; pass --value NAME to read them from an attribute, or "
                            "--ignore-weights to make every listed pair plus");
    }
    return best[0];
}

}  // namespace

std::vector<Attribute> attributes_in(std::string_view dictionary) {
    std::vector<Attribute> attributes;
    for (std::string_view rest = dictionary.substr(1, dictionary.size() - 2); !rest.empty();) {
        const std::string_view name = plain_python_value(take_python_item(rest, ':'));
        attributes.push_back({name, plain_python_value(take_python_item(rest, ','))});
    }
    return attributes;
}

void add_attributed(const std::vector<AttributedPair>& pairs, Listing& listing) {
    std::map<std::string_view, AttributeValues> found;
    for (const AttributedPair& pair : pairs) {
        for (const Attribute& attribute : pair.attributes) {
            listing.step();
            found[attribute.name].add(attribute.value);
        }
    }
    const std::optional<std::string_view> chosen = value_attribute(found, listing);
    std::vector<std::string> ignored;
    for (const auto& [name, values] : found) {
        if (name != chosen) {
            ignored.emplace_back(name);
        }
    }
    listing.note_ignored_names("attribute", ignored);
    if (chosen) {
        listing.values.name("the attribute", *chosen, !listing.options.value.empty());
    }
    for (const AttributedPair& pair : pairs) {
        const auto own = std::ranges::find_if(
            pair.attributes, [&](const Attribute& attribute) { return attribute.name == chosen; });
        listing.add(pair.pair, own == pair.attributes.end() ? "" : own->value, pair.line);
    }
}

}  // namespace pivotcert::cluster
