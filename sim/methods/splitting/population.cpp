#include "sim/methods/splitting/population.hpp"

#include <cmath>
#include <numeric>

#include "channels/llrs.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"
#include "sim/link/trials.hpp"

namespace fecsim {
namespace {

// How much of the first is left in the second: their regression, or 0 if the first are all equal.
double memory_of(const PerLane<float>& before, const PerLane<float>& after) {
  std::array<double, 4> sums{};
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const double x = before.slots[slot] - before.slots[0];
    const double y = after.slots[slot] - before.slots[0];
    sums = {sums[0] + x, sums[1] + y, sums[2] + x * x, sums[3] + x * y};
  }
  const double variance = sums[2] - sums[0] * sums[0] / kLanes;
  return variance > 0 ? (sums[3] - sums[0] * sums[1] / kLanes) / variance : 0;
}

std::array<double, kLanes> ones_in(const Row& lanes) {
  std::array<double, kLanes> weights{};
  lanes.for_each_lane([&](size_t lane) { weights[lane] = 1; });
  return weights;
}

}  // namespace

double share_of_lanes(const Row& lanes) {
  int count = 0;
  for (const uint64_t limb : lanes.limbs) count += std::popcount(limb);
  return static_cast<double>(count) / kLanes;
}

void send_through(const ChainNoise& noise, SoftValues values, const Codec& codec, const Point& point,
                  const Chain& chain) {
  codec.code->encode_batch(chain.sent, chain.words);
  std::ranges::fill(chain.words.erased, Row{});
  noise.apply(values, chain.words);
  if (point.likelihoods) make_llrs(*point.likelihoods, chain.words);
  NoiseInForce::change_to(point.noise.get());
}

Row decode_and_find_failures(const Chain& chain) {
  chain.decode(Row::filled(true));
  Row failing = or_all(chain.failed);
  for (size_t i = 0; i < chain.sent.bits.size(); ++i) failing |= chain.sent.bits[i] ^ chain.delivered.bits[i];
  return failing;
}

Population::Population(const Codec& codec, const Point& point, const ChainNoise& noise, RandomStream& random,
                       Scratch& scratch)
    : codec_(codec),
      point_(&point),
      noise_(noise),
      random_(random),
      chain_(codec, point, 0, scratch),
      proposed_(scratch.array<PerLane<float>>(chain_.words.bits.size())),
      held_{scratch.array<PerLane<float>>(proposed_.size()), scratch.zero_rows(chain_.sent.bits.size()),
            scratch.zero_rows(chain_.sent.bits.size()), scratch.zero_rows(chain_.failed.size())} {
  std::ranges::fill(held_.noise, PerLane<float>{});
}

const Chain& Population::received() {
  std::ranges::copy(held_.sent, chain_.sent.bits.begin());
  send_through(noise_, held_.noise, codec_, *point_, chain_);
  return chain_;
}

Row Population::decode(SoftValues noise) {
  check_for_stop();
  send_through(noise_, noise, codec_, *point_, chain_);
  decodes_ += kLanes;
  return decode_and_find_failures(chain_);
}

Row Population::try_fresh(double level) {
  draw_messages(*codec_.code, random_, chain_.sent);
  noise_.draw(level, random_, proposed_);
  return decode(proposed_);
}

void Population::copy_lane(const Trials& from, size_t source, const Trials& to, size_t lane) const {
  for (size_t i = 0; i < proposed_.size(); ++i) to.noise[i][lane] = from.noise[i][source];
  for (const Rows Trials::*part : {&Trials::sent, &Trials::delivered, &Trials::failed}) {
    for (size_t i = 0; i < (to.*part).size(); ++i) (to.*part)[i].set(lane, (from.*part)[i][source]);
  }
}

double Population::start(double level, size_t batches) {
  size_t found = 0;
  for (size_t batch = 0; batch < batches; ++batch) {
    try_fresh(level).for_each_lane([&](size_t lane) {
      if (found++ < kLanes) copy_lane(proposal(), lane, held_, found - 1);
    });
  }
  if (found > 0) resample(ones_in(Row::first(std::min(found, kLanes))));
  return static_cast<double>(found) / static_cast<double>(batches * kLanes);
}

// Systematic resampling, in place: a chain with no offspring gives its lane to another's spare one.
void Population::resample(const std::array<double, kLanes>& weights) {
  const double each = std::accumulate(weights.begin(), weights.end(), 0.0) / kLanes;
  Positions spare;
  Positions free;
  double owed = random_.uniform();
  for (size_t lane = 0; lane < kLanes; ++lane) {
    owed += weights[lane] / each;
    const auto offspring = static_cast<size_t>(owed);
    owed -= static_cast<double>(offspring);
    offspring == 0 ? free.push_back(lane) : void(spare.insert(spare.end(), offspring - 1, lane));
  }
  const size_t heaviest = std::ranges::max_element(weights) - weights.begin();
  for (size_t i = 0; i < free.size(); ++i) copy_lane(held_, i < spare.size() ? spare[i] : heaviest, held_, free[i]);
}

double Population::reweigh(double from, double to) {
  const PerLane<float> energies = ChainNoise::energies(held_.noise);
  std::array<double, kLanes> weights{};
  for (size_t lane = 0; lane < kLanes; ++lane)
    weights[lane] = std::exp(noise_.log_chance(to, energies[lane]) - noise_.log_chance(from, energies[lane]));
  resample(weights);
  return std::accumulate(weights.begin(), weights.end(), 0.0) / kLanes;
}

void Population::accept(const Row& lanes) {
  PerLane<float> is_taken;
  bits_to_values(lanes, Row{}, {0, 1}, is_taken);
  for (size_t i = 0; i < proposed_.size(); ++i) {
    PerLane<float> values = held_.noise[i];
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const float next = proposed_[i].slots[slot];
      values.slots[slot] = is_taken.slots[slot] > 0 ? next : values.slots[slot];
    }
    held_.noise[i] = values;
  }
  for (const Rows Trials::*part : {&Trials::sent, &Trials::delivered, &Trials::failed})
    copy_lanes(lanes, proposal().*part, held_.*part);
}

// The proposals are reversible under the noise's law, so Metropolis takes just those that fail. Every fourth also
// has a new message.
void Population::move(double level) {
  constexpr double kTakenShare = 0.35;
  const size_t kind = std::array<size_t, 5>{2, 0, 2, 1, 2}[moves_++ % 5];
  noise_.propose(kind, sizes_[kind], level, random_, held_.noise, proposed_);
  std::ranges::copy(held_.sent, chain_.sent.bits.begin());
  if (moves_ % 4 == 0) draw_messages(*codec_.code, random_, chain_.sent);
  const Row taken = decode(proposed_);
  accept(taken);
  const double least = 0.5 / static_cast<double>(proposed_.size() + 1);
  sizes_[kind] = std::clamp(sizes_[kind] * std::exp(1.5 * (share_of_lanes(taken) - kTakenShare)), least, 1.0);
}

bool Population::mix(double level, Tally* seen) {
  constexpr size_t kFewestMoves = 5;
  const size_t most_moves = std::min<size_t>(150, 32 + bits() / 24);
  // Weights that persist multiply up from level to level, so a slower descent repays its cost.
  constexpr double kForgotten = 0.22;
  constexpr double kStuck = 0.7;
  const PerLane<float> before = ChainNoise::energies(held_.noise);
  for (size_t moves = 1;; ++moves) {
    move(level);
    if (seen != nullptr) {
      std::ranges::copy(held_.delivered, chain_.delivered.bits.begin());
      count_batch(codec_.code->shape(), held_.sent, chain_.delivered.bits, held_.failed, Row::filled(true), *seen);
      seen->trials += kLanes;
    }
    if (moves < kFewestMoves) continue;
    const double memory = memory_of(before, ChainNoise::energies(held_.noise));
    if (memory < kForgotten || moves == most_moves) return memory < kStuck;
  }
}

}  // namespace fecsim
