#include "cluster/read/values.hpp"

#include "cluster/read/text.hpp"

namespace pivotcert::cluster {
namespace {

constexpr const char* remedies =
    "; pass --weights to use the values as signed weights, --threshold T to make those from T up "
    "plus, --at-most T for those up to T, or --ignore-weights to make every listed pair plus";

}  // namespace

Values::Values(const ReadOptions& options, Source& source) : options_(options), source_(source) {
    if (const std::optional<Decimal>& cut =
            options.threshold ? options.threshold : options.at_most) {
        cut_ = cut->to_double();
    }
}

void Values::name(const std::string& holder, std::string_view name, bool chosen) {
    name_ = name;
    origin_ = " in " + (name.empty() ? holder : holder + " " + in_quotes(name));
    meaning_ = meaning_of(name);
    if (chosen && meaning_ != Meaning::difference) {
        meaning_ = Meaning::sign;
    }
}

std::uint32_t Values::add(std::string_view text, std::size_t line, bool is_loop) {
    const auto keep_first = [&](Example& first, bool applies) {
        if (applies && !first) {
            first = {line, in_quotes(text)};
        }
    };
    keep_first(any_, !text.empty());
    keep_first(absent_, text.empty() && !is_loop);
    if (text.empty() || options_.ignore_weights || (is_loop && stands_for_nothing(text))) {
        return plus;
    }
    std::optional<Decimal> number = value_in(text);
    if (!number) {
        source_.refuse(line,
                       in_quotes(text) +
                           " is neither a sign (+ or -, 1 or 0, 1 or -1) nor a weight; pass " +
                           (options_.weights ? ""
                                             : "--ignore-weights to make every listed "
                                               "pair plus, or ") +
                           "--ignore-line " + std::to_string(line) + " if it is no pair");
    }
    if (is_loop) {
        return plus;
    }
    const bool is_minus_word = number->negative && !number->infinite && !is_digit(text.back());
    keep_first(not_sign_, !number->is_sign());
    keep_first(not_whole_, !number->is_whole());
    keep_first(not_positive_, !number->is_positive());
    keep_first(flag_, number->is_zero() || (is_minus_word && has_word(text, {"false", "no"})));
    has_zero_ = has_zero_ || number->is_zero();
    watch_separators(text, line);
    if (is_minus_word && zero_counts()) {
        number = Decimal{};
    }
    if (!options_.weights) {
        const bool is_plus = !cut_                ? number->is_positive()
                             : options_.threshold ? number->to_double() >= *cut_
                                                  : number->to_double() <= *cut_;
        return is_plus ? plus : minus;
    }
    number = options_.log_odds ? log_odds(*number) : number;
    if (!number) {
        source_.refuse(line, in_quotes(text) + origin_ + " is no probability, as --log-odds needs");
    }
    numbers.push_back(*number);
    return static_cast<std::uint32_t>(numbers.size() - 1);
}

void Values::watch_separators(std::string_view text, std::size_t line) {
    const auto mark = std::ranges::find_if(text, [](char c) { return c == '.' || c == ','; });
    if (mark == text.end()) {
        return;
    }
    const auto lead = std::ranges::find_if(text, is_digit);
    const bool may_group =
        text.end() - mark == 4 && lead < mark && mark - lead <= 3 && *lead != '0';
    Example& first = *mark == '.' ? point_ : may_group && !has_decimal_commas ? grouped_ : comma_;
    if (!first) {
        first = {line, in_quotes(text)};
    }
}

void Values::settle_numbers(const std::string& option) {
    if (absent_) {
        source_.refuse(any_ ? absent_.line : 0, option + " needs a value beside each pair, and " +
                                                    (any_ ? "this one" : "this file") +
                                                    " has none");
    }
    if ((grouped_ && !comma_) || (comma_ && point_)) {
        const Example& doubtful = comma_ ? comma_ : grouped_;
        source_.refuse(doubtful.line, "the comma in " + doubtful.text +
                                          " may mark decimals or thousands; write all numbers "
                                          "with a decimal point and without separators");
    }
    if (meaning_ == Meaning::difference && options_.threshold) {
        source_.notes.push_back("the large values" + origin_ +
                                " are plus; if the small ones should be, pass --at-most instead");
    }
    if (!options_.weights && not_sign_) {
        source_.notes.push_back("only the signs of the values" + origin_ +
                                " count; with --weights, so does their distance from " + option);
    }
}

void Values::settle_signs() {
    if (not_sign_ && not_positive_) {
        const bool may_be_title = not_sign_.line == any_.line && origin_.empty();
        source_.refuse(
            not_sign_.line,
            not_sign_.text + origin_ + " is not a sign, and " + not_positive_.text + " on line " +
                std::to_string(not_positive_.line) + " is not a weight to ignore" + remedies +
                (may_be_title
                     ? "; if this line is a title, pass --ignore-line " + std::to_string(any_.line)
                     : ""));
    }
    if (not_sign_ && meaning_ != Meaning::weight && (not_whole_ || meaning_ != Meaning::unknown)) {
        source_.refuse(not_sign_.line, not_sign_.text + origin_ + " is not a sign" + remedies);
    }
    if (not_sign_) {
        source_.notes.push_back("ignored the weights" + origin_ +
                                ": every listed pair is plus (see --weights and --threshold)");
    } else if (absent_ && meaning_ != Meaning::weight) {
        source_.refuse(absent_.line, "this pair lacks the sign that others have" + origin_);
    } else if (flag_ && meaning_ == Meaning::unknown && !is_placeholder(name_)) {
        source_.refuse(flag_.line, flag_.text + origin_ +
                                       " may be a sign or any other flag; pass " + "--value " +
                                       in_quotes(name_) +
                                       " if it means that the two differ, --at-most 0 if it means "
                                       "that they are alike, or --ignore-weights if neither");
    } else if (!name_.empty() && (not_positive_ || meaning_ == Meaning::unknown)) {
        source_.notes.push_back("read the signs from" + origin_.substr(3));
    }
}

void Values::settle() {
    if (options_.ignore_weights) {
        if (any_) {
            source_.notes.push_back("ignored the weights" + origin_ +
                                    ": every listed pair is plus");
        }
    } else if (any_ && meaning_ == Meaning::difference && !cut_) {
        source_.refuse(any_.line, "the values" + origin_ +
                                      " seem to say how the two differ; pass --at-most T to make "
                                      "those up to T plus (with --weights, each weighs T less its "
                                      "value), --threshold T if large ones are alike, or "
                                      "--ignore-weights to make every listed pair plus");
    } else if (options_.weights || cut_) {
        settle_numbers(options_.weights     ? "--weights"
                       : options_.threshold ? "--threshold"
                                            : "--at-most");
    } else if (any_) {
        settle_signs();
    }
}

bool Values::are_signs() const {
    return any_ && !not_sign_ && !cut_ && !options_.ignore_weights &&
           (not_positive_ || meaning_ == Meaning::sign);
}

}  // namespace pivotcert::cluster
