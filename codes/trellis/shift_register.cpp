#include "codes/trellis/shift_register.hpp"

#include <map>

namespace fecsim {

ShiftRegister::ShiftRegister(std::vector<uint32_t> generators, uint32_t feedback)
    : generators_(std::move(generators)),
      feedback_(feedback),
      message_stream_(std::ranges::find(generators_, feedback) - generators_.begin()),
      labels_(1) {
  const auto sum_under = [](uint32_t taps, uint32_t branch) -> uint32_t { return std::popcount(taps & branch) & 1; };
  std::map<uint32_t, uint32_t> known;
  for (uint32_t branch = 0; branch < 2 * states(); ++branch) {
    uint32_t label = 0;
    for (uint32_t stream = 0; stream < streams(); ++stream) {
      if (sum_under(stream < outputs() ? generators_[stream] : feedback, branch) == 0) continue;
      const uint32_t bits = labels_[label].bits | 1U << stream;
      const auto [place, is_new] = known.try_emplace(bits, labels_.size());
      if (is_new) labels_.push_back({bits, label, stream});
      label = place->second;
    }
    label_of_branch_.push_back(label);
    if (branch < states()) branch_of_zero_.push_back(branch | sum_under(feedback, branch) << memory());
  }
}

}  // namespace fecsim
