// What an experiment may ask for. These keep a slip of the keyboard from taking all the memory.
#pragma once

#include <cstddef>

namespace fecsim::experiment {

inline constexpr size_t kMaxFileBytes = size_t{64} << 20;
inline constexpr size_t kMaxJsonDepth = 64;
inline constexpr size_t kMaxJsonValues = 2'000'000;
inline constexpr size_t kMaxNesting = 16;
inline constexpr size_t kMaxNestedCodes = 2'000;  // as written, in one entry of "codes"
inline constexpr size_t kMaxCurves = 2'000;
inline constexpr size_t kMaxPoints = 200'000;
// Each curve carries a copy of its code's matrices, so they count once a curve.
inline constexpr size_t kMaxMatrixEntries = size_t{1} << 28;
inline constexpr size_t kMaxLabelBytes = 200;

}  // namespace fecsim::experiment
