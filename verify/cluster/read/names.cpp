#include "cluster/read/names.hpp"

#include <cstring>
#include <utility>

#include "base/unicode.hpp"
#include "cluster/read/text.hpp"

namespace pivotcert::cluster {

NameIndex::Key NameIndex::key_of(std::string_view name) {
    const std::string normal = unicode::is_ascii(name) ? "" : unicode::normalised(name);
    name = normal.empty() ? name : normal;
    Key key{};
    if (name.size() < key.size() && unicode::is_ascii(name)) {
        name.copy(key.data(), name.size());
        key.back() = static_cast<char>(name.size());
    } else {
        const std::size_t hash = std::hash<std::string_view>()(name);
        std::memcpy(key.data(), &hash, sizeof hash);
        key.back() = hashed;
    }
    return key;
}

std::size_t NameIndex::home_of(const Key& key) const {
    return std::hash<std::string_view>()({key.data(), key.size()}) & (slots_.size() - 1);
}

void NameIndex::place(const Slot& slot) {
    std::size_t at = home_of(slot.key);
    while (slots_[at].successor != 0) {
        at = (at + 1) & (slots_.size() - 1);
    }
    slots_[at] = slot;
}

void NameIndex::update() {
    for (; count_ < names_.size(); ++count_) {
        if (2 * (count_ + 1) > slots_.size()) {
            for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
                if (slot.successor != 0) {
                    place(slot);
                }
            }
        }
        place({key_of(names_[count_]), static_cast<Node>(count_ + 1)});
    }
}

std::optional<Node> NameIndex::find(std::string_view name) const {
    const Key key = key_of(name);
    std::optional<Node> respelt;
    for (std::size_t at = home_of(key); slots_[at].successor != 0;
         at = (at + 1) & (slots_.size() - 1)) {
        const Node node = slots_[at].successor - 1;
        if (slots_[at].key != key) {
            continue;
        }
        if (key.back() != hashed || names_[node] == name) {
            return node;
        }
        if (unicode::normalised(names_[node]) == unicode::normalised(name)) {
            respelt = node;
        }
    }
    return respelt;
}

Node NameIndex::require(std::string_view name, std::size_t line, const Source& source,
                        const char* advice) const {
    if (const std::optional<Node> node = find(name)) {
        return *node;
    }
    const std::string loose = loose_spelling(name);
    const std::string with_source = "/" + std::string(name);
    const auto alike = std::ranges::find_if(names_, [&](const std::string& other) {
        return other.ends_with(with_source) || loose_spelling(other) == loose;
    });
    source.fail(line, "the graph has no node " + in_quotes(name) +
                          (alike != names_.end()
                               ? ", but it has " + in_quotes(*alike) + ", which looks alike"
                               : advice));
}

std::string qualified_name(std::string_view source, std::string_view id) {
    // Doubling the slashes of a source keeps "a/b" + "c" apart from "a" + "b/c".
    std::string name;
    for (const char c : source) {
        name.append(c == '/' ? 2 : 1, c);
    }
    return name.append(source.empty() ? "" : "/").append(id);
}

void note_doubtful_names(const std::vector<std::string>& names, Source& source) {
    constexpr std::size_t most_examples = 3;
    std::vector<std::string> spellings;
    std::vector<const std::string*> spelt_as;
    NameIndex seen(spellings);
    std::string examples;
    std::size_t alike = 0;
    const std::string* rewritten = nullptr;
    for (const std::string& name : names) {
        source.step();
        std::string loose = loose_spelling(name);
        if (const std::optional<Node> earlier = seen.find(loose); !earlier) {
            spellings.push_back(std::move(loose));
            spelt_as.push_back(&name);
            seen.update();
        } else if (++alike <= most_examples) {
            examples += (alike > 1 ? "; " : "") + in_quotes(*spelt_as[*earlier]) + " and " +
                        in_quotes(name);
        }
        if (stands_for_nothing(name)) {
            source.notes.push_back(
                "read " + in_quotes(name) +
                " as a node; if it stands for a missing value, remove those rows");
        }
        if (rewritten == nullptr && name.find('+', 1) != std::string::npos && decimal_in(name)) {
            rewritten = &name;
        }
    }
    if (alike > 0) {
        source.notes.push_back("names that look alike, such as " + examples +
                               ", are different nodes unless they are spelt exactly the same");
    }
    if (rewritten != nullptr) {
        source.notes.push_back("the name " + in_quotes(*rewritten) +
                               " looks like an id that R or a spreadsheet rewrote as a number");
    }
}

}  // namespace pivotcert::cluster
