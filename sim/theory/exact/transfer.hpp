// The transfer matrix: a Markov channel's state, and the number of symbols that it has hit, carried along a word.
#pragma once

#include <Eigen/Core>
#include <functional>

#include "channels/noise_law.hpp"

namespace fecsim::exact {

using Table = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// From the state before one of the word's symbols to that before the next, where the symbol is hit and where it is not.
struct Transfer {
  Table clean;
  Table hit;
  Table start = {};  // the state before the first symbol, on average over the interleaved words
};

// A mark is a pair of numbers that rides with each state, and that a hit multiplies by a matrix of two by two. It
// starts as (1, 0). With these, its second number is the mean count of hits, or the chance that an odd number flipped a
// bit.
Table counting_mark(long double weight);
Table parity_mark(long double p_flip);

// For a word that is every `stride`-th symbol, of `width` bits. `mark_of(bit)` is for a hit on that bit of the symbol.
Transfer transfer_of(const MarkovHits& law, size_t width, size_t stride,
                     const std::function<Table(size_t bit)>& mark_of = {});
// The same with one mark for any hit on the symbol.
Transfer with_mark(const Transfer& plain, const Table& mark);

// The probability that more than `limit` of n symbols are hit; or, with marks, the sum of their second numbers there.
long double carried_beyond(size_t n, size_t limit, const std::function<const Transfer&(size_t position)>& transfer_at);

}  // namespace fecsim::exact
