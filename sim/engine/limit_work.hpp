// Working out the limits of a plan on all threads. No count depends on them, so they can wait for the first trials.
#pragma once

#include <memory>

#include "sim/theory/theory.hpp"

namespace fecsim {

// Here the limits are all of the theory but the exact rates.
class LimitWork {
 public:
  // There is nothing to do if they are `known` already. The plan must outlive this.
  LimitWork(const Plan& plan, int threads, std::optional<Theory> known);
  ~LimitWork();
  LimitWork(const LimitWork&) = delete;
  LimitWork& operator=(const LimitWork&) = delete;

  // Gives up after about so long, or soon after a stop is requested. The parts that were finished are kept.
  void work_for(double seconds);
  // Nothing until all is done.
  const std::optional<Theory>& found() const { return limits_; }
  // The whole theory, in which limits that are not done yet are marked as absent.
  Theory beside(Theory exact_rates) const;

 private:
  struct Parts;

  int threads_;
  std::optional<Theory> limits_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace fecsim
