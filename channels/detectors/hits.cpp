#include "channels/detectors/hits.hpp"

#include "channels/detectors/forward_backward_kernel.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

class HitDetector : public Detector {
 public:
  HitDetector(const MarkovHits& law, size_t bits) : bits_(bits) {
    const size_t states = law.p_hit.size();
    chain_.start.assign(law.stationary.begin(), law.stationary.end());
    for (const double p : law.p_hit) chain_.hit_or_not.push_back({static_cast<float>(1 - p), static_cast<float>(p)});
    for (uint32_t i = 0; i < law.transitions.size(); ++i) {
      if (law.transitions[i] == 0) continue;
      chain_.moves.push_back({static_cast<uint32_t>(i / states), static_cast<uint32_t>(i % states),
                              static_cast<float>(law.transitions[i])});
    }
  }

  size_t working_bytes() const override { return bytes_of_forward_pass(chain_.start.size(), bits_); }

  void detect(const Observation& observation, SoftValues priors, const Row& lanes, SoftValues llrs) const override {
    weigh_hits(chain_, observation.bits, priors, lanes, llrs);
  }

 private:
  HiddenChain chain_;
  size_t bits_;
};

}  // namespace

std::shared_ptr<const Detector> detector_of(const NoiseLaw& law, const Shape& shape) {
  const auto* hits = std::get_if<MarkovHits>(&law);
  if (hits == nullptr || hits->erases) return nullptr;
  if (hits->p_hit.size() > Detector::kMostStates) {
    refuse(R"(the detector of this channel would have {} states, and the most is {}; use fewer, or leave out "passes")",
           hits->p_hit.size(), Detector::kMostStates);
  }
  return std::make_shared<HitDetector>(*hits, shape.trial_length() * shape.width());
}

}  // namespace fecsim
