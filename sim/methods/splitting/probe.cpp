// Noise is drawn from a mixture, each of whose laws leans towards one image of one suspect. A sample is weighed by its
// chance on the channel over its chance in the whole mixture, so a failure near several sets counts once, and the mean
// weight is at most the true rate whatever the suspects are.
#include "sim/methods/splitting/probe.hpp"

#include <numeric>

#include "codes/simd/llrs.hpp"
#include "sim/estimate/error_rows.hpp"
#include "sim/estimate/mean_bound.hpp"

namespace fecsim {
namespace {

struct Sample {
  size_t suspect = 0;
  double push = 0;  // the mean noise on its bits
  double weight = 0;
  std::array<double, kRateCount> errors{};
  std::optional<FailingSet> set = {};
};

class Mixture {
 public:
  // A suspect's push is known only roughly, so the less likely get more than their due.
  Mixture(const std::vector<Suspect>& suspects, const Testbed& testbed) : testbed_(testbed) {
    constexpr double kTempering = 0.6;
    double least = INFINITY;
    for (size_t i = 0; i < suspects.size(); ++i) {
      const ChainNoise::Tilt tilt = testbed.noise.tilt_to(suspects[i].push, testbed.level);
      for (const Positions& bits : suspects[i].images) {
        laws_.push_back({i, &bits, tilt});
        least = std::min(least, laws_.back().surprise());
      }
    }
    for (Law& law : laws_) law.share = std::exp(kTempering * (least - law.surprise()));
    normalise();
  }

  // The failing ones among so many batches.
  std::vector<Sample> sample(size_t first, size_t batches, size_t diagnosed = 0) const {
    std::vector<std::array<const Law*, kLanes>> chosen(batches);
    const auto draw = [&](size_t batch, RandomStream& random, SoftValues values) {
      testbed_.noise.draw(testbed_.level, random, values);
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const Law& law = *std::ranges::upper_bound(laws_.begin(), laws_.end() - 1, random.uniform(), {}, &Law::end);
        chosen[batch - first][lane] = &law;
        for (const size_t bit : *law.bits) testbed_.noise.lean(law.tilt, random, values[bit][lane]);
      }
    };
    const auto judge = [&](size_t batch, const Chain& chain, SoftValues values) {
      std::vector<Sample> samples(kLanes);
      if (batch - first < diagnosed) {
        for (auto& [lane, set] : testbed_.diagnosis.failures(chain)) samples[lane].set = std::move(set);
      }
      const Row failing = decode_and_find_failures(chain);
      count_errors_of(chain, samples);
      weigh(values, failing, chosen[batch - first], samples);
      std::erase_if(samples, [](const Sample& sample) { return sample.weight == 0; });
      return samples;
    };
    std::vector<Sample> all;
    for (std::vector<Sample>& some : testbed_.run(Testbed::sampling, first, batches, draw, judge))
      std::ranges::move(some, std::back_inserter(all));
    return all;
  }

  // Moves half of the mixture to the suspects that gave most, and each push to the mean of its failures.
  void learn_from(const std::vector<Sample>& samples) {
    constexpr double kFewestToSteerBy = 4;
    struct Sums {
      double weights = 0;
      double squares = 0;
      double pushes = 0;
      double share = 0;
    };
    double whole = 0;
    for (const Sample& sample : samples) whole += sample.weight;
    std::vector<Sums> sums(laws_.back().suspect + 1);
    for (const Sample& sample : samples) {
      const double weight = sample.weight / whole;
      sums[sample.suspect].weights += weight;
      sums[sample.suspect].squares += weight * weight;
      sums[sample.suspect].pushes += weight * sample.push;
    }
    for (const Law& law : laws_) sums[law.suspect].share += law.share;
    for (Law& law : laws_) {
      const auto& [weights, squares, pushes, share] = sums[law.suspect];
      if (weights == 0) continue;
      law.share += weights * law.share / share;
      if (weights * weights > kFewestToSteerBy * squares)
        law.tilt = testbed_.noise.tilt_to(pushes / weights, testbed_.level);
    }
    normalise();
  }

 private:
  struct Law {
    size_t suspect;
    const Positions* bits;
    ChainNoise::Tilt tilt;
    double share = 0;
    double end = 0;  // the sum of the shares up to here

    double surprise() const { return static_cast<double>(bits->size()) * tilt.surprise(); }
  };

  void normalise() {
    constexpr double kLeastShare = 1e-9;
    double whole = 0;
    for (const Law& law : laws_) whole += law.share;
    std::erase_if(laws_, [&](const Law& law) { return law.share < kLeastShare * whole; });
    whole = 0;
    for (Law& law : laws_) law.end = whole += law.share;
    for (Law& law : laws_) {
      law.share /= whole;
      law.end /= whole;
    }
  }

  void count_errors_of(const Chain& chain, std::vector<Sample>& samples) const {
    const Shape& shape = testbed_.codec.code->shape();
    for_each_kind_of_error(shape, chain.sent.bits, chain.delivered.bits, chain.failed,
                           [&](Measure kind, ConstRows rows) {
                             if (kind == kFailures) return;
                             const double each = 1 / static_cast<double>(rows.size());
                             for (const Row& row : rows)
                               row.for_each_lane([&](size_t lane) { samples[lane].errors[kind] += each; });
                           });
    if (shape.message_width() > 1) return;
    for (Sample& sample : samples) sample.errors[kBitErrors] = sample.errors[kSymbolErrors];
  }

  void weigh(SoftValues values, const Row& lanes, const std::array<const Law*, kLanes>& chosen,
             std::vector<Sample>& samples) const {
    // Below this a law adds nothing to the sum that the lane's own law starts.
    constexpr double kNegligible = -30;
    const auto log_of_law = [](const Law& law) {
      return std::log(law.share) + static_cast<double>(law.bits->size()) * law.tilt.offset;
    };
    Positions failing;
    std::array<double, kLanes> own{};
    std::array<double, kLanes> ratios{};
    lanes.for_each_lane([&](size_t lane) {
      const Law& law = *chosen[lane];
      double sum = 0;
      for (const size_t bit : *law.bits) sum += values[bit][lane];
      own[lane] = log_of_law(law) + law.tilt.slope * sum;
      samples[lane].suspect = law.suspect;
      samples[lane].push = sum / static_cast<double>(law.bits->size());
      failing.push_back(lane);
    });
    for (const Law& law : laws_) {
      PerLane<float> sums{};
      for (const size_t bit : *law.bits) add_values(values[bit], 1, sums);
      const double start = log_of_law(law);
      for (const size_t lane : failing) {
        const double exponent = start + law.tilt.slope * sums[lane] - own[lane];
        if (exponent > kNegligible) ratios[lane] += std::exp(exponent);
      }
    }
    for (const size_t lane : failing) samples[lane].weight = std::exp(-own[lane]) / std::max(ratios[lane], 1.0);
  }

  const Testbed& testbed_;
  std::vector<Law> laws_;
};

ProbedRate probed_rate(const std::vector<Sample>& samples, size_t trials, Measure measure) {
  constexpr double kFiveSigma = 3e-7;
  std::vector<double> values(samples.size());
  std::ranges::transform(samples, values.begin(), [&](const Sample& one) { return one.weight * one.errors[measure]; });
  const auto count = static_cast<double>(trials);
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  if (mean < kSmallestRate) return {};
  double squares = 0;
  for (const double value : values) squares += std::pow(value / mean, 2);
  return {.mean = mean,
          .error = mean * std::sqrt(std::max(squares / count - 1, 0.0) / (count - 1)),
          .at_least = std::min(least_mean(values, trials, kFiveSigma), 1.0)};
}

// The samples that were diagnosed share out the word-error rate.
void name_sets(const std::vector<Sample>& samples, const Diagnosis& diagnosis, Probing& probe) {
  constexpr size_t kNamed = 16;
  std::map<WayOfFailing, double> ways;
  std::map<FailingSet, double> sets;
  double whole = 0;
  for (const Sample& sample : samples) {
    if (!sample.set) continue;
    whole += sample.weight;
    ways[sample.set->way] += sample.weight;
    if (const std::optional<FailingSet> set = diagnosis.named(*sample.set)) sets[*set] += sample.weight;
  }
  probe.ways = text_of_ways(ways, whole);
  for (const auto& [set, part] : commonest(sets, kNamed))
    probe.sets[set] = part / whole * probe.rates[kWordErrors].mean;
}

}  // namespace

// The batches that steer are not counted, so they bias nothing.
Probing probe_near(const std::vector<Suspect>& suspects, const Testbed& testbed) {
  constexpr size_t kSteeringRounds = 2;
  constexpr size_t kSteeringBatches = 3;
  constexpr size_t kCountedBatches = 18;
  constexpr size_t kDiagnosedBatches = 2;
  Probing probe;
  if (suspects.empty()) return probe;
  Mixture mixture(suspects, testbed);
  for (size_t round = 0; round < kSteeringRounds; ++round)
    mixture.learn_from(mixture.sample(round * kSteeringBatches, kSteeringBatches));
  const std::vector<Sample> samples =
      mixture.sample(kSteeringRounds * kSteeringBatches, kCountedBatches, kDiagnosedBatches);
  for (const Measure measure : kRates) probe.rates[measure] = probed_rate(samples, kCountedBatches * kLanes, measure);
  if (probe.rates[kWordErrors].mean > 0) name_sets(samples, testbed.diagnosis, probe);
  return probe;
}

}  // namespace fecsim
