// A case's constants and functions. They may be written in any order, so each is parsed when it
// is first named.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "language/document.hpp"
#include "language/parser.hpp"

namespace pivotcert {

struct Signature {
    std::string name;
    std::vector<std::string> parameters;
};

// From "f" or "f(p, q)".
Signature parse_signature(std::string_view text);

class Definitions : public Names {
public:
    explicit Definitions(std::string file, std::vector<std::string> extended = {})
        : source_{std::move(file), {}, std::move(extended)} {}

    void add_constant(const Node& definition);
    void add_function(const Node& definition);
    // A constant or a function that the model supplies. `internal` text may use the names that
    // start with an underscore.
    void add_supplied(const Signature& signature, const Node& body, bool internal);
    // A name that no case may define, and that is an error to use, for the reason given.
    void reserve(const std::string& name, const std::string& reason);
    // After this nothing changes, so threads may share the definitions.
    void resolve_all();

    [[nodiscard]] const Symbol* find(const std::string& name, std::size_t depth) const override;
    [[nodiscard]] std::vector<std::string> public_names() const override;
    // Null if there is no such function.
    [[nodiscard]] FunctionPtr function(const std::string& name) const;

private:
    struct Entry {
        Node node;
        // None for a constant.
        std::vector<std::string> parameters;
        bool internal = false;
        std::string unavailable;
        mutable std::optional<Symbol> symbol;
    };

    void add(const std::string& name, Entry entry);
    [[nodiscard]] Symbol resolve(const std::string& name, const Entry& entry,
                                 std::size_t depth) const;
    [[nodiscard]] std::vector<Piece> pieces(const Node& list, const Scope& scope) const;

    Document source_;
    std::map<std::string, Entry> entries_;
    std::vector<std::string> order_;
    mutable std::vector<std::string> resolving_;
};

}  // namespace pivotcert
