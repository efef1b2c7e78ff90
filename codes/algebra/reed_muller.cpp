#include "codes/algebra/reed_muller.hpp"

#include "codes/core/error.hpp"
#include "codes/simd/cube.hpp"

namespace fecsim {
namespace {

size_t digit_sum(size_t point, size_t q) { return point == 0 ? 0 : point % q + digit_sum(point / q, q); }

// The codeword that is 1 at the information point u and 0 at the others has the monomials a with u in a and |a| <= r.
// At a check point x that contains u, the sum of C(|x| - |u|, i) over i <= r - |u| is C(|x| - |u| - 1, r - |u|)
// modulo 2, which Lucas's theorem gives.
LinearMap binary_parity(const Positions& information, const Positions& checks, size_t r) {
  Word image(checks.size());
  const auto image_of = [&](size_t input) -> WordView {
    const size_t u = information[input];
    const size_t room = r - std::popcount(u);
    for (size_t j = 0; j < checks.size(); ++j) {
      const size_t x = checks[j];
      image[j] = (x & u) == u && ((std::popcount(x ^ u) - 1) & room) == room ? 1 : 0;
    }
    return image;
  };
  return {Field::binary(), information.size(), checks.size(), image_of};
}

// The divided differences on the nodes 0..a, for each a, of the function that is 1 at `node` and 0 at the others.
Word unit_differences(const Field& field, Symbol node, size_t count) {
  Word differences(count);
  Symbol value = 1;
  for (Symbol a = 0; a < count; ++a) {
    if (a != node) value = field.divide(value, field.subtract(node, a));
    if (a >= node) differences[a] = value;
  }
  return differences;
}

// From coefficients in Newton's basis to values, by Horner's rule along one coordinate after another.
void evaluate_everywhere(const Field& field, size_t terms, Word& table) {
  const size_t q = field.q();
  Word line(terms);
  for (size_t stride = 1; stride < table.size(); stride *= q) {
    for (size_t index = 0; index < table.size() / q; ++index) {
      const size_t start = index / stride * stride * q + index % stride;
      for (size_t a = 0; a < terms; ++a) line[a] = table[start + a * stride];
      if (weight(line) == 0) continue;
      for (Symbol x = 0; x < q; ++x) {
        Symbol value = 0;
        for (size_t a = terms; a-- > 0;) value = field.add(field.multiply(value, field.subtract(x, a)), line[a]);
        table[start + x * stride] = value;
      }
    }
  }
}

// Newton's basis is triangular, so the terms of degree at most r are fixed by the information points alone.
LinearMap interpolating_parity(const Field& field, const Positions& information, const Positions& checks, size_t r,
                               size_t m) {
  constexpr size_t kMostSteps = size_t{1} << 32;
  const size_t q = field.q();
  const size_t n = information.size() + checks.size();
  const size_t terms = std::min(q, r + 1);
  if (information.size() * n * m * terms > kMostSteps) {
    refuse(R"(this [{},{}] code would take too long to set up; lower "r" or "m")", n, information.size());
  }
  Word image;
  const auto image_of = [&](size_t input) -> WordView {
    Word table(n);
    for (const size_t a : information) table[a] = 1;
    for (size_t stride = 1; stride < n; stride *= q) {
      const Word factors = unit_differences(field, information[input] / stride % q, terms);
      for (const size_t a : information) table[a] = field.multiply(table[a], factors[a / stride % q]);
    }
    evaluate_everywhere(field, terms, table);
    return image = pick(table, checks);
  };
  return {field, information.size(), checks.size(), image_of};
}

SystematicForm form_of(const Field& field, size_t r, size_t m) {
  Positions information;
  Positions checks;
  for (size_t point = 0; point < integer_power(field.q(), m); ++point)
    (digit_sum(point, field.q()) <= r ? information : checks).push_back(point);
  return {information, field.q() == 2 ? binary_parity(information, checks, r)
                                      : interpolating_parity(field, information, checks, r, m)};
}

// With r = a (q - 1) + b and b < q - 1, it is (q - b) q^(m - a - 1).
size_t distance_of(size_t q, size_t r, size_t m) { return (q - r % (q - 1)) * integer_power(q, m - r / (q - 1)) / q; }

}  // namespace

ReedMullerCode::ReedMullerCode(const Field& field, size_t r, size_t m)
    : LinearCode(form_of(field, r, m), {.exact = distance_of(field.q(), r, m)}), r_(r), m_(m) {}

// Two transforms take m n steps, which for a long code is far less than the parity map.
void ReedMullerCode::encode_batch(const Batch& messages, const Batch& words) const {
  if (shape().q != 2 || shape().k * redundancy() <= 8 * m_ * shape().n)
    return LinearCode::encode_batch(messages, words);
  const auto clear_checks = [&] {
    for (const size_t position : form().checks()) words.bits[position] = Row{};
  };
  scatter(messages, form().information(), words);
  clear_checks();
  sum_over_subsets(words.bits);
  clear_checks();
  sum_over_subsets(words.bits);
}

}  // namespace fecsim
