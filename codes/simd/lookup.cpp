#include "codes/simd/lookup.hpp"

#include "codes/simd/transpose.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/lookup.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// The lanes that spell each value of `in`.
HWY_INLINE void spell_all(ConstRows in, Row* spelling) {
  store(filled(true), spelling[0]);
  for (size_t bit = 0; bit < in.size(); ++bit) {
    const Wide input = load(in[in.size() - 1 - bit]);
    const size_t known = size_t{1} << bit;
    for (size_t i = 0; i < known; ++i) {
      const Wide lanes = load(spelling[i]);
      store(lanes & input, spelling[known + i]);
      store(without(lanes, input), spelling[i]);
    }
  }
}

// For up to 10 inputs.
void by_logic_kernel(const uint32_t* ones, ConstRows in, Rows out) {
  const size_t low_bits = std::min<size_t>(in.size(), 5);
  Row high[32];
  Row low[32];
  spell_all(in.first(in.size() - low_bits), high);
  spell_all(in.last(low_bits), low);
  for (Row& output : out) store(filled(false), output);
  for (size_t index = 0; index < size_t{1} << in.size(); ++index) {
    const Wide lanes = load(high[index / 32]) & load(low[index % 32]);
    for (uint32_t left = *ones++; left > 0; --left, ++ones) store(load(out[*ones]) | lanes, out[*ones]);
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(by_logic_kernel);

Lookup::Lookup(size_t inputs, size_t outputs, const std::function<Positions(uint32_t)>& ones_of) {
  constexpr size_t kStepsOfOneTable = 150;
  const size_t size = size_t{1} << inputs;
  tables_.assign((outputs + 15) / 16, std::vector<uint16_t>(size));
  for (uint32_t index = 0; index < size; ++index) {
    const Positions ones = ones_of(index);
    for (const size_t row : ones) {
      const size_t last_of_table = std::min(row | 15, outputs - 1);
      tables_[row / 16][index] |= 1U << (last_of_table - row);
    }
    if (inputs > 10) continue;
    ones_.push_back(ones.size());
    ones_.insert(ones_.end(), ones.begin(), ones.end());
  }
  if (!ones_.empty() && ones_.size() <= kStepsOfOneTable * tables_.size()) {
    tables_.clear();
  } else {
    ones_.clear();
  }
}

void Lookup::apply(ConstRows in, Rows out) const {
  if (!ones_.empty()) return HWY_DYNAMIC_DISPATCH(by_logic_kernel)(ones_.data(), in, out);
  ShortPerLane indices;
  ShortPerLane values;
  rows_to_values(in, indices);
  for (size_t i = 0; i < tables_.size(); ++i) {
    const uint16_t* table = tables_[i].data();
#pragma GCC unroll 8
    for (size_t slot = 0; slot < kLanes; ++slot) values.slots[slot] = table[indices.slots[slot]];
    values_to_rows(values, out.subspan(16 * i, std::min<size_t>(16, out.size() - 16 * i)));
  }
}

}  // namespace fecsim
#endif
