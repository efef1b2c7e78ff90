// Measuring whole programs from outside.
#pragma once

#include <vector>

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {

// Runs a command with no shell, and gives its standard output. Throws if it fails.
std::string output_of(std::vector<std::string> command);

class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::string operator/(const std::string& name) const { return path_ + "/" + name; }

 private:
  std::string path_;
};

struct Footprint {
  double seconds;
  double megabytes;  // the peak resident size
};

Footprint footprint_of_command(std::vector<std::string> command);
// Of `fecsim run` on the current vector target, from start to exit; the run of median time among `repeats`.
Footprint footprint_of(const std::string& experiment, int threads, size_t repeats = 1, int ranks = 1);

}  // namespace fecsim::bench
