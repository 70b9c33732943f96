// A case as it was written: a tree of text, before any of it is given a meaning.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "base/limits.hpp"

namespace pivotcert {

struct Node {
    enum class Shape : std::uint8_t { text, list, table };

    Shape shape = Shape::table;
    // The items of a list carry the list's key.
    std::string key;
    std::string text;
    std::vector<Node> children;
    std::size_t line = 0;

    static Node of_text(std::string key, std::string text) {
        return {Shape::text, std::move(key), std::move(text)};
    }
    [[nodiscard]] const Node* find(std::string_view name) const;
    [[nodiscard]] Node* find(std::string_view name);
    // Replaces the child of the same key, or appends.
    Node& set(Node child);
};

// Its accessors throw an InputError that names the file and line.
struct Document {
    std::string file;
    Node root;
    // The files that it extends. The lines of the first are counted on from `lines_per_file`, those
    // of the second from twice that, and so on.
    std::vector<std::string> extended;
    // The version of the certificate that held it, since old ones are read by their own rules.
    std::size_t format = newest_format;

    static constexpr std::size_t newest_format = 3;
    static constexpr std::size_t lines_per_file = 100'000'000;

    // "file:line"
    [[nodiscard]] std::string place(std::size_t line) const;
    [[noreturn]] void fail(const Node& node, const std::string& cause) const;
    void expect(const Node& node, Node::Shape shape) const;
    void allow_only(const Node& table, const std::vector<std::string>& keys) const;
    [[nodiscard]] const Node& required(const Node& table, std::string_view key) const;
    [[nodiscard]] const std::string& text(const Node& node) const;
    // The children of an optional list or table.
    [[nodiscard]] const std::vector<Node>& entries(const Node& table, std::string_view key,
                                                   Node::Shape shape) const;
    // The position of the node's text among the choices.
    [[nodiscard]] std::size_t choice(const Node& node,
                                     const std::vector<std::string>& choices) const;
    [[nodiscard]] int integer(const Node& node, int least, int most) const;

    // Runs `work`, and places at the node any error that has no place yet.
    template <class Work>
    auto at(const Node& node, const Work& work) const {
        try {
            return work();
        } catch (const InputError& error) {
            if (error.located()) {
                throw;
            }
            fail(node, error.what());
        }
    }
};

nlohmann::ordered_json to_json(const Node& node);
// The value holds only strings, arrays and objects.
Node node_from_json(const nlohmann::ordered_json& value, const std::string& key);

}  // namespace pivotcert
