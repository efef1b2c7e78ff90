// A user's own AFF3CT program, with its fastest options.
#include <fmt/core.h>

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

// It counts whole seconds, and its start-up should be a small part of them. No word of `options` has a space.
Chain chain_of(const std::vector<std::string>& start, const std::string& options, double noise) {
  return [=](double seconds, uint32_t seed) {
    std::istringstream words(fmt::format(
        "{0} -m {1} -M {1} -t 1 -e 1000000000 --sim-stop-time {2} --sim-seed {3} --ter-freq 0 --chn-implem FAST",
        options, noise, std::lround(seconds) + 3, seed));
    std::vector<std::string> command = start;
    for (std::string word; words >> word;) command.push_back(word);
    return last_row(output_of(command));
  };
}

}  // namespace

Chain aff3ct_bch(const std::string& program, int n, int k, int t, double p) {
  return chain_of({program},
                  fmt::format("-C BCH -N {} -K {} -T {} --chn-type BSC --mdm-type OOK -E EP --src-implem FAST "
                              "--dec-implem FAST --enc-simd INTER -F 64",
                              n, k, t),
                  p);
}

Chain aff3ct_min_sum(const std::string& program, const LdpcWork& work) {
  return chain_of(
      {program, "--dec-h-path", work.alist},
      fmt::format("-C LDPC -N {} -K {} -i {} --dec-type BP_HORIZONTAL_LAYERED --dec-implem NMS --dec-norm 0.75 "
                  "--dec-simd INTER -F 32 --src-type AZCW --qnt-implem FAST -p 16",
                  work.n, work.k, work.iterations),
      work.ebn0_db);
}

}  // namespace fecsim::bench
