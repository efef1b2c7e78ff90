#include "sim/methods/splitting/diagnosis.hpp"

#include <set>

#include "codes/decoders/soft/values.hpp"
#include "codes/positions/mother.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

PerLane<uint32_t> ones_by_lane(ConstRows rows) {
  PerLane<uint32_t> counts{};
  for (const Row& row : rows) row.for_each_lane([&](size_t lane) { ++counts[lane]; });
  return counts;
}

// In each lane, the symbols that differ or are erased.
PerLane<uint32_t> distances_between(const Batch& sent, const Batch& other) {
  Scratch scratch;
  const Rows bits = scratch.rows(sent.bits.size());
  const Rows symbols = scratch.rows(sent.length());
  xor_rows(sent.bits, other.bits, bits);
  or_groups(bits, symbols);
  if (!other.erased.empty()) or_rows(symbols, other.erased, symbols);
  return ones_by_lane(symbols);
}

}  // namespace

Diagnosis::Diagnosis(const Codec& codec) : codec_(codec), graph_(MotherGraph::of(*codec.code)) {
  const Decoder* decoder = graph_ ? decoder_of_mother(*codec.code, *codec.decoder) : nullptr;
  if (decoder != nullptr && decoder->traits().keeps_estimates) of_mother_ = decoder;
}

// Both are codewords.
Rows Diagnosis::wrong_nodes(const Batch& sent, const Batch& other, Scratch& scratch) const {
  const Rows wrong = graph_ ? graph_->nodes_of(other, scratch) : scratch.copy_of(other.bits);
  xor_rows(wrong, graph_ ? graph_->nodes_of(sent, scratch) : sent.bits, wrong);
  return wrong;
}

// The code's own decoder tells only of the nodes that are sent, so the mother's is asked again.
Rows Diagnosis::last_estimate(const Batch& received, const Row& lanes, Scratch& scratch) const {
  const Rows estimate = scratch.zero_rows(graph_->nodes());
  const float value_of_a_sign = of_mother_->traits().value_of_a_sign;
  for (size_t word = 0; word < graph_->positions.words(); ++word) {
    Scratch own;
    Batch heard = received;
    if (!graph_->positions.known().empty() && value_of_a_sign > 0)
      heard.soft = values_of(received, value_of_a_sign, own);
    of_mother_->decode_messages(*graph_->mother, graph_->positions.restore(heard, word, own),
                                {.messages = own.batch(graph_->mother->shape().k, 1),
                                 .failed = own.rows(1),
                                 .wanted = lanes,
                                 .words = estimate.subspan(word * graph_->length(), graph_->length())});
  }
  return estimate;
}

// The largest stopping set among the erased nodes, which is what peeling leaves.
Rows Diagnosis::left_erased(const Batch& received, Scratch& scratch) const {
  const Rows all = scratch.zero_rows(graph_->nodes());
  for (size_t word = 0; word < graph_->positions.words(); ++word) {
    Scratch own;
    const Rows erased = all.subspan(word * graph_->length(), graph_->length());
    std::ranges::copy(graph_->positions.restore(received, word, own).erased, erased.begin());
    for (bool has_peeled = true; std::exchange(has_peeled, false);) {
      for (size_t check = 0; check < graph_->checks.rows(); ++check) {
        Row some{};
        Row several{};
        for (const size_t node : graph_->checks[check]) {
          several |= some & erased[node];
          some |= erased[node];
        }
        if (some == several) continue;
        for (const size_t node : graph_->checks[check]) erased[node] &= several;
        has_peeled = true;
      }
    }
  }
  return all;
}

PerLane<uint32_t> Diagnosis::broken_checks(ConstRows wrong) const {
  Scratch scratch;
  const size_t checks = graph_->checks.rows();
  const Rows sums = scratch.zero_rows(checks * graph_->positions.words());
  for (size_t i = 0; i < sums.size(); ++i) {
    for (const size_t node : graph_->checks[i % checks]) sums[i] ^= wrong[i / checks * graph_->length() + node];
  }
  return ones_by_lane(sums);
}

std::map<size_t, FailingSet> Diagnosis::failures(const Chain& chain) const {
  Scratch scratch;
  Batch received = chain.words;
  received.bits = scratch.copy_of(chain.words.bits);
  codec_.decode(received, {.messages = chain.delivered, .failed = chain.failed});
  const Batch sent = scratch.batch(received.length(), received.width);
  const Batch delivered = scratch.batch(received.length(), received.width);
  codec_.code->encode_batch(chain.sent, sent);
  codec_.code->encode_batch(chain.delivered, delivered);
  const PerLane<uint32_t> noise = distances_between(sent, chain.words);
  const PerLane<uint32_t> weights = distances_between(sent, delivered);
  const Row failed = or_all(chain.failed);

  const Rows wrong = wrong_nodes(sent, delivered, scratch);
  const bool has_stopping_sets = graph_ && !received.erased.empty();
  PerLane<uint32_t> broken{};
  if (has_stopping_sets) {
    copy_lanes(failed, left_erased(chain.words, scratch), wrong);
  } else if (of_mother_ != nullptr && failed.any()) {
    const Rows estimate = last_estimate(chain.words, failed, scratch);
    xor_rows(estimate, graph_->nodes_of(sent, scratch), estimate);
    copy_lanes(failed, estimate, wrong);
    broken = broken_checks(wrong);
  }

  const PerLane<uint32_t> sizes = ones_by_lane(wrong);
  const auto way_of = [&](size_t lane) -> WayOfFailing {
    if (!failed[lane]) return {WayOfFailing::codeword, weights[lane]};
    if (broken[lane] > 0) return {WayOfFailing::trapping_set, sizes[lane], broken[lane]};
    if (has_stopping_sets && sizes[lane] > 0) return {WayOfFailing::stopping_set, sizes[lane]};
    return {WayOfFailing::failure, noise[lane]};
  };
  std::map<size_t, FailingSet> found;
  Row small{};
  xor_rows(chain.sent.bits, chain.delivered.bits, chain.delivered.bits);
  (failed | or_all(chain.delivered.bits)).for_each_lane([&](size_t lane) {
    found[lane].way = way_of(lane);
    small.set(lane, sizes[lane] <= kMostNodes);
  });
  for (size_t node = 0; node < wrong.size(); ++node)
    (wrong[node] & small).for_each_lane([&](size_t lane) { found[lane].nodes.push_back(node); });
  return found;
}

std::optional<FailingSet> Diagnosis::named(FailingSet set) const {
  if (set.nodes.empty() || set.way.kind == WayOfFailing::failure) return std::nullopt;
  if (!graph_) return set;
  if (set.nodes.front() / graph_->length() != set.nodes.back() / graph_->length()) return std::nullopt;
  std::set<size_t> odd;
  for (size_t& node : set.nodes) {
    node %= graph_->length();
    for (const size_t check : graph_->columns[node]) {
      if (!odd.insert(check).second) odd.erase(check);
    }
  }
  if (set.way.kind == WayOfFailing::trapping_set) set.checks.assign(odd.begin(), odd.end());
  return set;
}

}  // namespace fecsim
