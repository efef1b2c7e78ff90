#include <random>

#include "sim/methods/splitting/replicates.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

// Log-normal, with mean 1e-9.
Replicates drawn_replicates(std::mt19937_64& random, size_t count, double spread) {
  std::lognormal_distribution<double> law(std::log(1e-9) - spread * spread / 2, spread);
  Replicates replicates;
  while (replicates.all.size() < count) replicates.all.push_back({{law(random)}});
  return replicates;
}

}  // namespace

TEST_CASE("intervals from replicates cover their mean, and wild replicates get none") {
  std::mt19937_64 random(1);
  for (const double spread : {0.2, 0.7, 2.5}) {
    CAPTURE(spread);
    double trusted = 0;
    double covered = 0;
    for (int round = 0; round < 2000; ++round) {
      const Estimate rate = drawn_replicates(random, 16, spread).estimate(kWordErrors, 0.95);
      trusted += rate.high < 1 ? 1 : 0;
      covered += rate.high < 1 && rate.low < 1e-9 && 1e-9 < rate.high ? 1 : 0;
    }
    CHECK((spread > 2 ? trusted < 5 : trusted > 1500 && covered > 0.9 * trusted));
  }
  Replicates stuck = drawn_replicates(random, 16, 0.1);
  for (Replicate& one : stuck.all) one.has_mixed = false;
  CHECK_THAT(stuck.doubt(kWordErrors), mentions("mix"));
}

}  // namespace fecsim
