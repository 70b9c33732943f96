#include "case_options.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <mutex>
#include <utility>

#include "base/file_output.hpp"
#include "interrupts.hpp"
#include "report/terminal.hpp"

namespace pivotcert::cli {
namespace {

using Clock = std::chrono::steady_clock;

class Progress {
public:
    void add(std::size_t boxes) {
        const std::scoped_lock lock(mutex_);
        boxes_ += boxes;
        if (const auto now = Clock::now(); now >= next_) {
            next_ = now + std::chrono::milliseconds(200);
            shown_ = true;
            fmt::print(stderr, "\rsearching: {} boxes in {:.0f} s\x1b[K\r", boxes_,
                       std::chrono::duration<double>(now - start_).count());
        }
    }

    void clear() {
        if (std::exchange(shown_, false)) {
            std::fputs("\r\x1b[K", stderr);
        }
    }

private:
    std::mutex mutex_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_ = start_ + std::chrono::seconds(1);
    std::size_t boxes_ = 0;
    bool shown_ = false;
};

Progress progress;
// A file that goes to standard output has it to itself.
std::FILE* stream_for_people = stdout;

}  // namespace

std::vector<Option> CaseOptions::after(std::vector<Option> own) {
    own.insert(own.end(),
               {{"--set", &overrides, "Override a constant, as NAME=VALUE; may be repeated"},
                {"--timeout", &timeout, "Stop searching after this many seconds"},
                {"--jobs,-j", &jobs, "Threads to use; 0 means all cores"},
                {"--budget", &budget, "Work allowed for one inequality, in millions of steps"},
                {"--json", &json, "Print one JSON object and nothing else"}});
    return own;
}

CertifyOptions CaseOptions::start() const {
    CertifyOptions options{
        {budget, deadline_after(timeout, std::make_shared<Listener>(Listener{was_interrupted}))},
        static_cast<unsigned>(std::min<std::uint64_t>(jobs, 1024))};
    if (isatty(STDERR_FILENO) != 0) {
        options.effort.on_boxes = [](std::size_t boxes) { progress.add(boxes); };
    }
    return options;
}

Exit exit_for(const Case& subject, const Certification& certification) {
    Exit exit = Exit::expected;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        const Verdict verdict = certification.results[claim].verdict;
        if (verdict == Verdict::undecided) {
            exit = Exit::undecided;
        } else if (verdict != subject.claims[claim].expect) {
            return Exit::unexpected;
        }
    }
    return exit;
}

void print(const std::string& text) {
    progress.clear();
    std::fwrite(text.data(), 1, text.size(), stream_for_people);
}

void remark(const std::string& line) {
    progress.clear();
    fmt::print(stderr, "{}\n", line);
}

std::string paragraph(const std::string& text) {
    return text.empty() ? "" : report::table({{text}});
}

void check_output(const std::string& path, const std::string& input) {
    if (path.empty()) {
        return;
    }
    std::error_code error;
    if (path != "-" && std::filesystem::is_regular_file(path, error) &&
        std::filesystem::equivalent(path, input == "-" ? "/dev/stdin" : input, error)) {
        throw InputError(path, 0, "this is the input; name another file for the output");
    }
    check_writable(path);
    if (path == "-") {
        stream_for_people = stderr;
    }
}

void write_output(const std::string& path, const std::string& input, const std::string& content) {
    check_output(path, input);
    progress.clear();
    write_file(path, content);
}

}  // namespace pivotcert::cli
