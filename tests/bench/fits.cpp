// fecsim fit on ten million marks: its time, and how its memory grows.
#include <fmt/format.h>

#include <fstream>
#include <random>

#include "tests/bench/program.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

// A chain of three states, each of which leads to the next.
struct TraceSource {
  const char* name;
  std::array<double, 3> leaves;
  std::array<double, 3> hits;
  bool as_numbers = false;
};

Footprint footprint_of_fit(const TraceSource& source, size_t marks, size_t states) {
  const TemporaryFolder folder;
  std::ofstream file(folder / "trace");
  std::mt19937_64 random(1);
  const auto happens = [&](double p) { return std::bernoulli_distribution(p)(random); };
  for (size_t i = 0, state = 0; i < marks; ++i) {
    const bool hit = happens(source.hits[state]);
    if (!source.as_numbers) file << (hit ? "1\n" : "0\n");
    if (source.as_numbers && !hit) file << i / 50 << ',' << i % 65536 << '\n';
    if (happens(source.leaves[state])) state = (state + 1) % 3;
  }
  file.close();
  return footprint_of_command({FECSIM_PROGRAM, "fit", folder / "trace", "--states", std::to_string(states)});
}

}  // namespace

void add_fits(Table& table) {
  constexpr size_t kMarks = 10'000'000;
  constexpr TraceSource kSparse{"0.1% hit", {1e-4, 0.02, 0.2}, {1e-4, 0.1, 0.9}};
  constexpr TraceSource kDense{"40% hit", {0.02, 0.03, 0.05}, {0.2, 0.45, 0.8}};
  constexpr TraceSource kPackets{"a CSV file of sequence numbers", {0.005, 0.05, 0.3}, {0.002, 0.2, 0.95}, true};
  for (const auto& [source, states] : {std::pair(kSparse, 2), {kDense, 2}, {kDense, 4}, {kDense, 8}, {kPackets, 3}}) {
    const std::string name = fmt::format("Fit: 1e7 marks, {}, {} states", source.name, states);
    if (!table.wants(name)) continue;
    const Footprint run = footprint_of_fit(source, kMarks, states);
    table.add({name, fmt::format("seconds; peak {:.0f} MB", run.megabytes), "", run.seconds, {.most = 30}});
  }
  if (const std::string name = "Fit: memory for 1e7 marks"; table.wants(name)) {
    const double few = footprint_of_fit(kDense, kMarks / 4, 2).megabytes;
    const double many = footprint_of_fit(kDense, kMarks, 2).megabytes;
    table.add(
        {name, fmt::format("{:.0f} MB", many), fmt::format("a quarter: {:.0f} MB", few), many / few, {.most = 4}});
  }
}

}  // namespace fecsim::bench
