// The manual's examples are run, so that they cannot go stale.
#include <gmock/gmock.h>

#include <map>
#include <sstream>

#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

struct Block {
    std::string language;
    std::string text;
};

std::vector<Block> blocks_of(const std::string& page) {
    std::vector<Block> blocks;
    std::istringstream lines(read_file(source_dir() / "docs" / page));
    bool inside = false;
    for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("```")) {
            inside = !inside;
            blocks.resize(blocks.size() + (inside ? 1 : 0), {line.substr(3)});
        } else if (inside) {
            blocks.back().text += line + "\n";
        }
    }
    return blocks;
}

TEST(Manual, TutorialPrintsWhatItShows) {
    const Sandbox sandbox;
    std::map<std::string, std::string> files;
    std::string printed;
    for (const auto& [language, text] : blocks_of("tutorial.md")) {
        if (language.starts_with("toml ")) {
            const std::string name = language.substr(5);
            sandbox.write(name, files[name] += text);
            continue;
        }
        std::istringstream lines(text);
        for (std::string line; std::getline(lines, line);) {
            if (line.starts_with("$ ")) {
                printed = sandbox.run(line.substr(2)).out;
            } else {
                EXPECT_THAT(printed, testing::HasSubstr(line));
            }
        }
    }
    EXPECT_THAT(sandbox.read("designed.html"), testing::HasSubstr("A rounding designed for"));
}

TEST(Manual, LabelledClaimIsProvedAsCorrected) {
    const Sandbox sandbox;
    sandbox.write("example.toml", blocks_of("paper.md").at(0).text);
    EXPECT_THAT(sandbox.run("pivotcert certify example.toml").out,
                testing::HasSubstr("Lemma 2.3  proved as corrected"));
}

TEST(Manual, WorkedCertificateIsValid) {
    const Sandbox sandbox;
    sandbox.write("example.json", blocks_of("certificate-format.md").at(0).text);
    EXPECT_THAT(sandbox.run("pivotcert-check example.json").out,
                testing::HasSubstr("VALID: 1 proved"));
}

}  // namespace
}  // namespace pivotcert::test
