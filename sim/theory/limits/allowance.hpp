// A cap on work. It counts estimated operations and never time, so that a plan always gets the same limits.
#pragma once

#include "codes/core/stop.hpp"

namespace fecsim {

class Allowance {
 public:
  // An operation is about a nanosecond.
  explicit Allowance(double operations) : left_(operations) {}

  // Takes nothing if there is too little left. Work that is cut short ends here.
  bool spend(double operations) {
    check_for_stop();
    if (operations > left_) return false;
    left_ -= operations;
    return true;
  }

 private:
  double left_;
};

}  // namespace fecsim
