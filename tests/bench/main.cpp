// Runs the cases and prints their table. The exit status is 1 if a goal is missed or an error rate is wrong.
#include <fmt/format.h>

#include <cstdio>
#include <map>

#include "codes/core/error.hpp"
#include "codes/simd/targets.hpp"
#include "tests/bench/sections.hpp"

namespace fecsim::bench {
namespace {

constexpr const char* kUsage =
    "usage: fecsim_benchmark [--simd NAME] [--aff3ct PROGRAM] [--yardstick PROGRAM] "
    "[--loops PROGRAM] [--alist FILE]... [FILTER]; FILTER is part of a case's name";

bool run_benchmark(const std::vector<std::string>& arguments) {
  std::string filter;
  Peers peers;
  const std::map<std::string, std::string*> programs{
      {"--aff3ct", &peers.aff3ct}, {"--yardstick", &peers.yardstick}, {"--loops", &peers.loops}};
  for (size_t i = 0; i < arguments.size(); ++i) {
    const bool has_value = i + 1 < arguments.size();
    if (arguments[i] == "--simd" && has_value) {
      use_vector_target(arguments[++i]);
    } else if (arguments[i] == "--alist" && has_value) {
      peers.alists.push_back(arguments[++i]);
    } else if (const auto program = programs.find(arguments[i]); program != programs.end() && has_value) {
      *program->second = arguments[++i];
    } else if (arguments[i].starts_with('-') || !filter.empty()) {
      refuse("{}", kUsage);
    } else {
      filter = arguments[i];
    }
  }

  Table table(filter);
  add_classical(table, peers);
  add_soft(table, peers);
  for (const auto add : {add_ldpc, add_noise, add_receivers, add_cliffs, add_whole_runs, add_fits}) add(table);
  if (table.is_empty()) refuse("no case has \"{}\" in its name; give no filter to run them all", filter);
  return table.has_passed();
}

}  // namespace
}  // namespace fecsim::bench

int main(int argc, char** argv) {
  try {
    return fecsim::bench::run_benchmark({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const fecsim::InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 1;
  }
}
