// What a receiver knows of its channel, for a researcher's decoder.
#pragma once

#include <utility>

#include "channels/channel.hpp"

namespace fecsim {

// A channel has those that make sense for it.
struct NoiseLevel {
  std::optional<double> sigma = {};  // on each axis, beside symbols of mean energy 1
  std::optional<double> esn0_db = {};
  std::optional<double> ebn0_db = {};
  std::optional<double> p_error = {};  // the mean, where the channel has memory
  std::optional<double> p_erasure = {};
};

NoiseLevel noise_level_of(const Channel& channel, const Link& link);

// A channel with Gaussian noise that has neither a `gaussian` nor a `signal` to say how much.
class NoiseAfterFilter {
 public:
  virtual ~NoiseAfterFilter() = default;
  virtual double sigma() const = 0;
};

// While it lives, it tells the level to the decoders that run on its thread, however deep inside others.
class NoiseInForce {
 public:
  explicit NoiseInForce(const NoiseLevel* level) : outer_(std::exchange(innermost(), level)) {}
  ~NoiseInForce() { innermost() = outer_; }
  NoiseInForce(const NoiseInForce&) = delete;
  NoiseInForce& operator=(const NoiseInForce&) = delete;

  // Null where the words come from no channel.
  static const NoiseLevel* level() { return innermost(); }
  static void change_to(const NoiseLevel* level) { innermost() = level; }

 private:
  static const NoiseLevel*& innermost();

  const NoiseLevel* outer_;
};

}  // namespace fecsim
