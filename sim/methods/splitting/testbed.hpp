// The real decoder at one point, on noise of our own choosing.
#pragma once

#include <atomic>

#include "codes/core/split_mix.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/workers.hpp"
#include "sim/methods/splitting/diagnosis.hpp"
#include "sim/methods/splitting/population.hpp"

namespace fecsim {

struct Testbed {
  // Each has streams of its own, which are none of the descents' and the same in every shard.
  enum Stage : uint64_t { impulses = 1, screening, sampling };

  const Codec& codec;
  const Point& point;
  const Diagnosis& diagnosis;
  ChainNoise noise;
  double level;
  uint64_t seed;
  int threads;

  size_t bits() const { return codec.code->shape().trial_length() * codec.code->shape().width(); }

  // `work(i)` for each i below `count`, spread over the threads. Throws `Stopped` if the run is interrupted.
  template <class Work>
  auto share_out(size_t count, const Work& work) const {
    std::vector<decltype(work(size_t{}))> results(count);
    std::atomic<size_t> next = 0;
    on_threads(threads, [&] {
      const TimeLimit interruptible(INFINITY);
      for (size_t i = next++; i < count; i = next++) {
        check_for_stop();
        results[i] = work(i);
      }
    });
    return results;
  }

  // For each batch from `first` on: `draw(batch, random, values)` fills in the noise, random messages go through that,
  // and the result is `judge(batch, chain, values)`.
  template <class Draw, class Judge>
  auto run(Stage stage, size_t first, size_t count, const Draw& draw, const Judge& judge) const {
    return share_out(count, [&](size_t i) {
      RandomStream random({.seed = seed, .point = SplitMix(point.stream_key).ahead(stage), .batch = first + i});
      Scratch scratch;
      const Chain chain(codec, point, 0, scratch);
      const SoftValues values = scratch.array<PerLane<float>>(bits());
      draw(first + i, random, values);
      draw_messages(*codec.code, random, chain.sent);
      send_through(noise, values, codec, point, chain);
      return judge(first + i, chain, values);
    });
  }
};

}  // namespace fecsim
