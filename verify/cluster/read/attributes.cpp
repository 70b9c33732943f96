#include "cluster/read/attributes.hpp"

#include <cmath>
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
std::string plain_python_value(std::string_view text) {
    if (text.starts_with("np.") && (text.ends_with(')') || text.ends_with('_'))) {
        text.remove_suffix(1);
        text.remove_prefix(text.find('(') == text.npos ? 3 : text.find('(') + 1);
    }
    const bool quoted = text.size() > 1 && (text[0] == '\'' || text[0] == '"');
    return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

// What is known of all the values of one attribute.
struct AttributeValues {
    bool all_numbers = true;
    bool all_signs = true;
    bool has_plus = false;
    bool has_zero = false;
    bool has_negative = false;

    void add(std::string_view value) {
        const std::optional<double> number = sign_or_number(value);
        all_numbers = all_numbers && number;
        all_signs = all_signs && number && (*number == 0 || std::abs(*number) == 1);
        has_plus = has_plus || number > 0;
        has_zero = has_zero || (number == 0 && value != "-");
        has_negative = has_negative || number == -1 || value == "-";
    }
};

// Lower ranks give the sign first. Nothing for an attribute that is no candidate.
std::optional<int> rank_as_sign(const std::string& name, const AttributeValues& values) {
    const std::string lower = lower_case(name);
    switch (meaning_of(name)) {
        case Meaning::sign:
            // A label is mostly a caption.
            return lower == "sign" ? std::optional(0)
                   : has_word(name, {"label"}) &&
                           !(values.all_signs && (values.has_zero || values.has_negative))
                       ? std::nullopt
                       : std::optional(1);
        case Meaning::likeness:
        case Meaning::difference:
            return values.all_numbers ? std::optional(3) : std::nullopt;
        case Meaning::weight:
            return lower == "weight"  ? std::optional(4)
                   : lower == "value" ? std::optional(5)
                                      : std::nullopt;
        case Meaning::unknown:
            break;
    }
    const bool two_sided = values.has_negative || (values.has_zero && values.has_plus);
    return values.all_signs && two_sided && lower != "id" && lower != "key" ? std::optional(2)
                                                                            : std::nullopt;
}

std::optional<std::string> sign_attribute(const std::map<std::string, AttributeValues>& found,
                                          const Listing& listing) {
    std::vector<std::string> names;
    std::map<int, std::vector<std::string>> ranked;
    for (const auto& [name, values] : found) {
        names.push_back(name);
        if (const std::optional<int> rank = rank_as_sign(name, values)) {
            ranked[*rank].push_back(name);
        }
    }
    const ReadOptions& options = listing.options;
    if (!options.value.empty()) {
        if (!found.contains(options.value)) {
            listing.fail(0, "no pair has the attribute " + in_quotes(options.value) +
                                (names.empty() ? "" : "; there are " + quoted_list(names)));
        }
        return options.value;
    }
    if (ranked.empty() || options.ignore_weights) {
        return std::nullopt;
    }
    const std::vector<std::string>& best = ranked.begin()->second;
    // 0 and 1 under an unknown name may be any flag, and may point either way.
    if (best.size() > 1 ||
        (meaning_of(best[0]) == Meaning::unknown && found.at(best[0]).has_zero)) {
        listing.fail(0, "the signs may be in " + quoted_list(best) +
                            "; pass --value NAME to read them from an attribute, or "
                            "--ignore-weights to make every listed pair plus");
    }
    return best[0];
}

}  // namespace

std::optional<std::vector<Attribute>> dictionary_in(std::string_view text) {
    if (!text.ends_with('}') ||
        !(text == "{}" || text.starts_with("{'") || text.starts_with("{\""))) {
        return std::nullopt;
    }
    std::vector<Attribute> attributes;
    for (std::string_view rest = text.substr(1, text.size() - 2); !rest.empty();) {
        std::string name = plain_python_value(take_python_item(rest, ':'));
        attributes.push_back({std::move(name), plain_python_value(take_python_item(rest, ','))});
    }
    return attributes;
}

void add_attributed(const std::vector<AttributedPair>& pairs, Listing& listing) {
    std::map<std::string, AttributeValues> found;
    for (const AttributedPair& pair : pairs) {
        for (const Attribute& attribute : pair.attributes) {
            found[attribute.name].add(attribute.value);
        }
    }
    const std::optional<std::string> chosen = sign_attribute(found, listing);
    std::vector<std::string> ignored;
    for (const auto& [name, values] : found) {
        if (name != chosen) {
            ignored.push_back(name);
        }
    }
    listing.note_ignored_names("attribute", ignored);
    if (chosen) {
        listing.name_values("the attribute", *chosen, !listing.options.value.empty());
    }
    for (const AttributedPair& pair : pairs) {
        const auto own = std::ranges::find_if(
            pair.attributes, [&](const Attribute& attribute) { return attribute.name == chosen; });
        listing.add(pair.pair, own == pair.attributes.end() ? "" : own->value, pair.line);
    }
}

}  // namespace pivotcert::cluster
