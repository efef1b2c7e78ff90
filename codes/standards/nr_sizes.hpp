// The modulation and coding schemes of 5G NR, and the sizes of its transport blocks (3GPP TS 38.214, 5.1.3).
#pragma once

#include <cstddef>
#include <vector>

namespace fecsim::standards {

struct Mcs {
  size_t bits_per_symbol;
  double rate;
};

// By index. The tables are numbered from 1 to 4.
std::vector<Mcs> nr_mcs_table(size_t table);

// Those of the table, which ends at 3824.
std::vector<size_t> nr_small_block_sizes();

// For so many information bits, which need not be whole, at that target rate.
size_t nr_block_size(double bits, double rate);

}  // namespace fecsim::standards
