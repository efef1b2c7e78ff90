// One burst of a fixed length in every trial.
#include "channels/bit_channel.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

class Burst : public BitChannel {
 public:
  Burst(const Link& link, const Arguments& arguments)
      : BitChannel(link, hit_from(arguments), arguments), length_(arguments.count("length")), p_(arguments.real("p")) {
    if (length_ > bits_per_trial()) {
      arguments.refuse("length", "a burst of {} {}s does not fit in a trial of {}; the longest is {}", length_,
                       name_of_unit(arguments.text("unit")), bits_per_trial(), bits_per_trial());
    }
  }

  NoiseLaw law() const override { return BurstHits{.length = length_, .p_hit = p_, .erases = erases()}; }

 private:
  void flip_hits(Rows bits, RandomStream& random) const override {
    Scratch scratch;
    const Rows starts = scratch.zero_rows(bits.size() + 1);
    for (size_t lane = 0; lane < kLanes; ++lane) starts[random.below(bits.size() - length_ + 1)].flip(lane);
    // A lane meets each row of the pattern once, so one burst's worth of draws serves every placing.
    const Rows pattern = scratch.rows(length_);
    random.draw(p_, pattern);
    Row inside{};
    for (size_t i = 0; i < bits.size() && length_ > 0; ++i) {
      inside ^= i < length_ ? starts[i] : starts[i] ^ starts[i - length_];
      bits[i] ^= inside & pattern[i % length_];
    }
  }

  size_t longest_span() const override { return p_ > 0 ? length_ : 0; }

  size_t length_;
  double p_;
};

std::unique_ptr<Channel> make_burst(const Link& link, Arguments& arguments) {
  require_known_length(link, arguments);
  return std::make_unique<Burst>(link, arguments);
}

}  // namespace

ChannelFamily burst_family() {
  return with_unit(
      "bit",
      {{.name = "burst",
        .summary =
            "One burst a trial, placed uniformly and wholly inside it; each of its units is hit with probability p.",
        .parameters = {Parameter::integer("length", "burst length in units", 0, INT32_MAX),
                       Parameter::probability("p", "hit probability inside the burst").defaults_to(0.5),
                       BitChannel::erase_parameter()},
        .example = R"({"type": "burst", "length": 4, "p": 0.5})"},
       make_burst});
}

}  // namespace fecsim
