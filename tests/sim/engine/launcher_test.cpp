#include "sim/engine/launcher.hpp"

#include "tests/support/catch.hpp"

namespace fecsim {

TEST_CASE("Slurm's list of tasks gives each node its own") {
  const std::vector<int> expected{4, 4, 3, 12, 12, 12, 1};
  for (size_t node = 0; node < expected.size(); ++node)
    CHECK(tasks_on_node("4(x2),3,12(x3)", static_cast<int>(node)) == expected[node]);
}

}  // namespace fecsim
