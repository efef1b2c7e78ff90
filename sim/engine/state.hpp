// All that a run must keep in order to carry on later.
#pragma once

#include <any>
#include <array>
#include <string>
#include <vector>

#include "codes/core/counters.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/experiment/named.hpp"

namespace fecsim {

// A trial with a word error. Its words are written as `fecsim decode` reads them.
struct KeptFailure {
  uint64_t trial = 0;  // in the point's stream, or its stratum's
  uint64_t word_errors = 0;
  std::string status;  // "failed" if the decoder said so, or else "wrong"
  std::string sent;
  std::string received;
  std::string decoded;

  friend auto operator<=>(const KeptFailure&, const KeptFailure&) = default;
};

// The key of the stop rule that ended a point, or what else did.
enum class StopReason {
  unfinished,
  word_errors,
  bit_errors,
  undetected_errors,
  relative_width,
  throughput_width,
  max_words,
  max_seconds,
  end_of_trace,
  no_errors_possible,
  skipped,       // by until_wer, or left to the first shard
  exact,         // nothing is left to measure
  out_of_reach,  // of the strata, or of splitting
  below_range,   // under the lower rate of a sweep that finds its range
};
template <>
inline constexpr auto kNamesOf<StopReason> = std::array{"",
                                                        "word_errors",
                                                        "bit_errors",
                                                        "undetected_errors",
                                                        "relative_width",
                                                        "throughput_width",
                                                        "max_words",
                                                        "max_seconds",
                                                        "end_of_trace",
                                                        "no_errors_possible",
                                                        "skipped",
                                                        "exact",
                                                        "out_of_reach",
                                                        "below_range"};

// Which of a point's random streams, for a method that has several, in that method's own terms.
using StreamId = std::array<uint64_t, 3>;

// Trials of one batch, and what they gave. They are run again before the point is continued.
struct Witness {
  uint64_t first = 0;  // in the whole stream; in the units of the method's tasks
  uint64_t end = 0;    // 0 if there is no witness
  bool has_errors = false;
  uint64_t digest = 0;  // of the errors, or else of what was received
  StreamId stream = {};
};

struct PointState {
  // Where the trials are a plain sample of the channel.
  Tally tally = {};
  Counters counters = {};
  // Or else what the method makes of its own state.
  std::optional<Rates> rates = {};

  uint64_t stream_position = 0;  // drawn from the current streams; less than was counted, after new streams
  double seconds = 0;
  StopReason stop_reason = StopReason::unfinished;
  std::vector<KeptFailure> kept = {};
  Witness witness = {};
  std::any of_method = {};

  bool is_finished() const { return stop_reason != StopReason::unfinished; }

  // What only the curve's method knows.
  template <class Own>
  Own& own() {
    return of_method.has_value() ? std::any_cast<Own&>(of_method) : of_method.emplace<Own>();
  }
  template <class Own>
  const Own& own() const {
    static const Own untouched;
    return of_method.has_value() ? std::any_cast<const Own&>(of_method) : untouched;
  }
};

// By curve and point, as in the plan.
using RunState = std::vector<std::vector<PointState>>;

}  // namespace fecsim
