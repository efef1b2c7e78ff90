#include "codes/simd/soft.hpp"

#include <limits>

#include "codes/core/scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/soft.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

constexpr float kInfinity = std::numeric_limits<float>::infinity();
constexpr size_t kChains = 4;  // independent sums, which hide the latency of an addition

HWY_INLINE void keep_lower(FloatVector value, uint32_t index, FloatVector& least, hn::Vec<Pieces>& best) {
  const auto lower = hn::Lt(value, least);
  best = hn::IfThenElse(hn::RebindMask(Pieces(), lower), hn::Set(Pieces(), index), best);
  least = hn::IfThenElse(lower, value, least);
}

void soft_search_kernel(const Supports& words, SoftValues values, PerLane<uint32_t>& nearest) {
  for (size_t slot = 0; slot < kLanes; slot += kChains * kPiecesPerVector) {
    FloatVector least[kChains];
    hn::Vec<Pieces> best[kChains];
    for (size_t c = 0; c < kChains; ++c) {
      least[c] = hn::Set(Floats(), kInfinity);
      best[c] = hn::Zero(Pieces());
    }
    for (uint32_t index = 0, next = 0; index < words.ends.size(); ++index) {
      FloatVector sum[kChains];
      for (FloatVector& chain : sum) chain = hn::Zero(Floats());
      for (; next < words.ends[index]; ++next) {
        const PerLane<float>& value = values[words.positions[next]];
        for (size_t c = 0; c < kChains; ++c) sum[c] = hn::Add(sum[c], at(value, slot + c * kPiecesPerVector));
      }
      for (size_t c = 0; c < kChains; ++c) keep_lower(sum[c], index, least[c], best[c]);
    }
    for (size_t c = 0; c < kChains; ++c) hn::Store(best[c], Pieces(), &nearest.slots[slot + c * kPiecesPerVector]);
  }
}

// For each state, `choices` gets a bit for each lane of the vector: which of its branches survives.
HWY_INLINE void choose_branches(const Trellis& trellis, SoftValues values, size_t slot, float* room,
                                uint16_t* choices) {
  float* before = room;
  float* after = room + trellis.widest * kPiecesPerVector;
  const Trellis::Branches* states = trellis.states.data();
  hn::Store(hn::Zero(Floats()), Floats(), before);
  for (size_t i = 0; i < values.size(); ++i, std::swap(before, after)) {
    const FloatVector price[2] = {hn::Zero(Floats()), at(values[i], slot)};
    const auto through = [&](uint32_t branch) HWY_ATTR {
      return hn::Add(hn::Load(Floats(), before + branch / 2 * kPiecesPerVector), price[branch % 2]);
    };
    float* sum = after;
    for (size_t state = trellis.starts[i], end = trellis.starts[i + 1]; state < end; ++state, sum += kPiecesPerVector) {
      const FloatVector first = through(states[state][0]);
      const FloatVector second = through(states[state][1]);
      uint8_t mask[8] = {};
      hn::StoreMaskBits(Floats(), hn::Lt(second, first), mask);
      choices[state] = static_cast<uint16_t>(mask[0] | mask[1] << 8);
      hn::Store(hn::Min(first, second), Floats(), sum);
    }
  }
}

void viterbi_kernel(const Trellis& trellis, SoftValues values, float* room, uint16_t* choices, Rows bits) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    choose_branches(trellis, values, slot, room, choices);
    uint32_t state[kPiecesPerVector] = {};
    for (size_t i = values.size(); i-- > 0;) {
      alignas(Row) uint32_t bit[kPiecesPerVector];
      for (size_t e = 0; e < kPiecesPerVector; ++e) {
        const size_t here = trellis.starts[i] + state[e];
        const uint32_t branch = trellis.states[here][choices[here] >> e & 1];
        state[e] = branch / 2;
        bit[e] = branch % 2;
      }
      const auto placed = hn::ShiftLeftSame(hn::Load(Pieces(), bit), static_cast<int>(slot / kPieces));
      store_pieces(hn::Or(load_pieces(bits[i], slot % kPieces), placed), bits[i], slot % kPieces);
    }
  }
}

void least_kernel(SoftValues sizes, PerLane<uint32_t>& index) {
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    FloatVector least = hn::Set(Floats(), kInfinity);
    auto best = hn::Zero(Pieces());
    for (uint32_t i = 0; i < sizes.size(); ++i) keep_lower(at(sizes[i], slot), i, least, best);
    hn::Store(best, Pieces(), &index.slots[slot]);
  }
  for (size_t slot = 0; slot < kLanes; ++slot) sizes[index.slots[slot]].slots[slot] = kInfinity;
}

Row discrepancy_kernel(ConstRows a, ConstRows b, SoftValues sizes, const Row& lanes, PerLane<float>& least) {
  Row lowered{};
  for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
    auto found = hn::Zero(Pieces());
    for (size_t first = 0; first < 32; first += kChains) {
      FloatVector sum[kChains];
      for (FloatVector& chain : sum) chain = hn::Zero(Floats());
      for (size_t i = 0; i < a.size(); ++i) {
        const auto differs = hn::Xor(load_pieces(a[i], piece), load_pieces(b[i], piece));
        for (size_t c = 0; c < kChains; ++c) {
          const auto pays = hn::RebindMask(Floats(), hn::TestBit(differs, hn::Set(Pieces(), 1U << (first + c))));
          sum[c] = hn::Add(sum[c], hn::IfThenElseZero(pays, at(sizes[i], (first + c) * kPieces + piece)));
        }
      }
      for (size_t c = 0; c < kChains; ++c) {
        const size_t slot = (first + c) * kPieces + piece;
        const auto bit = hn::Set(Pieces(), 1U << (first + c));
        const auto counts = hn::RebindMask(Floats(), hn::TestBit(load_pieces(lanes, piece), bit));
        const auto lower = hn::And(counts, hn::Lt(sum[c], at(least, slot)));
        hn::Store(hn::IfThenElse(lower, sum[c], at(least, slot)), Floats(), &least.slots[slot]);
        found = hn::Or(found, hn::IfThenElseZero(hn::RebindMask(Pieces(), lower), bit));
      }
    }
    store_pieces(found, lowered, piece);
  }
  return lowered;
}

void by_bit_kernel(ConstRows differences, SoftValues costs, SoftValues least) {
  const FloatVector infinite = hn::Set(Floats(), kInfinity);
  for (size_t first = 0; first < 32; first += kChains) {
    for (size_t i = 0; i < least.size(); ++i) {
      for (size_t piece = 0; piece < kPieces; piece += kPiecesPerVector) {
        FloatVector lowest[kChains];
        for (FloatVector& chain : lowest) chain = infinite;
        for (size_t run = 0; run < costs.size(); ++run) {
          const auto differs = load_pieces(differences[run * least.size() + i], piece);
          for (size_t c = 0; c < kChains; ++c) {
            const auto counts = hn::RebindMask(Floats(), hn::TestBit(differs, hn::Set(Pieces(), 1U << (first + c))));
            lowest[c] =
                hn::Min(lowest[c], hn::IfThenElse(counts, at(costs[run], (first + c) * kPieces + piece), infinite));
          }
        }
        for (size_t c = 0; c < kChains; ++c)
          hn::Store(lowest[c], Floats(), &least[i].slots[(first + c) * kPieces + piece]);
      }
    }
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(soft_search_kernel);
HWY_EXPORT(viterbi_kernel);
HWY_EXPORT(least_kernel);
HWY_EXPORT(discrepancy_kernel);
HWY_EXPORT(by_bit_kernel);

void search_nearest_softly(const Supports& words, SoftValues values, PerLane<uint32_t>& nearest) {
  HWY_DYNAMIC_DISPATCH(soft_search_kernel)(words, values, nearest);
}

void follow_nearest_path(const Trellis& trellis, SoftValues values, Rows bits) {
  Scratch scratch;
  float* room = scratch.array<float>(2 * trellis.widest * PerLane<float>::kPieces).data();
  uint16_t* choices = scratch.array<uint16_t>(trellis.states.size()).data();
  std::ranges::fill(bits, Row{});
  HWY_DYNAMIC_DISPATCH(viterbi_kernel)(trellis, values, room, choices, bits);
}

void take_least(SoftValues sizes, PerLane<uint32_t>& index) { HWY_DYNAMIC_DISPATCH(least_kernel)(sizes, index); }

Row lower_discrepancy(ConstRows a, ConstRows b, SoftValues sizes, const Row& lanes, PerLane<float>& least) {
  return HWY_DYNAMIC_DISPATCH(discrepancy_kernel)(a, b, sizes, lanes, least);
}

void least_cost_by_bit(ConstRows differences, SoftValues costs, SoftValues least) {
  HWY_DYNAMIC_DISPATCH(by_bit_kernel)(differences, costs, least);
}

}  // namespace fecsim
#endif
