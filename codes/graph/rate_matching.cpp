#include "codes/graph/rate_matching.hpp"

#include "codes/core/kernels/llrs.hpp"

namespace fecsim {

RateMatching::RateMatching(Positions sent, size_t length) : sent_(std::move(sent)), unsent_(complement(sent_, length)) {
  std::vector<SparseMatrix::Indices> places(length);
  for (uint32_t place = 0; place < sent_.size(); ++place) places[sent_[place]].push_back(place);
  copies_ = SparseMatrix(sent_.size(), std::move(places));
}

Batch RateMatching::first_copies(const Batch& received, Scratch& scratch) const {
  const Batch whole{.bits = scratch.zero_rows(length() * received.width), .width = received.width};
  for (size_t i = 0; i < length(); ++i) {
    if (!copies_[i].empty()) std::ranges::copy(received.symbol(copies_[i][0]), whole.symbol(i).begin());
  }
  return whole;
}

Batch RateMatching::restore(const Batch& received, Scratch& scratch) const {
  const size_t width = received.width;
  const bool only_reorders = unsent_.empty() && sent_.size() == length();
  Batch whole = first_copies(received, scratch);
  whole.erased = scratch.zero_rows(only_reorders && received.erased.empty() ? 0 : length());
  whole.soft = scratch.array<PerLane<float>>(received.soft.empty() ? 0 : whole.bits.size());
  for (size_t bit = 0; bit < whole.soft.size(); ++bit) {
    whole.soft[bit] = {};
    for (const uint32_t place : copies_[bit / width])
      add_values(received.soft[place * width + bit % width], 1, whole.soft[bit]);
  }
  for (size_t i = 0; i < whole.erased.size(); ++i) {
    if (copies_[i].size() > 1) {
      vote(received, i, whole);
    } else if (copies_[i].empty() || !received.erased.empty()) {
      whole.erased[i] = copies_[i].empty() ? Row::filled(true) : received.erased[copies_[i][0]];
    }
  }
  return whole;
}

void RateMatching::vote(const Batch& received, size_t position, const Batch& whole) const {
  const size_t width = whole.width;
  for (size_t bit = 0; bit < width; ++bit) {
    PerLane<float> votes = whole.soft.empty() ? PerLane<float>{} : whole.soft[position * width + bit];
    for (const uint32_t place : whole.soft.empty() ? copies_[position] : std::span<const uint32_t>()) {
      PerLane<float> one;
      bits_to_values(received.symbol(place)[bit], received.erased.empty() ? Row{} : received.erased[place], {1, -1},
                     one);
      add_values(one, 1, votes);
    }
    whole.symbol(position)[bit] = negative_lanes(votes);
    scale_values(-1, {&votes, 1});
    whole.erased[position] |= ~(whole.symbol(position)[bit] | negative_lanes(votes));
  }
  for (Row& row : whole.symbol(position)) row &= ~whole.erased[position];
}

}  // namespace fecsim
