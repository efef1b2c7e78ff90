#include "channels/detectors/symbols.hpp"

#include <cmath>

#include "channels/units.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostValues = 256;  // of a code's symbol, and of a label

// A point may carry bits of other symbols of the code too. Nothing is known of those, so it sums over them.
class PointWeigher : public SymbolDetector {
 public:
  PointWeigher(PointTable table, size_t copies, bool max_log, size_t width)
      : table_(std::move(table)), copies_(copies), max_log_(max_log), width_(width), bits_(copies * table_.bits) {
    for (size_t offset = 0; offset < bits_; ++offset) overlaps_.push_back(overlaps_from(offset));
  }

  size_t samples(size_t symbols) const override {
    return (symbols * width_ + bits_ - 1) / bits_ * copies_ * table_.samples();
  }

  void weigh(const PerLane<float>* samples, size_t place, size_t lane, std::span<double> chances) const override {
    const size_t first_point = place * width_ / bits_ * copies_;
    std::array<double, kMostValues> costs;
    std::array<double, kMostValues> shared;
    for (const Overlap& overlap : overlaps_[place * width_ % bits_]) {
      const std::span<double> of_labels = std::span(costs).first(overlap.of_label.size());
      find_costs(samples + (first_point + overlap.point) * table_.samples(), lane, of_labels);
      const double least = std::ranges::min(of_labels);
      std::fill_n(shared.begin(), of_labels.size(), 0);
      for (size_t label = 0; label < of_labels.size(); ++label) {
        const double chance = chance_of_cost(of_labels[label] - least);
        double& sum = shared[overlap.of_label[label]];
        sum = max_log_ ? std::max(sum, chance) : sum + chance;
      }
      for (size_t value = 0; value < chances.size(); ++value) chances[value] *= shared[overlap.of_value[value]];
    }
  }

 private:
  // The bits that a symbol of the code has in one of the table's points, as a number.
  struct Overlap {
    size_t point;  // counted from the first of the modulation's symbol in which the code's begins
    std::vector<uint8_t> of_label;
    std::vector<uint8_t> of_value;
  };

  // For a symbol that begins so many bits into one of the modulation.
  std::vector<Overlap> overlaps_from(size_t offset) const {
    std::vector<Overlap> overlaps;
    const auto append_bit = [](std::vector<uint8_t>& numbers, size_t from_the_top) {
      for (size_t i = 0; i < numbers.size(); ++i)
        numbers[i] = 2 * numbers[i] + ((i & numbers.size() >> (1 + from_the_top)) != 0 ? 1 : 0);
    };
    for (size_t bit = offset; bit < offset + width_; ++bit) {
      const size_t point = bit / bits_ * copies_ + bit % copies_;
      auto overlap = std::ranges::find(overlaps, point, &Overlap::point);
      if (overlap == overlaps.end()) {
        overlap = overlaps.insert(overlap, {point, std::vector<uint8_t>(size_t{1} << table_.bits),
                                            std::vector<uint8_t>(size_t{1} << width_)});
      }
      append_bit(overlap->of_label, bit % bits_ / copies_);
      append_bit(overlap->of_value, bit - offset);
    }
    return overlaps;
  }

  void find_costs(const PerLane<float>* samples, size_t lane, std::span<double> costs) const {
    std::ranges::fill(costs, 0);
    const double ratio = samples[0][lane];
    for (size_t axis = 0; axis + 1 < table_.samples(); ++axis) {
      const double heard = samples[1 + axis][lane];
      for (size_t label = 0; label < costs.size(); ++label) {
        const double offset = heard - table_.coordinates[axis][label];
        costs[label] += ratio * offset * offset;
      }
    }
  }

  PointTable table_;
  size_t copies_;
  bool max_log_;
  size_t width_;
  size_t bits_;                                 // of a symbol of the modulation
  std::vector<std::vector<Overlap>> overlaps_;  // by the offset
};

// Its one sample of a symbol is what arrived, or q for an erasure.
class ArrivalWeigher : public SymbolDetector {
 public:
  size_t samples(size_t symbols) const override { return symbols; }

  void take_samples(const Batch& words, std::span<PerLane<float>> samples) const override {
    PerLane<uint32_t> symbols;
    for (size_t i = 0; i < words.length(); ++i) {
      rows_to_values(words.symbol(i), symbols);
      if (!words.erased.empty()) words.erased[i].for_each_lane([&](size_t lane) { symbols[lane] = 1U << words.width; });
      std::ranges::copy(symbols.slots, samples[i].slots.begin());
    }
  }
};

class TransitionWeigher : public ArrivalWeigher {
 public:
  explicit TransitionWeigher(const RealRows& matrix) : by_output_(matrix[0].size()) {
    for (const Reals& row : matrix) {
      for (size_t y = 0; y < row.size(); ++y) by_output_[y].push_back(row[y]);
    }
  }

  void weigh(const PerLane<float>* samples, size_t place, size_t lane, std::span<double> chances) const override {
    const Reals& likelihoods = by_output_[static_cast<size_t>(samples[place][lane])];
    for (size_t value = 0; value < chances.size(); ++value) chances[value] *= likelihoods[value];
  }

 private:
  RealRows by_output_;
};

// A wrong unit is uniform among the others. If each of its bits is wrong with the chance p, then any t of them have
// each wrong pattern with the chance p / 2^(t - 1), whatever the unit's size.
class UnitWeigher : public ArrivalWeigher {
 public:
  UnitWeigher(size_t unit_bits, double p, size_t width) : unit_bits_(unit_bits), width_(width) {
    for (int t = 0; t <= static_cast<int>(width); ++t) {
      const double wrong = std::ldexp(p, 1 - t);
      right_and_wrong_.push_back({std::max(0.0, 1 - 2 * p + wrong), wrong});
    }
  }

  void weigh(const PerLane<float>* samples, size_t place, size_t lane, std::span<double> chances) const override {
    const auto arrived = static_cast<size_t>(samples[place][lane]);
    if (arrived == chances.size()) return;
    for (size_t left = width_; left > 0;) {
      const size_t t = std::min(left, unit_bits_ - ((place + 1) * width_ - left) % unit_bits_);
      left -= t;
      const size_t unit = ((size_t{1} << t) - 1) << left;
      const auto [right, wrong] = right_and_wrong_[t];
      for (size_t value = 0; value < chances.size(); ++value)
        chances[value] *= ((value ^ arrived) & unit) == 0 ? right : wrong;
    }
  }

 private:
  size_t unit_bits_;
  size_t width_;
  std::vector<std::array<double, 2>> right_and_wrong_;  // by t
};

}  // namespace

std::shared_ptr<const SymbolDetector> detector_of_points(const PointTable& table, size_t copies, bool max_log,
                                                         size_t width) {
  return std::make_shared<PointWeigher>(table, copies, max_log, width);
}

std::shared_ptr<const SymbolDetector> detector_of_transitions(const RealRows& matrix) {
  return std::make_shared<TransitionWeigher>(matrix);
}

std::shared_ptr<const SymbolDetector> detector_of_units(const Channel& channel, const Link& link) {
  const NoiseLaw law = channel.law();
  const auto* independent = std::get_if<IndependentHits>(&law);
  const bool hits_symbols = std::holds_alternative<FixedHits>(law) || (independent != nullptr && !independent->on_bits);
  const size_t unit_bits = hits_symbols ? link.shape.width() : unit_bits_of(law);
  const std::optional<Likelihoods> of_bits = channel.likelihoods(link);
  if (unit_bits < 2 || !of_bits || channel.worst_damage().errors == 0) return nullptr;
  const double lesser = chance_of_cost(std::abs(of_bits->of_zero));
  return std::make_shared<UnitWeigher>(unit_bits, (of_bits->of_zero < 0 ? 1 : lesser) / (1 + lesser),
                                       link.shape.width());
}

}  // namespace fecsim
