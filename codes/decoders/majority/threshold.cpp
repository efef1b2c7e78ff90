// An error or an erasure spoils at most one estimate of a symbol, so v estimates outvote 2 e + s < v.
#include "codes/decoders/majority/threshold.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/majority/poll.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The value that more than half of the votes have, if any, has the majority in each of its bits. Returns the lanes
// in which there is none.
Row elect(const Batch& votes, Rows winner) {
  if (votes.width == 1) {
    const Poll result = poll(votes.bits, votes.erased);
    winner[0] = result.ones;
    return result.tied;
  }
  Scratch scratch;
  const Rows plane = scratch.rows(votes.length());
  const Rows against = scratch.zero_rows(votes.length());
  for (size_t bit = 0; bit < votes.width; ++bit) {
    for (size_t v = 0; v < plane.size(); ++v) plane[v] = votes.symbol(v)[bit];
    winner[bit] = poll(plane, votes.erased).ones;
    for (size_t v = 0; v < plane.size(); ++v) against[v] |= plane[v] ^ winner[bit];
  }
  const Poll dissent = poll(against, votes.erased);
  const Row undecided = dissent.ones | dissent.tied;
  // The bits of several symbols may spell one that is not in the field.
  for (Row& bit : winner) bit &= ~undecided;
  return undecided;
}

class ThresholdDecoder : public InPlaceDecoder {
 public:
  ThresholdDecoder(const LinearCode& code, std::vector<Votes> estimates)
      : InPlaceDecoder(code.shape(), {.guarantee = Guarantee::up_to(fewest(estimates), Guarantee::Beyond::unknown),
                                      .sees_only_errors = true}),
        code_(code),
        estimates_(std::move(estimates)) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch information = scratch.batch(code_.shape().k, words.width);
    const Batch codewords = scratch.batch(code_.shape().n, words.width);
    failed[0] = Row{};
    for (size_t i = 0; i < estimates_.size(); ++i) failed[0] |= vote(estimates_[i], words, information.symbol(i));
    code_.form().encode_batch(information, codewords);
    copy_lanes(~failed[0], codewords.bits, words.bits);
  }

 private:
  Row vote(const Votes& estimates, const Batch& words, Rows winner) const {
    Scratch scratch;
    const Batch votes{.bits = scratch.rows(estimates.size() * words.width),
                      .width = words.width,
                      .erased = scratch.zero_rows(words.erased.empty() ? 0 : estimates.size())};
    for (size_t v = 0; v < estimates.size(); ++v) {
      evaluate(estimates[v], words, votes.symbol(v));
      if (words.erased.empty()) continue;
      for (const size_t position : estimates[v].positions) votes.erased[v] |= words.erased[position];
    }
    return elect(votes, winner);
  }

  void evaluate(const Vote& estimate, const Batch& words, Rows value) const {
    if (words.width == 1) {
      Row sum{};
      for (const size_t position : estimate.positions) sum ^= words.bits[position];
      value[0] = sum;
      return;
    }
    Scratch scratch;
    const Batch symbols = scratch.batch(estimate.positions.size(), words.width);
    const Batch factors = scratch.batch(estimate.positions.size(), words.width);
    gather(words, estimate.positions, symbols);
    for (size_t j = 0; j < estimate.factors.size(); ++j) set_in_every_lane(estimate.factors[j], factors.symbol(j));
    if (estimate.factors.empty()) return set_in_every_lane(0, value);
    dot_rows(code_.field(), factors.bits, symbols.bits, value);
  }

  const LinearCode& code_;
  std::vector<Votes> estimates_;
};

}  // namespace

std::unique_ptr<Decoder> threshold_decoder(const LinearCode& code, std::vector<Votes> estimates) {
  return std::make_unique<ThresholdDecoder>(code, std::move(estimates));
}

}  // namespace fecsim
