#include "export/folder.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <set>
#include <sstream>
#include <vector>

#include "base/file_output.hpp"
#include "base/text_input.hpp"

namespace pivotcert::report {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

// Lists the files that are ours to replace.
const std::string manifest_name = ".pivotcert-export";

bool present(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

Names read_manifest(const fs::path& folder) {
    Names names;
    if (present(folder / manifest_name)) {
        std::istringstream lines(
            read_text((folder / manifest_name).string(), limits::certificate_size));
        for (std::string name; std::getline(lines, name);) {
            if (name.find('/') == std::string::npos && fs::is_regular_file(folder / name)) {
                names.insert(name);
            }
        }
    }
    return names;
}

void write_manifest(const fs::path& folder, const Names& names) {
    write_file((folder / manifest_name).string(), fmt::format("{}\n", fmt::join(names, "\n")));
}

void remove_with_products(const fs::path& file) {
    fs::remove(file);
    if (file.extension() == ".v") {
        for (const char* extension : {".vo", ".vok", ".vos"}) {
            fs::remove(fs::path(file).replace_extension(extension));
        }
        fs::remove(file.parent_path() / ("." + file.stem().string() + ".aux"));
    }
}

// Where the files wait until all are written. It takes along any folder made for it that stays
// empty.
class Stage {
public:
    explicit Stage(const fs::path& folder)
        : path_(folder / fmt::format("{}.stage{}", manifest_name, getpid())) {
        for (fs::path above = folder; !above.empty() && !present(above);
             above = above.parent_path()) {
            made_.push_back(above);
        }
        fs::create_directories(path_);
    }
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage() {
        std::error_code ignored;
        fs::remove_all(path_, ignored);
        for (const fs::path& folder : made_) {
            fs::remove(folder, ignored);
        }
    }

    void write(const std::string& name, const std::string& content) const {
        std::ofstream stream(path_ / name, std::ios::binary);
        stream << content;
        stream.close();
        if (!stream) {
            throw fs::filesystem_error(name, std::error_code(errno, std::generic_category()));
        }
    }
    void release(const std::string& name) const {
        fs::rename(path_ / name, path_.parent_path() / name);
    }

private:
    fs::path path_;
    std::vector<fs::path> made_;
};

void replace_export(const fs::path& folder, const std::map<std::string, std::string>& files) {
    if (present(folder) && !fs::is_directory(folder)) {
        throw InputError(folder.string(), 0, "this is not a folder");
    }
    const Names earlier = read_manifest(folder);
    Names current;
    for (const auto& [name, content] : files) {
        if (!earlier.contains(name) && present(folder / name)) {
            throw InputError((folder / name).string(), 0,
                             "this is not from an earlier export, and would be overwritten; move "
                             "it, or name another folder");
        }
        current.insert(name);
    }
    const Stage stage(folder);
    for (const auto& [name, content] : files) {
        stage.write(name, content);
    }
    // Should the program be killed from here on, the next export still knows its own files.
    Names both = earlier;
    both.insert(current.begin(), current.end());
    write_manifest(folder, both);
    for (const std::string& name : earlier) {
        remove_with_products(folder / name);
    }
    for (const std::string& name : current) {
        stage.release(name);
    }
    write_manifest(folder, current);
}

}  // namespace

void write_folder(const fs::path& folder, const std::map<std::string, std::string>& files) {
    if (folder.empty()) {
        throw InputError("the name of the output folder is empty");
    }
    try {
        replace_export(folder, files);
    } catch (const fs::filesystem_error& error) {
        throw InputError(folder.string(), 0, "cannot write: " + error.code().message());
    }
}

}  // namespace pivotcert::report
