#include "sim/methods/stored_rates.hpp"

#include <fmt/format.h>

namespace fecsim {

void add_rates(const Shape& shape, const std::vector<Rates>& rates, double confidence, const char* how, Group& curve) {
  const auto add_rate = [&](const std::string& name, const std::string& meaning, const char* ratio, auto member) {
    const auto part = [member](double Estimate::*field) {
      return [=](const Rates& all) { return std::optional<Estimate>(all.*member).value_or(Estimate{}).*field; };
    };
    const std::string interval = fmt::format("end of the {:.10g}% confidence interval of {}", 100 * confidence, name);
    add(curve, name, meaning + ": " + (how != nullptr ? how : ratio), rates, part(&Estimate::value));
    add(curve, name + "_lo", "lower " + interval, rates, part(&Estimate::low));
    add(curve, name + "_hi", "upper " + interval, rates, part(&Estimate::high));
  };
  add_rate("wer", "word-error rate", "word_errors / words", &Rates::wer);
  if (shape.counts_bits()) add_rate("ber", "bit-error rate", "bit_errors / bits", &Rates::ber);
  if (shape.counts_symbols()) add_rate("ser", "symbol-error rate", "symbol_errors / symbols", &Rates::ser);
  add_rate("fer", "message (frame) error rate", "message_errors / words", &Rates::fer);
  add_rate("uer", "undetected-error rate", "(word_errors - failures) / words", &Rates::uer);
}

void add_rates(const Shape& shape, const std::vector<PointState>& points, double confidence, const char* how,
               Group& curve) {
  std::vector<Rates> rates(points.size());
  std::ranges::transform(points, rates.begin(), [](const PointState& point) { return point.rates.value_or(Rates{}); });
  add_rates(shape, rates, confidence, how, curve);
}

}  // namespace fecsim
