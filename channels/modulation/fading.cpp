// Flat fading, fast or by blocks.
#include "channels/modulation/modulated.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Channel> make_fading(const Link& link, Arguments& arguments) {
  Signal signal = signal_from(link, arguments);
  signal.fading = {arguments.count("block"), arguments.real("k_factor")};
  return std::make_unique<ModulatedChannel>(std::move(signal), link.shape.trial_length());
}

}  // namespace

ChannelFamily fading_family() {
  std::vector<Parameter> parameters = signal_parameters();
  parameters.push_back(Parameter::integer("block", "symbols that share a fade", 1, INT32_MAX).defaults_to(1));
  parameters.push_back(Parameter::real("k_factor", "Rice factor, as a ratio", 0, 1000).defaults_to(0));
  return {{.name = "fading",
           .summary = "Gaussian noise after Rayleigh or Rice fading of mean power 1, which the receiver knows.",
           .parameters = std::move(parameters),
           .example = R"({"type": "fading", "ebn0_db": 10, "modulation": "qpsk"})"},
          make_fading};
}

}  // namespace fecsim
