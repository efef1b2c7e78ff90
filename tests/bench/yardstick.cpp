// A user's own special-purpose loops. That for LDPC codes is called with ALIST EBN0_DB ITERATIONS SECONDS, and that for
// classical codes with CODE P WORDS.
#include <cmath>
#include <stdexcept>

#include "tests/bench/program.hpp"

namespace fecsim::bench {
namespace {

double figure_after(const std::string& output, const std::string& name) {
  const size_t at = output.find(name);
  if (at == std::string::npos) throw std::runtime_error("the yardstick printed no \"" + name + "\"");
  return std::stod(output.substr(at + name.size()));
}

}  // namespace

Chain yardstick_chain(const std::string& program, const LdpcWork& work) {
  if (program.empty()) return {};
  return [=](double seconds, uint32_t) {
    const std::string output = output_of(
        {program, work.alist, std::to_string(work.ebn0_db), std::to_string(work.iterations), std::to_string(seconds)});
    const double words = figure_after(output, " words/s=") * seconds;
    return Sample{static_cast<uint64_t>(words), static_cast<uint64_t>(words * figure_after(output, " wer=")), seconds};
  };
}

Chain classical_chain(const std::string& program, const char* code, double p) {
  if (program.empty()) return {};
  return [=, speed = 1e6](double seconds, uint32_t) mutable {
    const double words = 512 * std::ceil(speed * seconds / 512);
    const std::string output = output_of({program, code, std::to_string(p), std::to_string(words)});
    speed = figure_after(output, " words/s=");
    return Sample{static_cast<uint64_t>(words), static_cast<uint64_t>(words * figure_after(output, " wer=")),
                  words / speed};
  };
}

}  // namespace fecsim::bench
