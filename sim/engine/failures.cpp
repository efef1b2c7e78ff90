#include "sim/engine/failures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "sim/estimate/error_rows.hpp"
#include "sim/link/chain.hpp"
#include "sim/text/word_text.hpp"

namespace fecsim {
namespace {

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

}  // namespace

uint64_t errors_among(const std::vector<KeptFailure>& kept) {
  uint64_t errors = 0;
  for (const KeptFailure& failure : kept) errors += failure.word_errors;
  return errors;
}

void keep_failures_of(const Codec& codec, const std::function<const Chain&()>& send, const Row& lanes,
                      uint64_t first_trial, size_t wanted, std::vector<KeptFailure>& kept) {
  const Code& code = *codec.code;
  const Shape& shape = code.shape();
  const Chain& chain = send();
  chain.decode(lanes);
  std::array<uint64_t, kLanes> errors{};
  for_each_kind_of_error(shape, chain.sent.bits, chain.delivered.bits, chain.failed, [&](Measure kind, ConstRows rows) {
    if (kind != kWordErrors) return;
    for (const Row& row : rows) (row & lanes).for_each_lane([&](size_t lane) { ++errors[lane]; });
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
    if (kept.size() >= wanted_ || errors_among(kept) >= all) return;
    Scratch scratch;
    const Chain chain(task.of->codec, *task.source, plan_.seed, scratch);
    const auto send = [&]() -> const Chain& {
      chain.send(batch);
      return chain;
    };
    keep_failures_of(task.of->codec, send, lanes_between(batch, task.first, task.end),
                     task.source->shard.trial(batch * kLanes), wanted_, kept);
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
      if (state_[curve][point].kept.size() >= wanted_) continue;
      const Curve& of = plan_.curves[curve];
      for (const ErringTrials& trials : estimator_of(of).unkept_failures(of.points[point], state_[curve][point]))
        searches_.push_back({trials, curve, point});
    }
  }
}

void FailureKeeper::advance() {
  Search& search = searches_.front();
  const Curve& curve = plan_.curves[search.curve];
  if (!source_) {
    sources_ = estimator_of(curve).sources(curve, search.point);
    source_ = sources_(search.stream);
  }
  std::vector<Task> tasks;
  for (uint64_t first = search.first; first < search.end && std::ssize(tasks) < 8 * workers_.threads;) {
    const uint64_t end = std::min(search.end, (first / kLanes + task_batches_) * kLanes);
    tasks.push_back({&curve, &*source_, search.curve, search.point, first, end, search.stream});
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
