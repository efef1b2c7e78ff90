#include "codes/decoders/trellis/fixed_turbo.hpp"

#include <fmt/ranges.h>

#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/decoders/trellis/turbo_kernel.hpp"

namespace fecsim {
namespace {

// It guarantees nothing, since rounding can erase even a word that arrived whole.
class FixedTurboDecoder : public RoundingDecoder {
 public:
  FixedTurboDecoder(const TurboCode& code, TrellisRule rule, const Rounding& rounding)
      : RoundingDecoder(code, {.input = Input::llrs,
                               .value_of_a_sign = llr_of_a_sign(code.shape().rate()),
                               .can_fail = false,
                               .keeps_estimates = true,
                               .is_fixed_point = true,
                               .working_bytes = bytes_of_fixed_turns(code.walks()[0])}),
        walks_(code.walks()),
        rule_(std::move(rule)),
        rounding_(rounding) {}

  Rounding rounding() const override { return rounding_; }

  Wiring wiring() const override {
    const ShiftRegister& encoder = walks_[0].encoder;
    Positions places = walks_[0].places;
    places.insert(places.end(), walks_[1].places.begin(), walks_[1].places.end());
    return {fmt::format("Max-log turbo decoding of K = {} bits in T = {} steps, with the generators {:o} in octal.\n"
                        "At most {} iterations, S = round(32768 (1 - scale)) = {}.",
                        walks_[0].k(), walks_[0].steps(), fmt::join(encoder.generators(), ", "), rule_.iterations,
                        rule_.shrinking),
            {{"interleaver.hex", "[K] the bit that the second encoder reads at each step", walks_[1].k() - 1,
              walks_[1].reading},
             {"outputs.hex", "[encoder][T][generator] the column of each output, or N if it has none",
              std::ranges::max(places), places}},
            rule_.iterations};
  }

  void decode_llrs(const Code& code, const Batch&, const QueuedValues& llrs, const Output& output) const override {
    TrellisBeliefs beliefs{.messages = output.messages.bits};
    take_fixed_turns(walks_, rule_, rounding_, llrs, output.wanted, beliefs);
    output.failed[0] = beliefs.failed;
    deliver_messages(code, output);
    for (size_t lane = 0; lane < kLanes; ++lane) output.count("iterations", lane, beliefs.iterations[lane]);
  }

 private:
  const std::vector<Walk>& walks_;
  TrellisRule rule_;
  Rounding rounding_;
};

}  // namespace

// A finer step helps codes of low rate, and a wider range those of high rate.
void fill_in_fixed_turbo(Arguments& arguments) {
  constexpr std::array kSteps{1.0, 0.625, 0.375, 0.25, 0.1875, 0.125, 0.0625, 0.0625, 0.03125};  // from 4 bits on
  if (arguments.has("bits") && !arguments.has("step")) arguments.set("step", kSteps.at(arguments.count("bits") - 4));
}

std::unique_ptr<Decoder> fixed_turbo_decoder(const TurboCode& code, const TrellisRule& rule, Arguments& arguments) {
  if (!rule.max_log)
    arguments.refuse("bits", R"(there is no fixed-point model of "log_map"; give "metric": "max_log", or no "bits")");
  const size_t bits = arguments.count("bits");
  const Rounding rounding(static_cast<float>(1 / arguments.real("step")), static_cast<int16_t>((1 << (bits - 1)) - 1),
                          bits <= 8 ? 1 : 2);
  return std::make_unique<FixedTurboDecoder>(code, rule, rounding);
}

}  // namespace fecsim
