// A Markov channel seen by the number of symbols that it hits: how likely each is, and the true law of the pattern
// given it. Counting bits would not do, because a burst puts many of them into one symbol.
#pragma once

#include "channels/channel.hpp"

namespace fecsim {

class MarkovCounts {
 public:
  // The largest count for which the table fits in memory.
  static size_t reach(const MarkovHits& law, const Shape& shape);

  MarkovCounts(MarkovHits law, const Shape& shape);

  size_t most_hits() const { return most_; }
  // For most_hits() + 1, that of so many or more.
  long double probability(size_t hits) const;

  // The probability of `hits` must not be 0. The channel refers to this object.
  std::unique_ptr<Channel> given(size_t hits) const;

 private:
  class Given;

  // Before one bit: how many more symbols are to be hit, and whether the bit's own already is.
  struct Place {
    size_t bit;
    size_t hits;
    bool touched;
  };

  size_t index_of(const Place& place) const;
  // By state, the probability of just so many more.
  const long double* ahead(const Place& place) const { return &table_[index_of(place)]; }
  // The probability that this bit is hit or not, that the chain moves from one state to the next, and of the rest.
  long double of_outcome(const Place& place, size_t state, bool hit, size_t next) const;
  Place after(const Place& place, bool hit) const;
  void draw(size_t hits, size_t lane, Rows pattern, RandomStream& random) const;

  MarkovHits law_;
  size_t states_;
  size_t width_;
  size_t bits_;
  size_t most_;
  std::vector<long double> table_;
};

}  // namespace fecsim
