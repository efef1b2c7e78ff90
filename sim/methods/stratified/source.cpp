#include "sim/methods/stratified/source.hpp"

#include "channels/conditioned.hpp"
#include "channels/modulation/modulated.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/split_mix.hpp"
#include "sim/estimate/binomial.hpp"
#include "sim/methods/claims.hpp"

namespace fecsim {
namespace {

// A trial as a chain meets it: a bit for each unit, and a symbol for each group of them that counts as one hit.
Shape shape_for_chain(const Shape& shape, size_t unit_bits) {
  if (unit_bits == 0) return shape;
  if (shape.width() % unit_bits != 0) return Units(shape, unit_bits).link().shape;
  return {.q = size_t{1} << (shape.width() / unit_bits), .n = shape.trial_length()};
}

std::string obstacle(const Curve& curve, const Point& point) {
  const Shape& shape = curve.codec.code->shape();
  const size_t unit_bits = unit_bits_of(point.channel->law());
  const NoiseLaw law = without_units(point.channel->law());
  if (point.channel->signal() != nullptr) return "under this modulation or fading, bits are not equally safe";
  if (decodes_softly(curve.codec, point)) return "the decoder uses soft values, so the number of hits says too little";
  if (shape.metric != Metric::hamming) return "this code measures distance in its own way";
  if (std::holds_alternative<std::monostate>(law)) return "the number of hits on this channel has no known law";
  if (std::holds_alternative<BurstHits>(law)) return "every trial has a burst, so there is no rare event to seek out";
  const auto* independent = std::get_if<IndependentHits>(&law);
  const NoiseLaw first = curve.points.front().channel->law();
  if (independent != nullptr && shape.q > 2 && unit_bits == 0) {
    const auto* other = std::get_if<IndependentHits>(&first);
    const bool mixed = independent->on_bits && independent->p_error > 0 && independent->p_erasure > 0;
    if (mixed || (other != nullptr && other->on_bits != independent->on_bits))
      return "it hits bits and symbols at once";
  }
  const auto* markov = std::get_if<MarkovHits>(&law);
  if (markov == nullptr) return "";
  const Shape of_chain = shape_for_chain(shape, unit_bits);
  const size_t reach = MarkovCounts::reach(*markov, of_chain);
  const Damage half = markov->erases ? Damage{.erasures = reach / 2} : Damage{.errors = reach / 2};
  const Damage damage = unit_bits > 0 ? Units(shape, unit_bits).to_symbols(half) : half;
  if (reach == of_chain.trial_length() || !curve.codec.decoder->survives(damage)) return "";
  return fmt::format("a trial of {} bits is too long to draw patterns of more than {} hits with memory",
                     shape.trial_length() * shape.width(), reach);
}

using Survives = std::function<bool(const Hits&)>;

// No number of trials could show that a stratum so much rarer than all that can fail matters. The lightest ones are
// kept regardless, because enumeration may prove those before them harmless.
constexpr long double kNegligible = 1e-14L;
constexpr size_t kAlwaysKept = 8;

void add_weight(StrataWeights& weights, const Hits& hits, long double probability, bool kept) {
  if (kept && probability > 0) weights.strata.emplace_back(hits, probability);
  if (!kept) weights.rest += probability;
}

// On `units` bits or symbols.
StrataWeights weights_of(const IndependentHits& law, size_t units, const Survives& survives) {
  const long double wrong_if_present = law.p_erasure < 1 ? std::min(1.0L, law.p_error / (1.0L - law.p_erasure)) : 0;
  struct Level {
    long double probability;  // of so many erasures
    size_t fewest_errors;     // that can fail with them
    long double failing;
  };
  std::vector<Level> levels;
  long double can_fail = 0;
  size_t first_failing = units + 1;
  for (size_t s = 0; s <= (law.p_erasure > 0 ? units : 0); ++s) {
    Level level{binomial_probability(units, s, law.p_erasure), 0, 0};
    while (level.fewest_errors <= units - s && survives({level.fewest_errors, s})) ++level.fewest_errors;
    level.failing = level.probability * binomial_at_least(units - s, level.fewest_errors, wrong_if_present);
    if (level.failing > 0) first_failing = std::min(first_failing, s);
    can_fail += level.failing;
    levels.push_back(level);
  }

  StrataWeights weights;
  for (size_t s = first_failing; s < levels.size(); ++s) {
    const auto& [probability, fewest_errors, failing] = levels[s];
    const size_t always_kept = kAlwaysKept - std::min(kAlwaysKept, s - first_failing);
    if (always_kept == 0 && failing < kNegligible * can_fail) {
      weights.rest += failing;
      continue;
    }
    for (size_t e = fewest_errors; e <= units - s; ++e) {
      const long double share = probability * binomial_probability(units - s, e, wrong_if_present);
      const bool kept = e - fewest_errors < always_kept || share >= kNegligible * can_fail;
      add_weight(weights, {e, s}, share, kept);
      if (kept || e < (units - s) * wrong_if_present) continue;
      weights.rest += probability * binomial_tail(units - s, e, wrong_if_present);
      break;
    }
  }
  return weights;
}

StrataWeights weights_of(const MarkovCounts& counts, bool erases, const Survives& survives) {
  const auto hits_of = [&](size_t count) { return erases ? Hits{.erasures = count} : Hits{.errors = count}; };
  size_t fewest = 0;
  while (fewest <= counts.most_hits() && survives(hits_of(fewest))) ++fewest;
  StrataWeights weights{.strata = {}, .rest = counts.probability(counts.most_hits() + 1)};
  long double can_fail = weights.rest;
  for (size_t count = fewest; count <= counts.most_hits(); ++count) can_fail += counts.probability(count);
  for (size_t count = fewest; count <= counts.most_hits(); ++count) {
    add_weight(weights, hits_of(count), counts.probability(count), counts.probability(count) >= kNegligible * can_fail);
  }
  return weights;
}

}  // namespace

std::string obstacle_to_strata(const Curve& curve) {
  for (const Point& point : curve.points) {
    if (std::string reason = obstacle(curve, point); !reason.empty()) return reason;
  }
  return "";
}

bool shares_strata(const Curve& curve) {
  return std::ranges::none_of(curve.points, [](const Point& point) {
    return point.likelihoods || std::holds_alternative<MarkovHits>(without_units(point.channel->law()));
  });
}

StrataSource::StrataSource(const Curve& curve, size_t point) : curve_(curve), point_(curve.points[point]) {
  const size_t unit_bits = unit_bits_of(point_.channel->law());
  const NoiseLaw law = without_units(point_.channel->law());
  if (unit_bits > 0) units_.emplace(shape(), unit_bits);
  if (const auto* markov = std::get_if<MarkovHits>(&law)) markov_.emplace(*markov, shape_for_chain(shape(), unit_bits));
  const auto* independent = std::get_if<IndependentHits>(&law);
  on_bits_ = units_ ? unit_bits == 1 : markov_ || shape().q == 2 || (independent != nullptr && independent->on_bits);
}

Damage StrataSource::damage_of(const Hits& hits) const {
  const Damage damage{.errors = hits.errors, .erasures = hits.erasures};
  return units_ ? units_->to_symbols(damage) : damage;
}

StrataWeights StrataSource::weights_at(size_t point) const {
  // LLRs can be too weak to read, or even favour the wrong bit. Every stratum is then sampled.
  const bool has_claims = !point_.likelihoods || !refuted_claim(curve_, curve_.points[point]);
  const auto survives = [&](const Hits& hits) { return has_claims && curve_.codec.decoder->survives(damage_of(hits)); };
  const NoiseLaw law = without_units(curve_.points[point].channel->law());
  if (markov_) return weights_of(*markov_, std::get<MarkovHits>(law).erases, survives);
  const auto* fixed = std::get_if<FixedHits>(&law);
  if (fixed == nullptr) return weights_of(std::get<IndependentHits>(law), units(), survives);
  const Hits hits{fixed->errors, fixed->erasures};
  return survives(hits) ? StrataWeights{} : StrataWeights{.strata = {{hits, 1}}};
}

uint64_t StrataSource::patterns_to_enumerate(const Hits& hits) const {
  constexpr double kSmall = 1 << 16;
  const Decoder& decoder = *curve_.codec.decoder;
  if (markov_ || !decoder.traits().sees_only_errors || linear_part(*curve_.codec.code) == nullptr) return 0;
  const bool guesses = !decoder.guarantee().never_guesses();
  const bool blind = hits.erasures == 0 ? on_bits_ : hits.errors == 0 && !guesses && !curve_.stop.bit_errors;
  const size_t count = hits.errors + hits.erasures;
  const double patterns = sphere_size(2, units(), count);
  return blind && patterns <= kSmall && count <= 64 ? std::llround(patterns) : 0;
}

Point StrataSource::point_within(const Stratum& stratum) const {
  const FixedHits hits{stratum.hits.errors, stratum.hits.erasures};
  const uint64_t key = markov_ ? point_.stream_key : curve_.code_key;
  Point point;
  point.likelihoods = point_.likelihoods;
  point.detector = point_.detector;
  point.noise = point_.noise;
  point.stream_key = SplitMix(SplitMix(key + hits.errors).next() + hits.erasures).next() + (units_ ? 1 + units_->bits()
                                                                                            : on_bits_ ? 0
                                                                                                       : 1);
  // Every shard enumerates all the patterns.
  if (!stratum.enumerated) point.shard = curve_.points.front().shard;
  const Link link = units_ ? units_->link() : Link{shape()};
  std::unique_ptr<Channel> given =
      markov_ ? markov_->given(hits.errors + hits.erasures)
              : (stratum.enumerated ? placings_in_order : uniform_placings)(link, hits, on_bits_);
  point.channel = units_ ? units_->hit_by(std::move(given)) : std::move(given);
  return point;
}

}  // namespace fecsim
