// What the rest of the program knows about a channel.
#pragma once

#include <functional>

#include "channels/capacity.hpp"
#include "channels/noise_law.hpp"
#include "channels/random_stream.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

inline constexpr uint64_t kEndlessTrials = UINT64_MAX;

// What a channel is made to carry.
struct Link {
  Shape shape;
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
  // The most trials on which an interval may rest: for a recording, the whole trials in one pass, and at least 1.
  virtual uint64_t distinct_trials() const { return kEndlessTrials; }
  bool has_independent_trials() const { return distinct_trials() == kEndlessTrials; }
  // `q` is that of the link. A channel with no law may still know its capacity.
  virtual std::optional<Capacity> capacity(size_t q, double effort) const { return capacity_of(law(), q, effort); }
};

// Flags the symbols in `hits` as erased, and wipes them so that no decoder can see what was sent.
void erase_symbols(ConstRows hits, const Batch& words);

// The same for hits on bits, one of which erases its symbol. `hits` is overwritten.
void erase_bits(Rows hits, const Batch& words);

struct ChannelFamily {
  Description description;
  std::function<std::unique_ptr<Channel>(const Link& link, Arguments& arguments)> make;
};

}  // namespace fecsim
