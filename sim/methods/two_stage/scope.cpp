#include "sim/methods/two_stage/scope.hpp"

#include <fmt/format.h>

#include "channels/awgn.hpp"
#include "channels/modulation/modulated.hpp"
#include "channels/units.hpp"
#include "codes/algebra/linear_code.hpp"
#include "sim/methods/two_stage/inner_link.hpp"
#include "sim/methods/two_stage/outer_tail.hpp"

namespace fecsim {
namespace {

std::string obstacle_in_code(const Codec& codec) {
  if (inner_stage_of(codec) == nullptr)
    return R"(it needs "concatenate" as the outermost code, with the decoder "staged")";
  const Concatenation& parts = inner_stage_of(codec)->parts();
  const Shape& inner = parts.inner_code(0).shape();
  if (codec.iterates()) return R"(with "passes", the inner words are not decoded on their own)";
  if (parts.inner().size() > 1) return "its inner codes differ from word to word";
  if (parts.outer().code->shape().words_per_trial > 1)
    return R"(its outer code sends several words together, where the "depth" of "concatenate" would serve)";
  if (const Guarantee outer = parts.outer().decoder()->guarantee();
      outer.beyond != Guarantee::Beyond::fails || outer.d == 0)
    return R"(its outer decoder does not stop at a known radius, as "bounded" does)";
  if (!std::has_single_bit(inner.message_q) &&
      parts.blocks() * inner.trial_message_length() % parts.stream().shape().trial_length() != 0)
    return "a symbol of an inner message is no power of 2, and lies in two outer symbols";
  return "";
}

std::string obstacle_in_channel(const Codec& codec, const Point& point) {
  const Concatenation& parts = inner_stage_of(codec)->parts();
  const Channel& channel = *point.channel;
  const size_t period = period_of(channel);
  const size_t padding = (period - codec.code->shape().trial_length() * codec.code->shape().width() % period) % period;
  if (const Signal* signal = channel.signal()) {
    if (signal->fading && signal->fading->block > 1) return R"(symbols share a fade, since "block" is above 1)";
    // The last run is taken for the start of a whole one, whose next bits must then be as random as the padding.
    if (static_cast<double>(padding) > parts.inner_code(0).shape().log2_size())
      return "the last symbol of the modulation has more spare bits than an inner message has bits";
    return "";
  }
  if (!std::holds_alternative<IndependentHits>(without_units(channel.law())))
    return "the channel is not known to be memoryless, so inner words may fail together";
  if (decodes_softly(codec, point) && channel.gaussian() == nullptr) return "its soft values have no known law";
  return padding > 0 ? "the trial ends within one of the channel's units" : "";
}

// Inner messages are drawn at random. Those of a small outer code are too much alike for that, if it matters.
bool depends_on_few_words(const Codec& codec, const Point& point) {
  constexpr double kEnoughBits = 16;
  const InnerStage& stage = *inner_stage_of(codec);
  const Traits& inner = stage.inner_decoder().traits();
  if (stage.parts().outer().code->shape().log2_size() >= kEnoughBits) return false;
  const Signal* signal = point.channel->signal();
  if ((signal != nullptr && signal->constellation.points.size() > 2) ||
      as_linear(stage.parts().inner_code(0)) == nullptr)
    return true;
  if (decodes_softly(codec, point))  // only ties are broken unevenly
    return point.likelihoods || (signal == nullptr && point.channel->gaussian()->quantiser().cells > 0);
  return !inner.guarantee.never_guesses() && (!inner.sees_only_errors || point.channel->worst_damage().erasures > 0);
}

}  // namespace

std::string obstacle_to_two_stages(const Curve& curve) {
  constexpr size_t kLargestTail = 30'000'000;
  if (std::string reason = obstacle_in_code(curve.codec); !reason.empty()) return reason;
  for (const Point& point : curve.points) {
    if (std::string reason = obstacle_in_channel(curve.codec, point); !reason.empty()) return reason;
    if (depends_on_few_words(curve.codec, point))
      return "the errors can depend on the word that is sent, and the outer code has too few words to pass for random";
    if (size_of_outer_tail(*weave_of(curve.codec, period_of(*point.channel))) > kLargestTail)
      return "its outer words are too long, or too many, to add up the inner words' errors";
  }
  for (const auto& [target, rate] :
       {std::pair(curve.stop.bit_errors, kBitErrors), std::pair(curve.stop.undetected_errors, kUndetectedErrors)}) {
    if (const std::string why = why_two_stages_lack(rate, curve); target && !why.empty())
      return fmt::format(R"("stop" waits for {}, and {})", kMeasures[rate].name, why);
  }
  return "";
}

std::string why_two_stages_lack(Measure rate, const Curve& curve) {
  constexpr double kMostMiscorrected = 0.01;
  if (rate == kWordErrors) return "";
  if (rate != kBitErrors) return "two_stage gives only wer and ber";
  const std::shared_ptr<const Weave> weave = weave_of(curve.codec, period_of(*curve.points.front().channel));
  if (!curve.codec.code->shape().counts_bits()) return "the message is not made of bits";
  if (!weave->delivers_message_as_it_is || !curve.codec.delivers_estimates())
    return "two_stage counts bits only where a failed word delivers its message symbols as the inner decoder left them";
  return weave->miscorrected > kMostMiscorrected ? "the outer decoder often miscorrects, which two_stage cannot follow"
                                                 : "";
}

}  // namespace fecsim
