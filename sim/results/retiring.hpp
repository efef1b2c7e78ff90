// Setting aside the curves of a file whose counts a run must not add to.
#pragma once

#include <map>
#include "sim/engine/state.hpp"
#include "sim/experiment/plan.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

using ReasonsToRetire = std::map<const Group*, std::string>;

// A file that a plan is about to continue.
class Continuation {
 public:
  // Retires the curves that `redo` lists, by their number in the plan, and those that the plan would no longer count
  // as the file did. Throws InputError, with no place, if anything stored would be lost, and Stopped on an interrupt.
  Continuation(Group stored, const Plan& plan, const Positions& redo);

  // Once only.
  RunState take_state() { return std::move(state_); }
  const std::vector<std::string>& notes() const { return notes_; }
  std::string created() const { return stored_.text("created"); }

  // Gives new results the retired curves, and all that users have added to the file.
  void carry_into(Group& results) const;

 private:
  void retire(const ReasonsToRetire& reasons);
  ReasonsToRetire replay(const Plan& plan);
  void follow_additions(const Plan& plan);

  Group stored_;
  RunState state_;
  std::vector<Group> retired_;
  std::map<size_t, Group> annotated_;  // by the number of the curve that succeeds each
  std::vector<std::string> notes_;
};

}  // namespace fecsim
