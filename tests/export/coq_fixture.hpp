// Builds exports with the real Coq. These tests are slow, so they go by the name CoqAccepts. They
// share a cache in the build folder, and so the library is compiled once for all of them.
#pragma once

#include <gmock/gmock.h>

#include <cstdlib>

#include "export/coq_axioms.hpp"
#include "export/coq_build.hpp"
#include "export_fixture.hpp"

namespace pivotcert::test {

class CoqAccepts : public Export {
protected:
    void SetUp() override {
        if (!(has_program("coqc") || has_program("rocq")) || !has_program("make")) {
            GTEST_SKIP() << "Coq or make is not installed";
        }
        const std::string cache =
            output(R"sh(printf %s "$(dirname "$(command -v pivotcert)")/cache")sh");
        setenv("XDG_CACHE_HOME", cache.c_str(), 1);
    }

    // Exports to the folder c, and adds the compiled modules of the library that it needs.
    void export_to_c(const std::string& arguments, std::vector<std::string> needed = {}) const {
        run("rm -rf c && pivotcert export --to coq --out c " + arguments);
        for (const auto& file : std::filesystem::directory_iterator(box.path("c"))) {
            if (!report::coq_library().contains(file.path().stem())) {
                std::ranges::copy_if(
                    report::required_by(read_file(file)), std::back_inserter(needed),
                    [](const std::string& name) { return report::coq_library().contains(name); });
            }
        }
        report::CoqBuild library(report::find_coq({}), report::coq_library(), 2, {});
        library.make(needed);
        for (const auto& [name, text] : report::coq_library()) {
            if (const std::string compiled = library.compiled(name); !compiled.empty()) {
                box.write("c/" + name + ".vo", compiled);
            }
        }
        run("touch now && touch -r now c/*.vo");
    }

    // Gives the statements that the build prints at its end.
    [[nodiscard]] std::string built(const std::string& arguments) const {
        SCOPED_TRACE(arguments);
        export_to_c(arguments);
        const std::string log = output("make -s -j2 -C c");
        const std::size_t statements = std::min(log.find("\nTheorem_"), log.size());
        EXPECT_THAT(report::listed_axioms(log.substr(0, statements)),
                    testing::Optional(testing::Each(testing::Truly(report::is_standard_axiom))))
            << log;
        EXPECT_EQ(output("grep -lE '^ *(Axiom|Parameter)|Admitted|admit' c/*.v", 1), "");
        return log.substr(statements);
    }

    // The changed files must still compile, so that it is the proof which fails.
    void expect_rejected(const std::string& files, const std::string& change,
                         const std::string& proof) const {
        run(fmt::format("rm -rf e && cp -a c e && cd e && sed -i '{}' {} && ! diff -rq . ../c",
                        change, files));
        EXPECT_THAT(output(fmt::format("make -j2 -C e {}.vo", proof), 2),
                    testing::HasSubstr("File \"./" + proof + ".v\""))
            << change;
    }
};

}  // namespace pivotcert::test
