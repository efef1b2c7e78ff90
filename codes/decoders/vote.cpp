// 2 e + s < n says that one symbol has a strict majority of the unerased positions. Then each of its bits has one too,
// so the vote can be taken bit by bit, whatever the alphabet, and checked afterwards.
#include "codes/decoders/vote.hpp"

#include "codes/core/scratch.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/counting.hpp"

namespace fecsim {
namespace {

// Where no symbol has a majority, the result need not be a symbol at all.
class BitwiseVote : public InPlaceDecoder {
 public:
  using InPlaceDecoder::InPlaceDecoder;

  void decode_batch(const Batch& words, Rows failed) const override {
    const size_t n = words.length();
    Scratch scratch;
    const Rows erasures = scratch.zero_rows(std::bit_width(n));
    if (!words.erased.empty()) count_by_lane(words.erased, erasures);
    const Rows votes = scratch.rows(n);
    const Rows total = scratch.rows(erasures.size() + 1);
    for (size_t bit = 0; bit < words.width; ++bit) {
      for (size_t i = 0; i < n; ++i) votes[i] = words.symbol(i)[bit];
      total[0] = Row{};
      count_by_lane(votes, total.subspan(1));
      add_by_lane(erasures, total);
      const Row winner = ~at_most(total, n);
      for (size_t i = 0; i < n; ++i) words.symbol(i)[bit] = winner;
    }
    failed[0] = Row{};
  }
};

}  // namespace

std::unique_ptr<Decoder> voting_decoder(const Shape& shape) {
  return restrict_to(Guarantee::up_to(shape.n, Guarantee::Beyond::fails),
                     std::make_unique<BitwiseVote>(shape, Traits{}));
}

}  // namespace fecsim
