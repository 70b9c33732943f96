#include "api/support.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/file_output.hpp"
#include "base/messages.hpp"
#include "base/text_input.hpp"
#include "base/unfinished.hpp"
#include "report/results_json.hpp"

namespace pivotcert::api {

std::string version() { return PIVOTCERT_VERSION; }

Style Style::of_stdout() {
    const report::Terminal terminal = report::Terminal::of_stdout();
    return {terminal.width, terminal.colour};
}

std::string quote_word(const std::string& word, const std::vector<std::string>& known) {
    return in_quotes(word) + suggestion(word, known);
}

std::string error_json(const std::string& message) {
    return report::json_text({{"error", message}});
}

bool may_end_process() noexcept { return close_if_all_finished(); }

Deadline deadline_of(const Control& control) {
    if (!(control.timeout_seconds.value_or(0) >= 0)) {
        throw InputError("the timeout must be a number of 0 or more");
    }
    return deadline_after(control.timeout_seconds,
                          std::make_shared<Listener>(Listener{
                              control.should_stop, control.on_progress, control.on_milestone}));
}

CertifyOptions certify_options_of(const Control& control) {
    constexpr std::uint64_t most_jobs = 1024;
    CertifyOptions options{{control.budget, deadline_of(control)},
                           static_cast<unsigned>(std::min(control.jobs, most_jobs))};
    if (control.on_progress) {
        options.effort.on_boxes =
            [tell = control.on_progress, total = std::make_shared<std::atomic<std::size_t>>()](
                std::size_t boxes) { tell(fmt::format("searching: {} boxes", *total += boxes)); };
    }
    return options;
}

Case case_of(const CaseSource& source) {
    if (!source.text) {
        return load_case(source.name, source.overrides);
    }
    limits::case_size.enforce(source.text->size());
    return parse_case(decode_text(*source.text, source.name), source.name, source.overrides);
}

Exact exact(const Rational& value) { return {value.to_string(), value.to_double()}; }

report::Terminal terminal_of(const Style& style) { return {style.width, style.colour}; }

Status status_of(const Case& subject, const Certification& certification) {
    Status status = Status::expected;
    for (std::size_t claim = 0; claim < subject.claims.size(); ++claim) {
        const pivotcert::Verdict verdict = certification.results[claim].verdict;
        if (verdict == pivotcert::Verdict::undecided) {
            status = Status::undecided;
        } else if (verdict != subject.claims[claim].expect) {
            return Status::unexpected;
        }
    }
    return status;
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
}

}  // namespace pivotcert::api
