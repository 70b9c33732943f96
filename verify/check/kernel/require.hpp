// Every condition that the checker tests is a REQUIRE, and every limit a LIMIT, so that a reader
// can find them all and tools/mutate-checker can disable each in turn.
#pragma once

#include <algorithm>
#include <cassert>
#include <memory>
#include <utility>

#include "check/checker.hpp"
#include "check/kernel/text.hpp"
#include "check/watch.hpp"

#ifdef __FAST_MATH__
#error "The checker must not be compiled with -ffast-math."
#endif

// Only tools/mutate-checker defines this, and such a build is no checker.
#ifndef MUTANT_SKIPS_THIS_LINE
#define MUTANT_SKIPS_THIS_LINE false
#endif

// Macros, so that a message is only built on failure.
#define THROW_UNLESS(condition, error) \
    ((condition) || MUTANT_SKIPS_THIS_LINE ? void() : throw(error))
#define REQUIRE(condition, message) THROW_UNLESS(condition, Rejected(message))
#define LIMIT(condition, name) THROW_UNLESS(condition, OverLimit("over the limit on " name))

namespace pivotcert::check {

using std::size_t;

// Every loop that can run long calls this, so that a caller with a deadline can end it.
inline void spend(size_t operations) {
    const bool in_time = Watch::may_spend(operations);
    LIMIT(in_time, "time");
}

// Paths and the halves of a split share what they do not change.
template <class T>
using Shared = std::shared_ptr<const T>;
template <class T>
Shared<T> share(T value) {
    return std::make_shared<const T>(std::move(value));
}

template <class List, class Item>
bool contains(const List& list, const Item& item) {
    return std::find(list.begin(), list.end(), item) != list.end();
}

// Runs `work`, and puts `place` before the message of an error.
template <class Work>
auto within(const std::string& place, const Work& work) {
    try {
        return work();
    } catch (const Rejected& error) {
        throw Rejected(place + ": " + error.what());
    } catch (const OverLimit& error) {
        throw OverLimit(place + ": " + error.what());
    }
}

}  // namespace pivotcert::check
