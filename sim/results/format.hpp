// What the writer and the readers of a results file agree on.
#pragma once

#include <array>
#include <cstdlib>
#include <filesystem>
#include <span>

#include "codes/core/error.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/results/tree.hpp"

namespace fecsim {

inline constexpr const char* kFormat = "fecsim-results";
// Raised only by a change that an older release would misread. New datasets and attributes need none.
inline constexpr uint64_t kFormatVersion = 1;

// Raised when a limit that a release stored turns out wrong. A file with no such attribute has version 1.
inline constexpr uint64_t kLimitsVersion = 3;
// Likewise for counts that are kept with no witness, so that only a list of faults can tell which are wrong.
inline constexpr uint64_t kCountsVersion = 2;

// The group of the curves that were started again.
inline constexpr const char* kRetired = "retired";

// Such as "0.1.0".
std::string program_version();

// Throws InputError, with no place, for a file that is missing, foreign, damaged or of a newer format.
// Each curve of the result has an `x`, and as many rows in its other datasets. An older file is given its marks.
// `curves` picks some of them, as `choose_curves` does, and the others are not read.
Group read_results(const std::filesystem::path& file, const std::vector<std::string>& curves = {});

std::span<const Group> curves_of(const Group& results);
std::span<const Group> retired_curves_of(const Group& results);
// Its place in the file, which may hold curves that were not read.
inline uint64_t number_of(const Group& curve) { return std::strtoull(curve.name.c_str(), nullptr, 10); }
const std::vector<double>& axis_of(const Group& curve);
// Adds NAME, NAME_lo and NAME_hi.
void add_estimates(const std::string& name, const std::string& description, const std::vector<Estimate>& estimates,
                   double confidence, Group& curve);
// Such as "wer", with its interval; NaN where the curve has no such rate.
Estimate stored_rate(const Group& curve, const std::string& name, size_t row);
// The same, as it may be quoted: one that is marked unreliable, or is too small to store, is 0 with its upper limit.
Estimate quoted_rate(const Group& curve, const std::string& name, size_t row);

// A point's entry in a dataset of `group`, which is the curve or within it. Refuses one that is missing.
template <class T>
const T& stored_cell(const Group& curve, const Group* group, const std::string& name, size_t row) {
  const std::vector<T>* column = group != nullptr ? group->column<T>(name) : nullptr;
  if (column == nullptr || row >= column->size())
    refuse("this file is damaged: curves/{} lacks its {}", curve.name, name);
  return (*column)[row];
}

// A column of `table`, which is at `path` in the curve and has rows of its own. Refuses one that is missing or uneven.
template <class T>
const std::vector<T>& table_column(const Group& curve, const Group* table, const char* path, std::string_view name) {
  const std::vector<T>* column = table != nullptr ? table->column<T>(name) : nullptr;
  if (column == nullptr || column->size() != table->datasets.front().size()) {
    refuse("this file is damaged: curves/{} lacks its {}/{}", curve.name, path, name);
  }
  return *column;
}

}  // namespace fecsim
