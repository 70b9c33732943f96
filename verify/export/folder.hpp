// Writing an export into a folder that may hold an earlier export, and files of the user's.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace pivotcert::report {

// Removes the earlier export's files, and what Coq compiled from them, but touches no other file.
// Throws InputError if one is in the way or a write fails; the folder is then as it was.
void write_folder(const std::filesystem::path& folder,
                  const std::map<std::string, std::string>& files);

}  // namespace pivotcert::report
