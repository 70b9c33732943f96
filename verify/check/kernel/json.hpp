// A JSON value whose accessors reject whatever the format does not allow.
#pragma once

#include <span>

#include "check/kernel/require.hpp"

namespace pivotcert::check {

struct Json {
    enum class Type : std::uint8_t { other, boolean, natural, string, list, object };

    Type type = Type::other;
    std::string key;  // in the enclosing object
    size_t number = 0;
    std::string string;
    std::vector<Json> items;  // an object's are in byte order of their keys

    static Json parse(std::string_view text);

    [[nodiscard]] const Json& as(Type wanted, const std::string& name) const {
        REQUIRE(type == wanted, "expected " + name + (key.empty() ? "" : " in " + quote(key)));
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
        REQUIRE(list().size() == count, quote(key) + " needs the length " + std::to_string(count));
        return items;
    }
    [[nodiscard]] bool has(std::string_view name) const {
        return std::ranges::count(members(), name, &Json::key) > 0;
    }
    const Json& operator[](std::string_view name) const {
        REQUIRE(has(name), "missing key " + quote(name));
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
            REQUIRE(contains(names, member.key), "unknown key " + quote(member.key));
        }
    }
};

}  // namespace pivotcert::check
