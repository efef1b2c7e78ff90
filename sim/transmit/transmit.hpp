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
  Tally tally;
  // Of pixels, samples or bytes, by name. Errors are as the decoder left them.
  std::vector<std::pair<std::string, size_t>> counts;
  std::optional<std::string> side_by_side = {};  // of a picture: the file's name
};

// Throws InputError on bad input, before any file is changed.
Delivery send_file(const Job& job);

}  // namespace fecsim::transmit
