#include "sim/engine/splitting/ways.hpp"

#include "codes/core/kernels/llrs.hpp"
#include "codes/core/kernels/rows.hpp"
#include "codes/core/kernels/soft.hpp"
#include "codes/graph/sparse_code.hpp"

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

Batch last_estimate(const SoftOutput& decoder, const Batch& received, Scratch& scratch) {
  const SoftValues totals = scratch.array<PerLane<float>>(received.soft.size());
  const Batch estimate = scratch.batch(received.length(), 1);
  decoder.extrinsic(received, totals);
  for (size_t i = 0; i < totals.size(); ++i) {
    add_values(received.soft[i], 1, totals[i]);
    estimate.bits[i] = negative_lanes(totals[i]);
  }
  return estimate;
}

}  // namespace

std::map<WayOfFailing, size_t> ways_of_failing(const Codec& codec, const Chain& chain) {
  Scratch scratch;
  const Batch sent = scratch.batch(chain.words.length(), chain.words.width);
  codec.code->encode_batch(chain.sent, sent);
  const SparseCode* sparse = as_sparse(*codec.code);
  const bool has_estimate = sparse != nullptr && codec.decoder->soft_output() != nullptr && chain.words.erased.empty();
  const Batch left = has_estimate ? last_estimate(*codec.decoder->soft_output(), chain.words, scratch) : chain.words;
  const PerLane<uint32_t> wrong = distances_between(sent, left);
  const PerLane<uint32_t> broken = has_estimate ? broken_checks(sparse->checks(), left.bits) : PerLane<uint32_t>{};

  chain.decode(Row::filled(true));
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
