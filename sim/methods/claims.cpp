#include "sim/methods/claims.hpp"

#include <set>

#include "channels/conditioned.hpp"
#include "codes/core/error.hpp"
#include "sim/link/trials.hpp"

namespace fecsim {
namespace {

// A false claim is likeliest to show at the edge of what is claimed, or where nothing is hit.
std::set<Hits> boldest_claims(const Decoder& decoder, const Damage& possible, size_t length) {
  const auto is_claimed = [&](size_t errors, size_t erasures) {
    return errors <= possible.errors && erasures <= possible.erasures && errors + erasures <= length &&
           decoder.survives({.errors = errors, .erasures = erasures});
  };
  if (!is_claimed(0, 0)) return {};
  size_t most_erasures = 0;
  while (is_claimed(0, most_erasures + 1)) ++most_erasures;
  std::set<Hits> claims{{}};
  for (const size_t erasures : {size_t{0}, most_erasures / 2, most_erasures}) {
    size_t errors = 0;
    while (is_claimed(errors + 1, erasures)) ++errors;
    claims.insert({errors, erasures});
  }
  return claims;
}

Damage worst_damage_of(const Curve& curve) {
  Damage worst;
  for (const Point& point : curve.points) {
    const Damage damage = point.channel->worst_damage();
    worst = {std::max(worst.errors, damage.errors), std::max(worst.erasures, damage.erasures)};
  }
  return worst;
}

}  // namespace

std::optional<Hits> refuted_claim(const Curve& curve, const Point& point) {
  constexpr size_t kSampledSymbols = 1 << 22;
  constexpr size_t kMostBatches = 16;
  const Shape& shape = curve.codec.code->shape();
  const size_t batches = std::clamp<size_t>(kSampledSymbols / kLanes / shape.trial_length(), 1, kMostBatches);
  const Damage possible = point.likelihoods ? point.channel->worst_damage() : worst_damage_of(curve);
  for (const Hits& hits : boldest_claims(*curve.codec.decoder, possible, shape.trial_length())) {
    const Point sample{.channel = uniform_placings({shape}, {hits.errors, hits.erasures}, shape.q == 2),
                       .likelihoods = point.likelihoods,
                       .detector = point.detector,
                       .noise = point.noise,
                       .stream_key = curve.code_key};
    if (run_trials(curve.codec, sample, 0, 0, (hits == Hits{} ? 1 : batches) * kLanes).word_errors.sum > 0) return hits;
  }
  return std::nullopt;
}

void check_claims(const Plan& plan) {
  std::set<std::pair<const Decoder*, size_t>> tried;
  for (const Curve& curve : plan.curves) {
    const Code& code = *curve.codec.code;
    const bool relies_on_claims = curve.method == Method::stratified || code.distance().declared;
    // What holds under LLRs depends on the point, so the strata of each try that for themselves.
    if (!relies_on_claims || curve.points.front().likelihoods || code.shape().metric != Metric::hamming ||
        !tried.emplace(curve.codec.decoder.get(), curve.channel_entry).second)
      continue;
    if (const std::optional<Hits> hits = refuted_claim(curve, curve.points.front())) {
      refuse(R"("{}" should survive {} errors and {} erasures under the decoder "{}", and in a sample it did not; )"
             R"(correct the code's declared distance "d", or the decoder's "survives")",
             curve.code_label, hits->errors, hits->erasures, curve.codec.decoder_name);
    }
  }
}

}  // namespace fecsim
