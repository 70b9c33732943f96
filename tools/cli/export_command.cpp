// `export`: a case's claims as files for another prover.
#include <memory>
#include <pivotcert/export.hpp>

#include "commands.hpp"
#include "console.hpp"

namespace pivotcert::cli {
namespace {

struct ExportArguments : Console {
    api::ExportOptions options;
    std::string to;
};

}  // namespace

Command export_command() {
    const auto arguments = std::make_shared<ExportArguments>();
    api::ExportOptions& options = arguments->options;
    return {"export", "Write claims for another prover: an SMT solver, or Coq",
            "pivotcert export ccc --to coq --claim 1.3 --out proof && make -C proof\n"
            "pivotcert export ccc --to smt2 --claim 5.6.ratio --set bound=9/4 --out cells",
            arguments->with_case(
                options.source,
                {{"case", &options.source.name, "A case file, or a built-in case's name"},
                 {"--to", &arguments->to, "The other prover's language", true, {"smt2", "coq"}},
                 {"--out,-o", &options.out, "The folder to write", true},
                 {"--claim", &options.claims,
                  "Only this claim and what it rests on; may be repeated"}}),
            [arguments] {
                arguments->options.to =
                    arguments->to == "coq" ? api::Prover::coq : api::Prover::smt2;
                return arguments->show(api::export_claims(arguments->options, arguments->control));
            }};
}

}  // namespace pivotcert::cli
