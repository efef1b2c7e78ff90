// The finite field GF(p^m). An element is the integer whose base-p digits are its coefficients.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "codes/core/word.hpp"

namespace fecsim {

// A handle on shared tables, cheap to copy.
class Field {
 public:
  static constexpr size_t kMaxSize = 65536;

  // `modulus` is monic and irreducible over GF(p), lowest power first. The generator is x where that is primitive,
  // and otherwise the least primitive element.
  Field(size_t p, const Word& modulus);
  // With the default polynomial: MATLAB's in characteristic 2, and otherwise Conway's. Refuses a q that is no prime
  // power.
  static const Field& of(size_t q);
  static const Field& binary();

  size_t q() const { return q_; }
  size_t p() const { return p_; }
  size_t m() const { return tables_->modulus.size() - 1; }
  size_t width() const { return width_of(q_); }
  const Word& modulus() const { return tables_->modulus; }

  Symbol add(Symbol a, Symbol b) const {
    if (p_ == 2) return a ^ b;
    if (p_ == q_) return a + b >= q_ ? a + b - q_ : a + b;
    return a == 0 ? b : multiply(a, plus_one(divide(b, a)));
  }
  Symbol negate(Symbol a) const { return p_ == 2 ? a : multiply(a, p_ - 1); }
  Symbol subtract(Symbol a, Symbol b) const { return add(a, negate(b)); }
  Symbol multiply(Symbol a, Symbol b) const { return a == 0 || b == 0 ? 0 : powers_[logs_[a] + logs_[b]]; }
  // The divisor must not be 0.
  Symbol divide(Symbol a, Symbol b) const { return a == 0 ? 0 : powers_[logs_[a] + (q_ - 1) - logs_[b]]; }
  Symbol inverse(Symbol a) const { return divide(1, a); }
  // 0^0 is 1.
  Symbol power(Symbol a, uint64_t exponent) const;

  // The generator to any power, and back.
  Symbol exp(int64_t exponent) const;
  size_t log(Symbol a) const { return logs_[a]; }
  // The least positive power of a nonzero element that is 1.
  size_t order_of(Symbol a) const;

  // n times 1.
  Symbol from_integer(int64_t n) const { return (n % int64_t{p_} + p_) % p_; }

  // In characteristic 2, 16 masks for each element c: mask j has bit i set if the symbol's i-th row, counted from the
  // most significant, is in row j of the symbol times c.
  std::span<const uint16_t> product_masks() const;

  // sum += factor * word
  void add_multiple(std::span<Symbol> sum, Symbol factor, WordView word) const;

  friend bool operator==(const Field& a, const Field& b) { return a.q_ == b.q_ && a.modulus() == b.modulus(); }

 private:
  struct Tables {
    Word modulus;
    std::vector<uint16_t> powers;  // twice round, so that a sum of two logarithms needs no reduction
    std::vector<uint16_t> logs;
    mutable std::once_flag masks_made = {};
    mutable std::vector<uint16_t> product_masks = {};
  };

  Symbol plus_one(Symbol a) const { return a % p_ == p_ - 1 ? a - (p_ - 1) : a + 1; }

  Symbol p_;
  Symbol q_ = 1;
  std::shared_ptr<const Tables> tables_;
  const uint16_t* powers_;
  const uint16_t* logs_;
};

// The prime of which q is a power, or 0 if there is none.
size_t characteristic_of(size_t q);

// p^m, if a Field can be that large.
std::optional<size_t> tabulated_size(size_t p, size_t m);

}  // namespace fecsim
