// Intersymbol interference: BPSK through a filter, and then Gaussian noise.
#include <numbers>
#include <numeric>

#include "channels/detectors/detector.hpp"
#include "channels/detectors/forward_backward_kernel.hpp"
#include "channels/modulation/modulated.hpp"
#include "channels/noise_level.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/gaussian.hpp"
#include "codes/simd/llrs.hpp"

namespace fecsim {
namespace {

FilterOutputs outputs_of(const std::vector<float>& taps, double sigma) {
  FilterOutputs filter{std::vector<float>(size_t{1} << taps.size()), static_cast<float>(sigma)};
  for (size_t bits = 0; bits < filter.by_recent_bits.size(); ++bits) {
    for (size_t age = 0; age < taps.size(); ++age)
      filter.by_recent_bits[bits] += (bits >> age & 1) != 0 ? -taps[age] : taps[age];
  }
  return filter;
}

class TrellisEqualiser : public Detector {
 public:
  TrellisEqualiser(FilterOutputs filter, size_t bits) : filter_(std::move(filter)), bits_(bits) {}

  const FilterOutputs& filter() const { return filter_; }
  size_t samples() const override { return bits_; }
  size_t working_bytes() const override { return bytes_of_forward_pass(filter_.by_recent_bits.size() / 2, bits_); }

  void detect(const Observation& observation, SoftValues priors, const Row& lanes, SoftValues llrs) const override {
    equalise(filter_, observation.samples, priors, lanes, llrs);
  }

 private:
  FilterOutputs filter_;
  size_t bits_;
};

// Its soft values are the equaliser's LLRs, and its hard decisions their signs.
class Interference : public Channel, public NoiseAfterFilter {
 public:
  Interference(const std::vector<float>& taps, double sigma, const Shape& shape)
      : taps_(taps),
        symbols_(shape.trial_length()),
        equaliser_(std::make_shared<TrellisEqualiser>(outputs_of(taps, sigma), symbols_ * shape.width())) {}

  Damage worst_damage() const override { return {.errors = symbols_, .span = symbols_}; }
  bool gives_soft_values() const override { return true; }
  double sigma() const override { return equaliser_->filter().sigma; }
  std::optional<Likelihoods> likelihoods(const Link&) const override { return Likelihoods{.per_unit = 1}; }
  std::shared_ptr<const Detector> detector(const Link&) const override { return equaliser_; }
  size_t working_bytes() const override {
    return equaliser_->working_bytes() + 2 * equaliser_->samples() * sizeof(PerLane<float>);
  }

  void transmit(const Batch& words, RandomStream& random) const override { transmit_llrs({}, words, random, {}); }

  void transmit_llrs(const Likelihoods&, const Batch& words, RandomStream& random, SoftValues samples) const override {
    Scratch scratch;
    const size_t bits = words.bits.size();
    if (samples.empty()) samples = scratch.array<PerLane<float>>(bits);
    const SoftValues llrs = words.soft.empty() ? scratch.array<PerLane<float>>(bits) : SoftValues(words.soft);
    draw_noise(random, samples);
    add_signal(words.bits, samples);
    equaliser_->detect({{}, samples}, {}, Row::filled(true), llrs);
    for (size_t i = 0; i < bits; ++i) words.bits[i] = negative_lanes(llrs[i]);
  }

  // Arnold and Loeliger's estimate, from the forward pass over a fixed sample. Each lane is an independent one.
  std::optional<Capacity> capacity(size_t, double) const override {
    constexpr size_t kSettling = 64;
    const FilterOutputs& filter = equaliser_->filter();
    const size_t steps = std::clamp<size_t>((size_t{1} << 15) / filter.by_recent_bits.size(), 1024, 4096);
    Scratch scratch;
    RandomStream random({});
    const Rows bits = scratch.rows(kSettling + steps);
    const SoftValues samples = scratch.array<PerLane<float>>(bits.size());
    random.fill(bits);
    draw_noise(random, samples);
    PerLane<float> squares{};
    for (const PerLane<float>& noise : samples.last(steps)) {
      for (size_t slot = 0; slot < kLanes; ++slot) squares.slots[slot] += noise.slots[slot] * noise.slots[slot];
    }
    add_signal(bits, samples);
    const PerLane<float> surprise = surprise_at(filter, samples, kSettling);

    double mean = 0;
    double mean_square = 0;
    for (size_t slot = 0; slot < kLanes; ++slot) {
      const double of_noise = squares.slots[slot] / (2.0 * filter.sigma * filter.sigma);
      const double lost = (of_noise - surprise.slots[slot]) / static_cast<double>(steps) / std::numbers::ln2;
      mean += lost / kLanes;
      mean_square += lost * lost / kLanes;
    }
    constexpr double kRounding = 3e-4;
    const double error = 3 * std::sqrt(std::max(0.0, mean_square - mean * mean) / kLanes) + kRounding;
    const double lost = std::clamp(mean, 0.0, 1.0);
    return Capacity{.bits = 1 - lost, .lost_bits = lost, .error = error, .is_of_uniform_bits = true};
  }

 private:
  void draw_noise(RandomStream& random, SoftValues samples) const {
    std::array<Row, kRowsOfGaussianNoise> uniform;
    for (PerLane<float>& sample : samples) {
      random.fill(uniform);
      make_gaussian_samples(uniform, equaliser_->filter().sigma, sample);
    }
  }

  void add_signal(ConstRows bits, SoftValues samples) const {
    PerLane<float> level;
    for (size_t i = 0; i < bits.size(); ++i) {
      for (size_t age = 0; age < taps_.size(); ++age) {
        bits_to_values(age <= i ? bits[i - age] : Row{}, Row{}, {1, -1}, level);
        add_values(level, taps_[age], samples[i]);
      }
    }
  }

  std::vector<float> taps_;
  size_t symbols_;
  std::shared_ptr<const TrellisEqualiser> equaliser_;
};

std::unique_ptr<Channel> make_isi(const Link& link, Arguments& arguments) {
  Reals given = arguments.reals("taps");
  while (!given.empty() && given.back() == 0) given.pop_back();
  if (given.empty()) arguments.refuse("taps", "they are all 0, so nothing arrives; give one that is not");
  if (const size_t most = std::bit_width(Detector::kMostStates); given.size() > most) {
    arguments.refuse("taps", "{} taps need a detector of 2^{} states, and the most is {}; give at most {}",
                     given.size(), given.size() - 1, Detector::kMostStates, most);
  }
  const double largest = std::abs(std::ranges::max(given, {}, [](double tap) { return std::abs(tap); }));
  for (double& tap : given) tap /= largest;
  const double size = std::sqrt(std::inner_product(given.begin(), given.end(), given.begin(), 0.0));
  // A trellis has at least two states.
  std::vector<float> taps(std::max<size_t>(given.size(), 2));
  std::ranges::transform(given, taps.begin(), [&](double tap) { return static_cast<float>(tap / size); });
  if (const auto& own = link.shape.modulation; own && own->name != "bpsk")
    arguments.refuse("type", R"(this channel sends BPSK, and the code is defined with {}; use "awgn" or "fading")",
                     own->name);
  return std::make_unique<Interference>(taps, std::sqrt(0.5 / esn0_of_a_bit(link, arguments)), link.shape);
}

}  // namespace

ChannelFamily isi_family() {
  std::vector<Parameter> parameters = ratio_parameters();
  parameters.push_back(
      {"taps", Parameter::Kind::reals, "the filter, from the newest bit; it is scaled to unit energy", -1e9, 1e9});
  return {
      {.name = "isi",
       .summary =
           "BPSK through a filter, and then Gaussian noise. A BCJR equaliser gives the decoder LLRs, or their signs.",
       .parameters = std::move(parameters),
       .example = R"({"type": "isi", "taps": [0.407, 0.815, 0.407], "ebn0_db": 7})"},
      make_isi};
}

}  // namespace fecsim
