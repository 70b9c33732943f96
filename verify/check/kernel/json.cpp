#include "check/kernel/json.hpp"

#include <nlohmann/json.hpp>
#include <utility>

namespace pivotcert::check {
namespace {

// Receives the parser's events. The library's own tree would drop a repeated key in silence.
struct Builder {
    using Type = Json::Type;

    std::vector<Json> open{1};  // the unfinished lists and objects, after a holder for the result
    std::string next_key;
    size_t error_position = 0;

    bool null() { return add(Type::other); }
    bool number_integer(std::int64_t /*negative*/) { return add(Type::other); }
    bool number_float(double /*value*/, const std::string& /*text*/) { return add(Type::other); }
    bool binary(nlohmann::json::binary_t& /*value*/) { return add(Type::other); }
    bool boolean(bool value) { return add(Type::boolean, value ? 1 : 0); }
    bool number_unsigned(std::uint64_t value) { return add(Type::natural, value); }
    bool string(const std::string& value) { return add(Type::string, 0, value); }
    bool start_array(size_t /*size*/) { return start(Type::list); }
    bool start_object(size_t /*size*/) { return start(Type::object); }
    bool key(const std::string& value) {
        next_key = value;
        return true;
    }
    bool end_array() {
        open[open.size() - 2].items.push_back(std::move(open.back()));
        open.pop_back();
        return true;
    }
    bool end_object() {
        std::vector<Json>& members = open.back().items;
        std::ranges::sort(members, {}, &Json::key);
        const auto repeated = std::ranges::adjacent_find(members, {}, &Json::key);
        REQUIRE(repeated == members.end(), "repeated key " + quote(repeated->key));
        return end_array();
    }
    bool parse_error(size_t position, const std::string& /*token*/, const std::exception& /*why*/) {
        error_position = position;
        return false;
    }

    bool add(Type type, size_t number = 0, const std::string& text = {}) {
        spend(4);
        open.back().items.push_back({type, std::exchange(next_key, {}), number, text});
        return true;
    }
    bool start(Type type) {
        LIMIT(open.size() <= 2'000, "nesting of JSON");
        open.push_back({type, std::exchange(next_key, {})});
        return true;
    }
};

}  // namespace

Json Json::parse(std::string_view text) {
    // The library would take a zero byte for the end of the file.
    REQUIRE(!contains(text, '\0'), "not JSON: there is a zero byte");
    Builder builder;
    REQUIRE(nlohmann::json::sax_parse(text, &builder),
            builder.error_position > text.size()
                ? "not JSON: the file is empty or cut off"
                : "not JSON: error at byte " + std::to_string(builder.error_position));
    return std::move(builder.open[0].items.at(0));
}

std::string Json::escaped(const std::string& text) {
    return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

}  // namespace pivotcert::check
