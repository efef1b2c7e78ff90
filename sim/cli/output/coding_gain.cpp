#include "sim/cli/output/coding_gain.hpp"

#include <cfloat>

#include "codes/core/error.hpp"
#include "sim/estimate/crossing.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/text/json.hpp"
#include "sim/theory/limits/line_search.hpp"
#include "sim/theory/modulation/bare_bits.hpp"

namespace fecsim {
namespace {

// The curve's Gaussian channel, at any noise. Null if the file's account of it cannot be read.
std::shared_ptr<const Channel> gaussian_channel_of(const Group& curve) {
  try {
    const text::Json stored = text::parse_json(curve.text("channel"));
    text::Json single = text::parse_json(R"({"type": "awgn", "esn0_db": 0})");
    for (const char* key : {"modulation", "constellation"}) {
      if (const text::Json* value = stored.find(key)) single.set(key, *value);
    }
    return parse_channel(text::to_text(single), {parse_code("uncoded:k=1")->shape()});
  } catch (const InputError&) {
    return nullptr;
  }
}

// Where bare words of so many bits, or groups of them in a stream, are wrong at this rate.
double bare_ebn0_db(const Constellation& constellation, double bits, bool is_word, double rate) {
  BareBits bare(constellation);
  // A code whose size is no power of two has a part of a bit, which is given its share of the risk.
  const double whole = std::max(1.0, std::ceil(bits - 1e-6));
  const double target = -std::expm1(std::log1p(-rate) * whole / bits);
  const auto log_excess = [&](double ebn0_db) {
    const double esn0 = std::pow(10, ebn0_db / 10) * static_cast<double>(constellation.bits());
    const auto count = static_cast<size_t>(whole);
    const double wrong = is_word ? bare.of_word(count, esn0).any : bare.in_stream(count, esn0);
    return std::log(std::max(wrong, DBL_MIN) / target);
  };
  return log_excess(-200) > 0 ? falling_root(log_excess, {.start = 0, .step = 5, .least = -200, .most = 200}, 1e-9)
                              : NAN;
}

}  // namespace

CodingGain::CodingGain(const Group& curve, const std::string& rate_name, double rate) {
  const auto* code_rate = curve.attribute<double>("rate");
  const auto* n = curve.attribute<uint64_t>("n");
  const auto* q = curve.attribute<uint64_t>("q");
  const std::string type = curve.text("channel_type");
  if (code_rate == nullptr || n == nullptr || q == nullptr || rate_name == "uer" || type == "fading") return;
  const std::shared_ptr<const Channel> channel = type == "awgn" ? gaussian_channel_of(curve) : nullptr;
  if (type == "awgn" && !channel) return;

  const std::string axis = curve.text("x_name");
  axis_ = axis == "ebn0_db"   ? Axis::ebn0_db
          : axis == "esn0_db" ? Axis::esn0_db
          : type == "bsc"     ? Axis::flips
                              : Axis::other;
  const auto* stored_bits = curve.attribute<double>("bits_per_symbol");
  message_bits_a_symbol_ = *code_rate * (channel                  ? static_cast<double>(channel->bits_per_symbol())
                                         : stored_bits != nullptr ? *stored_bits
                                                                  : 1);

  const bool is_word = rate_name != "ber" && rate_name != "ser";
  const double symbol_bits = std::log2(static_cast<double>(*q));
  const double bits = is_word              ? *code_rate * static_cast<double>(*n) * symbol_bits
                      : rate_name == "ser" ? symbol_bits
                                           : 1;
  const Signal* signal = channel ? channel->signal() : nullptr;
  uncoded_ebn0_db_ = signal != nullptr ? bare_ebn0_db(signal->constellation, bits, is_word, rate)
                                       : esn0_db_for(-std::expm1(std::log1p(-rate) / bits));
}

double CodingGain::at(double x) const {
  if (axis_ == Axis::other) return NAN;
  if (axis_ == Axis::ebn0_db) return uncoded_ebn0_db_ - x;
  return uncoded_ebn0_db_ - (axis_ == Axis::flips ? esn0_db_for(x) : x) + 10 * std::log10(message_bits_a_symbol_);
}

}  // namespace fecsim
