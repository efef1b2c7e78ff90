// A lightest error pattern for each syndrome of a linear code.
#pragma once

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/budget.hpp"

namespace fecsim {

class CosetTable {
 public:
  static constexpr size_t kMostLeaders = size_t{1} << 21;
  static constexpr uint32_t kNone = UINT32_MAX;

  // An upper limit on the number of leaders; infinite where a syndrome does not fit in a key.
  static double size_for(const LinearCode& code, size_t heaviest);
  static double steps_a_pattern(const LinearCode& code) { return 20 + 4 * static_cast<double>(code.redundancy()); }

  // Holds the cosets of weight at most `heaviest`. Among equally light patterns the leader is the first in
  // dictionary order of positions.
  CosetTable(const LinearCode& code, size_t heaviest, Budget* budget = nullptr);

  // A key is a syndrome's bits, as in a batch: the first symbol highest.
  uint64_t key_of(WordView syndrome) const;
  // The key of a syndrome plus that of an error.
  uint64_t with_error(uint64_t key, size_t position, Symbol value) const;

  // The number of the leader, or kNone. Leaders are numbered by weight, so a lower number is never heavier.
  uint32_t find(uint64_t key) const { return slots_[slot_of(key)]; }

  template <class Visit>
  void for_each_error(uint32_t leader, const Visit& visit) const {
    for (; leader != 0; leader = leaders_[leader].parent)
      visit(size_t{leaders_[leader].position}, Symbol{leaders_[leader].value});
  }

  // How many cosets have each weight.
  const std::vector<uint64_t>& weights() const { return weights_; }

 private:
  // An earlier leader with one more error.
  struct Leader {
    uint64_t key;
    uint32_t parent;
    uint16_t position;
    uint16_t value;
  };

  size_t slot_of(uint64_t key) const {
    if (direct_) return key;
    size_t slot = (key * 0x9E3779B97F4A7C15 >> 32) & (slots_.size() - 1);
    while (slots_[slot] != kNone && leaders_[slots_[slot]].key != key) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }
  void extend(uint32_t parent);

  Field field_;
  size_t width_;
  std::vector<uint64_t> column_keys_;
  bool direct_ = false;
  std::vector<uint32_t> slots_;
  std::vector<Leader> leaders_;
  std::vector<uint64_t> weights_;
};

}  // namespace fecsim
