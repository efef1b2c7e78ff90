#include "tests/bench/stages.hpp"

#include "codes/core/scratch.hpp"
#include "sim/engine/run.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/link/trials.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/layout.hpp"

namespace fecsim::bench {

// Each stage runs over several batches of a short code between looks at the clock, which would otherwise dominate.
std::array<double, kStages.size()> time_by_stage(const Work& work) {
  const Plan plan = parse_experiment(work.experiment(""));
  const Code& code = *plan.curves[0].codec.code;
  const Shape& shape = code.shape();
  const Point& point = plan.curves[0].points[0];
  struct Slot {
    RandomStream random;
    Batch sent;
    Batch words;
    Rows failed;
  };
  Scratch scratch;
  std::vector<Slot> slots;
  while (slots.size() * shape.n * shape.width() < 200) {
    slots.push_back({RandomStream({}), scratch.batch(shape.k, shape.width()), scratch.batch(shape.n, shape.width()),
                     scratch.rows(1)});
  }
  const Batch delivered = scratch.batch(shape.k, shape.width());

  std::array<double, kStages.size()> times{};
  Tally tally;
  uint64_t batches = 0;
  for (const auto start = Clock::now(); seconds_since(start) < 0.5;) {
    size_t stage = 0;
    const auto timed = [&](const auto& step) {
      const auto before = Clock::now();
      for (Slot& slot : slots) step(slot);
      times[stage++] += seconds_since(before);
    };
    timed([&](Slot& slot) { draw_messages(code, slot.random = RandomStream({.batch = batches++}), slot.sent); });
    timed([&](Slot& slot) { code.encode_batch(slot.sent, slot.words); });
    timed([&](Slot& slot) { point.channel->transmit(slot.words, slot.random); });
    timed([&](Slot& slot) { plan.curves[0].codec.decoder->decode_batch(slot.words, slot.failed); });
    timed([&](Slot& slot) {
      code.read_messages(slot.words, delivered);
      count_batch(shape, slot.sent.bits, delivered.bits, slot.failed, Row::filled(true), tally);
    });
  }
  for (double& time : times) time *= 1e9 / static_cast<double>(batches * kLanes);
  return times;
}

// The points' seconds are those of the threads' part. All else is serial: reading, theory, planning, adding up, saving.
double serial_share(const std::string& experiment) {
  const auto start = Clock::now();
  const Plan plan = parse_experiment(experiment);
  const Theory theory = theory_of(plan);
  hdf5_image(lay_out_results(plan, theory, fresh_state(plan), ""));
  const RunState state = run_plan(plan, 1);
  hdf5_image(lay_out_results(plan, theory, state, ""));
  double shared = 0;
  for (const PointState& point : state.front()) shared += point.seconds;
  return 1 - shared / seconds_since(start);
}

}  // namespace fecsim::bench
