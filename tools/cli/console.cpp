#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <mutex>
#include <utility>

#include "interrupts.hpp"

namespace pivotcert::cli {
namespace {

// A terminal gets one line that is rewritten. Work that ends within a second shows none.
class ProgressLine {
public:
    void replace(const std::string& line) {
        const std::scoped_lock lock(mutex_);
        if (const auto now = Time::now(); now >= next_) {
            next_ = now + std::chrono::milliseconds(200);
            shown_ = true;
            std::fprintf(stderr, "\r%.70s in %.0f s\x1b[K\r", line.c_str(),
                         std::chrono::duration<double>(now - start_).count());
        }
    }

    // The text stays on the screen, above any later progress.
    void put(const std::string& text) {
        const std::scoped_lock lock(mutex_);
        if (std::exchange(shown_, false)) {
            std::fputs("\r\x1b[K", stderr);
        }
        std::fputs(text.c_str(), stderr);
    }

private:
    using Time = std::chrono::steady_clock;

    std::mutex mutex_;
    Time::time_point start_ = Time::now();
    Time::time_point next_ = start_ + std::chrono::seconds(1);
    bool shown_ = false;
};

ProgressLine progress_line;

}  // namespace

void clear_progress() { progress_line.put(""); }

api::Control Console::listening() {
    api::Control listener;
    listener.should_stop = was_interrupted;
    listener.on_milestone = [](const std::string& line) { progress_line.put(line + "\n"); };
    if (isatty(STDERR_FILENO) != 0) {
        listener.on_progress = [](const std::string& line) { progress_line.replace(line); };
    }
    return listener;
}

std::vector<Option> Console::with_control(std::vector<Option> own) {
    own.insert(own.end(), {{"--timeout", &control.timeout_seconds, "Stop after this many seconds"},
                           {"--jobs,-j", &control.jobs, "Threads to use; 0 means all cores"},
                           {"--json", &json, "Print one JSON object and nothing else"}});
    return own;
}

std::vector<Option> Console::with_case(api::CaseSource& source, std::vector<Option> own) {
    own.insert(
        own.end(),
        {{"--set", &source.overrides, "Override a constant, as NAME=VALUE; may be repeated"},
         {"--budget", &control.budget, "Work allowed for one inequality, in millions of steps"}});
    return with_control(std::move(own));
}

Exit Console::show(const api::Answer& answer, const std::vector<std::string>& written) const {
    end_if_signalled();
    clear_progress();
    for (const std::string& note : answer.notes) {
        progress_line.put(note + "\n");
    }
    api::Style style = api::Style::of_stdout();
    style.colour = colour == "auto" ? style.colour : colour == "always";
    style.verbose = verbose;
    const std::string text = json ? answer.json() : answer.text(style);
    std::fwrite(text.data(), 1, text.size(),
                std::ranges::count(written, "-") > 0 ? stderr : stdout);
    return answer.status;
}

}  // namespace pivotcert::cli
