#include "export/coq_modules.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <sstream>

namespace pivotcert::report {

std::vector<std::string> required_by(std::string_view text) {
    constexpr std::string_view keyword = "Require ";
    std::vector<std::string> modules;
    for (std::size_t at = text.find(keyword); at != std::string_view::npos;
         at = text.find(keyword, at + 1)) {
        // A user's words stand only in comments, whose later lines are indented.
        if (at > 0 && text[at - 1] != '\n') {
            continue;
        }
        std::istringstream words(std::string(text.substr(at, text.find('.', at) - at)));
        for (std::string word; words >> word;) {
            if (word != "Require" && word != "Import" && word != "Export") {
                modules.push_back(word);
            }
        }
    }
    return modules;
}

const std::vector<std::string>& coq_flags() {
    // No one spelling of the standard library is current in all versions.
    static const std::vector<std::string> flags{"-q", "-noglob", "-w", "-deprecated"};
    return flags;
}

std::string coq_makefile(const CoqModules& modules) {
    std::vector<std::string> names;
    names.reserve(modules.size());
    for (const auto& module : modules) {
        names.push_back(module.first);
    }
    std::string text = fmt::format(
        R"(COQC ?= $(if $(shell command -v coqc),coqc,rocq compile)
COQFLAGS = {}
export OCAMLRUNPARAM ?= {}
MODULES = {}

.PHONY: check clean
.DELETE_ON_ERROR:

# Always run, since it prints the theorems and the axioms that they rest on.
check: Conclusion.v {}.vo
	$(COQC) $(COQFLAGS) Conclusion.v

%.vo: %.v
	$(COQC) $(COQFLAGS) $<

clean:
	rm -f $(foreach m,$(MODULES),$m.vo $m.vok $m.vos .$m.aux) .lia.cache .nia.cache .nra.cache

)",
        fmt::join(coq_flags(), " "), coq_heap, fmt::join(names, " "),
        fmt::join(required_by(modules.at("Conclusion")), ".vo \\\n  "));
    for (const auto& [name, source] : modules) {
        if (const std::vector<std::string> needs = required_by(source); !needs.empty()) {
            text += fmt::format("{}.vo: {}.vo\n", name, fmt::join(needs, ".vo "));
        }
    }
    return text;
}

}  // namespace pivotcert::report
