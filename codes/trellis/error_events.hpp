// The error events of a convolutional code: paths that leave the zero state and first come back to it.
#pragma once

#include <optional>

#include "codes/trellis/shift_register.hpp"

namespace fecsim {

// The outputs that are sent at each step of a period, a bit for each.
using Puncturing = std::vector<uint32_t>;

// A number of paths, and the ones in their messages. Both may be weighted.
struct PathSum {
  double paths = 0;
  double ones = 0;

  void add(const PathSum& other, bool with_a_one, double factor = 1) {
    paths += factor * other.paths;
    ones += factor * (with_a_one ? other.ones + other.paths : other.ones);
  }
};

// Events are counted from every step of one period.
class ErrorEvents {
 public:
  static constexpr size_t kMostNodes = size_t{1} << 20;

  // There must be at most kMostNodes states in a period.
  ErrorEvents(ShiftRegister encoder, Puncturing puncturing);

  size_t period() const { return puncturing_.size(); }
  size_t free_distance() const { return free_distance_; }
  // Whether a message with endless ones can give a word with few.
  bool is_catastrophic() const { return is_catastrophic_; }

  // By weight, up to `last`. Empty if some weight has endlessly many.
  std::vector<PathSum> spectrum(size_t last) const;

  // Sums in which a path of weight w counts for d^w.
  struct Transfer {
    PathSum closed;  // the events
    PathSum open;    // their beginnings
  };
  // Nothing if they are above `most`, or do not settle.
  std::optional<Transfer> transfer(double d, double most) const;
  // At least the sum of the paths of so many steps that avoid the zero state.
  double avoiding_zero(double d, size_t steps) const;

 private:
  struct Branch {
    size_t to;  // a node is a step of the period and a state; 0 stands for every zero state
    size_t weight;
    bool is_one;
  };

  size_t nodes() const { return period() * encoder_.states(); }
  bool is_zero(size_t node) const { return node % encoder_.states() == 0; }
  Branch branch(size_t node, size_t newest) const;
  void find_free_distance();
  void order_silent_branches();
  std::vector<PathSum> advance(const std::vector<PathSum>& sums, double d) const;

  ShiftRegister encoder_;
  Puncturing puncturing_;
  size_t free_distance_ = 0;
  bool is_catastrophic_ = false;
  std::optional<Positions> order_;  // of the nodes, such that branches of weight 0 lead forward
};

}  // namespace fecsim
