// How bursty a trace is, beside what a chain predicts. A burst is a run of hits, and a gap a run of clean marks.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "codes/core/parameter.hpp"
#include "fecsim/parts/noise_law.hpp"

namespace fecsim {

// Of so many bursts, gaps or blocks, the share that reach each length, or each number of hits.
struct SizeTail {
  double count = 0;
  Positions sizes = {};
  Reals trace = {};
  Reals model = {};
};

struct FigureOfTrace {
  std::string name;
  double trace;
  double model;
};

struct Burstiness {
  SizeTail bursts;
  SizeTail gaps;
  std::vector<FigureOfTrace> figures;
  // The plainest difference, if one is both large and far beyond chance.
  std::optional<std::string> misfit;
};

// Every mark but 0 is a hit. The trace has both kinds.
Burstiness burstiness_of(std::string_view marks, const MarkovHits& chain);

}  // namespace fecsim
