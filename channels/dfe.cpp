// The bursts of a decision-feedback equaliser on a PAM4 link.
#include <cmath>

#include "channels/bit_channel.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

// In a state before a symbol's first bit, or its second.
struct BitState {
  bool was_wrong;  // the equaliser's decision on the last symbol; only precoding tells it from `is_wrong`
  bool is_wrong;
  size_t bit;
  std::optional<size_t> wrong_bit;
};

class Equaliser : public BitChannel {
 public:
  Equaliser(const Link& link, const Arguments& arguments)
      : BitChannel(link, Hit::flips, arguments),
        share_(2 * arguments.real("p")),
        propagation_(arguments.real("propagation")),
        onset_(std::min(1.0, share_ * (1 - propagation_) / (1 - share_))),
        precoding_(arguments.flag("precoding")) {}

  NoiseLaw law() const override {
    const std::vector<BitState> states = bit_states();
    MarkovHits law;
    for (const BitState& from : states) {
      const double of_past = from.was_wrong ? share_ : 1 - share_;
      law.stationary.push_back(precoding_ ? of_past * entering(from.was_wrong, from) : of_past * of_bit(from));
      law.p_hit.push_back(from.wrong_bit == from.bit ? 1 : 0);
      for (const BitState& to : states) {
        const bool stays = to.bit == 1 && std::tie(to.was_wrong, to.is_wrong, to.wrong_bit) ==
                                              std::tie(from.was_wrong, from.is_wrong, from.wrong_bit);
        const bool follows = !precoding_ || to.was_wrong == from.is_wrong;
        law.transitions.push_back(from.bit == 0 ? (stays ? 1 : 0) : follows ? entering(from.is_wrong, to) : 0);
      }
    }
    return law;
  }

  // The errors show the chain's path, and each holds one more bit: which of the two it is.
  std::optional<Capacity> capacity(size_t, double) const override {
    const auto entropy = [](double p) { return capacity_of(IndependentHits{.p_error = p}, 2, 0)->lost_bits; };
    const double errors = precoding_ ? 2 * share_ * (1 - propagation_) : share_;
    const double lost = (share_ * entropy(propagation_) + (1 - share_) * entropy(onset_) + errors) / 2;
    return Capacity{.bits = 1 - lost, .lost_bits = lost};
  }

 private:
  std::vector<BitState> bit_states() const {
    std::vector<BitState> states;
    for (size_t i = 0; i < 8; ++i) {
      const BitState state{(i & 4) != 0, (i & 2) != 0, i & 1, {}};
      if (!precoding_ && state.was_wrong != state.is_wrong) continue;
      states.push_back(state);
      if (precoding_ ? state.was_wrong == state.is_wrong : !state.is_wrong) continue;
      states.back().wrong_bit = 0;
      states.emplace_back(state).wrong_bit = 1;
    }
    return states;
  }

  static double of_bit(const BitState& state) { return state.bit == 1 ? 0 : state.wrong_bit ? 0.5 : 1; }

  double entering(bool after_wrong, const BitState& state) const {
    const double wrong = after_wrong ? propagation_ : onset_;
    return (state.is_wrong ? wrong : 1 - wrong) * of_bit(state);
  }

  void flip_hits(Rows bits, RandomStream& random) const override {
    constexpr size_t kSymbolsAtOnce = 64;
    Scratch scratch;
    const Rows starts = scratch.rows(kSymbolsAtOnce);
    const Rows goes_on = scratch.rows(kSymbolsAtOnce);
    const Rows is_second = scratch.rows(kSymbolsAtOnce);
    random.draw(share_, starts.first(1));
    Row wrong = starts[0];
    for (size_t first = 0; first < bits.size(); first += 2 * kSymbolsAtOnce) {
      const size_t count = std::min(kSymbolsAtOnce, (bits.size() - first + 1) / 2);
      random.draw(onset_, starts.first(count));
      random.draw(propagation_, goes_on.first(count));
      random.fill(is_second.first(count));
      for (size_t i = 0, bit = first; i < count; ++i, bit += 2) {
        const Row before = std::exchange(wrong, select(wrong, goes_on[i], starts[i]));
        const Row errors = precoding_ ? before ^ wrong : wrong;
        bits[bit] ^= errors & ~is_second[i];
        if (bit + 1 < bits.size()) bits[bit + 1] ^= errors & is_second[i];
      }
    }
  }

  size_t longest_span() const override { return share_ > 0 ? bits_per_trial() : 0; }

  double share_;  // of the symbols, that the equaliser gets wrong
  double propagation_;
  double onset_;  // the chance of a wrong symbol after a right one
  bool precoding_;
};

std::unique_ptr<Channel> make_dfe(const Link& link, Arguments& arguments) {
  const double propagation = arguments.real("propagation");
  if (propagation == 1) arguments.refuse("propagation", "at 1 a burst never ends; give less");
  if (const double most = 0.5 / (2 - propagation); arguments.real("p") > most)
    arguments.refuse("p", "with this propagation, at most {:.4g} of the bits can be wrong", most);
  return std::make_unique<Equaliser>(link, arguments);
}

}  // namespace

ChannelFamily dfe_family() {
  return {
      {.name = "dfe",
       .summary = "A PAM4 link whose decision-feedback equaliser spreads errors. A wrong symbol has one of its two "
                  "bits wrong.",
       .parameters = {Parameter::real("p", "bit-error rate without precoding", 0, 0.5),
                      Parameter::probability("propagation", "probability that a wrong symbol follows a wrong one"),
                      Parameter::flag("precoding", "leaves of a burst its first symbol and the one after its last")},
       .example = R"({"type": "dfe", "p": 0.01, "propagation": 0.75})"},
      make_dfe};
}

}  // namespace fecsim
