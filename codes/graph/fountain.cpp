#include "codes/graph/fountain.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/graph/inactivation.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

constexpr size_t kByte = DenseChecks::kWidth;

Batch zero_bytes(size_t length, Scratch& scratch) {
  return {.bits = scratch.zero_rows(length * kByte), .width = kByte};
}

Triangulation order_of_encoding(size_t k, const RaptorEquations& system) {
  return Inactivation(system.sums, &system.dense)
      .arrange(complement({}, system.zeros + k), complement({}, system.sums.columns()));
}

}  // namespace

RaptorCode::RaptorCode(size_t k, RaptorEquations equations)
    : DenseOnDemand({.q = 256, .n = equations.sums.rows() - equations.zeros, .k = k}),
      system_(std::move(equations)),
      order_(order_of_encoding(k, system_)),
      settle_(Field::of(256), inverse(Field::of(256), residues_of_units())) {}

std::unique_ptr<RaptorCode> RaptorCode::extended() const {
  const SparseMatrix& sums = system_.sums;
  std::vector<SparseMatrix::Indices> rows(sums.rows() + 1);
  for (size_t row = 0; row < sums.rows(); ++row) rows[row].assign(sums[row].begin(), sums[row].end());
  rows.back().assign(sums.entries().begin() + sums.starts()[system_.zeros], sums.entries().end());
  return std::make_unique<RaptorCode>(
      shape().k, RaptorEquations{SparseMatrix(sums.columns(), std::move(rows)), system_.zeros, system_.dense});
}

void RaptorCode::add_terms(size_t row, const Batch& intermediate, Rows sum) const {
  for (const uint32_t column : system_.sums[row]) xor_rows(sum, intermediate.symbol(column), sum);
}

// By how much a sum misses what it should be.
void RaptorCode::residue_of(size_t row, const Batch& messages, const Batch& intermediate, Rows residue) const {
  std::ranges::fill(residue, Row{});
  if (row >= system_.zeros) std::ranges::copy(messages.symbol(row - system_.zeros), residue.begin());
  add_terms(row, intermediate, residue);
}

void RaptorCode::substitute(const Batch& messages, const Batch& aside, const Batch& intermediate) const {
  scatter(aside, order_.set_aside, intermediate);
  std::array<Row, kByte> residue;
  for (const auto& [row, column] : order_.pivots) {
    std::ranges::fill(intermediate.symbol(column), Row{});
    residue_of(row, messages, intermediate, residue);
    std::ranges::copy(residue, intermediate.symbol(column).begin());
  }
}

// There are as many as there are symbols set aside, and they are linear in those.
Batch RaptorCode::residues_of(const Batch& messages, const Batch& aside, const Batch& intermediate,
                              Scratch& scratch) const {
  substitute(messages, aside, intermediate);
  const Positions& others = order_.other_rows;
  const Batch residues = scratch.batch(aside.length(), kByte);
  for (size_t i = 0; i < others.size(); ++i) residue_of(others[i], messages, intermediate, residues.symbol(i));
  system_.dense.apply(intermediate, residues.slice(others.size(), system_.dense.count));
  return residues;
}

Matrix RaptorCode::residues_of_units() const {
  const size_t count = order_.set_aside.size();
  std::vector<Word> rows;
  while (rows.size() < count) {
    Scratch scratch;
    const size_t lanes = std::min(kLanes, count - rows.size());
    const Batch units = zero_bytes(count, scratch);
    for (size_t lane = 0; lane < lanes; ++lane) units.set_symbol(rows.size() + lane, lane, 1);
    const Batch intermediate = scratch.batch(system_.sums.columns(), kByte);
    const Batch residues = residues_of(zero_bytes(shape().k, scratch), units, intermediate, scratch);
    for (size_t lane = 0; lane < lanes; ++lane) rows.push_back(residues.word(lane));
  }
  return Matrix(rows);
}

void RaptorCode::encode_batch(const Batch& messages, const Batch& words) const {
  Scratch scratch;
  const Batch intermediate = scratch.batch(system_.sums.columns(), kByte);
  const Batch aside = zero_bytes(order_.set_aside.size(), scratch);
  settle_.apply(residues_of(messages, aside, intermediate, scratch), aside);
  substitute(messages, aside, intermediate);
  std::fill(std::ranges::copy(messages.bits, words.bits.begin()).out, words.bits.end(), Row{});
  for (size_t i = shape().k; i < shape().n; ++i) add_terms(system_.zeros + i, intermediate, words.symbol(i));
}

void RaptorCode::read_messages(const Batch& words, const Batch& messages) const {
  std::ranges::copy(words.bits.first(messages.bits.size()), messages.bits.begin());
}

bool is_fountain(const Code& code) {
  if (code.wrapper() != nullptr) return is_fountain(code.wrapper()->inner());
  return as_raptor(code) != nullptr || dynamic_cast<const LtGraph*>(&code) != nullptr;
}

}  // namespace fecsim
