#include "cluster/write.hpp"

#include <fmt/format.h>

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

std::string csv_field(const std::string& name) {
    std::string text = looks_like_formula(name) ? "'" + name : name;
    if (text.find_first_of(",;\t\"\n\r#%") == std::string::npos) {
        return text;
    }
    std::string quoted = "\"";
    for (const char c : text) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

}  // namespace

bool looks_like_formula(std::string_view name) {
    return name.find_first_of("=+-@") == 0 && !sign_or_number(name);
}

std::string clustering_csv(const Instance& instance, const Clustering& clustering) {
    const Clustering numbers = renumbered(clustering);
    std::string text = "node,cluster\n";
    for (Node node = 0; node < instance.size(); ++node) {
        text += fmt::format("{},{}\n", csv_field(instance.names[node]), numbers[node] + 1);
    }
    return text;
}

}  // namespace pivotcert::cluster
