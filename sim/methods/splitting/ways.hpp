// The ways in which trials fail, and the sets of nodes on which they do.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <string>
#include <tuple>

#include "codes/core/word.hpp"

namespace fecsim {

// Larger sets are counted, and not named.
inline constexpr size_t kMostNodes = 48;

struct WayOfFailing {
  enum Kind : uint64_t { codeword, trapping_set, failure, stopping_set };
  static constexpr std::array kKinds{"codeword", "trapping set", "undecoded noise", "stopping set"};

  Kind kind = codeword;
  uint64_t a = 0;  // the wrong symbols: delivered, in the last estimate, received, or left erased
  uint64_t b = 0;  // the checks that a trapping set leaves broken

  // Such as "trapping set (4,2)".
  std::string name() const;
  auto operator<=>(const WayOfFailing&) const = default;
};

struct FailingSet {
  WayOfFailing way = {};
  Positions nodes = {};   // columns of the mother's check matrix; in a code with no graph, bits of the trial
  Positions checks = {};  // the rows that a trapping set leaves broken

  friend bool operator==(const FailingSet&, const FailingSet&) = default;
  friend bool operator<(const FailingSet& a, const FailingSet& b) {
    return std::tie(a.way, a.nodes) < std::tie(b.way, b.nodes);
  }
};

// The `count` with the largest parts, in that order.
template <class Key>
std::vector<std::pair<Key, double>> commonest(const std::map<Key, double>& parts, size_t count = SIZE_MAX) {
  std::vector<std::pair<Key, double>> sorted(parts.begin(), parts.end());
  std::ranges::stable_sort(sorted, std::greater<>(), [](const auto& one) { return one.second; });
  sorted.resize(std::min(count, sorted.size()));
  return sorted;
}

// The commonest, with their shares of `whole`.
std::string text_of_ways(const std::map<WayOfFailing, double>& parts, double whole);

}  // namespace fecsim
