// The trusted checker. It rebuilds every obligation and every cell from the statements in a
// certificate and follows the proofs; it does no search and includes nothing of the prover.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace pivotcert::check {

enum class Verdict : std::uint8_t { proved, refuted, undecided, assumed };

struct CheckedClaim {
    std::string id;
    Verdict verdict;
    // The checker's own rendering. For a refuted claim it ends with where the claim fails.
    std::string statement;
    // For a proved claim, the ids of all assumed claims that it rests on, directly or not.
    std::vector<std::string> assumptions;
    std::size_t cells;
    std::size_t leaves;
    std::string kind;
    // The case's own words for an assumption. They are its statement unless it has a role.
    std::string note;
};

struct Report {
    std::vector<std::string> definitions;
    std::vector<CheckedClaim> claims;
};

// The certificate is malformed or one of its proofs is wrong.
class Rejected : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

// The certificate exceeds a limit, which the message names. Nothing is said about its validity.
class OverLimit : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

inline constexpr std::size_t max_certificate_bytes = std::size_t{256} << 20U;

// The report, or the first error, is the same for any number of threads.
Report check_certificate(std::string_view json, unsigned threads);

}  // namespace pivotcert::check
