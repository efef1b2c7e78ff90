// Sending a picture, a sound or any other file through a code and a channel.
#pragma once

#include <filesystem>

#include "sim/estimate/tally.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim::transmit {

struct Job {
  const Codec& codec;
  const Channel& channel;
  uint64_t seed;
  std::filesystem::path input;
  std::filesystem::path output;
  std::vector<std::filesystem::path> other_inputs = {};  // those that describe the code and the channel
};

struct Delivery {
  std::string unit;  // "pixel", "sample" or "byte"
  size_t units = 0;
  size_t wrong = 0;  // as the decoder left them
  Tally tally = {};
  std::optional<size_t> wrong_uncoded = {};      // of a picture
  std::optional<std::string> side_by_side = {};  // of a picture: the file's name
  std::optional<size_t> concealed = {};          // of a sound
};

// Throws InputError on bad input, before any file is changed.
Delivery send_file(const Job& job);

}  // namespace fecsim::transmit
