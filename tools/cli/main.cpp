#include <gmp.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <string_view>
#include <thread>

#include "arguments.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "interrupts.hpp"

namespace {

using pivotcert::cli::Exit;

constexpr const char* out_of_memory = "the limit 'memory' is exceeded: the system gives no more";

// The words are looked at before they are parsed, since that may be what fails.
bool wants_json = false;
// Made beforehand, for when no memory is left.
std::string out_of_memory_json;

Exit complain(const char* message) {
    pivotcert::cli::end_if_signalled();
    pivotcert::cli::clear_progress();
    std::fprintf(stderr, "pivotcert: %s\n", message);
    if (wants_json) {
        std::fputs(message == out_of_memory ? out_of_memory_json.c_str()
                                            : pivotcert::api::error_json(message).c_str(),
                   stdout);
        std::fflush(stdout);
    }
    return Exit::bad_input;
}

// For failures that cannot be thrown up to `main`. Of several threads, only the first speaks.
[[noreturn]] void give_up(const char* message) {
    static std::atomic<bool> leaving = false;
    while (leaving.exchange(true)) {
        std::this_thread::sleep_for(std::chrono::seconds(1));
    }
    std::_Exit(static_cast<int>(complain(message)));
}

void* or_give_up(void* memory) {
    if (memory == nullptr) {
        give_up(out_of_memory);
    }
    return memory;
}

// GMP aborts when it cannot allocate, and no exception may pass through it.
void report_failed_allocations() {
    mp_set_memory_functions([](std::size_t size) { return or_give_up(std::malloc(size)); },
                            [](void* old, std::size_t /*old_size*/, std::size_t size) {
                                return or_give_up(std::realloc(old, size));
                            },
                            nullptr);
}

// An exception on a library's own thread, such as oneTBB's when it cannot start another.
[[noreturn]] void report_stray_exception() {
    try {
        if (const std::exception_ptr stray = std::current_exception()) {
            std::rethrow_exception(stray);
        }
    } catch (const std::bad_alloc&) {
        give_up(out_of_memory);
    } catch (const std::exception& error) {
        give_up(error.what());
    }
    std::abort();
}

Exit run(int count, char** words) {
    using namespace pivotcert::cli;
    try {
        const Exit exit =
            dispatch({certify_command(), lemma_command(), list_command(), new_command(),
                      check_command(), ratio_command(), tune_command(), design_command(),
                      report_command(), artifact_command(), export_command(), cluster_command(),
                      simulate_command(), generate_command()},
                     count, words);
        return std::fflush(stdout) == 0 && std::ferror(stdout) == 0
                   ? exit
                   : complain("the output could not be written");
    } catch (const std::bad_alloc&) {
        return complain(out_of_memory);
    } catch (const std::exception& error) {
        return complain(error.what());
    }
}

}  // namespace

int main(int count, char** words) {
    // A file-size cap then fails the write, which is reported, instead of killing the program.
    std::signal(SIGXFSZ, SIG_IGN);
    wants_json = std::count(words, words + count, std::string_view("--json")) > 0;
    out_of_memory_json = pivotcert::api::error_json(out_of_memory);
    std::set_terminate(report_stray_exception);
    report_failed_allocations();
    pivotcert::cli::handle_interrupts();
    const Exit exit = run(count, words);
    pivotcert::cli::end_if_signalled();
    return static_cast<int>(exit);
}
