#include "codes/core/error.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/run.hpp"
#include "sim/methods/claims.hpp"

namespace fecsim {

// Each is defined in the estimator.cpp of its folder.
const Estimator& direct_estimator();
const Estimator& stratified_estimator();
const Estimator& exact_estimator();
const Estimator& splitting_estimator();
const Estimator& two_stage_estimator();

const Estimator& estimator_of(Method method) {
  // In the order of the enum, which is also that in which they run.
  constexpr std::array kAll{direct_estimator, stratified_estimator, exact_estimator, splitting_estimator,
                            two_stage_estimator};
  static_assert(kAll.size() == kNamesOf<Method>.size());
  return kAll.at(static_cast<size_t>(method))();
}

void check_methods(const Plan& plan) {
  for (const Curve& curve : plan.curves) {
    if (const std::string reason = estimator_of(curve).obstacle(curve); !reason.empty()) {
      refuse(R"(method: "{}" cannot serve "{}" on {}: {}; use "direct")", name_of(curve.method), curve.code_label,
             curve.channel_label, reason);
    }
  }
  check_claims(plan);
}

}  // namespace fecsim
