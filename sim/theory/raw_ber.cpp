#include "sim/theory/raw_ber.hpp"

#include <cmath>
#include <list>

#include "channels/units.hpp"
#include "codes/core/stop.hpp"
#include "sim/theory/modulation/bare_bits.hpp"

namespace fecsim {
namespace {

std::string why_no_raw_ber(const Shape& shape, const Channel& channel) {
  constexpr size_t kMostPointsInAPlane = 64;
  if (!std::has_single_bit(shape.q)) return "the symbols that are sent are not made of bits";
  if (const Signal* signal = channel.signal()) {
    const bool is_costly =
        signal->constellation.dimensions() == 2 && signal->constellation.points.size() > kMostPointsInAPlane;
    return is_costly ? "the constellation has too many points to work out its errors" : "";
  }
  if (channel.worst_damage().erasures > 0) return "the channel erases, which is no decision";
  return std::holds_alternative<std::monostate>(channel.law()) ? "the channel's errors have no known law" : "";
}

double raw_ber_by_law(const Shape& shape, const NoiseLaw& of_units) {
  const NoiseLaw law = without_units(of_units);
  const auto* independent = std::get_if<IndependentHits>(&law);
  const auto* fixed = std::get_if<FixedHits>(&law);
  const auto* burst = std::get_if<BurstHits>(&law);
  const bool on_symbols = fixed != nullptr || (independent != nullptr && !independent->on_bits);
  const Units units(shape, unit_bits_of(of_units) > 0 ? unit_bits_of(of_units) : on_symbols ? shape.width() : 1);
  const auto count = static_cast<double>(units.count());
  const double p_hit = fixed != nullptr   ? static_cast<double>(fixed->errors) / count
                       : burst != nullptr ? burst->p_hit * static_cast<double>(burst->length) / count
                                          : mean_of(law).p_error;
  // A wrong unit is any of its other values, so just over half of its bits are wrong. The last may be short.
  const auto wrong_bits = [](double bits) { return bits / (2 - std::exp2(1 - bits)); };
  const auto all = static_cast<double>(shape.trial_length() * shape.width());
  const auto each = static_cast<double>(units.bits());
  return p_hit * (((count - 1) * wrong_bits(each) + wrong_bits(all - (count - 1) * each)) / all);
}

}  // namespace

void add_raw_ber(const Plan& plan, Theory& theory) {
  std::list<std::pair<Constellation, BareBits>> known;
  const auto bare_bits_of = [&](const Constellation& constellation) -> BareBits& {
    const auto found = std::ranges::find(known, constellation, &decltype(known)::value_type::first);
    return (found != known.end() ? *found : known.emplace_back(constellation, constellation)).second;
  };
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    const Curve& curve = plan.curves[i];
    const Shape& shape = curve.codec.code->shape();
    std::string why;
    for (const Point& point : curve.points) why = why.empty() ? why_no_raw_ber(shape, *point.channel) : why;
    if (!why.empty()) {
      theory[i].omit({kRawBer}, why);
      continue;
    }
    theory[i].add(kRawBer, "share of wrong hard decisions on bits, before decoding", curve.points,
                  [&](const Point& point) {
                    check_for_stop();
                    const Signal* signal = point.channel->signal();
                    if (signal == nullptr) return raw_ber_by_law(shape, point.channel->law());
                    const size_t bits = signal->constellation.bits();
                    return bare_bits_of(signal->constellation).of_word(bits, signal->esn0, signal->fading).bits /
                           static_cast<double>(bits);
                  });
  }
}

}  // namespace fecsim
