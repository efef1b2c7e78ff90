// What the searches over integers and over real numbers share.
#pragma once

#include "sim/study/solve.hpp"

namespace fecsim {

// A refusal usually takes microseconds. Where it takes a search of its own, this ends the hunt for an accepted value.
inline constexpr double kSecondsOfRefusals = 5;

class Search {
 public:
  virtual ~Search() = default;

 protected:
  using Place = Probes::ByPlace::const_iterator;

  Search(const Question& question, Probes& probes)
      : probes_(probes), parameter_(question.pair.parameter()), target_(question.target) {}

  // Tries a value between two neighbours, in either order. False if there is none worth trying.
  virtual bool split(Place one, Place other) = 0;

  // A rate that is not monotone may reach the target between the values tried, most likely beside the nearest.
  void approach(const std::function<bool()>& has_arrived);
  // Whether a simulated end of a bracket should move in.
  bool is_far(const Probe& probe) const;

  Probes& probes_;
  const Parameter& parameter_;
  double target_;
};

// These fill in `value`, `low` and `high`, if the rate was seen to reach the target.
Solution search_integers(const Question& question, Probes& probes);
Solution search_reals(const Question& question, Probes& probes);

}  // namespace fecsim
