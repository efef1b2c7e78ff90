// What the rest of the program knows about a channel.
#pragma once

#include "channels/capacity.hpp"
#include "channels/noise_law.hpp"
#include "channels/random_stream.hpp"
#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"

namespace fecsim {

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
  // Intervals take this for granted.
  virtual bool has_independent_trials() const { return true; }
  // `q` is that of the link. A channel with no law may still know its capacity.
  virtual std::optional<Capacity> capacity(size_t q, double effort) const { return capacity_of(law(), q, effort); }
};

// Flags the symbols in `hits` as erased, and wipes them so that no decoder can see what was sent.
void erase_symbols(ConstRows hits, const Batch& words);

// The same for hits on bits, one of which erases its symbol. `hits` is overwritten.
void erase_bits(Rows hits, const Batch& words);

struct ChannelFamily {
  Description description;
  std::unique_ptr<Channel> (*make)(const Link& link, Arguments& arguments);
};

}  // namespace fecsim
