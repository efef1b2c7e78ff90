#include "codes/graph/field_code.hpp"

#include "codes/core/wrapper.hpp"

namespace fecsim {
namespace {

// For each row, the element by which to divide it. Where a row gives a symbol in the encoder's substitution, that
// symbol then has a 1, so each of its bits is alone in an equation and substitution works on bits too.
Word pivot_elements(const FieldChecks& checks, const Positions& unsent) {
  const SparseMatrix& graph = checks.graph;
  Positions order = complement(unsent, graph.columns());
  order.insert(order.end(), unsent.begin(), unsent.end());
  const Positions last(order.end() - static_cast<long>(std::min(graph.rows(), graph.columns())), order.end());
  Word elements(graph.rows(), 1);
  for (const auto& [row, column] : triangulate(graph, graph.transposed(), last).pivots)
    elements[row] = checks.elements_of(row)[std::ranges::lower_bound(graph[row], column) - graph[row].begin()];
  return elements;
}

// Each element becomes the m by m matrix of multiplying by it. The columns of a symbol are independent of those of
// other symbols either all or not at all, so the leftmost information set of the bits is made of whole symbols.
std::unique_ptr<const SparseCode> binary_image(const FieldChecks& checks, const Positions& unsent) {
  const Field& field = checks.field;
  const size_t m = field.m();
  if (const size_t most = 2 * kMaxOnes / (m * m); checks.graph.ones() > most)
    refuse("the matrix has {} elements that are not 0; over GF({}) the limit is {}", checks.graph.ones(), field.q(),
           most);
  if (const size_t most = kMaxSparseLength / m, side = std::max(checks.graph.rows(), checks.graph.columns());
      side > most)
    refuse("the matrix has {} rows or columns; over GF({}) the limit is {}", side, field.q(), most);
  const Word divisors = pivot_elements(checks, unsent);
  std::vector<SparseMatrix::Indices> rows(checks.graph.rows() * m);
  for (size_t row = 0; row < checks.graph.rows(); ++row) {
    for (size_t i = 0; i < checks.graph[row].size(); ++i) {
      const Symbol element = field.divide(checks.elements_of(row)[i], divisors[row]);
      for (size_t bit = 0; bit < m; ++bit) {
        for (Symbol rest = field.multiply(element, 1U << (m - 1 - bit)); rest != 0; rest &= rest - 1)
          rows[row * m + std::countr_zero(rest)].push_back(checks.graph[row][i] * m + bit);
      }
    }
  }
  return std::make_unique<SparseCode>(SparseMatrix(checks.graph.columns() * m, std::move(rows)), bits_at(unsent, m));
}

}  // namespace

FieldChecks FieldChecks::transposed() const {
  FieldChecks result{field, graph.transposed(), Word(elements.size())};
  SparseMatrix::Indices next(result.graph.starts().begin(), result.graph.starts().end());
  for (size_t i = 0; i < elements.size(); ++i) result.elements[next[graph.entries()[i]]++] = elements[i];
  return result;
}

SparseFieldCode::SparseFieldCode(const FieldChecks& checks, const Positions& unsent)
    : SparseFieldCode(checks, binary_image(checks, unsent)) {}

SparseFieldCode::SparseFieldCode(FieldChecks checks, std::unique_ptr<const SparseCode> image)
    : DenseOnDemand({.q = checks.field.q(), .n = checks.graph.columns(), .k = image->shape().k / checks.field.m()}),
      checks_(std::move(checks)),
      image_(std::move(image)) {}

const SparseFieldCode* field_code_inside(const Code& code) {
  return code.wrapper() != nullptr ? field_code_inside(code.wrapper()->inner()) : as_field_code(code);
}

Positions bits_at(const Positions& symbols, size_t width) {
  Positions bits;
  for (const size_t symbol : symbols) {
    for (size_t bit = 0; bit < width; ++bit) bits.push_back(symbol * width + bit);
  }
  return bits;
}

}  // namespace fecsim
