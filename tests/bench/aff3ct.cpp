// A user's own AFF3CT program, with its fastest options that still send random messages.
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

// A row of its table is "noise || frames | bit errors | frame errors | ...", and every other line starts with #.
Sample last_row(const std::string& output) {
  Sample sample;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    if (line.find('#') != std::string::npos || line.find("||") == std::string::npos) continue;
    std::istringstream cells(line.substr(line.find("||") + 2));
    double frames = 0;
    double bit_errors = 0;
    double frame_errors = 0;
    char bar = 0;
    if (cells >> frames >> bar >> bit_errors >> bar >> frame_errors)
      sample = {static_cast<uint64_t>(frames), static_cast<uint64_t>(frame_errors)};
  }
  if (sample.words == 0) throw std::runtime_error("AFF3CT printed no row of results");
  return sample;
}

}  // namespace

// It counts whole seconds, and its start-up should be a small part of them.
Chain aff3ct_bch(const std::string& program, int n, int k, int t, double p) {
  return [=](double seconds, uint32_t seed) {
    using std::to_string;
    return last_row(output_of({program,
                               "-C",
                               "BCH",
                               "-N",
                               to_string(n),
                               "-K",
                               to_string(k),
                               "-T",
                               to_string(t),
                               "--chn-type",
                               "BSC",
                               "--mdm-type",
                               "OOK",
                               "-E",
                               "EP",
                               "-m",
                               to_string(p),
                               "-M",
                               to_string(p),
                               "-t",
                               "1",
                               "-e",
                               "1000000000",
                               "--sim-stop-time",
                               to_string(std::lround(seconds) + 3),
                               "--sim-seed",
                               to_string(seed),
                               "--ter-freq",
                               "0",
                               "--src-implem",
                               "FAST",
                               "--chn-implem",
                               "FAST",
                               "--dec-implem",
                               "FAST",
                               "--enc-simd",
                               "INTER",
                               "-F",
                               "64"}));
  };
}

}  // namespace fecsim::bench
