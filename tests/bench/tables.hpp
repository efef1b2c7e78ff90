// The benchmark's tables that are not races. Each prints itself, and says whether its goals are met.
#pragma once

namespace fecsim::bench {

bool report_stages();
bool report_lengths();
bool report_durations();
bool report_threads();
bool report_ranks();

}  // namespace fecsim::bench
