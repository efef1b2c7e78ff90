// How each point is estimated, and when it ends.
#pragma once

#include "sim/experiment/plan.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

using namespace text;

// What an experiment gives to all its codes, and a code may replace.
struct Procedure {
  Method method = Method::direct;
  StopRule stop = {};  // as written
  std::string stop_place = {};
  OnFailure on_failure = OnFailure::best;

  // With the defaults, if it has neither target nor cap. Refuses a target that the code has no count for.
  StopRule stop_for(const Code& code) const;
};

// The "method", "stop" and "on_failure" of an object, or else those of `inherited`.
Procedure read_procedure(const Json& json, const std::string& place, Procedure inherited = {});

}  // namespace fecsim::experiment
