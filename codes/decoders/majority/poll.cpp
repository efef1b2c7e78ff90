#include "codes/decoders/majority/poll.hpp"

#include "codes/core/scratch.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

// A vote for 1 scores two and an abstention one, so a tie scores the number of votes.
Poll poll(ConstRows votes, ConstRows abstentions) {
  const size_t count = votes.size();
  Scratch scratch;
  const Rows score = scratch.rows(std::bit_width(count) + 1);
  if (abstentions.empty()) {
    score[0] = Row{};
    count_by_lane(votes, score.subspan(1));
  } else {
    const Rows points = scratch.rows(2 * count);
    and_not_rows(votes, abstentions, points.first(count));
    or_rows(votes, abstentions, points.last(count));
    count_by_lane(points, score);
  }
  const Row no_majority = at_most(score, count);
  return {.ones = ~no_majority, .tied = no_majority & ~at_most(score, count - 1)};
}

}  // namespace fecsim
