// The Gilbert-Elliott channel: a good and a bad state, each with its own probability of a hit.
#include "channels/bit_channel.hpp"
#include "channels/units.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

struct Probabilities {
  double good_to_bad;
  double bad_to_good;
  double hit_when_good;
  double hit_when_bad;
};

class GilbertElliott : public BitChannel {
 public:
  GilbertElliott(const Link& link, const Probabilities& p, const Arguments& arguments)
      : BitChannel(link, hit_from(arguments), arguments), p_(p) {}

  NoiseLaw law() const override {
    const double moves = p_.good_to_bad + p_.bad_to_good;
    return MarkovHits{.transitions = {1 - p_.good_to_bad, p_.good_to_bad, p_.bad_to_good, 1 - p_.bad_to_good},
                      .stationary = {p_.bad_to_good / moves, p_.good_to_bad / moves},
                      .p_hit = {p_.hit_when_good, p_.hit_when_bad},
                      .erases = erases()};
  }

 private:
  // Draws what each state would do at every bit, and then lets each lane's state choose. Where few lanes are ever in
  // the bad state, it is cheaper to draw for those alone.
  void flip_hits(Rows bits, RandomStream& random) const override {
    constexpr size_t kRowsAtOnce = 64;
    constexpr double kFewLanes = 1.0 / 128;
    const double bad_share = p_.good_to_bad / (p_.good_to_bad + p_.bad_to_good);
    const bool by_lane = bad_share < kFewLanes;
    Scratch scratch;
    const Rows room = scratch.rows(4 * kRowsAtOnce);
    Row bad;
    random.draw(bad_share, {&bad, 1});
    for (size_t first = 0; first < bits.size(); first += kRowsAtOnce) {
      const size_t count = std::min(kRowsAtOnce, bits.size() - first);
      const auto drawn = [&](size_t index, double p) {
        const Rows rows = room.subspan(index * count, count);
        random.draw(p, rows);
        return rows;
      };
      const Rows enters = drawn(0, p_.good_to_bad);
      const Rows leaves = drawn(1, by_lane ? 0 : p_.bad_to_good);
      const Rows good_hits = drawn(2, p_.hit_when_good);
      const Rows bad_hits = drawn(3, by_lane ? 0 : p_.hit_when_bad);
      for (size_t i = 0; i < count; ++i) {
        if (by_lane) {
          bad.for_each_lane([&](size_t lane) {
            leaves[i].set(lane, random.uniform() < p_.bad_to_good);
            bad_hits[i].set(lane, random.uniform() < p_.hit_when_bad);
          });
        }
        bits[first + i] ^= select(bad, bad_hits[i], good_hits[i]);
        bad = select(bad, ~leaves[i], enters[i]);
      }
    }
  }

  size_t longest_span() const override {
    const bool can_hit = (p_.bad_to_good > 0 && p_.hit_when_good > 0) || (p_.good_to_bad > 0 && p_.hit_when_bad > 0);
    return can_hit ? bits_per_trial() : 0;
  }

  Probabilities p_;
};

// The share of bad bits follows from mean_p, and in the long run as many bursts start as end.
double good_to_bad_from_mean(const Probabilities& p, const Arguments& arguments) {
  const double mean = arguments.real("mean_p");
  if (p.hit_when_good == p.hit_when_bad) {
    arguments.refuse("mean_p", "p_good equals p_bad, so mean_p says nothing about the states; give p_gb");
  }
  const double bad_share = (mean - p.hit_when_good) / (p.hit_when_bad - p.hit_when_good);
  const double largest_share = 1 / (1 + p.bad_to_good);
  if (bad_share < 0 || bad_share >= 1 || bad_share > largest_share * (1 + 1e-12)) {
    const double furthest = p.hit_when_good + largest_share * (p.hit_when_bad - p.hit_when_good);
    arguments.refuse("mean_p", "{} is out of reach: these states and burst length give a mean between {} and {:.6g}",
                     mean, p.hit_when_good, furthest);
  }
  return std::min(1.0, p.bad_to_good * bad_share / (1 - bad_share));
}

std::unique_ptr<Channel> make_gilbert_elliott(const Link& link, Arguments& arguments) {
  Probabilities p{.good_to_bad = 0,
                  .bad_to_good = 0,
                  .hit_when_good = arguments.real("p_good"),
                  .hit_when_bad = arguments.real("p_bad")};
  const bool by_length = arguments.one_of({"p_bg", "mean_burst"}) == "mean_burst";
  p.bad_to_good = by_length ? 1 / arguments.real("mean_burst") : arguments.real("p_bg");
  const bool by_mean = arguments.one_of({"p_gb", "mean_p"}) == "mean_p";
  p.good_to_bad = by_mean ? good_to_bad_from_mean(p, arguments) : arguments.real("p_gb");
  if (p.good_to_bad == 0 && p.bad_to_good == 0) {
    arguments.refuse("p_bg",
                     "with p_gb and p_bg both 0 the state never moves, so none is stationary; make one positive");
  }
  return std::make_unique<GilbertElliott>(link, p, arguments);
}

}  // namespace

ChannelFamily gilbert_elliott_family() {
  return with_unit(
      "bit",
      {{.name = "gilbert_elliott",
        .summary = "Bursts from two states: each unit is hit with its state's probability, and then the state moves. "
                   "Give p_gb or mean_p, and p_bg or mean_burst.",
        .parameters = {Parameter::probability("p_gb", "probability of turning bad").optional(),
                       Parameter::probability("p_bg", "probability of turning good").optional(),
                       Parameter::real("mean_burst", "mean burst length in units", 1, 1e15).optional(),
                       Parameter::probability("mean_p", "long-run share of units hit").optional(),
                       Parameter::probability("p_good", "hit probability in the good state"),
                       Parameter::probability("p_bad", "hit probability in the bad state"),
                       BitChannel::erase_parameter()},
        .example = R"({"type": "gilbert_elliott", "p_gb": 0.01, "p_bg": 0.1, "p_good": 0.001, "p_bad": 0.5})"},
       make_gilbert_elliott});
}

}  // namespace fecsim
