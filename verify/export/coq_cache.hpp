// The compiled files of the library, kept between runs in the user's cache folder. An entry appears
// whole or not at all, and a damaged one counts as absent. Without such a folder nothing is kept.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace pivotcert::report {

class CoqCacheEntry {
public:
    // The key must name all that the content depends on, and be fit for a file's name.
    explicit CoqCacheEntry(const std::string& key);
    CoqCacheEntry(const CoqCacheEntry&) = delete;
    CoqCacheEntry& operator=(const CoqCacheEntry&) = delete;
    ~CoqCacheEntry();

    [[nodiscard]] std::optional<std::string> load() const;
    void store(const std::string& content) const;
    // False while another run is compiling it. That only saves work: two may store the same entry.
    // The claim lasts as long as this object, or its process.
    bool claim();

private:
    // Empty if there is no cache.
    std::filesystem::path path_;
    int lock_ = -1;
};

}  // namespace pivotcert::report
