#include "codes/analysis/structure.hpp"

namespace fecsim {
namespace {

constexpr double kStepsAnEntry = 4;

Word charged_parity_row(const LinearCode& code, size_t row, Budget& budget) {
  budget.spend(kStepsAnEntry * static_cast<double>(code.redundancy() + 1));
  return parity_row(code, row);
}

// Whether the rows of the systematic generator are orthogonal, to themselves too. `extended` adds a parity bit.
bool is_self_orthogonal(const LinearCode& code, bool extended, Budget& budget) {
  const Field& field = code.field();
  std::vector<Word> rows;
  for (size_t i = 0; i < code.shape().k; ++i) {
    Word& row = rows.emplace_back(charged_parity_row(code, i, budget));
    if (extended) row.push_back((1 + weight(row)) % 2);
    for (size_t other = 0; other <= i; ++other) {
      budget.spend(2 * static_cast<double>(row.size()));
      Symbol product = other == i ? 1 : 0;
      for (size_t j = 0; j < row.size(); ++j) product = field.add(product, field.multiply(row[j], rows[other][j]));
      if (product != 0) return false;
    }
  }
  return true;
}

}  // namespace

Word parity_row(const LinearCode& code, size_t row) {
  Word parity(code.redundancy());
  for (size_t j = 0; j < parity.size(); ++j) parity[j] = code.form().parity().entry(row, j);
  return parity;
}

Word generator_row(const LinearCode& code, size_t row) {
  Word message(code.shape().k);
  message[row] = 1;
  return code.encode(message);
}

// The last row of a polynomial code is its generator g, and each row before it is the next one times x, modulo g.
// It wraps round if one more step leaves a constant.
Shifts shifts_of(const LinearCode& code, Budget& budget) {
  const size_t k = code.shape().k;
  if (code.redundancy() == 0 || code.form().information().back() != k - 1) return Shifts::none;
  const Word generator = parity_row(code, k - 1);
  if (generator.back() == 0) return Shifts::none;
  Word row = generator;
  for (size_t i = k; i-- > 0;) {
    if (row != charged_parity_row(code, i, budget)) return Shifts::none;
    const Symbol carry = row.front();
    row.erase(row.begin());
    row.push_back(0);
    code.field().add_multiple(row, code.field().negate(carry), generator);
  }
  return weight(row) == 1 && row.back() != 0 ? Shifts::cyclic : Shifts::sliding;
}

// Orthogonal binary words whose weights are multiples of 4 have such a sum. Over GF(3), x.x is the weight modulo 3.
WeightRule weight_rule_of(const LinearCode& code, Budget& budget) {
  const size_t q = code.shape().q;
  if (q == 3 && is_self_orthogonal(code, false, budget)) return {.divisor = 3};
  if (q != 2) return {};
  bool even = true;
  bool doubly_even = true;  // with a parity bit
  for (size_t i = 0; i < code.shape().k && (even || doubly_even); ++i) {
    const size_t w = 1 + weight(charged_parity_row(code, i, budget));
    even &= w % 2 == 0;
    doubly_even &= (w + w % 2) % 4 == 0;
  }
  WeightRule rule{.divisor = even ? size_t{2} : 1};
  budget.within(budget.left() / 2, [&](Budget& part) {
    if (doubly_even && is_self_orthogonal(code, true, part)) rule = {.divisor = 4, .after_extension = !even};
  });
  return rule;
}

bool is_self_dual(const LinearCode& code, Budget& budget) {
  return code.shape().k == code.redundancy() && is_self_orthogonal(code, false, budget);
}

// Roth and Seroussi: the parity part is then a Cauchy matrix, so the matrix of its reciprocals has rank 2.
bool is_reed_solomon(const LinearCode& code, Budget& budget) {
  const Field& field = code.field();
  if (code.shape().n > field.q()) return false;
  if (code.redundancy() <= 2) return true;
  std::vector<Word> basis;
  for (size_t i = 0; i < code.shape().k; ++i) {
    Word row = charged_parity_row(code, i, budget);
    for (Symbol& symbol : row) symbol = field.inverse(symbol);
    for (size_t j = 0; j < basis.size(); ++j)
      field.add_multiple(row, field.negate(field.divide(row[j], basis[j][j])), basis[j]);
    if (i >= 2 && weight(row) != 0) return false;
    if (i < 2) basis.push_back(std::move(row));
  }
  return true;
}

}  // namespace fecsim
