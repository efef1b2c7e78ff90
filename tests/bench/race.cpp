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

  bool fits_formula() const {
    const double expected = contender_->expected_rate;
    return std::isnan(expected) ||
           std::abs(rate() - expected) <= 5 * std::sqrt((expected * (1 - expected) + 1 / words_) / words_);
  }

  // By more than chance explains, if the other rate was counted on so many words.
  bool is_above(double other_rate, double other_words = INFINITY) const {
    return rate() - other_rate > 3 * std::sqrt(std::max(rate(), other_rate) * (1 / words_ + 1 / other_words));
  }
  bool is_above(const Record& other) const { return is_above(other.rate(), other.words_); }

  std::string failure;

 private:
  const Contender* contender_;
  std::vector<double> speeds_;
  double words_ = 0;
  double errors_ = 0;
};

// The turns alternate, so that a change in the machine's speed falls on all contenders.
void take_turns(Record& own, std::vector<Record>& rivals) {
  for (uint32_t round = 1; round <= kRounds; ++round) {
    own.take_turn(round);
    for (Record& rival : rivals) {
      try {
        if (rival.failure.empty()) rival.take_turn(round);
      } catch (const std::exception& error) {
        rival.failure = error.what();
      }
    }
  }
}

}  // namespace

void race(Table& table, const std::string& name, const Contender& ours, std::vector<Rival> rivals) {
  if (!table.wants(name)) return;
  std::erase_if(rivals, [](const Rival& rival) { return !rival.contender.chain; });
  Record own(ours);
  std::vector<Record> records;
  records.reserve(rivals.size());
  for (const Rival& rival : rivals) records.emplace_back(rival.contender);
  take_turns(own, records);

  const bool is_soft = static_cast<bool>(ours.with_less_noise);
  const Contender helped{ours.with_less_noise, NAN};
  Record with_less_noise(helped);
  for (uint32_t round = 1; is_soft && round <= 2; ++round) with_less_noise.take_turn(round);
  const bool is_right = is_soft ? !with_less_noise.is_above(ours.expected_rate) : own.fits_formula();

  if (rivals.empty()) table.add({.name = name, .measured = own.text(), .has_right_rates = is_right});
  for (size_t i = 0; i < rivals.size(); ++i) {
    const Record& other = records[i];
    Line line{.name = i == 0 ? name : "", .measured = i == 0 ? own.text() : "", .against = rivals[i].name};
    line.has_right_rates = is_right;
    if (!other.failure.empty()) {
      line.against += " failed: " + other.failure.substr(0, other.failure.find('\n'));
    } else {
      line.against += rivals[i].is_same_work ? ": " + other.text() : "";
      line.goal.least = rivals[i].goal;
      line.has_right_rates =
          is_right && other.fits_formula() && !(is_soft && rivals[i].is_same_work && with_less_noise.is_above(other));
      if (line.has_right_rates) line.figure = own.times_as_fast_as(other);
    }
    table.add(line);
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
