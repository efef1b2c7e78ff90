// Chase's second algorithm: flip the least reliable bits in every way, decode each result, and keep the best.
#include "codes/decoders/soft/chase.hpp"

#include <cmath>

#include "codes/core/family.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/reliability.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

constexpr float kNoWord = std::numeric_limits<float>::infinity();

// A rival that the list lacks would mostly differ in more bits than were flipped, so their sizes stand in for its cost.
PerLane<float> cost_of_unseen_rival(SoftValues sizes, size_t positions) {
  PerLane<float> cost{};
  PerLane<float> last;
  last.slots.fill(-1);
  for (size_t taken = 0; taken < positions; ++taken) {
    PerLane<float> next;
    next.slots.fill(kNoWord);
    for (const PerLane<float>& size : sizes) {
      for (size_t slot = 0; slot < kLanes; ++slot) {
        const float candidate = size.slots[slot] > last.slots[slot] ? size.slots[slot] : kNoWord;
        next.slots[slot] = std::min(next.slots[slot], candidate);
      }
    }
    for (size_t slot = 0; slot < kLanes; ++slot)
      last.slots[slot] = next.slots[slot] < kNoWord ? next.slots[slot] : last.slots[slot];
    add_values(last, 1, cost);
  }
  return cost;
}

// Flips the least reliable bits in every way, by a Gray code, and offers what `bounded` makes of each result, with the
// lanes in which that is a codeword.
void try_flips(const Decoder& bounded, const Batch& words, size_t positions,
               const std::function<void(ConstRows, const Row&)>& offer) {
  const size_t bits = words.bits.size();
  Scratch scratch;
  const Rows flips = scratch.zero_rows(positions * bits);
  const SoftValues unmarked = reliabilities(words, scratch);
  for (size_t i = 0; i < positions; ++i) mark_least(unmarked, flips.subspan(i * bits, bits));
  if (!words.erased.empty()) {
    for (size_t i = 0; i < flips.size(); ++i) flips[i] &= ~words.erased[i % bits / words.width];
  }

  const Rows tried = scratch.copy_of(words.bits);
  const Batch decoded{.bits = scratch.rows(bits), .width = words.width, .erased = words.erased};
  for (size_t pattern = 0; pattern >> positions == 0; ++pattern) {
    if (pattern > 0) xor_rows(tried, flips.subspan(std::countr_zero(pattern) * bits, bits), tried);
    std::ranges::copy(tried, decoded.bits.begin());
    check_for_stop();
    Row failed;
    bounded.decode_batch(decoded, {&failed, 1});
    offer(decoded.bits, ~failed);
  }
}

constexpr size_t kMostPositions = 16;
constexpr size_t kMostByDefault = 6;

// On hard decisions the first try finds the sent word, which differs in at most e m bits. Any other differs in at
// least d - s - e, so it loses if e (m + 1) + s < d. For m = 1 that is all that `bounded` promises.
Guarantee chase_guarantee(const Guarantee& bounded, size_t m) {
  const size_t t = std::min(bounded.t, (bounded.d - 1) / (m + 1));
  return {.t = t, .d = bounded.d - t * (m - 1)};
}

// The tries follow a Gray code, so each differs from the last in one bit. An erased symbol stays erased.
class ChaseDecoder : public InPlaceDecoder {
 public:
  ChaseDecoder(const Shape& shape, std::unique_ptr<Decoder> bounded, size_t positions)
      : InPlaceDecoder(shape, {.guarantee = chase_guarantee(bounded->guarantee(), shape.width()),
                               .input = Input::values,
                               .relies_on_soft_input = true}),
        bounded_(std::move(bounded)),

        positions_(positions) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    NearestInLanes best(words, scratch);
    try_flips(*bounded_, words, positions_,
              [&](ConstRows codewords, const Row& lanes) { best.offer(codewords, lanes); });
    failed[0] = best.deliver();
  }

 private:
  std::unique_ptr<Decoder> bounded_;
  size_t positions_;
};

std::unique_ptr<Decoder> make_chase(const Code& code, Arguments& arguments) {
  const Shape& shape = code.shape();
  if (!std::has_single_bit(shape.q)) {
    refuse(R"("chase" flips bits, but this code's symbols have {} values; use "{}")", shape.q, code.default_decoder());
  }
  if (shape.metric != Metric::hamming) {
    refuse(R"("chase" needs a code that corrects wrong symbols, and this one corrects sums; use "{}")",
           code.default_decoder());
  }
  std::unique_ptr<Decoder> bounded = bounded_decoder(code);
  const size_t positions = arguments.count_or("positions", std::min(bounded->guarantee().d / 2, kMostByDefault));
  if (const size_t bits = shape.n * shape.width(); positions > bits) {
    arguments.refuse("positions", "{} is too many; a word has {} bits", positions, bits);
  }
  return std::make_unique<ChaseDecoder>(shape, std::move(bounded), positions);
}

}  // namespace

// A bit's LLR is what its best rival costs beyond the best word.
Row weigh_chase_list(const Decoder& bounded, const Batch& words, size_t positions, SoftValues extrinsic) {
  const size_t bits = words.bits.size();
  Scratch scratch;
  const SoftValues sizes = reliabilities(words, scratch);
  const SoftValues costs = scratch.array<PerLane<float>>(size_t{1} << positions);
  const Rows list = scratch.rows(costs.size() * bits);
  const Rows best = scratch.copy_of(words.bits);
  PerLane<float> least;
  least.slots.fill(kNoWord);
  Row found{};
  size_t count = 0;
  try_flips(bounded, words, positions, [&](ConstRows codewords, const Row& lanes) {
    std::ranges::copy(codewords, &list[count * bits]);
    PerLane<float>& cost = costs[count++];
    cost.slots.fill(kNoWord);
    found |= lower_discrepancy(codewords, words.bits, sizes, lanes, cost);
    PerLane<float> gain = cost;
    add_values(least, -1, gain);
    copy_lanes(negative_lanes(gain), codewords, best);
    for (size_t slot = 0; slot < kLanes; ++slot) least.slots[slot] = std::min(least.slots[slot], cost.slots[slot]);
  });
  for (size_t i = 0; i < count; ++i) xor_rows(list.subspan(i * bits, bits), best, list.subspan(i * bits, bits));
  least_cost_by_bit(list, costs, extrinsic);

  const PerLane<float> unseen = cost_of_unseen_rival(sizes, positions);
  for (size_t bit = 0; bit < bits; ++bit) {
    PerLane<float> signs;
    bits_to_values(best[bit], ~found, {1, -1}, signs);
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const float rival = extrinsic[bit].slots[slot];
      const float sign = signs.slots[slot];
      const float with_rival = sign * (rival - least.slots[slot]) - words.soft[bit].slots[slot];
      const float without = sign * std::max(0.0F, unseen.slots[slot] - least.slots[slot]);
      extrinsic[bit].slots[slot] = rival < kNoWord ? with_rival : without;
    }
  }
  std::ranges::copy(best, words.bits.begin());
  return ~found;
}

DecoderFamily chase_family() {
  return {{.name = "chase",
           .summary = "Chase II: flips the least reliable bits in every way, runs bounded on each result, and delivers "
                      "the nearest of the codewords found.",
           .parameters = {Parameter::integer("positions", "bits that are flipped; by default d / 2, but at most 6", 0,
                                             kMostPositions)
                              .optional()},
           .example = R"({"type": "chase", "positions": 4})"},
          make_chase,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
