#include "api/pivotcert/list.hpp"

#include <nlohmann/json.hpp>

#include "api/support.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {
namespace {

// The first row holds the headings, which are also the JSON keys.
ListResult listing(const report::Rows& rows, const std::string& name) {
    ListResult result;
    auto items = nlohmann::ordered_json::array();
    for (std::size_t row = 1; row < rows.size(); ++row) {
        result.entries.push_back({rows[row].front(), rows[row].back()});
        auto& item = items.emplace_back();
        for (std::size_t column = 0; column < rows[row].size(); ++column) {
            item[rows[0][column]] = rows[row][column];
        }
    }
    result.text = [rows](const Style& style) { return report::table(rows, terminal_of(style)); };
    result.json = [name, items] { return report::json_text({{name, items}}); };
    return result;
}

}  // namespace

ListResult list(const std::optional<CaseSource>& source) {
    if (!source) {
        report::Rows rows{{"name", "title"}};
        for (const BuiltInCase& entry : built_in_cases()) {
            const std::string name(entry.name);
            rows.push_back({name, load_case(name).title});
        }
        return listing(rows, "cases");
    }
    report::Rows rows{{"id", "kind", "statement"}};
    for (const Case subject = case_of(*source); const pivotcert::Claim& claim : subject.claims) {
        rows.push_back({claim.id, to_string(claim.kind), claim.statement});
    }
    return listing(rows, "claims");
}

}  // namespace pivotcert::api
