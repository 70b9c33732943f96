// Writing a blueprint's functions into a case, piece by piece.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "model/case.hpp"
#include "research/design/blueprint.hpp"

namespace pivotcert::research {

// The numbers are rounded to six decimals.
class BlueprintWriter {
public:
    // `context` has the document's kinds of edge and constants. All three must outlive the writer.
    BlueprintWriter(Document& document, const Case& context, const Blueprint& blueprint)
        : document_(document), context_(context), blueprint_(blueprint) {}

    // The chances, and with a mix the budgets that it leaves at the named ratio.
    void write_rounding(const std::string& ratio);
    // Gives the lists `covariances` and `squares` for the charge.
    std::vector<Node> write_factors();

private:
    using Coefficients = std::function<std::vector<double>(const Piece&)>;

    [[nodiscard]] std::string length_text(const Rational& length) const;
    [[nodiscard]] std::string share_text(const Range& range) const;
    std::string arc_function(std::size_t degree);
    std::string formula(const Range& range, const std::vector<double>& coefficients);
    Node function(const std::string& name, std::size_t kind, const Coefficients& coefficients);
    std::string call_of(const std::string& name, std::size_t kind,
                        const Coefficients& coefficients);
    std::string chance(const std::string& key, std::size_t kind, std::size_t side);

    Document& document_;
    const Case& context_;
    const Blueprint& blueprint_;
    std::map<std::size_t, std::string> arcs_;
};

}  // namespace pivotcert::research
