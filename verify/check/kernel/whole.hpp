// The integers inside polynomials. Nearly all of them fit in a machine word, where GMP would spend
// most of its time on allocation. So a number stays in a word until an operation overflows, and
// that operation is then done again by GMP.
#pragma once

#include <climits>
#include <numeric>

#include "check/kernel/numbers.hpp"

namespace pivotcert::check {

class Whole {
public:
    Whole(long value = 0) : word_(value) { assert(value != LONG_MIN); }
    Whole(const Integer& value) {
        if (value.fits_slong_p() && value != LONG_MIN) {
            word_ = value.get_si();
        } else {
            big_ = std::make_unique<Integer>(value);
        }
    }
    Whole(const Whole& other)
        : word_(other.word_), big_(other.big_ ? std::make_unique<Integer>(*other.big_) : nullptr) {}
    Whole(Whole&&) noexcept = default;
    Whole& operator=(const Whole& other) { return *this = Whole(other); }
    Whole& operator=(Whole&&) noexcept = default;
    ~Whole() = default;

    [[nodiscard]] Integer integer() const { return big_ ? *big_ : Integer(word_); }
    // At least the length in bits, and exactly that beyond a word.
    [[nodiscard]] size_t bits() const {
        return big_ ? bit_length(*big_) : sizeof(word_) * CHAR_BIT;
    }
    friend int sgn(const Whole& a) {
        return a.big_ ? sgn(*a.big_)
                      : static_cast<int>(a.word_ > 0) - static_cast<int>(a.word_ < 0);
    }
    bool operator==(const Whole& other) const {
        return big_ && other.big_ ? *big_ == *other.big_
                                  : !big_ && !other.big_ && word_ == other.word_;
    }

    // Adds a*b. Neither is this number itself.
    void add_product(const Whole& a, const Whole& b) {
        long result = 0;
        if (!big_ && !a.big_ && !b.big_ && !__builtin_mul_overflow(a.word_, b.word_, &result) &&
            !__builtin_add_overflow(result, word_, &result) && result != LONG_MIN) {
            word_ = result;
        } else {
            by_gmp(mpz_addmul, a, b);
        }
    }
    friend Whole operator*(const Whole& a, const Whole& b) {
        Whole result;
        result.add_product(a, b);
        return result;
    }
    // The divisor is positive, and divides this number.
    [[nodiscard]] Whole over(const Whole& divisor) const {
        Whole result;
        if (big_ || divisor.big_) {
            result.by_gmp(mpz_divexact, *this, divisor);
        } else {
            result.word_ = word_ / divisor.word_;
        }
        return result;
    }
    // The first is positive.
    friend Whole gcd(const Whole& a, const Whole& b) {
        Whole result;
        if (a.big_ || b.big_) {
            result.by_gmp(mpz_gcd, a, b);
        } else {
            result.word_ = std::gcd(a.word_, b.word_ % a.word_);
        }
        return result;
    }

private:
    // Shows a number to GMP without copying it.
    class View {
    public:
        explicit View(const Whole& a)
            : limb_(static_cast<mp_limb_t>(std::labs(a.word_))),
              number_(a.big_ ? a.big_->get_mpz_t() : mpz_roinit_n(&own_, &limb_, sgn(a))) {}
        [[nodiscard]] mpz_srcptr get() const { return number_; }

    private:
        static_assert(GMP_NUMB_BITS >= sizeof(long) * CHAR_BIT);
        mp_limb_t limb_;
        __mpz_struct own_{};
        mpz_srcptr number_;
    };

    void by_gmp(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Whole& a,
                const Whole& b) {
        if (!big_) {
            big_ = std::make_unique<Integer>(std::exchange(word_, 0));
        }
        operation(big_->get_mpz_t(), View(a).get(), View(b).get());
        spend(mpz_size(big_->get_mpz_t()));
        if (big_->fits_slong_p()) {
            *this = Whole(*big_);
        }
    }

    // `big_` is set exactly if the number or its negative does not fit in `word_`, which is then 0.
    long word_ = 0;
    std::unique_ptr<Integer> big_;
};

}  // namespace pivotcert::check
