// A cap on work. It counts estimated operations and never time, so that a plan always gets the same limits.
#pragma once

namespace fecsim {

class Allowance {
 public:
  // An operation is about a nanosecond.
  explicit Allowance(double operations) : left_(operations) {}

  // Takes nothing if there is too little left.
  bool spend(double operations) {
    if (operations > left_) return false;
    left_ -= operations;
    return true;
  }

 private:
  double left_;
};

}  // namespace fecsim
