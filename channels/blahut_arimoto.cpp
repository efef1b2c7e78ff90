#include "channels/blahut_arimoto.hpp"

#include <cmath>
#include <numeric>

namespace fecsim {
namespace {

constexpr double kConvergedGap = 1e-13;
constexpr double kLeastRounds = 32;

// For each input, the divergence in bits of its row from the law of the output.
Reals divergences(const RealRows& matrix, const Reals& entropies, const Reals& input) {
  Reals surprise(matrix[0].size());
  for (size_t x = 0; x < matrix.size(); ++x) {
    for (size_t y = 0; y < surprise.size(); ++y) surprise[y] += input[x] * matrix[x][y];
  }
  for (double& p : surprise) p = -std::log2(std::max(p, std::numeric_limits<double>::denorm_min()));
  Reals result;
  for (size_t x = 0; x < matrix.size(); ++x) {
    result.push_back(std::inner_product(matrix[x].begin(), matrix[x].end(), surprise.begin(), -entropies[x]));
  }
  return result;
}

}  // namespace

// Whatever the law of the input, the capacity lies between the mean divergence and the largest. Each round moves
// weight to the inputs whose divergence is large, which closes the gap.
Capacity blahut_arimoto(const RealRows& matrix, double effort) {
  const auto inputs = static_cast<double>(matrix.size());
  Reals entropies;
  for (const Reals& row : matrix) {
    double& entropy = entropies.emplace_back();
    for (const double p : row) entropy -= p > 0 ? p * std::log2(p) : 0;
  }
  Reals input(matrix.size(), 1 / inputs);
  double low = 0;
  double high = std::log2(inputs);
  auto rounds = static_cast<size_t>(std::max(kLeastRounds, effort / inputs / static_cast<double>(matrix[0].size())));
  for (; rounds > 0 && high - low > kConvergedGap; --rounds) {
    const Reals gains = divergences(matrix, entropies, input);
    const double largest = std::ranges::max(gains);
    low = std::max(low, std::inner_product(input.begin(), input.end(), gains.begin(), 0.0));
    high = std::min(high, largest);
    double total = 0;
    for (size_t x = 0; x < input.size(); ++x) total += input[x] *= std::exp2(gains[x] - largest);
    for (double& p : input) p /= total;
  }
  const double bits = std::clamp((low + high) / 2, 0.0, std::log2(inputs));
  return {.bits = bits, .lost_bits = std::log2(inputs) - bits, .error = std::abs(high - low) / 2 + kConvergedGap};
}

}  // namespace fecsim
