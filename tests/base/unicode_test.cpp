#include "base/unicode.hpp"

#include <gtest/gtest.h>

#include "base/messages.hpp"

namespace pivotcert::unicode {
namespace {

TEST(Unicode, EveryCodePointSurvivesEncoding) {
    for (char32_t value = 0; value <= 0x10FFFF; value += 97) {
        const std::string bytes = encode(value);
        std::string_view rest = bytes;
        const bool surrogate = value >= 0xD800 && value <= 0xDFFF;
        ASSERT_EQ(take(rest).value, surrogate ? replacement.value : value);
        ASSERT_TRUE(rest.empty());
    }
    EXPECT_EQ(encode(0x110000), replacement.bytes);
}

TEST(Unicode, FindsTheFirstInvalidByte) {
    for (const char* bad : {"\x80", "\xC0\xAF", "\xE2\x82", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
        EXPECT_EQ(valid_length(std::string("aé") + bad), 3U);
        std::string_view rest = bad;
        EXPECT_EQ(take(rest).bytes, replacement.bytes);
    }
}

TEST(Unicode, CountsColumnsAndCutsBetweenCharacters) {
    EXPECT_EQ(width("γ ≤ 1"), 5U);
    EXPECT_EQ(width("e\u0301"), 1U);
    EXPECT_EQ(width("東京"), 4U);
    EXPECT_EQ(prefix("東京", 3), "東");
    EXPECT_EQ(prefix("e\u0301e\u0301", 1), "e\u0301");
    EXPECT_EQ(shortened("abcde", 5), "abcde");
    EXPECT_EQ(shortened("abcdef", 5), "ab...");
    EXPECT_EQ(shortened("abcdef", 2), "..");
}

TEST(Unicode, ComposesAccents) {
    EXPECT_EQ(normalised("Zoe\u0308"), "Zoë");
    EXPECT_EQ(normalised("\xFF"), "\xFF");
}

TEST(Unicode, AQuoteStaysShortAndOnItsLine) {
    EXPECT_EQ(in_quotes("a\n\x1b\u0085\u2028"
                        "b"),
              "'a b'");
    EXPECT_EQ(in_quotes(encode(0x202E) + "b"), "'\uFFFDb'");
    std::string marks = "a";
    for (int count = 0; count < 10'000; ++count) {
        marks += "\u0301\u200B";
    }
    EXPECT_LT(in_quotes(marks).size(), 5000U);
}

}  // namespace
}  // namespace pivotcert::unicode
