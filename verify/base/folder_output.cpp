// The new files are written into a hidden folder first. Then the old ones move out and the new
// ones move in, and any failure moves them all back. The folder itself is never renamed, because
// it may hold the user's files, or be a shell's working directory.
#include "base/folder_output.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <set>
#include <sstream>
#include <thread>
#include <vector>

#include "base/file_output.hpp"
#include "base/text_input.hpp"
#include "base/unfinished.hpp"

namespace pivotcert {
namespace {

namespace fs = std::filesystem;
using FileNames = std::set<std::string>;

// Lists the files that are ours to replace.
const std::string manifest_name = ".pivotcert-export";

bool present(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

[[noreturn]] void throw_errno(const fs::path& path) {
    throw fs::filesystem_error("", path, std::error_code(errno, std::generic_category()));
}

// A manifest may have been edited, and must not lead us out of its folder.
bool stays_inside(const fs::path& folder, const fs::path& name) {
    fs::path reached = folder;
    return name.is_relative() && std::ranges::none_of(name.parent_path(), [&](const auto& part) {
               return part == ".." || fs::is_symlink(reached /= part);
           });
}

FileNames read_manifest(const fs::path& folder) {
    FileNames names;
    if (present(folder / manifest_name)) {
        std::istringstream lines(
            read_text((folder / manifest_name).string(), limits::certificate_size));
        for (std::string name; std::getline(lines, name);) {
            if (stays_inside(folder, name) && fs::is_regular_file(folder / name)) {
                names.insert(name);
            }
        }
    }
    return names;
}

std::string manifest_text(const FileNames& names) {
    std::string text;
    for (const std::string& name : names) {
        text += name + "\n";
    }
    return text;
}

// A compiled proof beside a new source would pass for a check of that source.
std::vector<fs::path> with_products(const fs::path& name) {
    std::vector<fs::path> names{name};
    if (name.extension() == ".v") {
        for (const char* extension : {".vo", ".vok", ".vos"}) {
            names.push_back(fs::path(name).replace_extension(extension));
        }
        names.push_back(name.parent_path() / ("." + name.stem().string() + ".aux"));
    }
    return names;
}

// One replacement. Unless it is committed, its end undoes every move and every folder it made.
class Replacement {
public:
    explicit Replacement(const fs::path& folder)
        : folder_(folder), stage_(folder / temporary_name()) {}
    Replacement(const Replacement&) = delete;
    Replacement& operator=(const Replacement&) = delete;
    ~Replacement() {
        std::error_code ignored;
        for (; !moves_.empty(); moves_.pop_back()) {
            fs::rename(moves_.back().second, moves_.back().first, ignored);
        }
        fs::remove_all(stage_, ignored);
        for (; !removed_if_empty_.empty(); removed_if_empty_.pop_back()) {
            rmdir(removed_if_empty_.back().c_str());
        }
        if (lock_ >= 0) {
            close(lock_);
        }
    }

    // Waits for any other replacement of this folder. A stage that is left then has no owner.
    void begin(const Deadline& deadline) {
        make_folders(folder_);
        lock_ = open(folder_.c_str(), O_RDONLY | O_CLOEXEC);
        while (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            throw_if_stopped(deadline);
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        for (const fs::directory_entry& entry : fs::directory_iterator(folder_)) {
            const std::string name = entry.path().filename().string();
            if (entry.is_directory() && (name.starts_with(temporary_prefix) ||
                                         name.starts_with(manifest_name + ".stage"))) {
                fs::remove_all(entry.path());
            }
        }
    }

    void stage(const std::string& name, const std::string& content) const {
        const fs::path path = stage_ / "new" / name;
        fs::create_directories(path.parent_path());
        std::ofstream stream(path, std::ios::binary);
        stream << content;
        stream.close();
        if (!stream) {
            throw_errno(path);
        }
    }

    void move_out(const fs::path& name) {
        if (present(folder_ / name)) {
            move(folder_ / name, stage_ / std::to_string(moves_.size()));
            note_folders_of(name);
        }
    }

    void move_in(const std::string& staged, const std::string& name) {
        make_folders((folder_ / name).parent_path());
        move(stage_ / "new" / staged, folder_ / name);
    }

    void commit() { moves_.clear(); }

private:
    void move(const fs::path& from, const fs::path& to) {
        fs::rename(from, to);
        moves_.emplace_back(from, to);
    }

    void make_folders(const fs::path& path) {
        if (!path.empty() && !present(path)) {
            make_folders(path.parent_path());
            fs::create_directory(path);
            removed_if_empty_.push_back(path);
        }
    }

    void note_folders_of(const fs::path& name) {
        fs::path reached = folder_;
        for (const fs::path& part : name.parent_path()) {
            removed_if_empty_.push_back(reached /= part);
        }
    }

    Unfinished unfinished_;
    fs::path folder_;
    fs::path stage_;
    int lock_ = -1;
    std::vector<std::pair<fs::path, fs::path>> moves_;
    std::vector<fs::path> removed_if_empty_;
};

void replace_files(const fs::path& folder, const FolderFiles& files, const Deadline& deadline) {
    Replacement replacement(folder);
    replacement.begin(deadline);
    const FileNames earlier = read_manifest(folder);
    FileNames current;
    for (const auto& [name, content] : files) {
        if (!stays_inside(folder, name) || (!earlier.contains(name) && present(folder / name))) {
            throw InputError((folder / name).string(), 0,
                             "this is not from an earlier export, and would be overwritten; move "
                             "it, or name another folder");
        }
        throw_if_stopped(deadline);
        replacement.stage(name, content);
        current.insert(name);
    }
    // Should the program be killed outright, the next run still knows its own files.
    FileNames both = earlier;
    both.insert(current.begin(), current.end());
    replacement.stage(manifest_name + ".both", manifest_text(both));
    replacement.stage(manifest_name, manifest_text(current));
    throw_if_stopped(deadline);

    replacement.move_out(manifest_name);
    replacement.move_in(manifest_name + ".both", manifest_name);
    for (const std::string& name : earlier) {
        for (const fs::path& stale : with_products(name)) {
            replacement.move_out(stale);
        }
    }
    for (const std::string& name : current) {
        replacement.move_in(name, name);
    }
    replacement.move_out(manifest_name);
    replacement.move_in(manifest_name, manifest_name);
    replacement.commit();
}

template <class Work>
void naming_the_folder(const fs::path& folder, const Work& work) {
    try {
        work();
    } catch (const fs::filesystem_error& error) {
        throw InputError(folder.string(), 0, "cannot write: " + error.code().message());
    }
}

}  // namespace

void check_folder_writable(const fs::path& folder) {
    if (folder.empty()) {
        throw InputError("the name of the output folder is empty");
    }
    naming_the_folder(folder, [&] {
        fs::path nearest = fs::absolute(folder);
        while (!present(nearest)) {
            nearest = nearest.parent_path();
        }
        if (!fs::is_directory(nearest)) {
            throw InputError(
                folder.string(), 0,
                present(folder) ? "this is not a folder" : "cannot write: a file is in its path");
        }
        if (access(nearest.c_str(), W_OK | X_OK) != 0) {
            throw_errno(nearest);
        }
    });
}

void write_folder(const fs::path& folder, const FolderFiles& files, const Deadline& deadline) {
    check_folder_writable(folder);
    naming_the_folder(folder, [&] { replace_files(folder, files, deadline); });
}

}  // namespace pivotcert
