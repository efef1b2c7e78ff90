#include "sim/theory/exact/transfer.hpp"

#include <unsupported/Eigen/KroneckerProduct>

namespace fecsim::exact {
namespace {

Table table_of(const std::vector<double>& values, Eigen::Index rows, Eigen::Index columns) {
  using Doubles = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  return Eigen::Map<const Doubles>(values.data(), rows, columns).cast<long double>();
}

Table kronecker(const Table& mark, const Table& move) { return Eigen::kroneckerProduct(mark, move); }

Table times(const Table& a, const Table& b) { return a.lazyProduct(b); }

}  // namespace

Table counting_mark(long double weight) { return Table{{1, weight}, {0, 1}}; }

Table parity_mark(long double p_flip) { return Table{{1 - p_flip, p_flip}, {p_flip, 1 - p_flip}}; }

Transfer transfer_of(const MarkovHits& law, size_t width, size_t stride, const std::function<Table(size_t)>& mark_of) {
  const auto states = static_cast<Eigen::Index>(law.p_hit.size());
  const Table move = table_of(law.transitions, states, states);
  const Table p_hit = table_of(law.p_hit, states, 1);
  const Table unmarked = Table::Identity(mark_of ? 2 : 1, mark_of ? 2 : 1);
  const Table clean_bit = kronecker(unmarked, (1 - p_hit.col(0).array()).matrix().asDiagonal() * move);

  const Eigen::Index size = clean_bit.rows();
  Transfer symbol{Table::Identity(size, size), Table::Zero(size, size)};
  for (size_t bit = 0; bit < width; ++bit) {
    const Table hit_bit = kronecker(mark_of ? mark_of(bit) : unmarked, p_hit.col(0).asDiagonal() * move);
    symbol = {times(symbol.clean, clean_bit), times(symbol.hit, clean_bit + hit_bit) + times(symbol.clean, hit_bit)};
  }

  // The chain moves on through the other words' bits.
  Table leap = kronecker(unmarked, move);
  for (size_t bits = (stride - 1) * width; bits > 0; bits /= 2) {
    if (bits % 2 == 1) symbol = {times(symbol.clean, leap), times(symbol.hit, leap)};
    leap = times(leap, leap);
  }

  // Every other word starts a symbol later, which matters to a chain that goes by pairs of bits.
  const Table first = table_of(law.stationary, 1, states);
  const size_t odd_words = stride / 2;
  const long double later = width % 2 == 1 ? static_cast<long double>(odd_words) / stride : 0;
  symbol.start = (1 - later) * first + later * times(first, move);
  return symbol;
}

Transfer with_mark(const Transfer& plain, const Table& mark) {
  return {kronecker(Table::Identity(2, 2), plain.clean), kronecker(mark, plain.hit), plain.start};
}

// The last row gathers every count above the limit, so there is no subtraction to lose digits in.
long double carried_beyond(size_t n, size_t limit, const std::function<const Transfer&(size_t)>& transfer_at) {
  const Eigen::Index states = transfer_at(0).start.cols();
  const auto beyond = static_cast<Eigen::Index>(limit + 1);
  Table by_count = Table::Zero(beyond + 1, transfer_at(0).clean.rows());
  Table next = by_count;
  by_count.topLeftCorner(1, states) = transfer_at(0).start;
  for (size_t position = 0; position < n; ++position) {
    const Transfer& transfer = transfer_at(position);
    next = by_count.lazyProduct(transfer.clean);
    next.bottomRows(beyond) += by_count.topRows(beyond).lazyProduct(transfer.hit);
    next.bottomRows(1) += by_count.bottomRows(1).lazyProduct(transfer.hit);
    by_count.swap(next);
  }
  return by_count.bottomRightCorner(1, states).sum();
}

}  // namespace fecsim::exact
