// The density-evolution threshold of each LDPC code whose decoder passes beliefs, on its curve's axis.
#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "codes/graph/thresholds.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {

// The codes of a plan draw on one budget, in their order. A thread may start a search before it is known how much that
// leaves, and the search is repeated if it could have made a difference. So the findings never depend on the threads.
class ThresholdSearches {
 public:
  explicit ThresholdSearches(const Plan& plan);

  // Any number of threads may call it at once, and all is found when each has returned. If one throws Stopped, a
  // later call carries on.
  void work();
  // Once all is found.
  void add_to(Theory& theory) const;

 private:
  struct Finding {
    double allowed;
    double spent;
    double ample;  // any budget above this would not have been noticed
    Threshold threshold;

    bool holds_for(double steps) const { return steps == allowed || std::min(steps, allowed) > ample; }
  };
  struct Search {
    Ensemble ensemble;
    Noise noise;
    std::vector<Finding> findings = {};
    bool is_running = false;
  };
  // A code, with the kind of noise on its curve's axis.
  struct Subject {
    const Code* code;
    std::optional<Noise> noise;
    bool has_graph = false;
    bool is_chain = false;
    const char* ensemble_name = nullptr;
    Search* search = nullptr;
    Threshold threshold = {};
  };

  void describe(Subject& subject);
  std::pair<Search*, double> take_search();

  const Plan& plan_;
  std::vector<Subject> subjects_;
  Positions subject_of_curve_;
  std::atomic<size_t> next_to_describe_ = 0;
  std::mutex mutex_;
  std::map<std::vector<double>, Search> searches_;  // one for all equal ensembles
};

}  // namespace fecsim
