// What the tests of this folder share.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "codes/core/error.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"

namespace fecsim {

// The message of the InputError that `work` throws, or "accepted".
template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline constexpr const char* kHamming = R"({"type": "hamming", "r": 3})";
inline constexpr const char* kBsc = R"({"type": "bsc", "p": 0.1})";

inline std::string experiment_text(const std::string& codes, const std::string& channels,
                                   const std::string& rest = "") {
  return R"({"codes": [)" + codes + R"(], "channels": [)" + channels + "]" + (rest.empty() ? "" : ", " + rest) + "}";
}

inline Plan plan_of(const std::string& codes, const std::string& channels = kBsc, const std::string& rest = "") {
  return parse_experiment(experiment_text(codes, channels, rest));
}

inline std::string plan_refusal(const std::string& codes, const std::string& channels = kBsc,
                                const std::string& rest = "") {
  return refusal([&] { plan_of(codes, channels, rest); });
}

class TemporaryFolder {
 public:
  TemporaryFolder() {
    std::string name = (std::filesystem::temp_directory_path() / "fecsim-XXXXXX").string();
    REQUIRE(mkdtemp(name.data()) != nullptr);
    path_ = name;
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { std::filesystem::remove_all(path_); }

  const std::filesystem::path& path() const { return path_; }

  std::filesystem::path write(const std::string& name, const std::string& bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace fecsim
