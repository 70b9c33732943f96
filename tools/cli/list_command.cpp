// `list`: the built-in cases, or the claims of one.
#include <memory>
#include <pivotcert/list.hpp>

#include "commands.hpp"
#include "console.hpp"

namespace pivotcert::cli {
namespace {

struct ListArguments : Console {
    api::CaseSource source{.name = ""};
};

}  // namespace

Command list_command() {
    const auto own = std::make_shared<ListArguments>();
    return {"list", "List the built-in cases, or the claims of one case",
            "pivotcert list\npivotcert list ccc-errata",
            own->with_case(own->source,
                           {{"case", &own->source.name, "A case file, or a built-in case's name"}}),
            [own] {
                return own->show(own->source.name.empty() ? api::list() : api::list(own->source));
            }};
}

}  // namespace pivotcert::cli
