// The noise of 512 chains, and the moves that leave its law at a level as it is.
#pragma once

#include "codes/core/scratch.hpp"
#include "codes/simd/soft.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// A level is the logarithm of the variance, or of the odds of a hit. A chain's noise has a number for each bit: what is
// added to a signal of +1, or 1 for a hit.
class ChainNoise {
 public:
  enum class Kind { gaussian, flips, erasures };
  static constexpr size_t kMoves = 3;

  // A bit's law, leant over so that its noise x has another mean. It is exp(slope x + offset) times as likely there.
  struct Tilt {
    double mean;
    double slope;
    double offset;

    // The divergence of the two laws: how unlikely such noise is on the channel, in nats.
    double surprise() const { return slope * mean + offset; }
  };

  // Nothing for a point that the method cannot serve.
  static std::optional<std::pair<Kind, double>> kind_and_level(const Codec& codec, const Point& point);

  ChainNoise(Kind kind, size_t bits) : kind_(kind), bits_(static_cast<double>(bits)) {}

  Kind kind() const { return kind_; }
  // Where the output says next to nothing of the input.
  double noisiest() const { return kind_ == Kind::flips ? 0 : 8; }
  // A fall in level over which the chains' weights differ by about a half.
  double step_at(double level) const;

  void draw(double level, RandomStream& random, SoftValues noise) const;
  // `size` is from 0 to 1.
  void propose(size_t move, double size, double level, RandomStream& random, SoftValues from, SoftValues to) const;
  // The sum of squares, which is all that the law depends on.
  static PerLane<float> energies(SoftValues noise);
  // The logarithm of the chance of such noise, but for a constant.
  double log_chance(double level, double energy) const;

  Tilt tilt_to(double mean, double level) const;
  // Turns a value that was drawn at the tilt's level into one of the tilted law.
  void lean(const Tilt& tilt, RandomStream& random, float& value) const;
  // Gives these bits of one lane just that mean.
  void set_mean(double mean, const Positions& bits, size_t lane, RandomStream& random, SoftValues noise) const;

  // Damages words whose erasure flags are clear.
  void apply(SoftValues noise, const Batch& words) const;

 private:
  void propose_values(size_t move, double size, double level, RandomStream& random, SoftValues from,
                      SoftValues to) const;

  Kind kind_;
  double bits_;
};

}  // namespace fecsim
