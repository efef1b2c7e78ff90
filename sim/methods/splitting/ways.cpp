#include "sim/methods/splitting/ways.hpp"

#include "codes/positions/graph_behind.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {
namespace {

// In each lane, the symbols that differ or are erased.
PerLane<uint32_t> distances_between(const Batch& sent, const Batch& other) {
  PerLane<uint32_t> counts{};
  for (size_t i = 0; i < sent.length(); ++i) {
    Row differs = other.erased.empty() ? Row{} : other.erased[i];
    for (size_t bit = i * sent.width; bit < (i + 1) * sent.width; ++bit) differs |= sent.bits[bit] ^ other.bits[bit];
    differs.for_each_lane([&](size_t lane) { ++counts[lane]; });
  }
  return counts;
}

PerLane<uint32_t> broken_checks(const SparseMatrix& checks, ConstRows bits) {
  PerLane<uint32_t> counts{};
  for (size_t row = 0; row < checks.rows(); ++row) {
    Row sum{};
    for (const size_t bit : checks[row]) sum ^= bits[bit];
    sum.for_each_lane([&](size_t lane) { ++counts[lane]; });
  }
  return counts;
}

}  // namespace

std::map<WayOfFailing, size_t> ways_of_failing(const Codec& codec, const Chain& chain) {
  Scratch scratch;
  const Batch sent = scratch.batch(chain.words.length(), chain.words.width);
  codec.code->encode_batch(chain.sent, sent);
  const std::optional<SentGraph> graph = graph_behind(*codec.code);
  const bool has_estimate = graph && graph->positions.only_reorders() && codec.decoder->traits().gives_extrinsic &&
                            chain.words.erased.empty();
  const PerLane<uint32_t> noise = distances_between(sent, chain.words);
  const Batch left = scratch.batch(sent.length(), sent.width);
  codec.decode(chain.words, {.messages = chain.delivered, .failed = chain.failed, .words = left.bits});
  const PerLane<uint32_t> wrong = has_estimate ? distances_between(sent, left) : noise;
  const PerLane<uint32_t> broken =
      has_estimate ? broken_checks(graph->checks, graph->positions.first_copies(left, 0, scratch).bits)
                   : PerLane<uint32_t>{};
  const Batch delivered = scratch.batch(sent.length(), sent.width);
  codec.code->encode_batch(chain.delivered, delivered);
  const PerLane<uint32_t> weights = distances_between(sent, delivered);
  const Row failed = or_all(chain.failed);
  std::map<WayOfFailing, size_t> ways;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    ++ways[failed[lane] ? WayOfFailing{has_estimate ? WayOfFailing::trapping_set : WayOfFailing::failure, wrong[lane],
                                       broken[lane]}
                        : WayOfFailing{WayOfFailing::codeword, weights[lane]}];
  }
  return ways;
}

}  // namespace fecsim
