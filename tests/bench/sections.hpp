// The parts of the benchmark, in the order of its table. Each adds the rows that are wanted.
#pragma once

#include "tests/bench/race.hpp"

namespace fecsim::bench {

void add_classical(Table& table, const Peers& peers);
void add_soft(Table& table, const Peers& peers);
void add_ldpc(Table& table);
void add_noise(Table& table);
void add_receivers(Table& table);
void add_cliffs(Table& table);
void add_whole_runs(Table& table);
void add_fits(Table& table);

}  // namespace fecsim::bench
