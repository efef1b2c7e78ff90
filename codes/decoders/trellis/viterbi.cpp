// Viterbi's decoder of a convolutional code.
#include "codes/core/family.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/decoders/trellis/viterbi_kernel.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/trellis/convolutional_code.hpp"

namespace fecsim {
namespace {

// Each word's values are rounded to a few hundred steps of its largest. Where outliers would leave the others no steps,
// they are clipped. A path that agrees with every clipped value is still the nearest, since clipping cost it nothing.
class ViterbiDecoder : public BatchDecoder {
 public:
  explicit ViterbiDecoder(const ConvolutionalCode& code)
      : BatchDecoder(code, {.guarantee = Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::nearest),
                            .input = Input::values,
                            .value_of_a_sign = 1,
                            .keeps_estimates = true,
                            .working_bytes = bytes_of_viterbi(code.walk())}),
        walk_(code.walk()),
        fewest_lost_(std::clamp<float>(static_cast<float>(code.events().free_distance()), 2, 8)) {}

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    constexpr size_t kMostRaises = 3;
    Scratch scratch;
    const SoftValues values = values_of(words, 1, scratch);
    const PerLane<float> largest = largest_sizes(values);
    PerLane<float> ceilings = largest;
    const Row clipped = lower_ceilings(values, output.wanted, ceilings);
    PerLane<uint32_t> passes{};
    Row open = output.wanted;
    for (size_t raises = 0; open.any(); ++raises) {
      find_nearest_messages(walk_, values, ceilings, open, output.messages.bits, passes);
      open = clipped.any() ? clipped & contradicted(code, output.messages, values, ceilings) : Row{};
      open.for_each_lane([&](size_t lane) {
        ceilings[lane] = std::min(largest[lane], raises < kMostRaises ? kHeadroom * ceilings[lane] : INFINITY);
        passes[lane] = 0;
      });
    }
    output.failed[0] = Row{};
    deliver_messages(code, output);
    if (walk_.termination != Termination::tail_biting) return;
    for (size_t lane = 0; lane < kLanes; ++lane) output.count("passes", lane, passes[lane]);
  }

 private:
  static constexpr float kHeadroom = 8;  // of a clipped value over the largest ordinary one

  // Noise has more values a little above the lowest steps than on them. Returns the lanes in which that is not so.
  Row lower_ceilings(SoftValues values, const Row& wanted, PerLane<float>& ceilings) const {
    const float lowest_steps = 4.0F / std::max<float>(steps_of_viterbi(walk_), 128);
    Row lowered{};
    for (Row open = wanted; open.any(); lowered |= open) {
      const SmallValues small = small_values(values, lowest_steps, ceilings);
      std::exchange(open, Row{}).for_each_lane([&](size_t lane) {
        if (small.count[lane] < fewest_lost_ || small.count[lane] <= small.next[lane]) return;
        ceilings[lane] = kHeadroom * small.largest[lane];
        open.flip(lane);
      });
    }
    return lowered;
  }

  // The lanes whose word goes against a value above the ceiling.
  static Row contradicted(const Code& code, const Batch& messages, SoftValues values, const PerLane<float>& ceilings) {
    Scratch scratch;
    const Batch words = scratch.batch(values.size(), 1);
    code.encode_batch(messages, words);
    Row lanes{};
    for (size_t i = 0; i < values.size(); ++i) {
      PerLane<float> room;
      for (size_t slot = 0; slot < kLanes; ++slot)
        room.slots[slot] = ceilings.slots[slot] - std::abs(values[i].slots[slot]);
      lanes |= negative_lanes(room) & (negative_lanes(values[i]) ^ words.bits[i]);
    }
    return lanes;
  }

  const Walk& walk_;
  float fewest_lost_;  // values that could hide a codeword
};

std::unique_ptr<Decoder> make_viterbi(const Code& code, Arguments&) {
  if (const ConvolutionalCode* convolutional = as_convolutional(code))
    return std::make_unique<ViterbiDecoder>(*convolutional);
  refuse(
      R"("viterbi" needs a "convolutional" code, which this {} code is not; use "{}", or "ml", which follows a block code's trellis)",
      parameters_of(code), code.default_decoder());
}

}  // namespace

DecoderFamily viterbi_family() {
  return {
      {.name = "viterbi",
       .summary = "Delivers the nearest path of a convolutional code, from hard, soft or erased input. It never fails.",
       .parameters = {},
       .example = R"("viterbi")"},
      make_viterbi};
}

}  // namespace fecsim
