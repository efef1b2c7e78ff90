// Passing messages along the edges of a check matrix.
#pragma once

#include "codes/core/matrix.hpp"
#include "codes/decoders/message_passing/recorder.hpp"
#include "codes/simd/rounding.hpp"

namespace fecsim {

struct MessageRule {
  enum class Kind {
    sum_product,  // at Rounding::kStepsOfAnLlr
    min_sum,
    fixed_point,  // min-sum in which nothing counts as infinite
    votes,        // a check sends `most_message` unless one of its inputs is 0
  };
  // A message of this size is certain, and stays so.
  static constexpr int16_t kInfinite = Rounding::kCertain;

  Kind kind;
  float steps_per_llr;
  int16_t most_input = kInfinite;
  int16_t most_message = kInfinite;
  int16_t offset = 0;
  int16_t shrinking = 0;  // 1 - scale, in units of 2^-15
  bool flooding = false;
  uint32_t iterations = 1;
  bool stops_early = true;                 // once every check holds
  std::optional<int16_t> most_total = {};  // only in fixed point

  Rounding rounding() const { return Rounding(steps_per_llr, most_input); }
};

// The checks may be a window on a longer graph. Its messages are kept, with room for more edges than it has now.
struct PartOfGraph {
  size_t edges_of_room;
  size_t rows_to_hold;  // a word ends once the first so many do
};

struct GraphBeliefs {
  Rows bits;                       // one for each column
  SoftValues extrinsic = {};       // if there is room for them, every word gets all the iterations,
  Rows messages = {};              // unless there is also room for its checks' messages
  bool resumes = false;            // from those
  bool ends_early = false;         // as with that room; it then spoils the extrinsic LLRs of the other lanes
  PerLane<uint32_t> iterations{};  // that each word took
  Row unsatisfied{};
  const Recorder* recorder = nullptr;
  std::optional<PartOfGraph> part = {};
  std::span<float> sums = {};  // by lane and column: each iteration's totals are added to them
};

// Decodes the words in `lanes`, and leaves the others' beliefs alone. A vector holds some of the words, and each that
// ends hands its place to the next.
void pass_messages(const SparseMatrix& checks, const MessageRule& rule, const QueuedValues& llrs, const Row& lanes,
                   GraphBeliefs& beliefs);

// Kept messages lie by group of a `PerLane`'s slots, then by edge, and then by slot.
inline constexpr size_t kSlotsOfAGroup = PerLane<float>::kPieces;
inline size_t rows_of_messages(size_t edges) { return edges * kLanes * sizeof(int16_t) / sizeof(Row); }

// The most that it takes on any processor.
inline size_t bytes_to_pass_messages(const SparseMatrix& checks) {
  return kBytesOfASlot * (checks.ones() + 7 * checks.columns()) +
         sizeof(uint32_t) * (checks.ones() + 4 * checks.rows());
}

}  // namespace fecsim
