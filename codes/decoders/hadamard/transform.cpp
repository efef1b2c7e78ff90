#include "codes/decoders/hadamard/transform.hpp"

#include <cmath>

#include "codes/core/scratch.hpp"
#include "codes/decoders/hadamard/transform_kernel.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// Row j has the bit <j, x> at position x, so position 0 holds the sign, and position 2^b the sign plus bit b of j.
class HadamardTransformDecoder : public Decoder {
 public:
  explicit HadamardTransformDecoder(const Code& code)
      : Decoder(Traits{.guarantee = Guarantee::up_to(code.shape().n / 2, Guarantee::Beyond::nearest),
                       .input = Input::values}),
        code_(code) {}

  std::optional<Word> decode(const Received& received) const override {
    const std::vector<float> correlations = correlations_of(received);
    const auto strongest = std::ranges::max_element(correlations, {}, [](float value) { return std::abs(value); });
    const size_t j = strongest - correlations.begin();
    Word message(code_.shape().k, std::signbit(*strongest) ? 1 : 0);
    for (size_t b = 0; b + 1 < message.size(); ++b) message[b + 1] ^= j >> b & 1;
    return code_.encode(message);
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    PerLane<uint32_t> strongest;
    strongest_hadamard_row(words, strongest);
    Scratch scratch;
    const Batch messages = scratch.batch(code_.shape().k, 1);
    values_to_rows(strongest, messages.bits);
    std::ranges::reverse(messages.bits);
    for (Row& bit : messages.bits.subspan(1)) bit ^= messages.bits[0];
    code_.encode_batch(messages, words);
    failed[0] = Row{};
  }

 private:
  static std::vector<float> correlations_of(const Received& received) {
    std::vector<float> values = received.soft;
    if (values.empty()) {
      for (const Symbol bit : received.symbols) values.push_back(bit == 0 ? 1 : -1);
      for (const size_t position : received.erasures) values[position] = 0;
    }
    for (size_t half = 1; half < values.size(); half *= 2) {
      for (size_t i = 0; i < values.size(); ++i) {
        if ((i & half) == 0)
          std::tie(values[i], values[i + half]) = std::pair(values[i] + values[i + half], values[i] - values[i + half]);
      }
    }
    return values;
  }

  const Code& code_;
};

}  // namespace

std::unique_ptr<Decoder> hadamard_transform_decoder(const Code& code) {
  return std::make_unique<HadamardTransformDecoder>(code);
}

}  // namespace fecsim
