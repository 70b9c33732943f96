// A JSON value whose accessors reject whatever the format does not allow.
#pragma once

#include <span>

#include "check/kernel/require.hpp"

namespace pivotcert::check {

// A fault in one value. The prover, which reads cases with the same code, shows the line, and
// suggests one of the `known` words for `word`.
struct Malformed : Rejected {
    Malformed(size_t at, const std::string& cause, std::string found = "", Texts choices = {})
        : Rejected(cause), line(at), word(std::move(found)), known(std::move(choices)) {}

    size_t line;
    std::string word;
    Texts known;
};
#define REQUIRE_AT(place, condition, ...) \
    THROW_UNLESS(condition, Malformed((place).line, __VA_ARGS__))

struct Json {
    enum class Type : std::uint8_t { other, boolean, natural, string, list, object };

    Type type = Type::other;
    std::string key;  // in the enclosing object
    size_t number = 0;
    std::string string;
    std::vector<Json> items;  // an object's are in byte order of their keys
    size_t line = 0;          // only where the prover made the value from a case file

    static Json parse(std::string_view text);
    // The text as a JSON string in ASCII.
    static std::string escaped(const std::string& text);

    [[nodiscard]] const Json& as(Type wanted, const char* name) const {
        REQUIRE_AT(*this, type == wanted,
                   std::string("expected ") + name + (key.empty() ? "" : " in " + quote(key)));
        return *this;
    }
    [[nodiscard]] bool boolean() const { return as(Type::boolean, "true or false").number != 0; }
    [[nodiscard]] size_t natural() const { return as(Type::natural, "an integer >= 0").number; }
    [[nodiscard]] const std::string& text() const { return as(Type::string, "a string").string; }
    [[nodiscard]] const std::vector<Json>& list() const { return as(Type::list, "a list").items; }
    [[nodiscard]] const auto& members() const { return as(Type::object, "an object").items; }

    [[nodiscard]] size_t index_below(size_t count) const {
        REQUIRE(natural() < count, "the index " + std::to_string(number) + " is out of range");
        return number;
    }
    [[nodiscard]] const std::vector<Json>& list_of(size_t count) const {
        REQUIRE_AT(*this, list().size() == count,
                   quote(key) + " needs the length " + std::to_string(count));
        return items;
    }
    [[nodiscard]] bool has(std::string_view name) const {
        return std::ranges::count(members(), name, &Json::key) > 0;
    }
    const Json& operator[](std::string_view name) const {
        REQUIRE_AT(*this, has(name), "missing key " + quote(name));
        return *std::ranges::find(items, name, &Json::key);
    }
    // An absent list or object is an empty one.
    [[nodiscard]] std::span<const Json> list_at(std::string_view name) const {
        return has(name) ? (*this)[name].list() : std::span<const Json>();
    }
    [[nodiscard]] std::span<const Json> members_at(std::string_view name) const {
        return has(name) ? (*this)[name].members() : std::span<const Json>();
    }
    void allow_keys(const std::vector<std::string_view>& names) const {
        for (const Json& member : members()) {
            REQUIRE_AT(member, contains(names, member.key), "unknown key " + quote(member.key),
                       member.key, Texts(names.begin(), names.end()));
        }
    }
};

}  // namespace pivotcert::check
