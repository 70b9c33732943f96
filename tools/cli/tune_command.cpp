// `tune` and `design`: searching for a better case.
#include <memory>
#include <pivotcert/tune.hpp>

#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"

namespace pivotcert::cli {
namespace {

template <class Options>
struct SearchArguments : Console, Options {
    // The case first, then the command's own options, then the files.
    std::vector<Option> around(std::vector<Option> own, const std::string& help_of_out) {
        this->source.name.clear();
        this->files.choose_name = true;
        own.insert(own.begin(),
                   {"case", &this->source.name, "A case file, or a built-in case's name", true});
        own.push_back({"--out,-o", &this->files.case_file, help_of_out});
        own.push_back(
            {"--certificate", &this->files.certificate_file, "Write its certificate to this file"});
        return with_case(this->source, std::move(own));
    }

    Exit run(api::FoundCase (*search)(const Options&, const api::Control&)) {
        keep_result_on_interrupt();
        if (json) {
            control.on_milestone = nullptr;
        }
        return show(search(*this, control), {this->files.case_file, this->files.certificate_file});
    }
};

}  // namespace

Command tune_command() {
    const auto own = std::make_shared<SearchArguments<api::TuneOptions>>();
    return {"tune", "Search a case's free constants for the best ratio, then certify it",
            "pivotcert tune cmsy --set a=0.1 --set b=0.6\n"
            "pivotcert tune ccc --out better.toml --certificate better.json\n"
            "pivotcert tune ccc-thinned --find-charge --timeout 120",
            own->around({{"--find-charge", &own->find_charge,
                          "Find a new charge too, by semidefinite programming"}},
                        "Write the improved case here, not to CASE-tuned.toml"),
            [own] { return own->run(api::tune); }};
}

Command design_command() {
    const auto own = std::make_shared<SearchArguments<api::DesignOptions>>();
    return {"design", "Find a rounding and a charge for a case's problem, then certify them",
            "pivotcert design acn-lp --out mine.toml\n"
            "pivotcert design threshold --no-charge --knots 5\n"
            "pivotcert design acn-lp --barrier",
            own->around(
                {{"--knots", &own->knots, "The most knots of each polygon, with 0 and 1: 3 to 25"},
                 {"--no-charge", &own->no_charge, "Find a rounding that needs no charge"},
                 {"--barrier", &own->barrier,
                  "Find triangles on which no rounding without a charge reaches a ratio"}},
                "Write the new case here, not to CASE-designed.toml or CASE-barrier.toml"),
            [own] { return own->run(api::design); }};
}

}  // namespace pivotcert::cli
