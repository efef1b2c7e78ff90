#include "sim/cli/output/rate_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fecsim {
namespace {

constexpr int kLeastDecimals = 2;
constexpr int kMostDecimals = 7;  // no one can count more nines

// The decimals of a percentage that show `digits` significant digits of `share`, which is positive.
int decimals_for(double share, int digits) {
  return std::max(kLeastDecimals, digits - 1 - static_cast<int>(std::floor(std::log10(100 * share))));
}

// 100 (1 - rate), with the rate rounded by `round` to that many decimals.
std::string success_percent(double rate, int decimals, double (*round)(double)) {
  const double scale = std::pow(10.0, decimals);
  return fmt::format("{:.{}f}", (100 * scale - round(rate * 100 * scale)) / scale, decimals);
}

bool is_rate(double value) { return value >= 0 && value <= 1; }

}  // namespace

RateText error_rate_text(const Estimate& rate) {
  if (!is_rate(rate.value)) return {};
  if (rate.value == 0) return {rate.high > 0 ? fmt::format("< {:.3e}", rate.high) : "0"};
  return {fmt::format("{:.3e}", rate.value),
          rate.low < rate.high ? fmt::format("[{:.3e}, {:.3e}]", rate.low, rate.high) : ""};
}

RateText success_text(const Estimate& rate) {
  if (!is_rate(rate.value)) return {};
  const bool has_interval = is_rate(rate.low) && is_rate(rate.high) && rate.low < rate.high;
  const double worst = has_interval ? rate.high : rate.value;
  if (worst == 0) return {"100%"};

  if (rate.value == 0 || decimals_for(rate.value, 2) > kMostDecimals) {
    return {fmt::format("> {}%", success_percent(worst, std::min(decimals_for(worst, 2), kMostDecimals), std::ceil))};
  }
  int decimals = decimals_for(rate.value, 2);
  if (has_interval && rate.low > 0) decimals = std::max(decimals, decimals_for(rate.low, 1));
  if (rate.value < 1) decimals = std::max(decimals, decimals_for(1 - rate.value, 1));
  decimals = std::min(decimals, kMostDecimals + 1);

  RateText text{success_percent(rate.value, decimals, std::round) + "%"};
  if (has_interval) {
    text.interval = fmt::format("[{}, {}]", success_percent(rate.high, decimals, std::ceil),
                                success_percent(rate.low, decimals, std::floor));
  }
  return text;
}

}  // namespace fecsim
