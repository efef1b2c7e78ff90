// Which codes carry a message over a channel at a target rate, shortest first.
#pragma once

#include "sim/study/judge.hpp"
#include "sim/theory/limits/shortest.hpp"

namespace fecsim {

struct Requirement {
  std::string channel;
  size_t bits;  // of a message
  Measure measure;
  double target;
  std::optional<double> most_undetected;
  std::optional<size_t> most_checks;  // in bits
  bool may_end_early;                 // where simulation is unlikely to better the formulas
};

struct Choices {
  std::vector<Choice> codes = {};      // each is shown to meet the requirement, and is the shortest of its kind that is
  std::vector<Choice> undecided = {};  // shorter than those, and the time ran out on them
  ShortestLengths limits = {};
  bool is_complete = true;  // no family was passed over for want of time
};

// It takes exact rates where there are any, and simulates only codes that would be shorter than all of those.
Choices choose_codes(const Requirement& requirement, const Effort& effort);

}  // namespace fecsim
