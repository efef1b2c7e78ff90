// Viterbi's decoder of a convolutional code.
#include "codes/core/kernels/viterbi.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/trellis/convolutional_code.hpp"

namespace fecsim {
namespace {

class ViterbiDecoder : public MessageDecoder {
 public:
  explicit ViterbiDecoder(const ConvolutionalCode& code)
      : MessageDecoder(code, Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::nearest)),
        walk_(code.walk()) {}

  void decode_messages(const Code&, const Batch& words, const Output& output) const override {
    Scratch scratch;
    PerLane<uint32_t> passes{};
    find_nearest_messages(walk_, values_of(words, 1, scratch), output.wanted, output.messages.bits, passes);
    output.failed[0] = Row{};
    if (walk_.termination != Termination::tail_biting) return;
    for (size_t lane = 0; lane < kLanes; ++lane) output.count("passes", lane, passes[lane]);
  }

  Input input() const override { return Input::values; }
  size_t working_bytes(const Shape& shape, bool soft) const override {
    return bytes_of_viterbi(walk_) + bytes_of_values(shape, !soft);
  }

 private:
  const Walk& walk_;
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
