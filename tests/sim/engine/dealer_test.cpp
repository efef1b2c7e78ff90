#include "sim/engine/dealer.hpp"

#include "tests/support/catch.hpp"

namespace fecsim {

TEST_CASE("ranks get tasks in proportion to their threads and speed, but a few go one to a thread") {
  Dealer dealer({1, 3});
  CHECK(std::ranges::count(dealer.deal(400), 0) == 100);
  for (int round = 0; round < 20; ++round) dealer.learn(400, {1e-3, 3e-3});
  CHECK(std::ranges::count(dealer.deal(400), 0) == 200);
  CHECK(std::ranges::count(dealer.deal(4), 0) == 1);
}

}  // namespace fecsim
