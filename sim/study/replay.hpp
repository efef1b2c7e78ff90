// The trials of a results file that are to be drawn again.
#pragma once

#include <map>

#include "sim/estimate/tally.hpp"
#include "sim/results/stretches.hpp"
#include "sim/study/paired.hpp"

namespace fecsim {

// For curves of the method "direct" with independent trials. The plan is the file's, and both must outlive this.
class Replay {
 public:
  Replay(const Plan& plan, const Group& results) : plan_(plan), results_(results) {}

  // Refuses a point with trials that the file does not place in their streams.
  Stretches counted_by_both(size_t first, size_t second, PointPair point);
  // So many trials, dealt evenly to the file's shares, whether or not it counted them.
  Stretches leading(uint64_t trials) const;
  // Refuses `errors` of that kind, found in `trials` of those counted, that contradict the file's.
  void require_stored_errors(size_t curve, size_t point, Measure kind, uint64_t trials, uint64_t errors) const;

 private:
  Tally stored(size_t curve, size_t point) const;  // without its squares
  const Stretches& counted(size_t curve, size_t point);
  [[noreturn]] void give_up(size_t curve, size_t point, const std::string& cause) const;

  const Plan& plan_;
  const Group& results_;
  std::map<size_t, std::vector<Stretches>> counted_;  // by curve and point
};

}  // namespace fecsim
