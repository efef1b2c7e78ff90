#include "sim/methods/splitting/noise.hpp"

#include <cmath>

#include "channels/awgn.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {
namespace {

double chance_of_odds(double level) { return 1 / (1 + std::exp(-level)); }

void draw_hits(double p, RandomStream& random, PerLane<float>& hits) {
  Row row;
  random.draw(p, {&row, 1});
  bits_to_values(row, Row{}, {0, 1}, hits);
}

void draw_values(double level, RandomStream& random, PerLane<float>& values) {
  std::array<Row, kRowsOfGaussianNoise> uniform;
  random.fill(uniform);
  make_gaussian_samples(uniform, static_cast<float>(std::exp(level / 2)), values);
}

// Coarse shares take fewer random bits.
double coarse(double share) { return share < 1.0 / 32 ? share : std::round(32 * share) / 32; }

}  // namespace

std::optional<std::pair<ChainNoise::Kind, double>> ChainNoise::kind_and_level(const Codec& codec, const Point& point) {
  if (decodes_softly(codec, point)) {
    const auto* gaussian = point.channel->gaussian();
    if (gaussian == nullptr || gaussian->quantiser().cells != 0) return std::nullopt;
    return std::pair(Kind::gaussian, 2 * std::log(gaussian->sigma()));
  }
  const NoiseLaw law = point.channel->law();
  const auto* hits = std::get_if<IndependentHits>(&law);
  if (hits == nullptr || (!hits->on_bits && codec.code->shape().q > 2) || (hits->p_error > 0 && hits->p_erasure > 0))
    return std::nullopt;
  const double p = hits->p_error + hits->p_erasure;
  return std::pair(hits->p_erasure > 0 ? Kind::erasures : Kind::flips, std::log(p) - std::log1p(-p));
}

double ChainNoise::step_at(double level) const {
  const double p = chance_of_odds(level);
  return kind_ == Kind::gaussian ? std::min(0.1, 0.5 / std::sqrt(bits_ / 2)) : 0.5 / std::sqrt(bits_ * p * (1 - p) + 1);
}

void ChainNoise::draw(double level, RandomStream& random, SoftValues noise) const {
  for (PerLane<float>& bit : noise)
    kind_ == Kind::gaussian ? draw_values(level, random, bit) : draw_hits(chance_of_odds(level), random, bit);
}

// Hits are drawn afresh at some bits, or change places. That keeps their number, and so crosses between patterns.
void ChainNoise::propose(size_t move, double size, double level, RandomStream& random, SoftValues from,
                         SoftValues to) const {
  if (kind_ == Kind::gaussian) return propose_values(move, size, level, random, from, to);
  std::ranges::copy(from, to.begin());
  PerLane<float> chosen;
  PerLane<float> fresh;
  const size_t distance = 1 + random.below(static_cast<uint32_t>(to.size()));
  const bool is_backwards = random.below(2) == 1;
  for (size_t step = 0; step < to.size(); ++step) {
    const size_t i = is_backwards ? to.size() - 1 - step : step;
    draw_hits(coarse(move == 1 ? size / 2 : size), random, chosen);
    if (move != 1) draw_hits(chance_of_odds(level), random, fresh);
    PerLane<float>& other = move == 1 ? to[(i + distance) % to.size()] : fresh;
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const float change = chosen.slots[slot] * (other.slots[slot] - to[i].slots[slot]);
      to[i].slots[slot] += change;
      other.slots[slot] -= change;
    }
  }
}

// Each is a step of an Ornstein-Uhlenbeck process: a short one at every bit, a whole one at some, or a long one at
// those that stay clear of an error. The last renews the background, and spares the bits that make the word fail.
void ChainNoise::propose_values(size_t move, double size, double level, RandomStream& random, SoftValues from,
                                SoftValues to) const {
  const auto reach = static_cast<float>(move == 1 ? 1 : size);
  const float kept = std::sqrt(1 - reach * reach);
  const float floor = move == 2 ? -static_cast<float>(0.15 + 0.6 * random.uniform()) : -INFINITY;
  PerLane<float> chosen;
  PerLane<float> fresh;
  chosen.slots.fill(1);
  for (size_t i = 0; i < to.size(); ++i) {
    if (move == 1) draw_hits(coarse(size), random, chosen);
    draw_values(level, random, fresh);
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const float old = from[i].slots[slot];
      const float next = kept * old + reach * fresh.slots[slot];
      const bool moves = (chosen.slots[slot] > 0) & (old > floor) & (next > floor);  // NOLINT: && would not vectorise
      fresh.slots[slot] = moves ? next : old;
    }
    to[i] = fresh;
  }
}

PerLane<float> ChainNoise::energies(SoftValues noise) {
  PerLane<float> sums{};
  for (const PerLane<float>& bit : noise) {
    for (size_t slot = 0; slot < kLanes; ++slot) sums.slots[slot] += bit.slots[slot] * bit.slots[slot];
  }
  return sums;
}

double ChainNoise::log_chance(double level, double energy) const {
  if (kind_ == Kind::gaussian) return -(energy * std::exp(-level) + bits_ * level) / 2;
  return energy * level - bits_ * std::log1p(std::exp(level));
}

ChainNoise::Tilt ChainNoise::tilt_to(double mean, double level) const {
  if (kind_ == Kind::gaussian) return {mean, mean * std::exp(-level), -mean * mean * std::exp(-level) / 2};
  // Some bits are spared, in case fewer hits will do.
  constexpr double kMostHit = 0.95;
  const double p = std::max(std::min(mean, kMostHit), chance_of_odds(level));
  return {p, std::log(p) - std::log1p(-p) - level, std::log1p(-p) + std::log1p(std::exp(level))};
}

void ChainNoise::lean(const Tilt& tilt, RandomStream& random, float& value) const {
  value = kind_ == Kind::gaussian ? value + static_cast<float>(tilt.mean) : random.uniform() < tilt.mean ? 1.0F : 0.0F;
}

void ChainNoise::set_mean(double mean, const Positions& bits, size_t lane, RandomStream& random,
                          SoftValues noise) const {
  const auto size = static_cast<double>(bits.size());
  if (kind_ == Kind::gaussian) {
    double lacking = mean;
    for (const size_t bit : bits) lacking -= noise[bit][lane] / size;
    for (const size_t bit : bits) noise[bit][lane] += static_cast<float>(lacking);
    return;
  }
  auto hits = static_cast<uint32_t>(std::lround(mean * size));
  for (size_t i = 0; i < bits.size(); ++i) {
    const bool is_hit = random.below(static_cast<uint32_t>(bits.size() - i)) < hits;
    noise[bits[i]][lane] = is_hit ? 1 : 0;
    hits -= is_hit ? 1 : 0;
  }
}

void ChainNoise::apply(SoftValues noise, const Batch& words) const {
  Scratch scratch;
  const Rows hits = scratch.rows(noise.size());
  for (size_t i = 0; i < noise.size(); ++i) {
    PerLane<float> values{};
    if (kind_ == Kind::gaussian) {
      bits_to_values(words.bits[i], Row{}, {1, -1}, values);
      for (size_t slot = 0; slot < kLanes; ++slot) values.slots[slot] *= 1 + noise[i].slots[slot];
      words.soft[i] = values;
      words.bits[i] = negative_lanes(values);
    } else {
      add_values(noise[i], -1, values);
      hits[i] = negative_lanes(values);
      if (kind_ == Kind::flips) words.bits[i] ^= hits[i];
    }
  }
  if (kind_ == Kind::erasures) erase_bits(hits, words);
}

}  // namespace fecsim
