#include "sim/theory/exact/impossible.hpp"

#include <map>

#include "codes/analysis/burst_length.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"

namespace fecsim {
namespace {

// A decoder that corrects no errors misses only a codeword.
bool detects_burst(const Codec& codec, Damage damage, std::map<const Code*, size_t>& longest_detected) {
  if (!codec.decoder->guarantee().never_guesses() || codec.decoder->guarantee().t > 0) return false;
  const Code* code = codec.code.get();
  for (; code != &without_interleavers(*code); code = &code->wrapper()->inner())
    damage = code->wrapper()->positions()->share_of(damage);
  const LinearCode* linear = linear_part(*code);
  if (linear == nullptr || damage.span > linear->redundancy()) return false;
  const auto [place, is_new] = longest_detected.try_emplace(code);
  if (is_new) place->second = longest_detected_burst(*linear);
  return damage.span <= place->second;
}

}  // namespace

// To deliver a wrong codeword, the channel's damage and the decoder's changes must add up to the distance.
bool never_miscorrects(const Codec& codec, const Damage& damage) {
  if (!codec.decoder->guarantee().never_guesses()) return false;
  return damage.errors == 0 ||
         damage.errors + damage.erasures + codec.decoder->guarantee().t < codec.code->distance().at_least();
}

void mark_impossible_errors(const Theory& theory, Plan& plan) {
  std::map<const Code*, size_t> longest_detected;
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    Curve& curve = plan.curves[i];
    const std::vector<double>* wer = theory[i].find("wer_exact");
    const std::vector<double>* uer = theory[i].find("uer_exact");
    for (size_t j = 0; j < curve.points.size(); ++j) {
      Point& point = curve.points[j];
      point.error_free = wer != nullptr && (*wer)[j] == 0;
      point.never_miscorrected =
          (uer != nullptr && (*uer)[j] == 0) ||
          (curve.stop.undetected_errors && detects_burst(curve.codec, point.channel->worst_damage(), longest_detected));
    }
  }
}

}  // namespace fecsim
