#include "model/case.hpp"

#include <set>

#include "base/messages.hpp"

namespace pivotcert {

Range Case::range(const std::string& text) const { return parse_range(text, {definitions.get()}); }

std::vector<std::string> Case::parameters_of(const std::string& name) const {
    const auto found = dependence.find(name);
    return found == dependence.end() ? std::vector<std::string>() : found->second;
}

void Case::require_values(const std::string& work) const {
    if (parameters.empty()) {
        return;
    }
    const Node& table = document.required(document.root, "parameters");
    std::string names;
    std::string options;
    for (const Node& parameter : table.children) {
        names += (names.empty() ? "" : " and ") + in_quotes(parameter.key) + " in " +
                 one_line(parameter.text);
        options += " --set " + parameter.key + "=VALUE";
    }
    document.fail(table.children.front(),
                  work + " needs a value for the parameter " + names + "; add" + options);
}

std::size_t Case::position(const std::string& id) const {
    std::vector<std::string> ids;
    for (const Claim& claim : claims) {
        if (claim.id == id) {
            return ids.size();
        }
        ids.push_back(claim.id);
    }
    throw InputError(document.file, 0,
                     "no claim has the id " + in_quotes(id) + suggestion(id, ids));
}

std::vector<std::size_t> Case::support(std::size_t claim) const {
    std::set<std::size_t> found(claims[claim].uses.begin(), claims[claim].uses.end());
    // Claims use only earlier ones, so one backward pass finds them all.
    for (auto next = found.end(); next != found.begin();) {
        --next;
        found.insert(claims[*next].uses.begin(), claims[*next].uses.end());
    }
    return {found.begin(), found.end()};
}

std::vector<std::size_t> Case::assumptions(std::size_t claim) const {
    std::vector<std::size_t> assumed = support(claim);
    std::erase_if(assumed, [&](std::size_t used) { return claims[used].kind != Kind::assumed; });
    return assumed;
}

Case Case::restricted_to(const std::vector<std::size_t>& wanted) const {
    std::set<std::size_t> kept(wanted.begin(), wanted.end());
    for (const std::size_t claim : wanted) {
        const std::vector<std::size_t> needed = support(claim);
        kept.insert(needed.begin(), needed.end());
    }
    Node fewer{Node::Shape::list, "claims"};
    for (const std::size_t claim : kept) {
        fewer.children.push_back(document.root.find("claims")->children[claim]);
    }
    Document smaller = document;
    smaller.root.set(std::move(fewer));
    return build_case(std::move(smaller));
}

}  // namespace pivotcert
