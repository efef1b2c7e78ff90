// The benchmark's tables for LDPC codes.
#pragma once

namespace fecsim::bench {

// Each prints a table, and says whether its goals are met.
bool report_ldpc();
bool report_noise();

}  // namespace fecsim::bench
