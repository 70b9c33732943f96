// The options that say how a graph's file is read, for `cluster`, `simulate` and `generate`.
#pragma once

#include <pivotcert/graph.hpp>

#include "command.hpp"

namespace pivotcert::cli {

class GraphArguments {
public:
    // The command's own options, followed by those for a file of unweighted pairs.
    std::vector<Option> with_file(std::vector<Option> own);
    // The same, with those for constraints and lists of nodes.
    std::vector<Option> with_constraints(std::vector<Option> own);
    // The same, with those for weights, sources and a start.
    std::vector<Option> with_all(std::vector<Option> own);

    // Once the options are parsed.
    [[nodiscard]] api::GraphInput input() const;

    // For the command's own positional option.
    std::string file;

private:
    api::GraphInput input_;
    // Those that are not yet of their field's type.
    std::string format_;
    std::string delimiter_;
    std::string header_;
    std::vector<std::string> ignored_lines_;
    std::string columns_;
    std::string sources_;
    std::string both_signs_;
    std::string repeated_;
    std::string constraint_columns_;
};

// The enumerator in the place of this word among the words, if it is one of them.
template <typename Choice>
std::optional<Choice> choice_of(const std::string& word, const std::vector<std::string>& words) {
    for (std::size_t place = 0; place < words.size(); ++place) {
        if (words[place] == word) {
            return static_cast<Choice>(place);
        }
    }
    return std::nullopt;
}

}  // namespace pivotcert::cli
