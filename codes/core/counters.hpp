// What decoders count about their own work.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include "fecsim/parts/row.hpp"

namespace fecsim {

struct Histogram {
  // A value above this is rounded down to four binary digits, which keeps the table short.
  static constexpr uint64_t kLargestExact = 1024;

  std::map<uint64_t, uint64_t> words;  // by value
  uint64_t sum = 0;                    // of the values as they were

  void add(uint64_t value);
  // NaN if it is empty.
  double mean() const;
  friend bool operator==(const Histogram&, const Histogram&) = default;
};

namespace detail {

// Each lane's own sum of each count, in one batch.
using LaneCounts = std::map<std::string, std::array<uint64_t, kLanes>, std::less<>>;

class Counters {
 public:
  LaneCounts* by_lane = nullptr;  // kept too, if there is room

  // Refuses a name that could not be a dataset's.
  Histogram& named(std::string_view name);
  const std::map<std::string, Histogram, std::less<>>& all() const { return all_; }

  Counters& operator+=(const Counters& other);
  friend bool operator==(const Counters&, const Counters&) = default;

 private:
  std::map<std::string, Histogram, std::less<>> all_;
};

}  // namespace detail

using detail::Counters;

}  // namespace fecsim
