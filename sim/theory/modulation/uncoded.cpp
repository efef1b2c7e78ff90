#include "sim/theory/modulation/uncoded.hpp"

#include "codes/algebra/linear_code.hpp"
#include "sim/theory/modulation/bare_bits.hpp"

namespace fecsim {

bool is_uncoded_modulation(const Curve& curve) {
  const Signal* signal = curve.points.front().channel->signal();
  const Shape& shape = curve.codec.code->shape();
  if (signal == nullptr || shape.n != shape.k || shape.words_per_trial > 1) return false;
  const LinearCode* linear = as_linear(*curve.codec.code);
  const bool takes_nearest = !decodes_softly(curve) || signal->max_log || signal->constellation.points.size() == 2;
  return linear != nullptr && linear->message_is_information() && takes_nearest;
}

void add_uncoded_rates(const Curve& curve, CurveTheory& theory) {
  const size_t bits = curve.codec.code->shape().n * curve.codec.code->shape().width();
  BareBits bare(curve.points.front().channel->signal()->constellation);
  std::vector<double> wer;
  std::vector<double> ber;
  for (const Point& point : curve.points) {
    const Signal& signal = *point.channel->signal();
    const BareErrors errors = bare.of_word(bits, signal.esn0, signal.fading);
    wer.push_back(std::max(errors.any, kLeastRate));
    ber.push_back(std::max(errors.bits / static_cast<double>(bits), kLeastRate));
  }
  theory.series.push_back({"wer_exact", "exact word-error rate", wer});
  theory.series.push_back({"fer_exact", "exact message (frame) error rate", wer});
  theory.series.push_back({"ber_exact", "exact bit-error rate", ber});
}

}  // namespace fecsim
