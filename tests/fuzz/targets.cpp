#include "tests/fuzz/targets.hpp"

#include <cstdint>
#include <cstdlib>

namespace fecsim::fuzz {

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{{"experiments", experiments}, {"matrices", matrices},
                                                 {"polynomials", polynomials}, {"short_form", short_form},
                                                 {"tables", tables},           {"words", words}};
  return all;
}

}  // namespace fecsim::fuzz

// One program serves every target, and FECSIM_FUZZ_TARGET names it.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  static const char* const name = std::getenv("FECSIM_FUZZ_TARGET");
  static const fecsim::fuzz::Target target = fecsim::fuzz::targets().at(name != nullptr ? name : "");
  fecsim::fuzz::accepts([&] { target({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
