// Which symbols of a mother code are sent, and in what order. Shortening, puncturing, rate matching and interleaving
// all make such a map.
#pragma once

#include "codes/core/decoder.hpp"
#include "codes/core/matrix.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/word.hpp"

namespace fecsim {

// So many positions of a word, from its start and round again.
Positions round_and_round(size_t length, size_t count);

// A run of the places at which symbols are sent.
struct Places {
  size_t first = 0;
  size_t end = SIZE_MAX;
};

// A mother position is known to be zero, not sent, or sent once or several times.
class PositionMap {
 public:
  // `sent` has the positions in the order of sending, among `words` mother words of `length` laid end to end. A symbol
  // that is none of the mother's, and is ignored, is kNowhere. `known` ascends.
  PositionMap(Positions sent, size_t length, Positions known = {}, size_t words = 1);
  static PositionMap identity(size_t length) { return {complement({}, length), length}; }

  // This, and after it `outer`, each of whose words is all that this sends.
  PositionMap then(const PositionMap& outer) const;

  const Positions& sent() const { return sent_; }
  const Positions& known() const { return known_; }
  const Positions& unsent() const { return unsent_; }  // and not known
  size_t length() const { return length_; }
  size_t words() const { return words_; }
  // The places at which a position is sent.
  std::span<const uint32_t> copies_of(size_t position) const { return copies_[position]; }
  bool ignores_symbols() const { return copies_.ones() < sent_.size(); }

  bool only_reorders() const { return !places_.empty(); }
  bool is_identity() const { return only_reorders() && std::ranges::is_sorted(sent_) && words_ == 1; }
  // The rest of this group is for a map that only reorders. Where each symbol of one word is sent:
  const Positions& places_of(size_t word) const { return places_[word]; }
  // Whether each word has every so many-th place, in order, though it may wrap round.
  bool is_evenly_spaced() const;
  // The worst that one word can suffer.
  Damage share_of(const Damage& damage) const;

  // Writes the copies of one mother word.
  void send(const Batch& mother, size_t word, const Batch& sent) const;
  // One mother word, with the first copy of each position that is sent and 0 for the others.
  Batch first_copies(const Batch& received, size_t word, Scratch& scratch, const Places& among = {}) const;
  // One mother word as a decoder should get it. Soft values add up; without them, the copies vote bit by bit. A symbol
  // that is not sent, or whose vote is tied, is erased, and a known one has a soft value that is certain. Only the
  // copies `among` those places are heard.
  Batch restore(const Batch& received, size_t word, Scratch& scratch, const Places& among = {}) const;
  // Writes what each copy learns from the other copies, and from what the decoder of that word says.
  void send_extrinsic(std::span<const PerLane<float>> from_code, size_t word, const Batch& received,
                      std::span<PerLane<float>> extrinsic) const;

 private:
  bool covers(const Places& among) const { return among.first == 0 && among.end >= sent_.size(); }
  std::span<const uint32_t> copies_in(size_t word, size_t position, const Places& among = {}) const;
  void restore_symbols(const Beliefs& received, size_t word, const Places& among, Scratch& scratch,
                       Beliefs& mother) const;

  Positions sent_;
  size_t length_;
  size_t words_;
  Positions known_;
  Positions unsent_;
  SparseMatrix copies_;
  std::vector<Positions> places_;
};

}  // namespace fecsim
