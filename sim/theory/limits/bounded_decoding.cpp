#include "sim/theory/limits/bounded_decoding.hpp"

#include <fmt/format.h>

#include <array>

#include "codes/bounds/size_bounds.hpp"
#include "sim/estimate/tally.hpp"
#include "sim/theory/exact/across_units.hpp"
#include "sim/theory/exact/beyond.hpp"

namespace fecsim {
namespace {

struct NamedBound {
  Bound bound;
  const char* name;
  const char* promise;
};

constexpr const char* kUnbeaten = "no bounded decoder beats it, but ml may";
constexpr std::array<NamedBound, 6> kBounds{{{Bound::gilbert, "gilbert", "some code reaches it"},
                                             {Bound::hamming, "hamming", kUnbeaten},
                                             {Bound::plotkin, "plotkin", kUnbeaten},
                                             {Bound::elias, "elias", kUnbeaten},
                                             {Bound::lp, "lp", kUnbeaten},
                                             {Bound::singleton, "singleton", kUnbeaten}}};

// Fitted to measurements.
double cost_of_distance(Bound bound, const Transmission& sent) {
  const auto n = static_cast<double>(sent.n);
  const auto bits = static_cast<double>(sent.n * sent.bits_per_use());
  if (bound == Bound::lp) return 1e5 + 6 * n * n * n * bits;
  return 2e4 + 100 * bits + (bound == Bound::plotkin ? 0 : n * (300 + bits / 4));
}

// Of words or of bits, at each point. Empty if they cost too much.
std::vector<double> rates_at_distance(Measure measure, const Shape& shape, size_t d, std::span<const NoiseLaw> laws,
                                      Allowance& allowance) {
  const exact::BoundedWord word{shape.q, shape.n, Guarantee::up_to(d, Guarantee::Beyond::fails)};
  const bool of_bits = measure == kBitErrors;
  double cost = 0;
  for (const NoiseLaw& law : laws) cost += of_bits ? cost_of_residue(law, word) : cost_of_beyond(law, word);
  std::vector<double> rates;
  if (!allowance.spend(cost)) return rates;
  for (const NoiseLaw& law : laws)
    rates.push_back(
        static_cast<double>(of_bits ? *residue(law, word, exact::Unit::bit) : probability_beyond(law, word)));
  return rates;
}

std::vector<std::string> datasets_of(const NamedBound& named, const Shape& shape) {
  std::vector<std::string> names{fmt::format("limits/{}", named.name)};
  if (shape.counts_bits()) names.push_back(names[0] + "_ber");
  return names;
}

}  // namespace

std::vector<std::string> BoundedDecodingLimits::names(const Shape& shape) {
  std::vector<std::string> all;
  for (const NamedBound& named : kBounds) std::ranges::copy(datasets_of(named, shape), std::back_inserter(all));
  return all;
}

void BoundedDecodingLimits::add(const Shape& shape, std::span<const NoiseLaw> laws, CurveTheory& theory) {
  const Distances& distances = distances_of(Transmission::of(shape, false));
  std::map<std::pair<Measure, size_t>, std::vector<double>> known;  // several bounds often allow the same distance
  const bool only_erases = std::ranges::none_of(laws, [](const NoiseLaw& law) { return exact::kinds_of(law).errors; });
  const bool has_bit_errors = std::ranges::all_of(laws, [&](const NoiseLaw& law) {
    return exact::has_residue(law, {shape.q, shape.n, {}});
  });
  const auto add_rates = [&](Measure measure, size_t d, Allowance& allowance, const std::string& dataset,
                             const std::string& description) {
    std::vector<double>& rates = known[{measure, d}];
    if (rates.empty()) rates = rates_at_distance(measure, shape, d, laws, allowance);
    if (rates.empty()) return theory.omit({dataset}, kTooMuchWork);
    theory.series.push_back({dataset, description, rates});
  };
  for (size_t i = 0; i < kBounds.size(); ++i) {
    const auto& [bound, name, promise] = kBounds[i];
    const std::vector<std::string> datasets = datasets_of(kBounds[i], shape);
    const std::optional<size_t> d = distances[i];
    if (!d) {
      const bool too_long = !is_cheap_to_search(bound, shape.q, shape.n) || shape.n > longest_length(bound, shape.q);
      theory.omit(datasets, too_long ? "the code is too long for that bound to be worked out" : kTooMuchWork);
      continue;
    }
    theory.figures.emplace_back(fmt::format("d_{}", name), *d);
    add_rates(kWordErrors, *d, bound == Bound::singleton && only_erases ? for_mds_ : for_word_errors_, datasets[0],
              fmt::format("word-error rate of bounded decoding at d_{} = {}; {}", name, *d, promise));
    if (!shape.counts_bits()) continue;
    if (!has_bit_errors) {
      theory.omit({datasets[1]}, "there is no formula for the bits that these units leave wrong");
      continue;
    }
    add_rates(kBitErrors, *d, for_bit_errors_, datasets[1],
              fmt::format("share of wrong bits at d_{} = {}, if a word beyond the radius is left as received; a "
                          "reference and no bound, since it leaves out miscorrection",
                          name, *d));
  }
}

const BoundedDecodingLimits::Distances& BoundedDecodingLimits::distances_of(const Transmission& words) {
  Distances& distances = distances_[words];
  if (!distances.empty()) return distances;
  const mpz_class size = words.size();
  for (const NamedBound& named : kBounds) {
    if (named.bound == Bound::singleton) {
      distances.emplace_back(words.n + 1 - std::max<size_t>(1, static_cast<size_t>(std::ceil(words.message_uses()))));
      continue;
    }
    Allowance& allowance = named.bound == Bound::lp ? for_programmes_ : for_distances_;
    const bool affordable =
        is_cheap_to_search(named.bound, words.q, words.n) && allowance.spend(cost_of_distance(named.bound, words));
    distances.push_back(affordable ? largest_distance(named.bound, words.q, words.n, size) : std::nullopt);
  }
  return distances;
}

}  // namespace fecsim
