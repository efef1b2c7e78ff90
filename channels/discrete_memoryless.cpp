// Channels whose noise depends on what is sent: any transition matrix, and the Z channel.
#include <cmath>
#include <numbers>
#include <numeric>

#include "channels/bit_channel.hpp"
#include "channels/capacity.hpp"
#include "channels/detectors/symbols.hpp"
#include "channels/llrs.hpp"
#include "channels/stochastic_matrix.hpp"
#include "codes/core/parameter.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/transpose.hpp"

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

// Row x of `matrix` is the law of the output when x is sent. `on_bits` is left to the caller.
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

// Row x is the law of the output when x is sent. A column beyond the square is for erasure.
class MatrixChannel : public Channel {
 public:
  MatrixChannel(const Link& link, RealRows matrix) : matrix_(std::move(matrix)) {
    for (size_t x = 0; x < inputs(); ++x) {
      for (size_t y = 0; y < matrix_[x].size(); ++y) {
        if (y != x && matrix_[x][y] > 0) (y < inputs() ? damage_.errors : damage_.erasures) = link.shape.trial_length();
      }
    }
  }

  Damage worst_damage() const override { return damage_; }
  std::optional<Capacity> capacity(size_t, double effort) const override {
    Capacity capacity = blahut_arimoto(matrix_, effort);
    capacity.on_bits = inputs() == 2;
    return capacity;
  }

 protected:
  const RealRows& matrix() const { return matrix_; }
  size_t inputs() const { return matrix_.size(); }

 private:
  RealRows matrix_;
  Damage damage_;
};

class BitMatrix : public MatrixChannel {
 public:
  using MatrixChannel::MatrixChannel;

  std::optional<Likelihoods> likelihoods(const Link&) const override {
    const auto of = [&](size_t output) {
      return output < matrix()[0].size() ? llr_of(matrix()[0][output], matrix()[1][output]) : 0;
    };
    return Likelihoods{.of_zero = of(0), .of_one = of(1), .of_erasure = of(2)};
  }

  // Draws what would befall a 0 and a 1, and lets each bit choose.
  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows if_zero = scratch.rows(words.bits.size());
    const Rows if_one = scratch.rows(words.bits.size());
    const auto draw_hits = [&](double p_zero, double p_one, Rows hits) {
      random.draw(p_zero, if_zero);
      random.draw(p_one, if_one);
      for (size_t i = 0; i < hits.size(); ++i) hits[i] = select(words.bits[i], if_one[i], if_zero[i]);
    };
    const Rows erased = scratch.rows(worst_damage().erasures > 0 ? words.bits.size() : 0);
    if (!erased.empty()) draw_hits(matrix()[0][2], matrix()[1][2], erased);
    draw_hits(p_flip_unless_erased(0), p_flip_unless_erased(1), if_zero);
    for (size_t i = 0; i < if_zero.size(); ++i) words.bits[i] ^= if_zero[i];
    if (!erased.empty()) erase_bits(erased, words);
  }

 private:
  double p_flip_unless_erased(size_t sent) const {
    const Reals& row = matrix()[sent];
    return row[1 - sent] > 0 ? row[1 - sent] / (row[0] + row[1]) : 0;
  }
};

class SymbolMatrix : public MatrixChannel {
 public:
  SymbolMatrix(const Link& link, RealRows rows) : MatrixChannel(link, std::move(rows)), thresholds_(matrix()) {
    for (size_t x = 0; x < inputs(); ++x) {
      thresholds_[x][x] = 0;
      for (size_t y = 1; y < thresholds_[x].size(); ++y) thresholds_[x][y] += thresholds_[x][y - 1];
      p_at_risk_ = std::max(p_at_risk_, std::min(1.0, thresholds_[x].back()));
    }
  }

  std::shared_ptr<const SymbolDetector> symbol_detector(const Link&) const override {
    return detector_of_transitions(matrix());
  }

  // Symbols are put at risk as often as the frailest input is hit, and only those are visited one by one.
  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows at_risk = scratch.rows(words.length());
    PerLane<uint32_t>& symbols = scratch.array<PerLane<uint32_t>>(1)[0];
    random.draw(p_at_risk_, at_risk);
    for (size_t i = 0; i < at_risk.size(); ++i) {
      if (!at_risk[i].any()) continue;
      rows_to_values(words.symbol(i), symbols);
      at_risk[i].for_each_lane([&](size_t lane) {
        const Reals& thresholds = thresholds_[symbols[lane]];
        const size_t y = std::ranges::upper_bound(thresholds, p_at_risk_ * random.uniform()) - thresholds.begin();
        if (y == thresholds.size()) return;
        if (y == inputs()) words.erased[i].flip(lane);
        symbols[lane] = y == inputs() ? 0 : y;
      });
      values_to_rows(symbols, words.symbol(i));
    }
  }

 private:
  RealRows thresholds_;  // running sums of each row, without its diagonal
  double p_at_risk_ = 0;
};

class Z : public BitMatrix {
 public:
  Z(const Link& link, double p) : BitMatrix(link, {{1, 0}, {p, 1 - p}}), p_(p) {}

  // log2(1 + (1 - p) p^(p / (1 - p)))
  std::optional<Capacity> capacity(size_t, double) const override {
    if (p_ == 0 || p_ == 1) return Capacity{.bits = 1 - p_, .lost_bits = p_};
    const double exponent = std::log1p(-p_) + p_ / (1 - p_) * std::log(p_);
    return Capacity{.bits = std::log1p(std::exp(exponent)) / std::numbers::ln2,
                    .lost_bits = -std::log1p(std::expm1(exponent) / 2) / std::numbers::ln2};
  }

 private:
  double p_;
};

std::unique_ptr<Channel> make_z(const Link& link, Arguments& arguments) {
  require_bits(link, BitChannel::Hit::flips, arguments);
  return std::make_unique<Z>(link, arguments.real("p"));
}

std::unique_ptr<Channel> make_dmc(const Link& link, Arguments& arguments) {
  const size_t rows = arguments.real_rows("matrix").size();
  const size_t columns = arguments.real_rows("matrix")[0].size();
  const size_t q = link.shape.q;
  const bool on_bits = rows == 2 && std::has_single_bit(q);
  if (rows != q && !on_bits) {
    arguments.refuse("matrix", "it has {} rows, but the code's symbols have {} values; give a row for each{}", rows, q,
                     q > 2 && std::has_single_bit(q) ? ", or 2 rows to act on bits" : "");
  }
  if (columns != rows && columns != rows + 1) {
    arguments.refuse("matrix", "it has {} columns; give {}, or {} with the last for erasure", columns, rows, rows + 1);
  }
  if (on_bits) return std::make_unique<BitMatrix>(link, stochastic_rows(arguments, "matrix"));
  return std::make_unique<SymbolMatrix>(link, stochastic_rows(arguments, "matrix"));
}

}  // namespace

ChannelFamily z_family() {
  return {{.name = "z",
           .summary = "Z channel: each 1 becomes 0 with probability p, and a 0 always arrives.",
           .parameters = {Parameter::probability("p", "probability that a 1 becomes 0")},
           .example = R"({"type": "z", "p": 0.1})"},
          make_z};
}

ChannelFamily dmc_family() {
  return {{.name = "dmc",
           .summary = "Any discrete memoryless channel. A matrix of two rows acts on bits, and one of q on symbols.",
           .parameters = {Parameter::probability_rows(
               "matrix", "row x is the law of the output when x is sent; a further column is for erasure")},
           .example = R"({"type": "dmc", "matrix": [[0.9, 0.02, 0.08], [0.05, 0.85, 0.1]]})"},
          make_dmc};
}

}  // namespace fecsim
