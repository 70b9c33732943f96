// Reads a file's bytes, and gives what was read in forms that a test can compare.
#pragma once

#include <gmock/gmock.h>

#include "base/text_input.hpp"
#include "cluster/read/reader.hpp"

namespace pivotcert::cluster {

inline Reading read(const std::string& bytes, const std::string& file = "g.csv",
                    const ReadOptions& options = {}) {
    return read_instance(decode_text(bytes, file), file, options);
}

// The count of nodes, then the plus pairs by name.
inline std::string outline(const Reading& reading) {
    const Instance& instance = reading.instance;
    std::string text = std::to_string(instance.size());
    for (const Pair pair : instance.pairs) {
        text.append(" ")
            .append(instance.names[pair.low])
            .append("~")
            .append(instance.names[pair.high]);
    }
    return text;
}

template <typename Action>
std::string refusal_of(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

inline std::string refusal(const std::string& bytes, const std::string& file = "g.csv",
                           const ReadOptions& options = {}) {
    return refusal_of([&] { read(bytes, file, options); });
}

inline auto has_note(const std::string& words) {
    return testing::Field(&Reading::notes, testing::Contains(testing::HasSubstr(words)));
}

// The graph with the constraints of this file, and with only its notes.
inline Reading constrained(Reading graph, const NamedText& file, ConstraintKind kind,
                           const ReadOptions& options = {}) {
    graph.notes.clear();
    add_constraints(file, kind, options, graph);
    return graph;
}

}  // namespace pivotcert::cluster
