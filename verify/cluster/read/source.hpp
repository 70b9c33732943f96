// The file being read: where its errors and notes go, and when reading has to stop.
#pragma once

#include "base/messages.hpp"
#include "cluster/deadline_watch.hpp"
#include "cluster/read/reader.hpp"

namespace pivotcert::cluster {

// Every loop of a reader counts its steps here.
struct Source : DeadlineWatch {
    explicit Source(const std::string& name = "", const Deadline& deadline = {})
        : DeadlineWatch(deadline, "reading " + one_line(name)), file(name) {}

    std::string file;
    std::vector<std::string> notes;
    // The first rows of a table, as they were understood.
    std::string preview;

    [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
        throw InputError(file, line, cause);
    }
    // For a file that can be read in several ways. The cause names the option that says which.
    [[noreturn]] void refuse(std::size_t line, const std::string& cause) const {
        fail(line, cause + preview);
    }
    void enforce(const Limit& limit, std::uint64_t amount, std::size_t line) const {
        if (amount > limit.most) {
            fail(line, limit.message());
        }
    }

    void note_ignored(std::size_t line, const std::string& what) {
        notes.push_back("ignored line " + std::to_string(line) + ": " + what);
    }
    // As in "ignored the columns 'a', 'b'".
    void note_ignored_names(const std::string& noun, const std::vector<std::string>& ignored);
    // For a file beside the graph: hands its notes on, each under the file's name.
    void pass_notes_to(std::vector<std::string>& others) const;
};

}  // namespace pivotcert::cluster
