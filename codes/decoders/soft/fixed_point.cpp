#include "codes/decoders/soft/fixed_point.hpp"

#include <cmath>

#include "codes/decoders/soft/rounding_decoder.hpp"

namespace fecsim {

int16_t FixedPoint::integer_of(float llr) const {
  const float size = std::min<float>(std::abs(llr) * steps_per_llr_ + 0.5F, most_);
  return static_cast<int16_t>(std::isnan(llr) ? 0 : std::copysign(size, llr));
}

// The step is cut to so few digits that the copies of a repeated bit add up exactly, which moves no LLR by more than a
// quarter of a step.
void FixedPoint::to_llrs(std::span<float> integers) const {
  const int shift = bits() - std::ilogb(step());
  const float short_step = std::ldexp(std::round(std::ldexp(step(), shift)), -shift);
  const float most = most_;
  for (float& value : integers) value = std::clamp(value, -most, most) * short_step;
}

const RoundingDecoder& fixed_point_decoder_of(const Decoder& decoder) {
  if (!decoder.traits().is_fixed_point) {
    refuse(R"(this needs a fixed-point model: the decoder "min_sum" with "bits" on a linear code with one graph, or )"
           R"("turbo", "sc" or "scl" with "bits". The code may be shortened, punctured or rate-matched, but not )"
           "concatenated, retransmitted or sent several words at a time");
  }
  const Decoder* innermost = &decoder;
  while (innermost->traits().inner != nullptr) innermost = innermost->traits().inner;
  return dynamic_cast<const RoundingDecoder&>(*innermost);
}

FixedPoint fixed_point_of(const Decoder& decoder) { return FixedPoint(fixed_point_decoder_of(decoder).rounding()); }

void refuse_without_bits(const Arguments& arguments, const char* name) {
  if (arguments.has(name) && !arguments.has("bits"))
    arguments.refuse(name, R"(this is part of the fixed-point model; give "bits" too)");
}

}  // namespace fecsim
