// Finding codewords near a word by changing a few of its symbols on an information set.
#pragma once

#include <optional>

#include "codes/algebra/field.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

struct Neighbour {
  Word codeword;
  size_t distance;
};

// In steps of about a nanosecond: making a set for a k by n generator, and trying one codeword or one of its multiples.
double elimination_cost(size_t q, size_t k, size_t n);
double steps_a_word(size_t q, size_t checks);

class InformationSet {
 public:
  // Takes its positions from `usable`, first come first. Distances count no other position.
  InformationSet(const Field& field, Matrix generator, const Positions& usable);

  const Positions& positions() const { return information_; }

  // The first nearest of the codewords that differ from `word` in exactly `changes` of the set's positions, if it is
  // nearer than `bound`. The search ends early at one whose distance is at most `good_enough`.
  // Where `word` is itself a codeword, the first change is by 1: multiples are equally far.
  std::optional<Neighbour> nearest(WordView word, size_t changes, size_t bound, size_t good_enough,
                                   Budget& budget) const;

 private:
  class Search;

  Field field_;
  Matrix generator_;  // the identity on `information_`
  Positions information_;
  Positions checks_;
  Matrix parity_;
  PackedBits packed_parity_;  // for binary codes
};

// Information sets that overlap as little as possible, in the manner of Brouwer and Zimmermann. A codeword that has
// not turned up with c changes differs in more than c positions of a set, and the sets' own positions are disjoint,
// so the differences add up to a lower bound on its distance.
class InformationSets {
 public:
  // No further set is made past so many entries in all.
  static constexpr size_t kMostEntries = size_t{1} << 23;

  InformationSets(const Field& field, const Matrix& generator, const Positions& usable);

  struct Step {
    size_t set;
    size_t changes;
    size_t proven;  // after it, every codeword nearer than this has turned up
  };
  // Cheapest first. The last one has listed every codeword.
  const std::vector<Step>& steps() const { return steps_; }
  const InformationSet& operator[](size_t index) const { return sets_[index]; }
  // The number of codewords that a step tries.
  double size_of(const Step& step) const;

  // A nearest codeword, if there is one within `radius`. `good_enough` is as above.
  std::optional<Neighbour> nearest(WordView word, size_t radius, size_t good_enough) const;

 private:
  size_t q_;
  std::vector<InformationSet> sets_;
  std::vector<Step> steps_;
};

}  // namespace fecsim
