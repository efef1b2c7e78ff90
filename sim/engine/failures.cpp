#include "sim/engine/failures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/estimate/error_rows.hpp"
#include "sim/link/chain.hpp"
#include "sim/text/word_text.hpp"

namespace fecsim {
namespace {

uint64_t errors_among(const std::vector<KeptFailure>& kept) {
  uint64_t errors = 0;
  for (const KeptFailure& failure : kept) errors += failure.word_errors;
  return errors;
}

std::string received_text(const Received& received, const Shape& shape) {
  if (!received.soft.empty()) return fmt::format("{:+}", fmt::join(received.soft, ","));
  if (received.erasures.empty()) return format_word(received.symbols, shape.q, shape);
  std::vector<std::string> symbols;
  for (const Symbol symbol : received.symbols) symbols.push_back(std::to_string(symbol));
  for (const size_t position : received.erasures) symbols[position] = "?";
  return fmt::to_string(fmt::join(symbols, shape.q == 2 ? "" : ","));
}

// Leaves the words as `decode_batch` would.
void decode_in_passes(const Code& code, const Chain& chain, const Row& lanes) {
  Scratch scratch;
  const Rows received = scratch.copy_of(chain.words.bits);
  chain.decode(lanes);
  code.encode_batch(chain.delivered, chain.words);
  Row all_failed = lanes;
  for (const Row& row : chain.failed) all_failed &= row;
  copy_lanes(all_failed, received, chain.words.bits);
}

void replay(const Task& task, uint64_t seed, uint64_t batch, size_t wanted, std::vector<KeptFailure>& kept) {
  Scratch scratch;
  const Chain chain(*task.codec, *task.source, seed, scratch);
  const auto send = [&]() -> const Chain& {
    chain.send(batch);
    return chain;
  };
  keep_failures_of(*task.codec, send, lanes_between(batch, task.first, task.end),
                   task.source->shard.trial(batch * kLanes), wanted, kept);
}

}  // namespace

void keep_failures_of(const Codec& codec, const std::function<const Chain&()>& send, const Row& lanes,
                      uint64_t first_trial, size_t wanted, std::vector<KeptFailure>& kept) {
  const Code& code = *codec.code;
  const Shape& shape = code.shape();
  const Chain& chain = send();
  chain.decode(lanes);
  std::array<uint64_t, kLanes> errors{};
  for_each_kind_of_error(shape, chain.sent.bits, chain.delivered.bits, chain.failed,
                         [&](Count Tally::*kind, ConstRows rows) {
                           if (kind != &Tally::word_errors) return;
                           for (const Row& row : rows)
                             (row & lanes).for_each_lane([&](size_t lane) { ++errors[lane]; });
                         });

  send();
  const size_t first_new = kept.size();
  for (size_t lane = 0; lane < kLanes && kept.size() < wanted; ++lane) {
    if (errors[lane] == 0) continue;
    kept.push_back({.trial = first_trial + lane,
                    .word_errors = errors[lane],
                    .status = or_all(chain.failed)[lane] ? "failed" : "wrong",
                    .sent = format_word(code.encode(chain.sent.word(lane)), shape.q, shape),
                    .received = received_text(chain.words.received(lane), shape),
                    .decoded = {}});
  }
  codec.iterates() ? decode_in_passes(code, chain, lanes) : codec.decoder->decode_batch(chain.words, chain.failed);
  for (KeptFailure& failure : std::span(kept).subspan(first_new))
    failure.decoded = format_word(chain.words.word(failure.trial % kLanes), shape.q, shape);
}

void FailureKeeper::keep_from(const Task& task) {
  std::vector<KeptFailure>& kept = state_[task.curve][task.point].kept;
  const uint64_t all = errors_among(kept) + task.tally.word_errors.sum;
  for (uint64_t batch = task.first / kLanes; batch * kLanes < task.end; ++batch) {
    if (kept.size() < wanted_ && errors_among(kept) < all) replay(task, plan_.seed, batch, wanted_, kept);
  }
}

void FailureKeeper::note(const Task& task) {
  const PointState& point = state_[task.curve][task.point];
  if (point.kept.size() >= wanted_ || task.tally.word_errors.sum == 0) return;
  if (errors_among(point.kept) == point.tally.word_errors.sum) keep_from(task);
}

void FailureKeeper::start_search() {
  for (size_t curve = 0; curve < state_.size(); ++curve) {
    for (size_t point = 0; point < state_[curve].size(); ++point) {
      if (state_[curve][point].kept.size() < wanted_) plan_search(curve, point);
    }
  }
}

void FailureKeeper::plan_search(size_t curve, size_t point) {
  PointState& state = state_[curve][point];
  if (const uint64_t kept = errors_among(state.kept); kept < state.tally.word_errors.sum) {
    const uint64_t shards = plan_.curves[curve].points[point].shard.count;
    const uint64_t last = kept > 0 ? state.kept.back().trial : 0;
    const uint64_t first = kept > 0 ? last / kLanes / shards * kLanes + last % kLanes + 1 : 0;
    if (first < state.stream_position)
      searches_.push_back({curve, point, nullptr, first, state.stream_position, state.tally.word_errors.sum - kept});
  }

  // The lightest patterns say most about a decoder.
  std::vector<Stratum*> strata;
  for (Stratum& stratum : state.strata) {
    if (stratum.tally.word_errors.sum > 0 && stratum.stream_position > 0) strata.push_back(&stratum);
  }
  std::ranges::sort(strata, {}, [](const Stratum* stratum) {
    return std::pair(2 * stratum->hits.errors + stratum->hits.erasures, stratum->hits);
  });
  if (!strata.empty()) state.kept.clear();
  for (Stratum* stratum : strata) {
    const uint64_t end = stratum->stream_position;
    searches_.push_back(
        {curve, point, stratum, end - std::min(end, stratum->tally.trials), end, stratum->tally.word_errors.sum});
  }
}

Point FailureKeeper::source_of(const Search& search) {
  const Curve& curve = plan_.curves[search.curve];
  return search.stratum != nullptr ? strata_.emplace(curve, search.point).point_within(*search.stratum)
                                   : curve.points[search.point];
}

void FailureKeeper::advance() {
  Search& search = searches_.front();
  if (!source_) source_ = source_of(search);
  std::vector<Task> tasks;
  for (uint64_t first = search.first; first < search.end && std::ssize(tasks) < 8 * workers_.threads;) {
    const uint64_t end = std::min(search.end, (first / kLanes + task_batches_) * kLanes);
    tasks.push_back(
        {&plan_.curves[search.curve].codec, &*source_, search.curve, search.point, first, end, search.stratum});
    first = end;
  }
  workers_.run(tasks);
  if (tasks.front().seconds < kRoundSeconds / 16) task_batches_ *= 2;
  for (const Task& task : tasks) {
    if (task.cut_short) break;
    keep_from(task);
    search.word_errors -= std::min(search.word_errors, task.tally.word_errors.sum);
    search.first = task.end;
  }

  const auto is_over = [&](const Search& next) {
    return next.word_errors == 0 || next.first >= next.end || state_[next.curve][next.point].kept.size() >= wanted_;
  };
  while (!searches_.empty() && is_over(searches_.front())) {
    searches_.pop_front();
    source_.reset();
    task_batches_ = 1;
  }
}

}  // namespace fecsim
