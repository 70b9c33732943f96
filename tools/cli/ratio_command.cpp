// `ratio`: what a case's rounding is worth.
#include <memory>
#include <pivotcert/ratio.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"

namespace pivotcert::cli {
namespace {

struct RatioArguments : Console, api::RatioOptions {};

}  // namespace

Command ratio_command() {
    const auto own = std::make_shared<RatioArguments>();
    return {"ratio", "Enclose the worst ratio of a case's rounding, for each sign pattern",
            "pivotcert ratio\n"
            "pivotcert ratio cmsy --set b=0.5905 --tolerance 1e-9\n"
            "pivotcert ratio ccc-star --charge star",
            own->with_case(
                own->source,
                {{"case", &own->source.name, "A case file, or a built-in case's name"},
                 {"--tolerance", &own->tolerance, "The widest enclosure to accept"},
                 {"--charge", &own->charge, "Add this charge of the case to the cost"},
                 {"--signs", &own->signs,
                  "Only this pattern, as --signs=-++ or plus/plus/neutral; may be repeated"},
                 {"--out,-o", &own->certificate_file, "Write the certificate to this file"}}),
            [own] {
                keep_result_on_interrupt();
                if (own->json) {
                    own->control.on_milestone = nullptr;
                }
                return own->show(api::ratio(*own, own->control), {own->certificate_file});
            }};
}

}  // namespace pivotcert::cli
