// What the writer and the readers of a results file agree on.
#pragma once

#include <array>
#include <filesystem>
#include <span>

#include "sim/estimate/tally.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

inline constexpr const char* kFormat = "fecsim-results";
// Raised only by a change that an older release would misread. New datasets and attributes need none.
inline constexpr uint64_t kFormatVersion = 1;

// The counts of a tally by their names in the file: the sum is NAME, and the squares are state/NAME_squares.
struct StoredCount {
  const char* name;
  Count Tally::*member;

  std::string squares_name() const { return std::string(name) + "_squares"; }
};
inline constexpr std::array<StoredCount, 6> kStoredCounts{{
    {"word_errors", &Tally::word_errors},
    {"failures", &Tally::failures},
    {"undetected_errors", &Tally::undetected_errors},
    {"message_errors", &Tally::message_errors},
    {"symbol_errors", &Tally::symbol_errors},
    {"bit_errors", &Tally::bit_errors},
}};

// Such as "0.1.0".
std::string program_version();

// Throws InputError, with no place, for a file that is missing, foreign, damaged or of a newer format.
// Each curve of the result has an `x`, and as many rows in its other datasets.
Group read_results(const std::filesystem::path& file);

std::span<const Group> curves_of(const Group& results);
const std::vector<double>& axis_of(const Group& curve);

}  // namespace fecsim
