// A channel.
#pragma once

#include <functional>

#include "fecsim/parts/arguments.hpp"
#include "fecsim/parts/decoder.hpp"
#include "fecsim/parts/noise_law.hpp"
#include "fecsim/parts/random_stream.hpp"

namespace fecsim {

namespace detail {

class Detector;
class GaussianNoise;
struct Signal;
class SymbolDetector;

inline constexpr uint64_t kEndlessTrials = UINT64_MAX;

struct Capacity {
  double bits = 0;       // a use
  double lost_bits = 0;  // what a noiseless use carries beyond that; it keeps its precision where `bits` cannot
  double error = 0;      // the true values are within this; 0 for a closed form
  bool on_bits = true;   // a use is a bit, and otherwise a symbol
  bool is_of_uniform_bits = false;  // it is the information rate of independent bits, which other inputs may beat
};

}  // namespace detail

// What a channel is made to carry.
struct Link {
  Shape shape;
};

// How the output of a channel turns into LLRs: from its soft values if either of the last two is set, and else from its
// bits.
struct Likelihoods {
  float of_zero = 0;
  float of_one = 0;
  float of_erasure = 0;
  float per_unit = 0;               // times a soft value
  std::vector<float> of_cell = {};  // for the quantised values 1, 3, 5...
  // Null unless the decoder weighs whole symbols, and the channel says more of those.
  std::shared_ptr<const detail::SymbolDetector> of_symbols = {};

  bool uses_values() const { return per_unit != 0 || !of_cell.empty(); }
  friend bool operator==(const Likelihoods&, const Likelihoods&) = default;
};

class Channel {
 public:
  virtual ~Channel() = default;

  // Damages 512 independent trials in place. Their erasure flags are clear beforehand, and are there only if
  // `worst_damage` has erasures.
  virtual void transmit(const Batch& words, RandomStream& random) const = 0;

  virtual Damage worst_damage() const = 0;
  virtual NoiseLaw law() const { return {}; }
  // If so, `transmit` fills the batch's soft values where it has them. `law` is that of their signs.
  virtual bool gives_soft_values() const { return false; }
  // Of its modulation.
  virtual size_t bits_per_symbol() const { return 1; }
  // For decoders that take LLRs. By default they come from `law`, and from its mean where it has memory.
  virtual std::optional<Likelihoods> likelihoods(const Link& link) const;
  // The most trials on which an interval may rest: for a recording, the whole trials in one pass, and at least 1.
  virtual uint64_t distinct_trials() const { return detail::kEndlessTrials; }
  bool has_independent_trials() const { return distinct_trials() == detail::kEndlessTrials; }
  // `q` is that of the link. A channel with no law may still know its capacity.
  virtual std::optional<detail::Capacity> capacity(size_t q, double effort) const;

  // Null unless it is BPSK or QPSK in Gaussian noise; and unless it is any other modulation, or fades.
  virtual const detail::GaussianNoise* gaussian() const { return nullptr; }
  virtual const detail::Signal* signal() const { return nullptr; }

  // Null where what is known of some bits says nothing of the others. By default it follows from `law`.
  virtual std::shared_ptr<const detail::Detector> detector(const Link& link) const;
  // Null where a symbol's likelihood is taken to be the product of its bits'. By default it follows from `law`.
  virtual std::shared_ptr<const detail::SymbolDetector> symbol_detector(const Link& link) const;
  // If this is not 0, it forgets all after each run of so many bits, and a trial may be sent a few runs at a time.
  virtual size_t bits_between_fresh_starts() const { return 0; }
  // What it takes for a batch, if that is much.
  virtual size_t working_bytes() const { return 0; }
  // Transmits, and leaves LLRs by its own `likelihoods`. If there is room, it fills the `samples` of its detector.
  virtual void transmit_llrs(const Likelihoods& likelihoods, const Batch& words, RandomStream& random,
                             std::span<PerLane<float>> samples) const;
};

// Flags the symbols in `hits` as erased, and wipes them so that no decoder can see what was sent.
void erase_symbols(ConstRows hits, const Batch& words);

struct ChannelFamily {
  Description description;
  std::function<std::unique_ptr<Channel>(const Link& link, Arguments& arguments)> make;
};

}  // namespace fecsim
