#include "codes/decoders/trellis/checked_turbo.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/wrapping_decoder.hpp"

namespace fecsim {
namespace {

class CheckedTurboDecoder : public WrappingDecoder {
 public:
  CheckedTurboDecoder(const CheckedTurboCode& code, std::shared_ptr<const Decoder> of_blocks)
      : WrappingDecoder(code, std::move(of_blocks)), turbo_(code.turbo()) {
    traits_.can_fail = traits_.fails_gently = true;
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    const size_t length = turbo_.shape().k;
    Scratch scratch;
    Output blocks = output;
    blocks.messages = scratch.batch(length, 1);
    blocks.message_priors = scratch.array<PerLane<float>>(output.message_priors.empty() ? 0 : length);
    blocks.message_llrs = scratch.array<PerLane<float>>(output.message_llrs.empty() ? 0 : length);
    std::ranges::fill(blocks.message_priors, PerLane<float>{});
    std::ranges::copy(output.message_priors, blocks.message_priors.begin());
    inner().decode_messages(turbo_, words, blocks);
    std::ranges::copy(blocks.messages.bits.first(code.shape().k), output.messages.bits.begin());
    std::ranges::copy(blocks.message_llrs.first(output.message_llrs.size()), output.message_llrs.begin());
  }

 private:
  const TurboCode& turbo_;
};

}  // namespace

// Every block leaves the same remainder as that of the zero message.
BlockCheck block_check_of(const CheckedTurboCode& code) {
  const Word block = code.crc().encode(Word(code.shape().k));
  BlockCheck check{.width = code.model().width, .remainders = std::vector<uint64_t>(block.size())};
  uint64_t remainder = 1;
  for (size_t i = block.size(); i-- > 0; remainder = code.model().times_x(remainder)) {
    check.remainders[i] = remainder;
    check.sum ^= block[i] * remainder;
  }
  return check;
}

std::unique_ptr<Decoder> without_crc(const CheckedTurboCode& code, std::shared_ptr<const Decoder> of_blocks) {
  return std::make_unique<CheckedTurboDecoder>(code, std::move(of_blocks));
}

}  // namespace fecsim
