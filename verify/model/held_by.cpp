#include "model/held_by.hpp"

#include <algorithm>

namespace pivotcert {

std::vector<HoldingTriangle> held_by(const Case& context, const std::string& charge) {
    const Document& document = context.document;
    const auto in_unit_range = [&](const Node& node) {
        const auto value = document.at(node, [&] { return Rational::parse(document.text(node)); });
        if (!value || *value < 0 || *value > 1) {
            document.fail(node, "'" + node.key + "' takes plain numbers from 0 to 1");
        }
        return value.value_or(0);
    };
    std::vector<std::string> names(context.scheme.kinds.size());
    std::ranges::transform(context.scheme.kinds, names.begin(), &model::EdgeKind::name);
    const Node& written = document.required(document.required(document.root, "charges"), charge);
    std::vector<HoldingTriangle> triangles;
    for (const Node& entry : document.entries(written, "held_by", Node::Shape::list)) {
        document.allow_only(entry, {"kinds", "lengths", "z", "share"});
        HoldingTriangle& triangle = triangles.emplace_back();
        for (const Node& kind : document.entries(entry, "kinds", Node::Shape::list)) {
            triangle.kinds.push_back(document.choice(kind, names));
        }
        for (const Node& length : document.entries(entry, "lengths", Node::Shape::list)) {
            triangle.lengths.push_back(in_unit_range(length));
        }
        const std::size_t edges = triangle.kinds.size();
        if (triangle.lengths.size() != edges || (edges != 1 && edges != 3)) {
            document.fail(entry,
                          "give three 'kinds' and three 'lengths', or one of each for a pair");
        }
        if (const Node* const z = entry.find("z")) {
            triangle.z = in_unit_range(*z);
        }
        triangle.share = in_unit_range(document.required(entry, "share"));
    }
    return triangles;
}

}  // namespace pivotcert
