// A user's own special-purpose LDPC loop, which is called with ALIST EBN0_DB ITERATIONS SECONDS.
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

}  // namespace fecsim::bench
