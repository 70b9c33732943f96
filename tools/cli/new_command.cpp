// `new`: a case to start from.
#include <memory>
#include <pivotcert/new_case.hpp>

#include "commands.hpp"
#include "console.hpp"

namespace pivotcert::cli {
namespace {

struct NewArguments : Console {
    std::string file;
    std::string from;
};

}  // namespace

Command new_command() {
    const auto own = std::make_shared<NewArguments>();
    return {
        "new", "Write a case to start from",
        "pivotcert new mine.toml\npivotcert new mine.toml --from cmsy",
        own->with_control({{"file", &own->file, "The file to write; it must not exist", true},
                           {"--from", &own->from, "Copy this case file, or this built-in case"}}),
        [own] {
            const auto from = own->from.empty() ? std::nullopt : std::optional(own->from);
            return own->show(api::new_case({own->file, from}), {own->file});
        }};
}

}  // namespace pivotcert::cli
