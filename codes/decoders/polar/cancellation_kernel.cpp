#include "codes/decoders/polar/cancellation_kernel.hpp"

#include "codes/core/scratch.hpp"
#include "codes/core/stop.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/polar/cancellation_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/decoders/polar/path_list-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Follows the signs, and says whether that is all that going bit by bit would do: it is unless an LLR is 0.
HWY_INLINE bool follow_signs(size_t size, const Slot* llrs, Slot* bits) {
  Message zeros = every(0);
  for (size_t i = 0; i < size; ++i) {
    zeros = hn::Or(zeros, hn::VecFromMask(Shorts(), hn::Eq(llrs[i].get(), every(0))));
    bits[i].set(hn::ShiftRight<15>(llrs[i].get()));
  }
  return size == 1 || negative_places(Shorts(), zeros) == 0;
}

// The LLRs of a node's half go after its own.
void cancel(const PolarTree::Node* nodes, size_t node, size_t size, Slot* llrs, Slot* bits) {
  using Node = PolarTree::Node;
  if (nodes[node] == Node::free && follow_signs(size, llrs, bits)) return;
  if (nodes[node] == Node::frozen) {
    std::fill_n(bits, size, Slot{});
    return;
  }
  const size_t half = size / 2;
  Slot* const inner = llrs + size;
  if (nodes[2 * node] == Node::frozen) {
#pragma GCC unroll 4
    for (size_t i = 0; i < half; ++i) inner[i].set(hn::SaturatedAdd(llrs[i].get(), llrs[half + i].get()));
    cancel(nodes, 2 * node + 1, half, inner, bits + half);
#pragma GCC unroll 4
    for (size_t i = 0; i < half; ++i) bits[i].set(bits[half + i].get());
    return;
  }
#pragma GCC unroll 4
  for (size_t i = 0; i < half; ++i) inner[i].set(llr_of_sum(llrs[i].get(), llrs[half + i].get()));
  cancel(nodes, 2 * node, half, inner, bits);
#pragma GCC unroll 4
  for (size_t i = 0; i < half; ++i) inner[i].set(llr_given_sum(llrs[i].get(), llrs[half + i].get(), bits[i].get()));
  cancel(nodes, 2 * node + 1, half, inner, bits + half);
#pragma GCC unroll 4
  for (size_t i = 0; i < half; ++i) bits[i].set(hn::Xor(bits[i].get(), bits[half + i].get()));
}

uint32_t take_words(const PolarTree& tree, Queue& queue, std::span<Slot> llrs) {
  check_for_stop();
  const uint32_t places = queue.fill(kAllPlaces, llrs.first(tree.n()));
  for (const size_t position : tree.shortened) llrs[position].set(every(INT16_MAX));
  return places;
}

void cancel_kernel(const PolarTree& tree, const QueuedValues& llrs, const Row& lanes, Rows words) {
  Scratch scratch;
  const Rounding rounding;
  Queue queue(rounding, llrs, lanes, scratch);
  const std::span<Slot> inputs = zero_slots(2 * tree.n(), scratch);
  const std::span<Slot> bits = zero_slots(tree.n(), scratch);
  const Decisions decisions(tree.n(), scratch);
  while (const uint32_t places = take_words(tree, queue, inputs)) {
    cancel(tree.nodes.data(), 1, tree.n(), inputs.data(), bits.data());
    decisions.note_signs(bits.data());
    for_each_place(places, [&](size_t place) { decisions.keep(place, queue.lane_at(place)); });
  }
  decisions.write(lanes, words);
}

// The lists of several words are screened together, a path in each lane.
class Finalists {
 public:
  Finalists(const PathList& paths, const Screen& screen, Rows words, Scratch& scratch)
      : paths_(paths), screen_(screen), words_(words), candidates_(scratch.zero_rows(words.size())) {}

  void add(size_t lane) {
    paths_.copy_to(candidates_, count_ * paths_.width());
    std::ranges::copy(paths_.costs(), &costs_[count_ * paths_.width()]);
    lanes_[count_++] = lane;
    if ((count_ + 1) * paths_.width() > kLanes) judge();
  }

  Row judge() {
    const Row passes = count_ > 0 ? screen_(candidates_) : Row{};
    const auto rank = [&](size_t path) { return std::pair(!passes[path], costs_[path]); };
    for (size_t word = 0; word < count_; ++word) {
      const size_t first = word * paths_.width();
      size_t best = first;
      for (size_t path = first; path < first + paths_.costs().size(); ++path)
        best = rank(path) < rank(best) ? path : best;
      const size_t lane = lanes_[word];
      for (size_t i = 0; i < words_.size(); ++i) words_[i].set(lane, candidates_[i][best]);
      failed_.set(lane, !passes[best]);
    }
    count_ = 0;
    return failed_;
  }

 private:
  Row failed_{};
  const PathList& paths_;
  const Screen& screen_;
  Rows words_;
  Rows candidates_;
  size_t count_ = 0;
  std::array<size_t, kLanes / PathList::kBlock> lanes_{};
  std::array<int16_t, kLanes> costs_{};
};

Row list_kernel(const PolarTree& tree, size_t list, const Screen& screen, const QueuedValues& llrs, const Row& lanes,
                Rows words) {
  Scratch scratch;
  const Rounding rounding;
  Queue queue(rounding, llrs, lanes, scratch);
  const std::span<Slot> inputs = zero_slots(tree.n(), scratch);
  const PathList paths(tree, list, scratch);
  Finalists finalists(paths, screen, words, scratch);
  while (const uint32_t places = take_words(tree, queue, inputs)) {
    for_each_place(places, [&](size_t place) {
      check_for_stop();
      paths.decode(inputs.data(), place);
      finalists.add(queue.lane_at(place));
    });
  }
  return finalists.judge();
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(cancel_kernel);
HWY_EXPORT(list_kernel);

void cancel_successively(const PolarTree& tree, const QueuedValues& llrs, const Row& lanes, Rows words) {
  HWY_DYNAMIC_DISPATCH(cancel_kernel)(tree, llrs, lanes, words);
}

Row cancel_with_list(const PolarTree& tree, size_t list, const Screen& screen, const QueuedValues& llrs,
                     const Row& lanes, Rows words) {
  return HWY_DYNAMIC_DISPATCH(list_kernel)(tree, list, screen, llrs, lanes, words);
}

}  // namespace fecsim
#endif
