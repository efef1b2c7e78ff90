// Each bit's posterior on a trellis: the BCJR decoder, and the turbo decoder that takes turns with it.
#include <cmath>

#include "codes/core/family.hpp"
#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/decoders/trellis/bcjr_kernel.hpp"
#include "codes/decoders/trellis/checked_turbo.hpp"
#include "codes/decoders/trellis/fixed_turbo.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {
namespace {

// The same walk in a word that has the message after its n bits.
Walk with_message_sent(const Walk& walk, size_t n) {
  std::vector<uint32_t> generators = walk.encoder.generators();
  generators.push_back(walk.encoder.feedback());
  Walk longer{{generators, walk.encoder.feedback()}, walk.termination, walk.reading, {}};
  const size_t unsent = n + walk.k();
  for (size_t i = 0, step = 0; i < walk.places.size(); ++i) {
    longer.places.push_back(walk.places[i] < n ? walk.places[i] : unsent);
    if ((i + 1) % walk.encoder.outputs() == 0)
      longer.places.push_back(step < walk.k() ? n + walk.reading[step++] : unsent);
  }
  return longer;
}

SoftValues followed_by_priors(SoftValues llrs, SoftValues priors, Scratch& scratch) {
  const SoftValues all = scratch.array<PerLane<float>>(llrs.size() + 1 + priors.size());
  *std::ranges::copy(llrs, all.begin()).out = {};
  std::ranges::copy(priors, all.last(priors.size()).begin());
  return all;
}

// A turbo decoder may never learn a message bit that is not sent.
bool sends_enough(const TrellisCode& code) { return code.walks().size() == 1 || code.sends_message(); }

class PosteriorDecoder : public RoundingDecoder {
 public:
  PosteriorDecoder(const TrellisCode& code, const TrellisRule& rule)
      : RoundingDecoder(code, {.guarantee = sends_enough(code) ? Guarantee::of_clean_words() : Guarantee{},
                               .input = Input::llrs,
                               .value_of_a_sign = llr_of_a_sign(code.shape().rate()),
                               .can_fail = false,
                               .keeps_estimates = true,
                               .gives_extrinsic = true,
                               .gives_message_llrs = true,
                               .working_bytes = bytes_of_bcjr(code.walks()[0])}),
        walks_(code.walks()),
        rule_(rule) {
    for (const Walk& walk : walks_)
      traits_.constituents.emplace_back(std::bind_front(&PosteriorDecoder::pass_on, this, std::cref(walk)));
  }

  Rounding rounding() const override { return rounding_for(walks_[0]); }

  void decode_llrs(const Code& code, const Batch&, const QueuedValues& llrs, const Output& output) const override {
    Scratch scratch;
    const SoftValues priors = output.message_priors;
    const QueuedValues inputs = priors.empty() ? llrs : followed_by_priors(llrs.floats, priors, scratch);
    TrellisBeliefs beliefs{.messages = output.messages.bits,
                           .extrinsic = output.extrinsic,
                           .of_message = output.message_llrs,
                           .has_priors = !priors.empty()};
    weigh_paths(walks_, rule_, inputs, output.wanted, beliefs);
    for (size_t i = 0; i < priors.size() && !output.message_llrs.empty(); ++i)
      add_values(priors[i], 1, output.message_llrs[i]);
    output.failed[0] = beliefs.failed;
    deliver_messages(code, output);
    for (size_t lane = 0; lane < kLanes && is_turbo(); ++lane)
      output.count("iterations", lane, beliefs.iterations[lane]);
  }

 private:
  bool is_turbo() const { return walks_.size() > 1; }

  // In a turbo code the other decoder has the channel's word on the message too, so that is not passed on.
  void pass_on(const Walk& walk, const Batch& words, SoftValues priors, SoftValues extrinsic) const {
    const size_t n = words.soft.size();
    Scratch scratch;
    const SoftValues inputs = scratch.array<PerLane<float>>(n + priors.size());
    const SoftValues outputs = scratch.array<PerLane<float>>(inputs.size());
    std::ranges::copy(priors, std::ranges::copy(words.soft, inputs.begin()).out);
    TrellisBeliefs beliefs{.messages = scratch.zero_rows(walk.k()), .extrinsic = outputs};
    weigh_paths(std::array{with_message_sent(walk, n)}, {.max_log = rule_.max_log}, inputs, Row::filled(true), beliefs);
    std::ranges::copy(outputs.subspan(n), extrinsic.begin());
    for (size_t step = 0; step < walk.k() && is_turbo(); ++step) {
      if (const size_t place = walk.places[step * walk.encoder.outputs()]; place < n)
        add_values(inputs[place], -1, extrinsic[walk.reading[step]]);
    }
  }

  const std::vector<Walk>& walks_;
  TrellisRule rule_;
};

std::unique_ptr<Decoder> make_bcjr(const Code& code, Arguments& arguments) {
  const TrellisCode* trellis = as_trellis_code(code);
  if (trellis == nullptr || trellis->walks().size() != 1)
    refuse(R"("bcjr" needs a "convolutional" code, which this {} code is not; use "{}")", parameters_of(code),
           code.default_decoder());
  return std::make_unique<PosteriorDecoder>(*trellis, TrellisRule{.max_log = arguments.text("metric") == "max_log"});
}

std::unique_ptr<Decoder> make_turbo_decoder(const Code& code, Arguments& arguments) {
  const CheckedTurboCode* checked = as_checked_turbo(code);
  const TurboCode* turbo = turbo_part(code);
  if (turbo == nullptr)
    refuse(R"("turbo" needs a "turbo" code, which this {} code is not; use "{}")", parameters_of(code),
           code.default_decoder());
  refuse_without_bits(arguments, "step");
  const TrellisRule rule{.max_log = arguments.text("metric") == "max_log",
                         .shrinking = static_cast<int16_t>(std::lround((1 - arguments.real("scale")) * 32768)),
                         .iterations = static_cast<uint32_t>(arguments.count("iterations")),
                         .stops_on_agreement = arguments.flag("early_stop"),
                         .crc = checked != nullptr ? block_check_of(*checked) : BlockCheck{}};
  std::unique_ptr<Decoder> decoder = arguments.has("bits") ? fixed_turbo_decoder(*turbo, rule, arguments)
                                                           : std::make_unique<PosteriorDecoder>(*turbo, rule);
  return checked != nullptr ? without_crc(*checked, std::move(decoder)) : std::move(decoder);
}

Parameter metric_parameter() {
  return Parameter::choice("metric", "sums over all paths, or only the likeliest", {"log_map", "max_log"});
}

}  // namespace

DecoderFamily bcjr_family() {
  return {{.name = "bcjr",
           .summary = "Delivers each message bit of a convolutional code at its likelier value, and has soft output. "
                      "It never fails.",
           .parameters = {metric_parameter()},
           .example = R"("bcjr")"},
          make_bcjr};
}

DecoderFamily turbo_decoder_family() {
  return {
      {.name = "turbo",
       .summary = "Runs bcjr on each encoder of a turbo code in turn. It stops once an iteration changes nothing, or "
                  "the code's CRC holds. It fails only on a CRC.",
       .parameters = {Parameter::integer("iterations", "most iterations; 10 by default for turbo_ccsds", 1, 1000)
                          .defaults_to(TurboCode::kUsualIterations),
                      metric_parameter(),
                      Parameter::real("scale", "factor on the extrinsic values", 0.01, 1).defaults_to(1),
                      Parameter::flag("early_stop", "also stops once the two decoders agree on every bit"),
                      Parameter::integer("bits", "bits of an input and of a prior, in a fixed-point model of max_log",
                                         4, 12)
                          .optional(),
                      Parameter::real("step", "the LLR of one unit in that model", 1e-3, 16).optional()},
       .example = R"({"type": "turbo", "iterations": 6, "metric": "max_log", "scale": 0.75})",
       .fill_in = fill_in_fixed_turbo},
      make_turbo_decoder};
}

}  // namespace fecsim
