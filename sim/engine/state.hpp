// All that a run must keep in order to carry on later.
#pragma once

#include <string>
#include <vector>

#include "codes/core/counters.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/experiment/named.hpp"
#include "sim/methods/splitting/replicates.hpp"
#include "sim/methods/stratified/stratum.hpp"

namespace fecsim {

// A trial with a word error. Its words are written as `fecsim decode` reads them.
struct KeptFailure {
  uint64_t trial = 0;  // in the point's stream, or its stratum's
  uint64_t word_errors = 0;
  std::string status;  // "failed" if the decoder said so, or else "wrong"
  std::string sent;
  std::string received;
  std::string decoded;

  friend bool operator==(const KeptFailure&, const KeptFailure&) = default;
};

// The key of the stop rule that ended a point, or what else did.
enum class StopReason {
  unfinished,
  word_errors,
  bit_errors,
  undetected_errors,
  relative_width,
  max_words,
  max_seconds,
  end_of_trace,
  no_errors_possible,
  skipped,       // by until_wer, or left to the first shard
  exact,         // nothing is left to measure
  out_of_reach,  // of the strata, or of splitting
};
template <>
inline constexpr auto kNamesOf<StopReason> =
    std::array{"",          "word_errors", "bit_errors",   "undetected_errors",  "relative_width",
               "max_words", "max_seconds", "end_of_trace", "no_errors_possible", "skipped",
               "exact",     "out_of_reach"};

// Trials of one batch, and what they gave. They are run again before the point is continued.
struct Witness {
  uint64_t first = 0;  // in the whole stream; under the method "splitting" these count descents
  uint64_t end = 0;    // 0 if there is no witness
  bool has_errors = false;
  uint64_t digest = 0;  // of the errors, or else of what was received
  Hits hits = {};       // these two name the stratum, under the method "stratified"
  bool enumerated = false;
};

struct PointState {
  Tally tally = {};
  uint64_t stream_position = 0;  // trials drawn from the current streams; fewer than the tally's after new streams
  double seconds = 0;
  StopReason stop_reason = StopReason::unfinished;
  Counters counters = {};  // under the method "direct"

  // The method "stratified" keeps these in place of the tally. Of points that share strata, the first holds them.
  std::vector<Stratum> strata = {};
  std::optional<Rates> rates = {};
  std::string blame = {};  // the stratum that keeps the interval wide, if it is

  // The method "splitting" has `rates` too, and its stream position counts these.
  Replicates replicates = {};

  std::vector<KeptFailure> kept = {};
  Witness witness = {};

  bool is_finished() const { return stop_reason != StopReason::unfinished; }
};

// By curve and point, as in the plan.
using RunState = std::vector<std::vector<PointState>>;

}  // namespace fecsim
