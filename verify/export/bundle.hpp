// What an export holds before it is written: its files, and an account of every claim.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/deadline.hpp"
#include "model/case.hpp"

namespace pivotcert::report {

struct ExportedClaim {
    std::string id;
    // Empty exactly if the claim is not exported.
    std::vector<std::string> files;
    // Why it is not exported, or else what is.
    std::string note;
    // For a theorem in an export to Coq: the ids of the assumptions that it still rests on.
    std::optional<std::vector<std::string>> assumes;
};

struct Bundle {
    // By name. All lie in one folder.
    std::map<std::string, std::string> files;
    std::vector<ExportedClaim> claims;
    // How to have the files checked, from inside the folder.
    std::string command;
    // Then the files are incomplete, and must not be written.
    bool timed_out = false;

    // A table of the claims, for a terminal and for the folder's index.
    [[nodiscard]] std::string account() const;
};

// Ends an export at its deadline.
class OutOfTime : public std::runtime_error {
public:
    OutOfTime() : std::runtime_error("the time ran out") {}
};
void throw_if_late(const Deadline& deadline);

// A claim, or the scheme's own obligations.
struct Exportable {
    std::string id;
    std::string statement;
    const std::vector<Obligation>& obligations;
    // Absent for the scheme.
    std::optional<std::size_t> claim;
    // Set if no prover can be given it.
    std::string obstacle;
};

std::vector<Exportable> exportables(const Case& subject);

// Hands out identifiers of letters, digits and underscores, each only once.
class NamePool {
public:
    explicit NamePool(std::set<std::string> taken = {}) : taken_(std::move(taken)) {}

    std::string fresh(std::string_view wish);
    // Also distinct where a file system ignores case.
    std::string fresh_lowercase(std::string_view wish);

private:
    std::set<std::string> taken_;
    // How many numbers each stem has used up.
    std::map<std::string, std::size_t> copies_;
};

// The least positive integer that makes every coefficient an integer.
Rational common_denominator(const Polynomial& polynomial);

// "3 cells"
std::string counted(std::size_t count, std::string_view noun);

}  // namespace pivotcert::report
