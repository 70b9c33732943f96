// Writing many files into a folder that may hold our earlier ones, and files of the user's.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "base/deadline.hpp"

namespace pivotcert {

// By their paths within the folder, such as "checker/main.cpp".
using FolderFiles = std::map<std::string, std::string>;

// Replaces the files that we wrote there last time, and what Coq compiled from them, but touches
// no other file. It does all of that or nothing: if a file is in the way, a write fails
// (InputError) or the caller stops it (Stopped), the folder is as it was.
void write_folder(const std::filesystem::path& folder, const FolderFiles& files,
                  const Deadline& deadline = {});

// Throws the error that `write_folder` would, as far as it can be foreseen without the files.
void check_folder_writable(const std::filesystem::path& folder);

}  // namespace pivotcert
