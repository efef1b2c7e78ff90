#include <numeric>

#include "codes/analysis/codewords.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/soft_words.hpp"

namespace fecsim {
namespace {

Positions least_reliable_first(const Reals& llrs) {
  Positions order = complement({}, llrs.size());
  std::ranges::stable_sort(order, {}, [&](size_t i) { return std::abs(llrs[i]); });
  return order;
}

bool contradicts(const Reals& llrs, WordView word, size_t i) { return (llrs[i] < 0) != (word[i] == 1); }

// The sum of the ranks of the flipped bits.
size_t logistic_weight(const Reals& llrs, WordView word) {
  size_t sum = 0;
  size_t rank = 0;
  for (const size_t i : least_reliable_first(llrs)) sum += ++rank * (contradicts(llrs, word, i) ? 1 : 0);
  return sum;
}

bool has_ties(const Reals& llrs) {
  std::set<double> sizes;
  return std::ranges::any_of(llrs, [&](double llr) { return !sizes.insert(std::abs(llr)).second; });
}

// A position adds to the set if some codeword is zero on the set and not there.
Positions most_reliable_basis(const Reals& llrs, const Matrix& codewords) {
  Positions rows = complement({}, codewords.rows());
  Positions basis;
  const Positions order = least_reliable_first(llrs);
  for (auto i = order.rbegin(); i != order.rend(); ++i) {
    if (std::erase_if(rows, [&](size_t row) { return codewords[row][*i] != 0; }) > 0) basis.push_back(*i);
  }
  return basis;
}

}  // namespace

TEST_CASE("on soft values grand delivers a codeword of least logistic weight") {
  const Codec codec = parse_codec("bch:n=15,t=2,decoder=grand");
  const Matrix codewords = all_codewords(*codec.code);
  for (const SoftTrial& trial : soft_trials(codec, 0.4, 100)) {
    if (has_ties(trial.llrs)) continue;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < codewords.rows(); ++i) least = std::min(least, logistic_weight(trial.llrs, codewords[i]));
    REQUIRE(logistic_weight(trial.llrs, trial.decoded) == least);
  }
}

TEST_CASE("the pruning of osd loses no word within its order") {
  for (const size_t order : {1, 2, 3}) {
    const Codec codec =
        parse_codec(fmt::format(R"({{"type": "golay", "decoder": {{"type": "osd", "order": {}}}}})", order));
    const Matrix codewords = all_codewords(*codec.code);
    for (const SoftTrial& trial : soft_trials(codec, 0.15, 100)) {
      if (has_ties(trial.llrs)) continue;
      const Positions basis = most_reliable_basis(trial.llrs, codewords);
      double least = INFINITY;
      for (size_t row = 0; row < codewords.rows(); ++row) {
        const size_t flips =
            std::ranges::count_if(basis, [&](size_t i) { return contradicts(trial.llrs, codewords[row], i); });
        if (flips <= order) least = std::min(least, cost_of(trial.llrs, codewords[row]));
      }
      REQUIRE(cost_of(trial.llrs, trial.decoded) == least);
    }
  }
}

TEST_CASE("chase_pyndiah mostly finds the likeliest word of a small product") {
  const Codec codec = parse_codec(R"({"type": "product", "rows": "hamming:r=3", "columns": "hamming:r=3,k=3",
    "decoder": "chase_pyndiah"})");
  const Matrix codewords = all_codewords(*codec.code);
  size_t likeliest = 0;
  for (const SoftTrial& trial : soft_trials(codec, 0.5, 200))
    likeliest += cost_of(trial.llrs, trial.decoded) == least_cost(trial.llrs, codewords) ? 1 : 0;
  CHECK(likeliest >= 190);
}

}  // namespace fecsim
