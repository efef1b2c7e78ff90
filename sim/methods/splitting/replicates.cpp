#include "sim/methods/splitting/replicates.hpp"

#include <fmt/format.h>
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

}  // namespace

void Replicates::add(const Replicates& more) {
  all.insert(all.end(), more.all.begin(), more.all.end());
  for (const auto& [way, part] : more.ways) ways[way] += part;
  for (const auto& [set, part] : more.sets) sets[set] += part;
  // Shards all have the same. Those of other seeds do not, and the one that proves most is kept.
  const auto strength = [](const Probing& of) {
    return std::pair(of.rates[kWordErrors].at_least, of.rates[kWordErrors].mean);
  };
  if (more.probe && (!probe || strength(*more.probe) > strength(*probe))) probe = more.probe;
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

// An estimate in doubt has no upper limit, so its value is judged. A rare kind of error is often in doubt on a sound
// point, and is raised only with the word-error rate.
bool Replicates::is_refuted(Measure rate, const Estimate& own, double confidence) const {
  if (!probe || all.size() < kFewest || probe->rates[rate].at_least <= own.value) return false;
  if (own.low > 0) return probe->rates[rate].at_least > own.high;
  return rate == kWordErrors || is_raised(kWordErrors, confidence);
}

bool Replicates::is_raised(Measure rate, double confidence) const {
  return is_refuted(rate, estimate(rate, confidence), confidence);
}

// What the replicates saw may or may not be among what the probe did, so only the upper limit adds the two.
Rates Replicates::raised(const Rates& own, const Shape& shape, double confidence) const {
  return Rates::of(shape, [&](Measure rate) {
    if (!is_refuted(rate, own[rate], confidence)) return own[rate];
    const auto& [mean, error, at_least] = probe->rates[rate];
    return Estimate{std::min(mean, 1.0), at_least,
                    std::min(mean + normal_score(confidence) * error + own[rate].high, 1.0)};
  });
}

std::string Replicates::missed(double confidence) const {
  for (const Measure rate : kRates) {
    if (!is_raised(rate, confidence)) continue;
    return fmt::format("the replicates gave a {} of {:.2e}, but sets that error impulses found prove at least {:.2e}",
                       kMeasures[rate].rate, estimate(rate, confidence).value, probe->rates[rate].at_least);
  }
  return "";
}

std::string Replicates::ways_text(double confidence) const {
  if (probe && is_raised(kWordErrors, confidence)) return probe->ways;
  return text_of_ways(ways, spread_of(all, kWordErrors).mean * static_cast<double>(all.size()));
}

}  // namespace fecsim
