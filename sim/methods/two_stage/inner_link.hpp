// The inner stage at one point: its strata, by the number of hits on a run, and what runs from them do to outer words.
#pragma once

#include "sim/engine/workers.hpp"
#include "sim/methods/two_stage/hit_uses.hpp"
#include "sim/methods/two_stage/weave.hpp"

namespace fecsim {

// The bits after which the channel starts afresh, where that is not after every symbol of the code.
size_t period_of(const Channel& channel);

// Runs with `first` to `end` - 1 hits.
struct Band {
  size_t first;
  size_t end;
  double weight = 0;
  bool is_claimed = false;  // by the inner decoder, to be always corrected
};

class InnerLink {
 public:
  InnerLink(const Curve& curve, size_t point);

  const Weave& weave() const { return *weave_; }
  // The strata. Those that are too unlikely for a double are left off the end.
  const std::vector<Band>& bands() const { return bands_; }
  bool is_noiseless() const;
  Point point_within(size_t stratum) const;

 private:
  const Point& point_;
  std::shared_ptr<const Weave> weave_;
  HitUses uses_;
  std::vector<Band> bands_;
};

// The runs that did one harm in one layout, and the bits of the outer message that they left wrong.
struct HarmCount {
  uint64_t runs = 0;
  Count bits = {};

  HarmCount& operator+=(const HarmCount& other) {
    runs += other.runs;
    bits += other.bits;
    return *this;
  }
};

using LaidHarm = std::pair<uint64_t, Harm>;  // a layout's number, and a harm that is not none
using HarmCounts = std::map<LaidHarm, HarmCount>;

// Sends the task's runs, which are whole batches from a stratum. Its tally has a word error for each that did harm.
HarmCounts run_inner_words(Task& task, uint64_t seed);

}  // namespace fecsim
