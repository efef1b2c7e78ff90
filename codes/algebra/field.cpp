#include "codes/algebra/field.hpp"

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

// Multiplication from the definition, which only builds the tables.
class PolynomialsModulo {
 public:
  PolynomialsModulo(uint64_t p, const Word& modulus) : p_(p), m_(modulus.size() - 1), modulus_(modulus) {}

  Symbol multiply(Symbol a, Symbol b) const {
    uint64_t product[32] = {};
    for (size_t i = 0; b != 0; ++i, b /= p_) {
      size_t j = i;
      for (Symbol rest = a; rest != 0 && b % p_ != 0; rest /= p_) product[j++] += b % p_ * (rest % p_);
    }
    Symbol result = 0;
    for (size_t i = 2 * m_ - 1; i-- > 0;) {
      const uint64_t digit = product[i] == 0 ? 0 : product[i] % p_;
      if (i < m_) result = result * p_ + digit;
      for (size_t j = 0; i >= m_ && digit != 0 && j < m_; ++j) product[i - m_ + j] += (p_ - digit) * modulus_[j];
    }
    return result;
  }

  Symbol power(Symbol a, size_t exponent) const {
    if (exponent == 0) return 1;
    const Symbol half = power(multiply(a, a), exponent / 2);
    return exponent % 2 == 0 ? half : multiply(half, a);
  }

  bool has_order(Symbol a, size_t order) const {
    for (size_t rest = order, prime = 2; rest > 1; ++prime) {
      if (rest % prime == 0 && power(a, order / prime) == 1) return false;
      while (rest % prime == 0) rest /= prime;
    }
    return power(a, order) == 1;
  }

 private:
  Symbol p_;
  size_t m_;
  const Word& modulus_;
};

}  // namespace

Field::Field(size_t p, const Word& modulus) : p_(p) {
  for (size_t i = 1; i < modulus.size(); ++i) q_ *= p_;
  const PolynomialsModulo ring(p, modulus);
  const Symbol x = modulus.size() > 2 ? p_ : (p_ - modulus[0]) % p_;
  Symbol generator = x;
  for (Symbol candidate = 1; !ring.has_order(generator, q_ - 1); generator = candidate++) {
    if (candidate == q_) refuse("the field's polynomial is reducible");
  }

  auto tables =
      std::make_shared<Tables>(Tables{modulus, std::vector<uint16_t>(2 * (q_ - 1)), std::vector<uint16_t>(q_)});
  for (Symbol exponent = 0, element = 1; exponent < q_ - 1; ++exponent, element = ring.multiply(element, generator)) {
    tables->powers[exponent] = tables->powers[exponent + q_ - 1] = element;
    tables->logs[element] = exponent;
  }
  powers_ = tables->powers.data();
  logs_ = tables->logs.data();
  tables_ = std::move(tables);
}

const Field& Field::binary() {
  static const Field field(2, {1, 1});
  return field;
}

Symbol Field::power(Symbol a, uint64_t exponent) const {
  if (a == 0) return exponent == 0 ? 1 : 0;
  return powers_[logs_[a] * (exponent % (q_ - 1)) % (q_ - 1)];
}

Symbol Field::exp(int64_t exponent) const {
  const int64_t order = q_ - 1;
  return powers_[exponent % order + (exponent < 0 ? order : 0)];
}

void Field::add_multiple(std::span<Symbol> sum, Symbol factor, WordView word) const {
  if (factor == 0) return;
  if (factor == 1 && p_ == 2) {
    for (size_t i = 0; i < word.size(); ++i) sum[i] ^= word[i];
  } else {
    for (size_t i = 0; i < word.size(); ++i) sum[i] = add(sum[i], multiply(factor, word[i]));
  }
}

}  // namespace fecsim
