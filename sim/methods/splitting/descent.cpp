#include "sim/methods/splitting/descent.hpp"

#include <cmath>

#include "codes/core/split_mix.hpp"
#include "sim/engine/failures.hpp"
#include "sim/link/digest.hpp"
#include "sim/methods/splitting/diagnosis.hpp"
#include "sim/methods/splitting/population.hpp"

namespace fecsim {
namespace {

std::pair<ChainNoise::Kind, double> noise_at(const Curve& curve, size_t point) {
  return ChainNoise::kind_and_level(curve.codec, curve.points[point]).value_or(std::pair(ChainNoise::Kind::flips, NAN));
}

// Only then do the same trials fail at both points, so that one descent can serve them.
bool gives_same_llrs(const Point& a, const Point& b) { return !a.likelihoods || *a.likelihoods == *b.likelihoods; }

RandomStream stream_of_descent(const Point& first, uint64_t seed, uint64_t replicate) {
  return RandomStream({.seed = seed, .point = SplitMix(first.stream_key).next(), .batch = replicate});
}

// Every lane of the chain fails.
void note_ways(const Diagnosis& diagnosis, const Chain& chain, Landing& landing) {
  std::map<WayOfFailing, double> ways;
  std::map<FailingSet, double> sets;
  for (const auto& [lane, set] : diagnosis.failures(chain)) {
    ways[set.way] += 1.0 / kLanes;
    if (!set.nodes.empty() && set.way.kind != WayOfFailing::failure) sets[set] += 1.0 / kLanes;
  }
  for (size_t i = 0; const auto& way : commonest(ways, landing.ways.size())) {
    std::tie(landing.ways[i], landing.shares[i]) = way;
    ++i;
  }
  for (size_t i = 0; const auto& [set, share] : commonest(sets, landing.sets.size())) {
    landing.sets[i] = {.way = set.way, .size = static_cast<uint32_t>(set.nodes.size()), .share = share};
    std::ranges::copy(set.nodes, landing.sets[i++].nodes.begin());
  }
}

class Descent {
 public:
  Descent(const Curve& curve, size_t first, RandomStream& random, Scratch& scratch)
      : curve_(curve),
        noise_(noise_of_point(curve, first).first),
        population_(curve.codec, curve.points[first], noise_, random, scratch) {}

  Landing land_at(size_t point) {
    const double goal = noise_at(curve_, point).second;
    Landing landing{point};
    if (point_ == nullptr || !gives_same_llrs(*point_, curve_.points[point])) {
      const double share = climb(point);
      landing.digest = digest_;
      collect_failures(share, goal);
    }
    Tally seen;
    while (rate_ >= kSmallestRate && seen.trials == 0) {
      const double steps = std::ceil((level_ - goal) / noise_.step_at(level_));
      const double next = steps <= 1 ? goal : level_ - (level_ - goal) / steps;
      rate_ *= population_.reweigh(std::exchange(level_, next), next);
      stuck_ += population_.mix(level_, next == goal ? &seen : nullptr) ? 0 : 1;
      ++levels_;
    }
    if (seen.trials > 0) fill(seen, landing);
    landing.replicate.decodes = population_.decodes();
    landing.replicate.has_mixed = 4 * stuck_ <= levels_;
    return landing;
  }

  std::vector<KeptFailure> failures(size_t count) {
    std::vector<KeptFailure> kept;
    const auto send = [&]() -> const Chain& { return population_.received(); };
    if (rate_ >= kSmallestRate) keep_failures_of(curve_.codec, send, Row::filled(true), 0, count, kept);
    return kept;
  }

  // Climbs until failures are common, and returns their share. Those batches only steer, so they bias nothing.
  double climb(size_t point) {
    constexpr double kCommon = 0.1;
    point_ = &curve_.points[point];
    level_ = noise_at(curve_, point).second;
    levels_ = stuck_ = 0;
    population_.decode_as(*point_);
    Row failing = population_.try_fresh(level_);
    while (share_of_lanes(failing) < kCommon && level_ < noise_.noisiest()) {
      level_ = std::min(noise_.noisiest(), level_ + (failing.any() ? 1 : 2) * noise_.step_at(level_));
      failing = population_.try_fresh(level_);
    }
    digest_ = digest_of({&failing, 1}, Row::filled(true));
    // A seed's counts rest on this batch being drawn.
    if (point_->likelihoods && share_of_lanes(failing) < 0.4) population_.try_fresh(level_);
    return share_of_lanes(failing);
  }

  uint64_t digest() const { return digest_; }

 private:
  // Fresh failures hold rare ways of failing that moves would seldom find, above all in a long code. So they are taken
  // as far down towards the goal as a budget of batches allows.
  void collect_failures(double share, double goal) {
    constexpr double kFailuresToSteerBy = 32;
    const double least_share = 1 / std::clamp(3.0 * static_cast<double>(population_.bits()), 50.0, 2000.0);
    const auto batches_for = [&](double failures) {
      return static_cast<size_t>(std::ceil(failures / kLanes / std::max(share, least_share)));
    };
    while (level_ > goal) {
      const double lower = std::max(goal, level_ - noise_.step_at(level_));
      const double lower_share = population_.start(lower, batches_for(kFailuresToSteerBy));
      if (lower_share < least_share) break;
      level_ = lower;
      share = lower_share;
    }
    rate_ = population_.start(level_, batches_for(kLanes));
  }

  void fill(const Tally& seen, Landing& landing) {
    const Shape& shape = curve_.codec.code->shape();
    for (const Measure measure : kRates) {
      const size_t chances = shape.words_per_trial * std::max<size_t>(1, chances_a_word(measure, shape));
      landing.replicate.rates[measure] =
          rate_ * static_cast<double>(seen[measure].sum) / static_cast<double>(seen.trials * chances);
    }
    if (!diagnosis_) diagnosis_.emplace(curve_.codec);
    note_ways(*diagnosis_, population_.received(), landing);
  }

  const Curve& curve_;
  ChainNoise noise_;
  Population population_;
  std::optional<Diagnosis> diagnosis_;
  const Point* point_ = nullptr;  // whose LLRs the decoder gets
  double level_ = 0;
  double rate_ = 0;  // at which trials fail at this level
  size_t levels_ = 0;
  size_t stuck_ = 0;
  uint64_t digest_ = 0;
};

}  // namespace

std::string obstacle_to_splitting(const Curve& curve) {
  for (size_t i = 0; i < curve.points.size(); ++i) {
    const auto [kind, level] = noise_at(curve, i);
    if (std::isinf(level)) return "at one of its points the noise is not random; leave that out";
    if (std::isnan(level) || kind != noise_at(curve, 0).first)
      return "it needs BPSK or QPSK in Gaussian noise that is not quantised, or bits that are flipped or erased "
             "independently";
  }
  return "";
}

std::pair<ChainNoise, double> noise_of_point(const Curve& curve, size_t point) {
  const Shape& shape = curve.codec.code->shape();
  const auto [kind, level] = noise_at(curve, point);
  return {ChainNoise(kind, shape.trial_length() * shape.width()), level};
}

Positions points_by_noise(const Curve& curve) {
  Positions points = complement({}, curve.points.size());
  std::ranges::stable_sort(points, std::greater<>(), [&](size_t point) { return noise_at(curve, point).second; });
  return points;
}

uint64_t digest_of_climb(const Curve& curve, size_t first, uint64_t seed, uint64_t replicate) {
  RandomStream random = stream_of_descent(curve.points[first], seed, replicate);
  Scratch scratch;
  Descent descent(curve, first, random, scratch);
  descent.climb(first);
  return descent.digest();
}

std::vector<Landing> descend(const Curve& curve, uint64_t seed, uint64_t replicate, size_t last_point,
                             std::vector<std::vector<KeptFailure>>* kept, size_t to_keep) {
  const Positions points = points_by_noise(curve);
  const Point& first = curve.points[points.front()];
  RandomStream random = stream_of_descent(first, seed, first.shard.batch(replicate));
  Scratch scratch;
  Descent descent(curve, points.front(), random, scratch);
  std::vector<Landing> landings;
  for (const size_t point : points) {
    landings.push_back(descent.land_at(point));
    if (kept != nullptr) kept->at(point) = descent.failures(to_keep);
    if (point == last_point) break;
  }
  return landings;
}

}  // namespace fecsim
