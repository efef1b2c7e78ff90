#include "codes/core/counters.hpp"

#include <bit>
#include <cmath>

#include "codes/core/count_lanes.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

void add_words(Histogram& histogram, uint64_t value, uint64_t words) {
  const int dropped = value > Histogram::kLargestExact ? std::bit_width(value) - 4 : 0;
  histogram.words[value >> dropped << dropped] += words;
  histogram.sum += value * words;
}

}  // namespace

void Histogram::add(uint64_t value) { add_words(*this, value, 1); }

void count_lanes(const Output& output, std::string_view name, const Row& lanes, uint64_t value) {
  uint64_t words = 0;
  for (const uint64_t limb : (lanes & output.wanted).limbs) words += std::popcount(limb);
  if (output.counters == nullptr || words == 0) return;
  add_words(output.counters->named(name), value, words);
  if (output.counters->by_lane == nullptr) return;
  auto& sums = (*output.counters->by_lane)[std::string(name)];
  (lanes & output.wanted).for_each_lane([&](size_t lane) { sums[lane] += value; });
}

double Histogram::mean() const {
  uint64_t all = 0;
  for (const auto& [value, count] : words) all += count;
  return all > 0 ? static_cast<double>(sum) / static_cast<double>(all) : NAN;
}

Histogram& Counters::named(std::string_view name) {
  if (const auto found = all_.find(name); found != all_.end()) return found->second;
  require_plain_name(name);
  return all_[std::string(name)];
}

Counters& Counters::operator+=(const Counters& other) {
  for (const auto& [name, theirs] : other.all_) {
    Histogram& ours = all_[name];
    ours.sum += theirs.sum;
    for (const auto& [value, count] : theirs.words) ours.words[value] += count;
  }
  return *this;
}

}  // namespace fecsim
