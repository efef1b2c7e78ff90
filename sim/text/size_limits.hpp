// What an experiment may ask for. These keep a slip of the keyboard from taking all the memory.
#pragma once

#include <array>
#include <cstddef>

namespace fecsim::text {

inline constexpr size_t kMaxFileBytes = size_t{64} << 20;
inline constexpr size_t kMaxJsonDepth = 64;
inline constexpr size_t kMaxJsonKeys = 100;  // in one object
inline constexpr size_t kMaxJsonValues = 2'000'000;
inline constexpr size_t kMaxNesting = 16;
inline constexpr size_t kMaxNestedCodes = 2'000;  // as written, in one entry of "codes"
inline constexpr size_t kMaxObjects = 20'000;     // codes, decoders and channels, as written
inline constexpr size_t kMaxCurves = 2'000;
inline constexpr size_t kMaxPoints = 200'000;
inline constexpr size_t kMaxListedValues = 250'000;  // in all sweeps that are written as lists
inline constexpr size_t kMaxMatrixRows = size_t{1} << 20;
inline constexpr size_t kMaxHeldEntries = size_t{1} << 26;  // of all matrices and polynomials
// Each curve carries a copy of its matrices, lists and traces, so here they count once a curve.
inline constexpr size_t kMaxCopiedEntries = size_t{1} << 28;
inline constexpr size_t kMaxLabelBytes = 200;

// The limits that hold for an experiment and all the files that it names, together. While a ReadingQuota lives, what
// its thread reads is counted against it. Without one, each amount is held to the limit alone.
class ReadingQuota {
 public:
  enum Item { bytes, json_values, objects, listed_values, held_entries };

  explicit ReadingQuota(size_t most_bytes = kMaxFileBytes);
  ReadingQuota(const ReadingQuota&) = delete;
  ReadingQuota& operator=(const ReadingQuota&) = delete;
  ~ReadingQuota();

  static size_t left(Item item);
  // Both refuse more than is left.
  static void require(Item item, size_t amount);
  static void spend(Item item, size_t amount);

 private:
  static size_t limit(Item item);

  size_t most_bytes_;
  std::array<size_t, held_entries + 1> spent_{};
  ReadingQuota* outer_;
};

}  // namespace fecsim::text
