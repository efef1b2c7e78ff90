// What the tests of this folder share.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "codes/core/error.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/temporary_folder.hpp"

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

}  // namespace fecsim
