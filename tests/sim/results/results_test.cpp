#include <unistd.h>

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/engine/limit_work.hpp"
#include "sim/engine/run.hpp"
#include "sim/engine/shards.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/library/file_run.hpp"
#include "sim/results/hdf5.hpp"
#include "sim/results/layout.hpp"
#include "sim/results/output_file.hpp"
#include "sim/results/resume.hpp"
#include "sim/results/stored_limits.hpp"
#include "sim/theory/exact/exact_rates.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

Group through_a_file(const Group& tree) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("fecsim-test-{}.h5", getpid());
  OutputFile(path, {}).replace(hdf5_image(tree));
  Group read = read_hdf5(path);
  std::filesystem::remove(path);
  return read;
}

Plan plan_at(const std::string& p) {
  return parse_experiment(R"({"codes": [{"type": "hadamard", "n": 16}], "stop": {"max_words": 5000},
                              "channels": )" +
                          p + "}");
}

TEST_CASE("a sum has each kept failure once, in order, however many there are") {
  constexpr uint64_t kEach = 10'000;
  constexpr uint64_t kParts = 20;
  const Plan plan = plan_at(R"([{"type": "bsc", "p": 0.1}])");
  ShardSum sum(plan);
  // Each part has half of its failures in common with the next.
  for (uint64_t part = kParts; part-- > 0;) {
    RunState state = fresh_state(plan);
    for (uint64_t i = 0; i < kEach; ++i) state[0][0].kept.push_back({part * kEach / 2 + i, 1, "wrong", "0", "1", "1"});
    sum.add(state, kParts);
  }
  const RunState total = sum.total(true);
  uint64_t next = 0;
  CHECK(std::ranges::all_of(total[0][0].kept, [&](const KeptFailure& failure) { return failure.trial == next++; }));
  CHECK(next == (kParts + 1) * kEach / 2);
}

TEST_CASE("a tree comes back from a file with its values and its order") {
  const std::string megabyte(1 << 20, 'x');
  const Group inner{.name = "z",
                    .datasets = {{"counts", "größe", std::vector<uint64_t>{0, UINT64_MAX}},
                                 {"rates", "", std::vector<double>{5e-324, INFINITY}},
                                 {"names", "text", std::vector<std::string>{"", "汉明"}},
                                 {"empty", "no rows", std::vector<std::string>{}}}};
  const Group read = through_a_file(
      {.attributes = {{"experiment", megabyte}, {"rate", 0.1}, {"seed", uint64_t{UINT64_MAX}}}, .groups = {inner}});

  CHECK((read.text("experiment") == megabyte));
  CHECK(*read.attribute<double>("rate") == 0.1);
  CHECK(*read.attribute<uint64_t>("seed") == UINT64_MAX);
  REQUIRE(read.group("z"));
  const std::vector<Dataset>& datasets = read.group("z")->datasets;
  REQUIRE(datasets.size() == inner.datasets.size());
  for (size_t i = 0; i < datasets.size(); ++i) {
    CHECK(datasets[i].name == inner.datasets[i].name);
    CHECK(datasets[i].description == inner.datasets[i].description);
    CHECK((datasets[i].values == inner.datasets[i].values));
  }
}

TEST_CASE("a saved state comes back whole") {
  const Plan plan = plan_at(R"([{"type": "bsc", "p": [0.1, 0.3]}])");
  const RunState state = run_plan(plan, 1);
  const RunState read = resume_state(plan, through_a_file(lay_out_results(plan, theory_of(plan), state, timestamp())));
  for (size_t i = 0; i < 2; ++i) {
    CHECK(state[0][i].tally.undetected_errors.sum > 0);
    CHECK((read[0][i].tally == state[0][i].tally));
    CHECK(read[0][i].stream_position == state[0][i].stream_position);
    CHECK(read[0][i].seconds == state[0][i].seconds);
    CHECK(read[0][i].stop_reason == state[0][i].stop_reason);
  }
}

TEST_CASE("equal points pair off in order, and only points that have run can be lost") {
  const Plan once = plan_at(R"([{"type": "bsc", "p": 0.1}])");
  const Plan twice = plan_at(R"([{"type": "bsc", "p": 0.1, "label": "a"}, {"type": "bsc", "p": 0.1, "label": "b"}])");
  RunState state = fresh_state(twice);
  state[0][0].tally.trials = 10;
  CHECK(resume_state(once, lay_out_results(twice, theory_of(twice), state, ""))[0][0].tally.trials == 10);

  state[1][0].tally.trials = 20;
  const Group results = lay_out_results(twice, theory_of(twice), state, "");
  CHECK(resume_state(twice, results)[0][0].tally.trials == 10);
  CHECK(resume_state(twice, results)[1][0].tally.trials == 20);
  CHECK_THROWS_AS(resume_state(once, results), InputError);
}

TEST_CASE("a file gives back the limits of its own plan, and of no other") {
  const auto plan_with = [](const std::string& p) {
    return parse_experiment(R"({"codes": ["golay", "ldpc_random:n=48"], "channels": [{"type": "awgn", "ebn0_db": 3},
                                                                                    {"type": "bec", "p": )" +
                            p + "}]}");
  };
  const Plan plan = plan_with("[0.1, 0.2]");
  const Theory whole = theory_of(plan);
  Theory exact_rates(plan.curves.size());
  add_exact_rates(plan, exact_rates);
  LimitWork work(plan, 2, std::nullopt);
  work.work_for(INFINITY);
  Group results = lay_out_results(plan, work.beside(exact_rates), fresh_state(plan), "");
  CHECK(!stored_limits(plan, results));
  results.attributes.push_back(record_of_limits(plan, work.found().value()));
  results = through_a_file(results);
  CHECK(!stored_limits(plan_with("[0.1, 0.3]"), results));

  const Theory again = LimitWork(plan, 1, stored_limits(plan, results)).beside(exact_rates);
  CHECK(record_of_limits(plan, again).value == record_of_limits(plan, whole).value);
}

TEST_CASE("slow saves stretch the default period, and a chosen one only when they outlast it") {
  CHECK(checkpoint_period({}, 0.01) == 10);
  CHECK(checkpoint_period({}, 2) == 40);
  CHECK(checkpoint_period(0.1, 0.05) == 0.1);
  CHECK(checkpoint_period(0.1, 2) == 2);
}

}  // namespace
}  // namespace fecsim
