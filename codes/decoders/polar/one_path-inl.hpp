// Successive cancellation of one word in each lane. See wide-inl.hpp for the guard.
#if defined(FECSIM_ONE_PATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FECSIM_ONE_PATH_INL
#undef FECSIM_ONE_PATH_INL
#else
#define FECSIM_ONE_PATH_INL
#endif

#include "codes/decoders/polar/halves-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

template <class Integer, bool kClips>
class OnePath {
 public:
  using Steps = Halves<Integer, kClips>;
  using Llrs = typename Steps::Llrs;
  using Pack = typename Steps::Pack;

  OnePath(const PolarTree& tree, Widths widths) : nodes_(tree.nodes.data()), widths_(widths) {}

  // The root is node 1. The LLRs of a node's half go after its own.
  HWY_NOINLINE void decode(size_t node, size_t size, Llrs* llrs, Pack* bits) const {
    size == kUnrolled ? visit<kUnrolled>(node, kUnrolled, llrs, bits) : visit<0>(node, size, llrs, bits);
  }

 private:
  using Node = PolarTree::Node;
  static constexpr size_t kUnrolled = HWY_TARGET == HWY_SCALAR ? 1 : Steps::kPacked;

  static HWY_INLINE void freeze(size_t size, Pack* bits) {
    for (size_t i = 0; i < Steps::packs_of(size); ++i) bits[i].set(hn::Zero(typename Steps::PackTag()));
  }

  // `kSize` is the size, or 0 if the compiler is not to know it.
  template <size_t kSize>
  HWY_INLINE void visit(size_t node, size_t size, Llrs* llrs, Pack* bits) const {
    const typename Steps::PackTag tag;
    const Node kind = nodes_[node];
    if (kind == Node::frozen) return freeze(size, bits);
    if (kind == Node::free || size == 1) {
      const auto weakest = Steps::follow_signs(size, llrs, bits);
      if (size == 1 || hn::AllFalse(tag, hn::Eq(weakest, hn::Zero(tag)))) return;
    }
    if constexpr (kSize != 1) split<kSize / 2>(node, size / 2, llrs, bits);
  }

  template <size_t kHalf>
  HWY_INLINE void split(size_t node, size_t half, Llrs* llrs, Pack* bits) const {
    // A small node's own array can stay in registers.
    Llrs room[std::max<size_t>(kHalf, 1)];
    Llrs* const inner = kHalf > 0 ? room : llrs + 2 * half;
    Pack* const seconds = bits + Steps::packs_of(half);
    const auto llr = [=](size_t i) HWY_ATTR { return llrs[i].get(); };
    const Widths widths = widths_;
    if (nodes_[2 * node] == Node::frozen) {
      freeze(half, bits);
#pragma GCC unroll 8
      for (size_t i = 0; i < half; ++i) inner[i].set(Steps::clipped(hn::SaturatedAdd(llr(i), llr(half + i)), widths));
    } else {
#pragma GCC unroll 8
      for (size_t i = 0; i < half; ++i) inner[i].set(Steps::llr_of_sum(llr(i), llr(half + i)));
      descend<kHalf>(2 * node, half, inner, bits);
      Steps::llrs_given_sums(half, llr, bits, widths, inner);
    }
    descend<kHalf>(2 * node + 1, half, inner, seconds);
    for (size_t i = 0; i < Steps::packs_of(half); ++i)
      bits[i].set(Steps::joined(half, bits[i].get(), seconds[i].get()));
  }

  template <size_t kSize>
  HWY_INLINE void descend(size_t node, size_t size, Llrs* llrs, Pack* bits) const {
    if constexpr (kSize > 0) {
      visit<kSize>(node, kSize, llrs, bits);
    } else {
      decode(node, size, llrs, bits);
    }
  }

  const Node* nodes_;
  Widths widths_;
};

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
