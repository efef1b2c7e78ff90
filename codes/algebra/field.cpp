#include "codes/algebra/field.hpp"

#include <map>
#include <numeric>

#include "codes/algebra/prime_polynomials.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

// Multiplication from the definition, which only builds the tables.
class PolynomialsModulo {
 public:
  PolynomialsModulo(uint64_t p, const Word& modulus) : p_(p), m_(modulus.size() - 1), modulus_(modulus) {
    for (size_t i = 0; i <= m_; ++i) modulus_bits_ |= modulus[i] << i;
  }

  Symbol multiply(Symbol a, Symbol b) const {
    if (p_ == 2) return multiply_bits(a, b);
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
  Symbol multiply_bits(Symbol a, Symbol b) const {
    Symbol product = 0;
    for (; b != 0; b >>= 1, a = a >> (m_ - 1) != 0 ? a << 1 ^ modulus_bits_ : a << 1) product ^= (b & 1) * a;
    return product;
  }

  Symbol p_;
  size_t m_;
  const Word& modulus_;
  Symbol modulus_bits_ = 0;
};

Word default_modulus(size_t p, size_t m) {
  constexpr Symbol kMatlab[] = {0x3,   0x7,   0xB,   0x13,   0x25,   0x43,   0x89,   0x11D,
                                0x211, 0x409, 0x805, 0x1053, 0x201B, 0x4443, 0x8003, 0x1100B};
  // With x = 0 the search for a generator starts from 1, and finds the least primitive root.
  if (p != 2) return m == 1 ? Word{0, 1} : conway_polynomial(p, m);
  Word modulus;
  for (size_t i = 0; i <= m; ++i) modulus.push_back(kMatlab[m - 1] >> i & 1);
  return modulus;
}

}  // namespace

size_t characteristic_of(size_t q) {
  size_t p = 2;
  while (p * p <= q && q % p != 0) ++p;
  if (q % p != 0) return q < 2 ? 0 : q;
  while (q > 1 && q % p == 0) q /= p;
  return q == 1 ? p : 0;
}

std::optional<size_t> tabulated_size(size_t p, size_t m) {
  size_t size = 1;
  for (size_t i = 0; i < m && size <= Field::kMaxSize; ++i) size *= p;
  return size <= Field::kMaxSize ? std::optional(size) : std::nullopt;
}

Field::Field(size_t p, const Word& modulus) : p_(p) {
  for (size_t i = 1; i < modulus.size(); ++i) q_ *= p_;
  const PolynomialsModulo ring(p, modulus);
  if (!is_irreducible(p, modulus)) refuse("the field's polynomial is reducible");
  const Symbol x = modulus.size() > 2 ? p_ : (p_ - modulus[0]) % p_;
  Symbol generator = x;
  for (Symbol candidate = 1; !ring.has_order(generator, q_ - 1);) generator = candidate++;

  auto tables = std::make_shared<Tables>();
  tables->modulus = modulus;
  tables->powers.resize(2 * (q_ - 1));
  tables->logs.resize(q_);
  for (Symbol exponent = 0, element = 1; exponent < q_ - 1; ++exponent, element = ring.multiply(element, generator)) {
    tables->powers[exponent] = tables->powers[exponent + q_ - 1] = element;
    tables->logs[element] = exponent;
  }
  powers_ = tables->powers.data();
  logs_ = tables->logs.data();
  tables_ = std::move(tables);
}

const Field& Field::of(size_t q) {
  if (q > kMaxSize) refuse("a field of {} elements is too large; the largest has {}", q, kMaxSize);
  if (q < 2) refuse("a field has at least 2 elements");
  const size_t p = characteristic_of(q);
  if (p == 0) {
    size_t below = q;
    size_t above = q;
    while (characteristic_of(below) == 0) --below;
    while (characteristic_of(above) == 0) ++above;
    refuse("no field has {} elements, which is no power of a prime; nearest are {} and {}", q, below, above);
  }
  static std::mutex mutex;
  static std::map<size_t, Field> known;
  const std::lock_guard lock(mutex);
  if (const auto found = known.find(q); found != known.end()) return found->second;
  size_t m = 0;
  for (size_t rest = q; rest > 1; rest /= p) ++m;
  return known.try_emplace(q, p, default_modulus(p, m)).first->second;
}

const Field& Field::binary() { return of(2); }

// Multiplying by c is linear in c too, so only the powers of x need their products worked out.
std::span<const uint16_t> Field::product_masks() const {
  std::call_once(tables_->masks_made, [this] {
    const size_t rows = m();
    std::vector<uint16_t>& masks = tables_->product_masks;
    masks.resize(16 * q_);
    for (Symbol c = 1; c < q_; ++c) {
      const Symbol top = std::bit_floor(c);
      for (size_t j = 0; j < rows && c != top; ++j) masks[16 * c + j] = masks[16 * top + j] ^ masks[16 * (c - top) + j];
      for (size_t i = 0; i < rows && c == top; ++i) {
        const Symbol product = multiply(c, Symbol{1} << (rows - 1 - i));
        for (size_t j = 0; j < rows; ++j) masks[16 * c + j] |= (product >> (rows - 1 - j) & 1) << i;
      }
    }
  });
  return tables_->product_masks;
}

Symbol Field::power(Symbol a, uint64_t exponent) const {
  if (a == 0) return exponent == 0 ? 1 : 0;
  return powers_[logs_[a] * (exponent % (q_ - 1)) % (q_ - 1)];
}

Symbol Field::exp(int64_t exponent) const {
  const int64_t order = q_ - 1;
  return powers_[exponent % order + (exponent < 0 ? order : 0)];
}

size_t Field::order_of(Symbol a) const { return (q_ - 1) / std::gcd<size_t>(q_ - 1, log(a)); }

void Field::add_multiple(std::span<Symbol> sum, Symbol factor, WordView word) const {
  if (factor == 0) return;
  if (factor == 1 && p_ == 2) {
    for (size_t i = 0; i < word.size(); ++i) sum[i] ^= word[i];
  } else {
    for (size_t i = 0; i < word.size(); ++i) sum[i] = add(sum[i], multiply(factor, word[i]));
  }
}

}  // namespace fecsim
