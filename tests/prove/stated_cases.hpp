// Small cases written as text, and what both programs make of them.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>

#include "prove/certificate.hpp"

namespace pivotcert::test {

inline std::string claim_text(const std::string& id, const std::string& fields) {
    return "\n[[claim]]\nid = '" + id + "'\n" + fields + "\n";
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
    return text.replace(text.find(from), from.size(), to);
}

// The checker did not accept what the search found, which is always a fault of ours.
inline bool was_rejected(const Result& result) {
    return std::ranges::any_of(result.outcomes, [](const Outcome& outcome) {
        return outcome.stuck.obstacle == Obstacle::rejected;
    });
}

// The last claim's verdict, "test fails" where only a sufficient test does, or the error.
inline std::string last_verdict(const std::string& text) {
    try {
        const Result result = certify(parse_case(text, "f.toml"), {.jobs = 1}).results.back();
        EXPECT_FALSE(was_rejected(result)) << text;
        return result.fails_sufficient_test() ? "test fails" : to_string(result.verdict);
    } catch (const InputError& error) {
        return error.what();
    }
}

// What the checker says to the case's certificate, once a phrase in it is replaced.
inline std::string checked_after(const std::string& text, const std::string& from,
                                 const std::string& to) {
    const std::string certificate = certify(parse_case(text, "f.toml"), {.jobs = 1}).certificate;
    try {
        return to_string(
            check::check_certificate(replaced(certificate, from, to), 1).claims.back().verdict);
    } catch (const check::Rejected& error) {
        return std::string("rejected: ") + error.what();
    }
}

}  // namespace pivotcert::test
