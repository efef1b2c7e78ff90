#include "channels/detectors/demapping_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/llrs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "channels/detectors/demapping_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Minus the logarithm of a likelihood, in each lane.
using Costs = PerLane<float>;

// The cost of either event: the lesser, less ln(1 + e^-gap), within 1e-5. The loops are short so that their steps
// overlap.
void either(const Costs& a, const Costs& b, bool max_log, Costs& both) {
  Costs ratios;
  for (size_t slot = 0; slot < kLanes && !max_log; slot += kPiecesPerVector) {
    const auto gap = hn::Min(hn::Abs(hn::Sub(at(a, slot), at(b, slot))), constant(14));
    // e^(-gap / 8), fitted so that its eighth power is closest.
    auto power = polynomial(gap, {1.0F, -1.2499346e-01F, 7.7963413e-03F, -3.1430599e-04F, 7.3291039e-06F});
    for (int i = 0; i < 3; ++i) power = hn::Mul(power, power);
    put(hn::Div(power, hn::Add(power, constant(2))), ratios, slot);
  }
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    auto cost = hn::Min(at(a, slot), at(b, slot));
    if (!max_log) {
      const auto s = at(ratios, slot);
      cost = hn::Sub(cost, hn::Mul(s, polynomial(hn::Mul(s, s), {2.0000519F, 0.6630309F, 0.4626765F})));
    }
    put(cost, both, slot);
  }
}

// A coordinate of the point that each lane sends.
void map_bits(const std::vector<float>& coordinates, size_t count, size_t stride, const Row* bits, Costs& sent) {
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    const auto first = load_pieces(bits[0], piece);
    const auto last = load_pieces(bits[(count - 1) * stride], piece);
    auto place = hn::Set(Pieces(), 1);
    const auto choose = [&](PieceVector bit, FloatVector zero, FloatVector one) HWY_ATTR {
      return hn::IfThenElse(hn::RebindMask(Floats(), hn::TestBit(bit, place)), one, zero);
    };
    // A few choices are quicker than a gather.
    const size_t half = coordinates.size() / 2;
    const FloatVector few[4] = {constant(coordinates[0]), constant(coordinates[half - 1]), constant(coordinates[half]),
                                constant(coordinates.back())};
    for (size_t slot = piece; slot < kLanes && count <= 2; slot += kPieces, place = hn::Add(place, place))
      put(choose(first, choose(last, few[0], few[1]), choose(last, few[2], few[3])), sent, slot);
    for (size_t slot = piece; slot < kLanes && count > 2; slot += kPieces, place = hn::Add(place, place)) {
      auto label = hn::Zero(Pieces());
      for (size_t j = 0; j < count; ++j)
        label = hn::Sub(hn::Add(label, label),
                        hn::VecFromMask(Pieces(), hn::TestBit(load_pieces(bits[j * stride], piece), place)));
      put(hn::GatherIndex(Floats(), coordinates.data(), hn::BitCast(Signed(), label)), sent, slot);
    }
  }
}

// The square of the distance from signal plus noise is expanded round the signal, so that no large terms cancel.
void add_costs(const std::vector<float>& coordinates, const Costs& sent, const SymbolNoise& heard, size_t axis,
               std::span<Costs> costs) {
  const auto esn0 = constant(heard.esn0);
  const Costs* const powers = heard.powers;
  const Costs* noise = &heard.noise[axis];
  Costs faded;
  if (powers != nullptr) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector)
      put(hn::Mul(at(*noise, slot), hn::Sqrt(at(*powers, slot))), faded, slot);
    noise = &faded;
  }
  for (size_t label = 0; label < costs.size(); ++label) {
    const auto point = constant(coordinates[label]);
    Costs& own = costs[label];
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
      const auto offset = hn::Sub(at(sent, slot), point);
      const auto weight = powers != nullptr ? hn::Mul(esn0, at(*powers, slot)) : esn0;
      const auto cost = hn::Mul(offset, hn::Add(hn::Mul(offset, weight), at(*noise, slot)));
      put(axis == 0 ? cost : hn::Add(cost, at(own, slot)), own, slot);
    }
  }
}

const Costs& any_of(std::span<const Costs> costs, bool max_log, Costs& room) {
  for (size_t i = 1; i < costs.size(); ++i) either(i == 1 ? costs[0] : room, costs[i], max_log, room);
  return costs.size() == 1 ? costs[0] : room;
}

// Once a bit has its LLR, the points that differ only in it are merged.
void costs_to_llrs(std::span<Costs> costs, bool max_log, size_t stride, std::span<Costs> room, Costs* llrs) {
  for (size_t j = 0; costs.size() > 1; ++j) {
    const size_t half = costs.size() / 2;
    const Costs& of_zero = any_of(costs.first(half), max_log, room[0]);
    const Costs& of_one = any_of(costs.last(half), max_log, room[1]);
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector)
      put(hn::Sub(at(of_one, slot), at(of_zero, slot)), llrs[j * stride], slot);
    for (size_t i = 0; i < half && half > 1; ++i) either(costs[i], costs[half + i], max_log, costs[i]);
    costs = costs.first(half);
  }
}

// The coordinate is that after dividing by the fade.
void note_sample(const Costs& sent, const SymbolNoise& heard, size_t axis, Costs* samples) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    const auto power = heard.powers != nullptr ? hn::Max(at(*heard.powers, slot), constant(1e-20F)) : constant(1);
    const auto noise = hn::Div(at(heard.noise[axis], slot), hn::Mul(hn::Sqrt(power), constant(2 * heard.esn0)));
    put(hn::Mul(power, constant(heard.esn0)), samples[0], slot);
    put(hn::Add(at(sent, slot), noise), samples[1 + axis], slot);
  }
}

void demap_kernel(const PointTable& points, const SymbolNoise& heard, bool max_log, size_t stride, Row* bits,
                  Costs* llrs, Costs* samples) {
  Scratch scratch;
  const std::span<Costs> costs = scratch.array<Costs>(size_t{1} << points.bits);
  const std::span<Costs> room = scratch.array<Costs>(2);
  for (size_t axis = 0; axis + 1 < points.samples(); ++axis) {
    map_bits(points.coordinates[axis], points.bits, stride, bits, room[0]);
    add_costs(points.coordinates[axis], room[0], heard, axis, costs);
    if (samples != nullptr) note_sample(room[0], heard, axis, samples);
  }
  costs_to_llrs(costs, max_log, stride, room, llrs);
  for (size_t j = 0; j < points.bits; ++j) bits[j * stride] = negative_lanes(llrs[j * stride]);
}

// A prior is added to the costs and taken off its own bit's LLR, so a far larger one would wipe out that LLR's digits.
HWY_INLINE FloatVector held_prior(const Costs& priors, size_t slot) {
  const auto prior = at(priors, slot);
  return hn::IfThenElseZero(hn::Eq(prior, prior), hn::Max(hn::Min(prior, constant(64)), constant(-64)));
}

void demap_priors_kernel(const PointTable& points, const Costs* samples, bool max_log, size_t stride,
                         const Costs* priors, Costs* llrs) {
  Scratch scratch;
  const std::span<Costs> costs = scratch.array<Costs>(size_t{1} << points.bits);
  // A label's priors are those of the label without its highest 1, and that bit's.
  costs[0] = {};
  for (size_t label = 1; label < costs.size(); ++label) {
    const Costs& rest = costs[label - std::bit_floor(label)];
    const Costs& prior = priors[(points.bits - std::bit_width(label)) * stride];
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector)
      put(hn::Add(at(rest, slot), held_prior(prior, slot)), costs[label], slot);
  }
  for (size_t axis = 0; axis + 1 < points.samples(); ++axis) {
    for (size_t label = 0; label < costs.size(); ++label) {
      const auto point = constant(points.coordinates[axis][label]);
      for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
        const auto offset = hn::Sub(at(samples[1 + axis], slot), point);
        put(hn::Add(at(costs[label], slot), hn::Mul(hn::Mul(offset, at(samples[0], slot)), offset)), costs[label],
            slot);
      }
    }
  }
  costs_to_llrs(costs, max_log, stride, scratch.array<Costs>(2), llrs);
  for (size_t j = 0; j < points.bits * stride; j += stride) {
    for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector)
      put(hn::Sub(at(llrs[j], slot), held_prior(priors[j], slot)), llrs[j], slot);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(demap_kernel);
HWY_EXPORT(demap_priors_kernel);

void demap(const PointTable& points, const SymbolNoise& heard, bool max_log, size_t stride, Row* bits,
           PerLane<float>* llrs, PerLane<float>* samples) {
  HWY_DYNAMIC_DISPATCH(demap_kernel)(points, heard, max_log, stride, bits, llrs, samples);
}

void demap_with_priors(const PointTable& points, const PerLane<float>* samples, bool max_log, size_t stride,
                       const PerLane<float>* priors, PerLane<float>* llrs) {
  HWY_DYNAMIC_DISPATCH(demap_priors_kernel)(points, samples, max_log, stride, priors, llrs);
}

}  // namespace fecsim
#endif
