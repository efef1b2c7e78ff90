// Reading a text file as any editor may have saved it.
#pragma once

#include <filesystem>
#include <string>

#include "codes/core/error.hpp"
#include "sim/experiment/text.hpp"

namespace fecsim::experiment {

// Valid UTF-8, with no byte-order mark and "\n" for every line end. Refusals leave naming the file to `within`.
std::string read_text_file(const std::filesystem::path& file);

// Where the files named in `file` are looked for: beside it or, for a pipe, in the working directory.
std::filesystem::path folder_of(const std::filesystem::path& file);

// Runs `work`, and puts `outer` before the place of any refusal.
template <class Work>
auto within(const std::string& outer, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(shortened(outer, 400), error.what());
  }
}

}  // namespace fecsim::experiment
