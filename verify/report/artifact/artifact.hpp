// The folder that goes to a journal with a paper. Whoever has it, a C++ compiler and three common
// libraries can check the certificate, without pivotcert and without a network.
#pragma once

#include <string>

#include "base/folder_output.hpp"
#include "report/findings.hpp"

namespace pivotcert::report {

// In the folder. It builds the checker and runs it.
inline constexpr const char* artifact_script = "check.sh";

struct Artifact {
    FolderFiles files;
    std::string certificate_sha256;
};

Artifact artifact_of(const Findings& findings, const std::string& case_text,
                     const std::string& version, const Deadline& deadline);

// The checker's source as it was when this program was built, the licence and the script. The
// build generates this function; see embed.cmake.
FolderFiles artifact_fixed_files();

}  // namespace pivotcert::report
