#include "codes/simd/prime_field.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/simd/prime_field.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/floats-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

using Integers = hn::RebindToSigned<Pieces>;

// The quotient from floats is off by less than one for the sums that occur here, which stay below 2^20 p and 2^31.
// Those fit because one factor is always taken between -p/2 and p/2.
class Modulo {
 public:
  HWY_INLINE explicit Modulo(int32_t p)
      : p_(hn::Set(Integers(), p)), inverse_(hn::Set(Floats(), 1.0F / static_cast<float>(p))) {}

  HWY_INLINE hn::Vec<Integers> reduce(hn::Vec<Integers> x) const {
    const auto quotient = hn::NearestInt(hn::Mul(hn::ConvertTo(Floats(), x), inverse_));
    const auto rest = hn::Sub(x, hn::Mul(quotient, p_));
    return hn::Add(rest, hn::And(hn::ShiftRight<31>(rest), p_));
  }

  HWY_INLINE hn::Vec<Integers> centred(hn::Vec<Integers> x) const {
    return hn::Sub(x, hn::IfThenElseZero(hn::Gt(hn::Add(x, x), p_), p_));
  }

 private:
  hn::Vec<Integers> p_;
  hn::Vec<Floats> inverse_;
};

HWY_INLINE hn::Vec<Integers> load_slots(const PerLane<uint32_t>& numbers, size_t slot) {
  return hn::BitCast(Integers(), hn::Load(Pieces(), &numbers.slots[slot]));
}

HWY_INLINE void store_slots(hn::Vec<Integers> vector, PerLane<uint32_t>& numbers, size_t slot) {
  hn::Store(hn::BitCast(Pieces(), vector), Pieces(), &numbers.slots[slot]);
}

void add_product_kernel(int32_t p, const PerLane<uint32_t>& a, const PerLane<uint32_t>& b, PerLane<uint32_t>& sum) {
  const Modulo modulo(p);
  for (size_t slot = 0; slot < kLanes; slot += kPiecesPerVector) {
    const auto product = hn::Mul(modulo.centred(load_slots(a, slot)), load_slots(b, slot));
    store_slots(modulo.reduce(hn::Add(load_slots(sum, slot), product)), sum, slot);
  }
}

void matrix_kernel(int32_t p, std::span<const PerLane<uint32_t>> in, const uint16_t* matrix,
                   std::span<PerLane<uint32_t>> out) {
  constexpr size_t kSums = 8;
  const Modulo modulo(p);
  const size_t terms_that_fit = (std::min<int64_t>(INT32_MAX, int64_t{p} << 20) - p) / (int64_t{p - 1} * (p / 2));
  for (size_t first = 0; first < kLanes; first += kSums * kPiecesPerVector) {
    for (size_t j = 0; j < out.size(); ++j) {
      hn::Vec<Integers> sums[kSums];
      for (auto& sum : sums) sum = hn::Zero(Integers());
      for (size_t i = 0; i < in.size();) {
        for (const size_t end = std::min(in.size(), i + terms_that_fit); i < end; ++i) {
          const int32_t entry = matrix[i * out.size() + j];
          const auto factor = hn::Set(Integers(), 2 * entry > p ? entry - p : entry);
          for (size_t s = 0; s < kSums; ++s)
            sums[s] = hn::Add(sums[s], hn::Mul(factor, load_slots(in[i], first + s * kPiecesPerVector)));
        }
        for (auto& sum : sums) sum = modulo.reduce(sum);
      }
      for (size_t s = 0; s < kSums; ++s) store_slots(sums[s], out[j], first + s * kPiecesPerVector);
    }
  }
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(add_product_kernel);
HWY_EXPORT(matrix_kernel);

void add_product_modulo(uint32_t p, const PerLane<uint32_t>& a, const PerLane<uint32_t>& b, PerLane<uint32_t>& sum) {
  HWY_DYNAMIC_DISPATCH(add_product_kernel)(static_cast<int32_t>(p), a, b, sum);
}

void multiply_matrix_modulo(uint32_t p, std::span<const PerLane<uint32_t>> in, std::span<const uint16_t> matrix,
                            std::span<PerLane<uint32_t>> out) {
  HWY_DYNAMIC_DISPATCH(matrix_kernel)(static_cast<int32_t>(p), in, matrix.data(), out);
}

}  // namespace fecsim
#endif
