// Runs each target over its seeds, with no fuzzer. A seed is refused exactly if its name begins with "bad_".
#include <filesystem>
#include <fstream>
#include <iterator>

#include "tests/fuzz/targets.hpp"

int main(int count, char** arguments) try {
  namespace fs = std::filesystem;
  if (count != 2) throw std::invalid_argument("give the folder of the seeds");
  size_t replayed = 0;
  for (const auto& target : fecsim::fuzz::targets()) {
    for (const auto& entry : fs::directory_iterator(fs::path(arguments[1]) / target.first)) {
      const fs::path& seed = entry.path();
      fmt::print("{}\n", seed.string());
      std::ifstream stream(seed, std::ios::binary);
      const std::string input(std::istreambuf_iterator<char>(stream), {});
      const bool accepted = fecsim::fuzz::accepts([&] { target.second(input); });
      if (accepted == seed.filename().string().starts_with("bad_")) {
        throw std::logic_error(accepted ? "this seed was accepted" : "this seed was refused");
      }
      ++replayed;
    }
  }
  fmt::print("{} passed\n", replayed);
  return 0;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
