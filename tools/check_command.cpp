// pivotcert-check: reads a certificate, has it checked, and prints what was verified.
#include "check_command.hpp"

#include <gmp.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <future>
#include <iomanip>
#include <iostream>
#include <nlohmann/json.hpp>
#include <thread>
#include <variant>

#include "check/clustering.hpp"
#include "check/model/claim.hpp"

namespace {

using namespace pivotcert::check;
using Output = nlohmann::ordered_json;

enum Exit : int { valid = 0, rejected = 1, refused = 2, undecided = 3 };

constexpr const char* help = R"(Usage: pivotcert-check [--jobs N] [--timeout S] [--json] CERT

Checks a certificate written by pivotcert, for a case or for a clustering, and prints the
statements that it verified.

  CERT        the certificate, or - for standard input
  --jobs N    use N threads (default: one for each processor)
  --timeout S give up after S seconds, with exit status 2
  --json      print one JSON object
  --version   print the certificate formats that it reads

Exit status:
  0  the certificate is valid; it may hold refutations, which are shown as REFUTED
  1  the certificate is rejected
  2  bad usage, a file that cannot be read or written, or a limit exceeded
  3  the certificate is valid, but a claim is undecided

Example:
  pivotcert certify --out c.json && pivotcert-check c.json
)";

constexpr double no_timeout = 1e9;

std::string read_file(const std::string& path) {
    std::ifstream named(path, std::ios::binary);
    std::istream& file = path == "-" ? std::cin : named;
    const std::size_t size =
        std::filesystem::is_regular_file(path) ? std::filesystem::file_size(path) : 0;
    bool too_long = false;
    std::string text;
    for (std::array<char, 65'536> buffer{}; file && !too_long;) {
        text.append(buffer.data(), file.read(buffer.data(), buffer.size()).gcount());
        too_long =
            std::max(size, text.size()) >
            (text.starts_with(clustering_mark) ? max_clustering_bytes : max_certificate_bytes);
        text.reserve(too_long ? 0 : size);
    }
    if (too_long || !file.eof()) {
        throw std::runtime_error(too_long ? "over the limit on file size" : std::strerror(errno));
    }
    return text;
}

// Puts "?" for each character of UTF-8 that could start a line, move the cursor or reorder text.
std::string printable(std::string_view text) {
    static constexpr std::array<std::array<std::string_view, 2>, 7> hidden{
        {{{{"\0", 1}, "\x1f"}},
         {"\x7f", "\x7f"},
         {"\xc2\x80", "\xc2\x9f"},
         {"\xd8\x9c", "\xd8\x9c"},
         {"\xe2\x80\x8b", "\xe2\x80\x8f"},
         {"\xe2\x80\xa8", "\xe2\x80\xae"},
         {"\xe2\x81\xa6", "\xe2\x81\xa9"}}};
    std::string result;
    while (!text.empty()) {
        const auto* range = std::ranges::find_if(hidden, [&](const auto& ends) {
            return ends[0] <= text && text.substr(0, ends[1].size()) <= ends[1];
        });
        result += range == hidden.end() ? text[0] : '?';
        text.remove_prefix(range == hidden.end() ? 1 : std::min(text.size(), (*range)[0].size()));
    }
    return result;
}

void print(const Output& json) {
    std::cout << json.dump(-1, ' ', true, Output::error_handler_t::replace) << '\n';
}

// Users' text never starts a line.
Exit print_report(const Report& report, bool as_json) {
    std::array<int, 4> counts{};
    Output claims = Output::array();
    std::ostringstream out;
    for (const std::string& definition : report.definitions) {
        out << "define     " << printable(definition) << '\n';
    }
    for (const auto& [id, verdict, statement, assumptions, cells, leaves, kind, note] :
         report.claims) {
        const std::string name = model::name_of(verdict);
        ++counts.at(static_cast<std::size_t>(verdict));
        claims.push_back({{"id", id},
                          {"verdict", name},
                          {"statement", statement},
                          {"assumptions", assumptions},
                          {"cells", cells},
                          {"leaves", leaves},
                          {"kind", kind},
                          {"note", note}});
        out << std::left << std::setw(11)
            << (verdict == Verdict::refuted ? "REFUTED"
                : assumptions.empty()       ? name
                                            : "proved if")
            << '[' << kind << "] " << model::shown(id)
            << (note == statement ? ", in the case's words: " : ": ") << printable(statement);
        out << (note.empty() || note == statement
                    ? ""
                    : "\n           the case notes: " + printable(note));
        for (const std::string& assumption : assumptions) {
            out << (&assumption == assumptions.data() ? "\n           assuming " : ", ")
                << model::shown(assumption);
        }
        out << '\n';
    }
    const auto [proved, refuted, open, assumed] = counts;
    if (as_json) {
        print({{"valid", true}, {"definitions", report.definitions}, {"claims", claims}});
    } else {
        std::cout << out.str() << (open > 0 ? "VALID BUT INCOMPLETE: " : "VALID: ") << proved
                  << " proved, " << refuted << " refuted, " << assumed << " assumed, " << open
                  << " undecided\n";
    }
    return open > 0 ? undecided : valid;
}

Exit print_report(const ClusteringReport& report, bool as_json) {
    const bool optimal = report.cost == report.lower_bound;
    if (as_json) {
        print({{"valid", true},
               {"cost", report.cost},
               {"lower_bound", report.lower_bound},
               {"optimal", optimal},
               {"clusters", report.clusters},
               {"instance",
                {{"nodes", report.nodes},
                 {"pairs", report.pairs},
                 {"positive_weight", report.positive_weight},
                 {"negative_weight", report.negative_weight},
                 {"checksum", report.checksum},
                 {"unlisted", report.unlisted},
                 {"must_links", report.must_links},
                 {"cannot_links", report.cannot_links},
                 {"deletion", report.deletion},
                 {"sources", report.sources}}}});
        return valid;
    }
    std::cout << "instance     " << report.nodes << " nodes and " << report.pairs
              << " listed pairs; joining any other pair costs " << report.unlisted
              << "\nweights      the positive ones sum to " << report.positive_weight
              << ", the negative ones to " << report.negative_weight << "\nchecksum     "
              << report.checksum << "\nconstraints  " << report.must_links << " must-link and "
              << report.cannot_links << " cannot-link pairs"
              << (report.deletion ? "; no negative pair is joined" : "");
    if (report.sources > 0) {
        std::cout << "; no cluster has two records of one of " << report.sources << " sources";
    }
    std::cout << "\nclustering   " << report.clusters << " clusters, which keep the constraints"
              << "\nVALID: the clustering costs " << report.cost
              << ", and none that keeps the constraints costs less"
              << (optimal ? ", so it is optimal" : " than " + report.lower_bound) << '\n';
    return valid;
}

std::variant<Report, ClusteringReport> check_text(std::string_view text, unsigned jobs) {
    if (text.starts_with(clustering_mark)) {
        return check_clustering(text);
    }
    return check_certificate(text, jobs);
}

Exit print_failure(const std::string& message, Exit status, bool as_json) {
    std::cerr << (status == rejected ? "REJECTED: " : "pivotcert-check: ") << printable(message)
              << '\n';
    if (as_json) {
        print({{"valid", status == rejected ? Output(false) : Output()}, {"error", message}});
    }
    return status;
}

Exit check_file(const std::string& path, unsigned jobs, double seconds, bool as_json) {
    try {
        // A limit on time ends the whole program, so that no loop of the checker can outlast it.
        auto report = std::async(seconds < no_timeout ? std::launch::async : std::launch::deferred,
                                 [&] { return check_text(read_file(path), jobs); });
        if (report.wait_for(std::chrono::duration<double>(std::min(seconds, no_timeout))) ==
            std::future_status::timeout) {
            print_failure(path + ": over the limit on time; nothing is verified", refused, as_json);
            std::cout.flush();
            std::_Exit(refused);
        }
        return std::visit([&](const auto& each) { return print_report(each, as_json); },
                          report.get());
    } catch (const Rejected& error) {
        return print_failure(path + ": " + error.what(), rejected, as_json);
    } catch (const std::bad_alloc&) {
        return print_failure(path + ": over the limit on memory", refused, as_json);
    } catch (const std::exception& error) {
        return print_failure(path + ": " + error.what(), refused, as_json);
    }
}

// Removes the option and its value from the words. A value that is no number gives 0.
template <class Number>
Number take_option(std::vector<std::string>& words, const char* name, Number value) {
    if (const auto option = std::ranges::find(words, name); words.end() - option >= 2) {
        std::istringstream number(option[1]);
        value = number >> value && number.eof() ? value : 0;
        words.erase(option, option + 2);
    }
    return value;
}

// Whether --json was given, for the failures that cannot be told so.
std::atomic<bool> wants_json = false;

// It may be called when memory has run out, so the message is one that needs no escaping.
[[noreturn]] void refuse(const char* message) {
    std::cerr << "pivotcert-check: " << message << '\n';
    if (wants_json) {
        std::cout << R"({"valid":null,"error":")" << message << "\"}" << std::endl;
    }
    std::_Exit(refused);
}

// GMP cannot recover from a failed allocation, and by default it aborts.
void* allocated(void* memory) {
    if (memory == nullptr) {
        refuse("over the limit on memory");
    }
    return memory;
}

}  // namespace

int pivotcert::check::run_command(const std::vector<std::string>& arguments) try {
    mp_set_memory_functions(
        [](std::size_t size) { return allocated(std::malloc(size)); },
        [](void* old, std::size_t, std::size_t size) { return allocated(std::realloc(old, size)); },
        nullptr);
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    std::vector<std::string> words = arguments;
    const bool as_json = std::erase(words, "--json") > 0;
    wants_json = as_json;
    if (words == std::vector<std::string>{"--version"}) {
        std::cout << "pivotcert-check, for certificate formats 1 and 2\n";
        return valid;
    }
    const bool wants_help = std::erase(words, "--help") + std::erase(words, "-h") > 0;
    const int jobs = take_option(
        words, "--jobs", std::max(1, static_cast<int>(std::thread::hardware_concurrency())));
    const double seconds = take_option(words, "--timeout", no_timeout);
    if (!wants_help && (jobs < 1 || seconds <= 0 || words.size() != 1 ||
                        (words[0].starts_with('-') && words[0] != "-"))) {
        refuse("usage: pivotcert-check [--jobs N] [--timeout S] [--json] CERT; see --help");
    }
    std::cout << (wants_help ? help : "");
    const Exit status = wants_help ? valid : check_file(words[0], jobs, seconds, as_json);
    if (!std::cout.flush()) {
        refuse("cannot write the result");
    }
    return status;
} catch (const std::exception& error) {
    return print_failure(error.what(), refused, wants_json);
}
