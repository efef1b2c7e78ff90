#include "codes/core/counters.hpp"

#include <bit>
#include <cmath>

#include "codes/core/error.hpp"

namespace fecsim {

void Histogram::add(uint64_t value) {
  const int dropped = value > kLargestExact ? std::bit_width(value) - 4 : 0;
  ++words[value >> dropped << dropped];
  sum += value;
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
