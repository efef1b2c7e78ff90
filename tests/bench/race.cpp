#include "tests/bench/race.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "codes/simd/targets.hpp"

namespace fecsim::bench {
namespace {

constexpr uint32_t kRounds = 5;
constexpr double kTurnSeconds = 0.25;

class Record {
 public:
  explicit Record(const Contender& contender) : contender_(&contender) {}

  void take_turn(uint32_t seed) {
    const auto start = Clock::now();
    const Sample sample = contender_->chain(kTurnSeconds, seed);
    speeds_.push_back(static_cast<double>(sample.words) / (sample.seconds > 0 ? sample.seconds : seconds_since(start)));
    words_ += static_cast<double>(sample.words);
    errors_ += static_cast<double>(sample.errors);
  }

  double rate() const { return errors_ / words_; }
  std::string text() const { return fmt::format("{:.2e}/s, rate {:.1e}", median(speeds_), rate()); }

  double times_as_fast_as(const Record& other) const {
    std::vector<double> ratios = speeds_;
    for (size_t round = 0; round < ratios.size(); ++round) ratios[round] /= other.speeds_[round];
    return median(ratios);
  }

  // Within five sigma of the nearest rate that is allowed. `otherwise` stands in for a rate that is not known.
  bool has_right_rate(double otherwise) const {
    const double expected = std::isnan(contender_->expected_rate) ? otherwise : contender_->expected_rate;
    if (std::isnan(expected)) return true;
    const double allowed = std::clamp(rate(), expected / contender_->slack, expected * contender_->slack);
    return std::abs(rate() - allowed) <= 5 * std::sqrt((allowed * (1 - allowed) + 1 / words_) / words_);
  }

 private:
  const Contender* contender_;
  std::vector<double> speeds_;
  double words_ = 0;
  double errors_ = 0;
};

}  // namespace

// The turns alternate, so that a change in the machine's speed falls on all contenders.
void race(Table& table, const std::string& name, const Contender& ours, std::vector<Rival> rivals) {
  if (!table.wants(name)) return;
  std::erase_if(rivals, [](const Rival& rival) { return !rival.contender.chain; });
  std::vector<Record> records{Record(ours)};
  for (const Rival& rival : rivals) records.emplace_back(rival.contender);
  for (uint32_t round = 1; round <= kRounds; ++round) {
    for (Record& record : records) record.take_turn(round);
  }

  const Record& own = records.front();
  if (rivals.empty()) table.add({.name = name, .measured = own.text(), .has_right_rates = own.has_right_rate(NAN)});
  for (size_t i = 0; i < rivals.size(); ++i) {
    const Record& other = records[i + 1];
    table.add({.name = i == 0 ? name : "",
               .measured = i == 0 ? own.text() : "",
               .against = rivals[i].name + (rivals[i].is_same_work ? ": " + other.text() : ""),
               .figure = own.times_as_fast_as(other),
               .goal = {.least = rivals[i].goal},
               .has_right_rates =
                   own.has_right_rate(NAN) && other.has_right_rate(rivals[i].is_same_work ? own.rate() : NAN)});
  }
}

double goal_for(double avx512, double avx2) {
  return vector_target() == "avx512" ? avx512 : vector_target() == "avx2" ? avx2 : 0;
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return values[values.size() / 2];
}

}  // namespace fecsim::bench
