// For each residue modulo A, a lightest number that has it: the coset leaders of an AN code.
#pragma once

#include <unordered_map>

#include "codes/algebra/arithmetic_code.hpp"
#include "codes/analysis/minimum_distance.hpp"

namespace fecsim {

// No more numbers than this have a weight up to `radius`.
mpz_class arithmetic_ball_at_most(const Shape& shape, size_t radius);

// A breadth-first search from zero, in steps of c r^i. The code must outlive it.
class ResidueLeaders {
 public:
  static constexpr double kStepsPerSum = 100;

  explicit ResidueLeaders(const ArithmeticCode& code);

  // Adds the leaders of the next weight. Returns false where the budget or memory does not allow it, and the table
  // then takes no more.
  bool grow(Budget& budget);

  // How many leaders have each weight up to `radius()`.
  const std::vector<size_t>& counts() const { return counts_; }
  size_t radius() const { return counts_.size() - 1; }
  bool complete() const { return code_.multiplier() == order_.size() && !stopped_; }
  // What the search has proven of the code's distance.
  DistanceRange distance() const;

  // The message of the word less its leader, if it has one.
  std::optional<uint64_t> nearest_message(WordView word) const;

 private:
  // The number is A quotient + residue, and the residue is its key.
  struct Leader {
    uint32_t quotient;
    uint32_t weight;
  };
  struct Hash {
    size_t operator()(const mpz_class& residue) const { return mpz_fdiv_ui(residue.get_mpz_t(), kScatter); }
    static constexpr uint64_t kScatter = 0xD1B54A32D192ED03;
  };
  using Table = std::unordered_map<mpz_class, Leader, Hash>;

  void list_terms();
  bool add_sums_with(const Table::value_type& from);

  const ArithmeticCode& code_;
  size_t most_entries_;
  std::vector<std::pair<mpz_class, uint64_t>> terms_;  // the residue and quotient of each c r^i
  Table table_;
  std::vector<const Table::value_type*> order_;  // as they were found
  std::vector<size_t> counts_{1};
  size_t lightest_codeword_;
  bool stopped_ = false;
};

}  // namespace fecsim
