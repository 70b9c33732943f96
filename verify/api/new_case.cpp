#include "api/pivotcert/new_case.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "base/file_output.hpp"
#include "base/input_error.hpp"
#include "base/messages.hpp"
#include "model/new_case.hpp"
#include "report/results_json.hpp"
#include "report/wording.hpp"

namespace pivotcert::api {

NewCaseResult new_case(const NewCaseOptions& options) {
    const std::string& file = options.out;
    if (std::error_code ignored; file != "-" && std::filesystem::is_regular_file(file, ignored)) {
        throw InputError(file, 0, "this file exists; remove it, or name another");
    }
    NewCaseResult result;
    result.case_text = new_case_text(options.from);
    if (!file.empty()) {
        write_file(file, result.case_text);
    }
    const std::string said = file.empty() ? result.case_text
                             : file == "-"
                                 ? ""
                                 : "Wrote " + one_line(file) + ". Edit it, and then run:\n" +
                                       "pivotcert certify " + report::shell_file(file) + "\n";
    result.text = [said](const Style& /*any*/) { return std::string(said); };
    result.json = [file] { return report::json_text({{"file", file}}); };
    return result;
}

}  // namespace pivotcert::api
