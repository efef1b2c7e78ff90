// The binary symmetric and binary erasure channels: every bit is hit with the same probability.
#include "channels/bit_channel.hpp"
#include "channels/flip_pair.hpp"

namespace fecsim {
namespace {

class BinaryMemoryless : public BitChannel {
 public:
  BinaryMemoryless(const Link& link, Hit hit, const Arguments& arguments)
      : BitChannel(link, hit, arguments), p_(arguments.real("p")) {}

  NoiseLaw law() const override { return erases() ? IndependentHits{.p_erasure = p_} : IndependentHits{.p_error = p_}; }

  size_t bits_between_fresh_starts() const override { return 1; }

  std::optional<double> crossover() const { return erases() ? std::nullopt : std::optional(p_); }

 private:
  void flip_hits(Rows bits, RandomStream& random) const override { random.flip(p_, bits); }
  size_t longest_span() const override { return p_ > 0 ? bits_per_trial() : 0; }

  double p_;
};

template <BitChannel::Hit kHit>
std::unique_ptr<Channel> make_binary_memoryless(const Link& link, Arguments& arguments) {
  return std::make_unique<BinaryMemoryless>(link, kHit, arguments);
}

}  // namespace

std::optional<double> crossover_of(const Channel& channel) {
  const auto* memoryless = dynamic_cast<const BinaryMemoryless*>(&channel);
  return memoryless != nullptr ? memoryless->crossover() : std::nullopt;
}

ChannelFamily bsc_family() {
  return {{.name = "bsc",
           .summary = "Binary symmetric channel: each bit is flipped with probability p.",
           .parameters = {Parameter::probability("p", "crossover probability")},
           .example = R"({"type": "bsc", "p": 0.05})"},
          make_binary_memoryless<BitChannel::Hit::flips>};
}

ChannelFamily bec_family() {
  return {{.name = "bec",
           .summary = "Binary erasure channel: each bit is erased with probability p.",
           .parameters = {Parameter::probability("p", "erasure probability")},
           .example = R"({"type": "bec", "p": 0.2})"},
          make_binary_memoryless<BitChannel::Hit::erases>};
}

}  // namespace fecsim
