#include "base/folder_output.hpp"

#include <gmock/gmock.h>

#include <thread>

#include "base/file_output.hpp"
#include "base/input_error.hpp"
#include "support/sandbox.hpp"

namespace pivotcert::test {
namespace {

class Folder : public testing::Test, protected Sandbox {
protected:
    [[nodiscard]] std::string contents() const {
        return run("cd out && find . | LC_ALL=C sort && find . -type f | LC_ALL=C sort | xargs cat")
            .out;
    }

    const FolderFiles older{{"a.v", "old a"}, {"gone/deep/b", "old b"}, {"kept/c", "old c"}};
    const FolderFiles newer{{"a.v", "new a"}, {"kept/c", "new c"}, {"made/d", "new d"}};
};

TEST_F(Folder, ReplacesOurFilesAndTheirProductsOnly) {
    write_folder(path("out"), older);
    write("out/a.vo", "compiled");
    write("out/kept/mine", "mine");
    write_folder(path("out"), newer);
    EXPECT_EQ(run("cd out && find . | LC_ALL=C sort | xargs").out,
              ". ./.pivotcert-export ./a.v ./kept ./kept/c ./kept/mine ./made ./made/d\n");
    EXPECT_EQ(read("out/a.v") + read("out/kept/mine"), "new amine");
}

TEST_F(Folder, IsAsItWasWhereverItIsStopped) {
    write_folder(path("out"), older);
    const std::string before = contents();
    for (int looks = 0; looks <= static_cast<int>(newer.size()); ++looks) {
        for (const char* name : {"out", "fresh/out"}) {
            int left = looks;
            const auto listener = std::make_shared<Listener>(Listener{[&] { return left-- <= 0; }});
            EXPECT_THROW(write_folder(path(name), newer, {{}, listener}), Stopped);
        }
        EXPECT_EQ(contents(), before);
        EXPECT_FALSE(std::filesystem::exists(path("fresh")));
    }
}

TEST_F(Folder, MovesEverythingBackWhenTheLastMoveFails) {
    write_folder(path("out"), older);
    write("out/made", "a file where a folder is needed");
    const std::string before = contents();
    EXPECT_THROW(write_folder(path("out"), newer), InputError);
    EXPECT_EQ(contents(), before);
}

TEST_F(Folder, ClearsTheStageOfAKilledRunAndStaysInside) {
    write("outside", "precious");
    ASSERT_EQ(run("mkdir -p out/.pivotcert-new-1/new && ln -s .. out/up").exit, 0);
    write("out/.pivotcert-export", "../outside\nup/outside\n" + path("outside").string() + "\n");
    write_folder(path("out"), {{"a", "a"}});
    EXPECT_EQ(run("LC_ALL=C ls -A out | xargs").out, ".pivotcert-export a up\n");
    EXPECT_EQ(read("outside"), "precious");
}

TEST_F(Folder, AnImpossiblePlaceIsKnownBeforehand) {
    write("file", "");
    EXPECT_THROW(check_folder_writable(path("file")), InputError);
    EXPECT_THROW(check_folder_writable(path("file/below")), InputError);
    EXPECT_NO_THROW(check_folder_writable(path("not/yet")));
}

TEST_F(Folder, TwoThreadsCanWriteFilesIntoOne) {
    const auto write_often = [this](const std::string& name) {
        for (int round = 0; round < 20; ++round) {
            EXPECT_NO_THROW(write_file(path(name), name));
        }
    };
    std::thread other(write_often, "one");
    write_often("two");
    other.join();
    EXPECT_EQ(read("one") + read("two"), "onetwo");
}

}  // namespace
}  // namespace pivotcert::test
