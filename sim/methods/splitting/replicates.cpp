#include "sim/methods/splitting/replicates.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace fecsim {
namespace {

// Beyond this the mean rests on the rare large replicates, which a sample may lack.
constexpr double kWidestLogSpread = 1.0;

struct Spread {
  double mean = 0;
  double relative_variance = 0;
  double log_variance = 0;
};

Spread spread_of(const std::vector<Replicate>& all, Measure rate) {
  const auto count = static_cast<double>(all.size());
  Spread spread;
  for (const Replicate& one : all) spread.mean += one.rates[rate] / count;
  if (spread.mean == 0 || all.size() < 2) return spread;
  // A replicate that found nothing counts as one that is far too low.
  const auto log_of = [&](const Replicate& one) { return std::log(std::max(one.rates[rate] / spread.mean, 1e-3)); };
  double log_mean = 0;
  for (const Replicate& one : all) log_mean += log_of(one) / count;
  for (const Replicate& one : all) {
    spread.relative_variance += std::pow(one.rates[rate] / spread.mean - 1, 2) / (count - 1);
    spread.log_variance += std::pow(log_of(one) - log_mean, 2) / (count - 1);
  }
  return spread;
}

std::string name_of_way(const WayOfFailing& way) {
  if (way.kind == WayOfFailing::trapping_set) return fmt::format("trapping set ({},{})", way.a, way.b);
  return fmt::format("{} of weight {}", way.kind == WayOfFailing::codeword ? "codeword" : "undecoded noise", way.a);
}

}  // namespace

void Replicates::add(const Replicates& more) {
  all.insert(all.end(), more.all.begin(), more.all.end());
  for (const auto& [way, part] : more.ways) ways[way] += part;
}

uint64_t Replicates::decodes() const {
  uint64_t sum = 0;
  for (const Replicate& one : all) sum += one.decodes;
  return sum;
}

std::string Replicates::doubt(Measure rate) const {
  if (all.size() < kFewest)
    return fmt::format("it has only {} of the {} replicates that it needs", all.size(), kFewest);
  if (4 * std::ranges::count(all, false, &Replicate::has_mixed) > std::ssize(all)) return "its chains do not mix";
  const Spread spread = spread_of(all, rate);
  if (spread.mean == 0) return "no such error was found";
  const double widest = kWidestLogSpread * kWidestLogSpread;
  if (spread.log_variance <= widest && spread.relative_variance <= std::expm1(widest)) return "";
  return fmt::format("its replicates disagree, typically by a factor of {:.1f}",
                     std::exp(std::sqrt(spread.log_variance)));
}

// Student's interval on the logarithm of the mean. A small sample tends to lack the large values, so the variance is at
// least that of a log-normal law with its spread.
Estimate Replicates::estimate(Measure rate, double confidence) const {
  const Spread spread = spread_of(all, rate);
  if (!doubt(rate).empty()) return {std::min(spread.mean, 1.0), 0, 1};
  const auto count = static_cast<double>(all.size());
  const double score = quantile(boost::math::students_t(count - 1), (1 + confidence) / 2);
  const double factor =
      std::exp(score * std::sqrt(std::max(spread.relative_variance, std::expm1(spread.log_variance)) / count));
  return {std::min(spread.mean, 1.0), std::min(spread.mean / factor, 1.0), std::min(spread.mean * factor, 1.0)};
}

Rates Replicates::rates(const Shape& shape, double confidence) const {
  return Rates::of(shape, [&](Measure measure) { return estimate(measure, confidence); });
}

std::string Replicates::ways_text() const {
  constexpr size_t kShown = 5;
  const double whole = spread_of(all, kWordErrors).mean * static_cast<double>(all.size());
  std::vector<std::pair<WayOfFailing, double>> sorted(ways.begin(), ways.end());
  std::ranges::stable_sort(sorted, std::greater<>(), [](const auto& way) { return way.second; });
  std::vector<std::string> texts;
  for (const auto& [way, part] : sorted) {
    if (texts.size() < kShown && part > 0.005 * whole)
      texts.push_back(fmt::format("{}: {:.0f}%", name_of_way(way), 100 * part / whole));
  }
  return fmt::to_string(fmt::join(texts, "; "));
}

}  // namespace fecsim
