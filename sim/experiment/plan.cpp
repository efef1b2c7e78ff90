#include "sim/experiment/plan.hpp"
#include "channels/noise_level.hpp"
#include "channels/units.hpp"
#include "codes/positions/retransmission.hpp"

namespace fecsim {

void require_soft_output(const Codec& codec) {
  if (codec.decoder->traits().gives_extrinsic) return;
  refuse(R"("{}" has no soft output here; "bcjr", "turbo" without "bits", "sum_product", "min_sum" and )"
         R"("chase_pyndiah" do)",
         codec.decoder_name);
}

void require_one_pass(const Codec& codec) {
  if (codec.iterates())
    refuse(R"("passes" needs the detector of a channel, and these words come with none; leave it out)");
}

ChannelHints hints_of(const Channel& channel) {
  const NoiseLaw law = without_units(channel.law());
  return {.bits_per_symbol = channel.bits_per_symbol(),
          .has_memory = std::holds_alternative<MarkovHits>(law) || std::holds_alternative<BurstHits>(law) ||
                        unit_bits_of(channel.law()) > 1 || !channel.has_independent_trials()};
}

namespace {

// A channel may know the likelihoods of whole symbols and have none for bits, whose LLRs are then 0.
std::optional<Likelihoods> likelihoods_for(const Codec& codec, const Channel& channel) {
  const Link link{codec.code->shape()};
  std::optional<Likelihoods> likelihoods = channel.likelihoods(link);
  auto of_symbols = codec.decoder->traits().weighs_symbols ? channel.symbol_detector(link) : nullptr;
  if (!of_symbols) return likelihoods;
  if (codec.iterates()) {
    refuse(R"("passes" works on the LLRs of bits, and on this channel "{}" takes the likelihoods of whole symbols; )"
           "leave it out",
           codec.decoder_name);
  }
  if (!likelihoods) likelihoods.emplace();
  likelihoods->of_symbols = std::move(of_symbols);
  return likelihoods;
}

}  // namespace

void connect(const Codec& codec, Point& point) {
  if (codec.code->shape().has_feedback())
    require_cause_to_ask(*codec.code, *codec.decoder, point.channel->worst_damage());
  if (codec.decoder->traits().input == Input::llrs || codec.iterates()) {
    std::optional<Likelihoods> likelihoods = likelihoods_for(codec, *point.channel);
    if (!likelihoods) {
      refuse(R"("{}" takes LLRs, and this channel has no law that gives them; use a decoder of hard decisions)",
             codec.decoder_name);
    }
    point.likelihoods = std::make_shared<const Likelihoods>(std::move(*likelihoods));
    point.noise = std::make_shared<const NoiseLevel>(noise_level_of(*point.channel, {codec.code->shape()}));
  }
  if (codec.iterates()) point.detector = point.channel->detector({codec.code->shape()});
  if (point.likelihoods || decodes_softly(codec, point)) codec.decoder->traits().prepare_for_soft_input();
}

}  // namespace fecsim
