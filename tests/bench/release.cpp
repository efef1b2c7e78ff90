// An earlier build of fecsim, which the user names.
#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/bench/program.hpp"

namespace fecsim::bench {

Chain release_chain(const std::string& program, const Work& work) {
  if (program.empty()) return {};
  return [=](double, uint32_t seed) {
    constexpr uint64_t kWords = 512;
    const TemporaryFolder folder;
    std::ofstream(folder / "run.json") << work.experiment(fmt::format(R"("max_words": {})", kWords));
    output_of({program, "run", folder / "run.json", "-o", folder / "run.h5", "--threads", "1", "--seed",
               std::to_string(seed), "--quiet"});
    const auto shown = nlohmann::json::parse(output_of({program, "show", folder / "run.h5", "--json"}));
    const auto& curve = shown.at("curves").at(0);
    return Sample{kWords, curve.at("word_errors").at(0), curve.at("seconds").at(0)};
  };
}

}  // namespace fecsim::bench
