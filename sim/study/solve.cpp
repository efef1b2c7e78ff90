#include "sim/study/solve.hpp"

#include <cmath>
#include <map>

#include "codes/core/error.hpp"
#include "sim/engine/workers.hpp"

namespace fecsim {
namespace {

// The probes so far, by their place on the scale of the search.
class Probes {
 public:
  explicit Probes(const Question& question) : question_(question) {}

  // Null for a value that is refused, and once the time is up.
  const Probe* at(double place, double value) {
    if (const auto known = all_.find(place); known != all_.end()) return &known->second;
    if (is_late()) return nullptr;
    try {
      const Probe probe = probe_at(question_, value);
      timed_out_ = probe.timed_out;
      return timed_out_ ? nullptr : &all_.emplace(place, probe).first->second;
    } catch (const InputError&) {
      if (!refusal_) refusal_ = std::current_exception();
      return nullptr;
    }
  }

  bool is_late() { return timed_out_ |= now() > question_.deadline; }
  const std::map<double, Probe>& all() const { return all_; }

  // If no value was accepted, the first refusal says why.
  Solution finish(Solution solution) const {
    if (all_.empty() && refusal_) std::rethrow_exception(refusal_);
    for (const auto& [place, probe] : all_) solution.probes.push_back(probe);
    std::ranges::sort(solution.probes, {}, &Probe::value);
    solution.timed_out = timed_out_;
    return solution;
  }

 private:
  const Question& question_;
  std::map<double, Probe> all_;
  std::exception_ptr refusal_;
  bool timed_out_ = false;
};

// Doubles until the rate has crossed the target, and then halves the gap.
class IntegerSearch {
 public:
  explicit IntegerSearch(const Question& question)
      : probes_(question),
        parameter_(question.pair.parameter()),
        target_(question.target),
        more_is_worse_(question.pair.owner() == OpenPair::Owner::channel || parameter_.name == "k") {}

  Solution run() {
    const double least = std::max(parameter_.least, 0.0);
    double below = least - 1;
    double above = std::min(parameter_.most, 1e15) + 1;
    for (bool is_rising = true; above - below > 1 && !probes_.is_late();) {
      const double middle = std::floor((below + above) / 2);
      const double wanted = is_rising ? std::min(std::max(2 * below, below + 1), above - 1) : middle;
      const Probe* probe = nearest_accepted(wanted, below, above);
      if (probe == nullptr && below < least) break;
      const bool has_crossed = probe == nullptr || probe->seems_to_meet(target_) != more_is_worse_;
      (has_crossed ? above : below) = probe != nullptr ? probe->value : wanted;
      is_rising &= !has_crossed;
      // Nothing below the first value that is accepted is.
      if (probes_.all().size() == 1 && probe != nullptr && has_crossed) break;
    }
    return probes_.finish(answer());
  }

 private:
  // A family may have few members, such as the lengths of a standard.
  const Probe* nearest_accepted(double wanted, double below, double above) {
    constexpr int kFarthest = 2048;
    for (int step = 0; step <= 2 * kFarthest && !probes_.is_late(); ++step) {
      const int offset = step % 2 == 0 ? -step / 2 : (step + 1) / 2;
      const double value = wanted + offset;
      if (const Probe* probe = value > below && value < above ? probes_.at(value, value) : nullptr) return probe;
    }
    return nullptr;
  }

  Solution answer() const {
    std::vector<Probe> cheapest_first;
    for (const auto& [place, probe] : probes_.all()) cheapest_first.push_back(probe);
    if (more_is_worse_) std::ranges::reverse(cheapest_first);
    const auto first = [&](const auto& holds) {
      const auto found = std::ranges::find_if(cheapest_first, holds);
      return found == cheapest_first.end() ? std::nullopt : std::optional(found->value);
    };
    Solution solution{first([&](const Probe& probe) { return probe.seems_to_meet(target_); }),
                      first([&](const Probe& probe) { return !probe.misses(target_); }),
                      first([&](const Probe& probe) { return probe.meets(target_); })};
    if (more_is_worse_) std::swap(solution.low, solution.high);
    return solution;
  }

  Probes probes_;
  const Parameter& parameter_;
  double target_;
  bool more_is_worse_;
};

// It works on decibels as they are, and on the logarithm of a positive parameter.
class RealSearch {
 public:
  explicit RealSearch(const Question& question)
      : probes_(question),
        parameter_(question.pair.parameter()),
        target_(question.target),
        is_linear_(parameter_.least < 0) {}

  Solution run() {
    constexpr size_t kMostProbes = 100;
    // It starts amid much noise, where a probe is cheap.
    const double start = is_linear_ ? 0 : std::log(std::max(parameter_.least, std::min(0.1, parameter_.most)));
    const Probe* first = probe(start);
    const bool meets = first != nullptr && first->meets(target_);
    const double likelier = is_linear_ != meets ? 1 : -1;
    for (const double direction : {likelier, -likelier}) {
      for (double step = 0.5; step < 1000 && !find_ends(); step *= 2) probe(start + direction * step);
    }
    while (find_ends() && probes_.all().size() < kMostProbes) {
      const std::optional<double> place = next_place();
      if (!place || probes_.all().contains(*place) || probe(*place) == nullptr) break;
    }
    return probes_.finish(find_ends() ? answer() : Solution{});
  }

 private:
  using Place = std::map<double, Probe>::const_iterator;

  double value_at(double place) const { return is_linear_ ? place : std::exp(place); }

  const Probe* probe(double place) {
    const double value = std::clamp(value_at(place), parameter_.least, parameter_.most);
    if (value == 0 && !is_linear_) return nullptr;
    return probes_.at(value == value_at(place) ? place : is_linear_ ? value : std::log(value), value);
  }

  // Two probes that are shown to lie on opposite sides of the target, with only undecided ones between them.
  bool find_ends() {
    const auto& all = probes_.all();
    left_ = all.end();
    for (right_ = all.begin(); right_ != all.end(); ++right_) {
      const bool meets = right_->second.meets(target_);
      if (!meets && !right_->second.misses(target_)) continue;
      if (left_ != all.end() && left_->second.meets(target_) != meets) return true;
      left_ = right_;
    }
    return false;
  }

  // Exact rates are bisected to the end. A simulated end moves in while its rate is far from the target.
  std::optional<double> next_place() const {
    constexpr double kNearRatio = 1.5;
    const auto is_far = [&](Place end) {
      const Estimate& rate = end->second.rate;
      return end->second.method == Method::exact || rate.value > kNearRatio * target_ ||
             kNearRatio * rate.value < target_;
    };
    const double least_gap =
        left_->second.method == Method::exact && right_->second.method == Method::exact ? 1e-9 : 1e-3;
    for (const auto& [end, neighbour] : {std::pair(left_, std::next(left_)), std::pair(right_, std::prev(right_))}) {
      if (is_far(end) && std::abs(end->first - neighbour->first) > least_gap)
        return (end->first + neighbour->first) / 2;
    }
    return std::nullopt;
  }

  // The logarithm of the rate is taken to be straight between the two probes whose estimates straddle the target.
  Solution answer() const {
    auto before = left_;
    while (std::next(before)->second.seems_to_meet(target_) == left_->second.seems_to_meet(target_)) ++before;
    const auto after = std::next(before);
    const double from = std::log(before->second.rate.value / target_);
    const double to = std::log(after->second.rate.value / target_);
    const double share = std::isfinite(from - to) ? from / (from - to) : 0.5;
    return {value_at(std::lerp(before->first, after->first, share)), left_->second.value, right_->second.value};
  }

  Probes probes_;
  const Parameter& parameter_;
  double target_;
  bool is_linear_;
  Place left_;
  Place right_;
};

}  // namespace

Solution solve(const Question& question) {
  return question.pair.parameter().kind == Parameter::Kind::integer ? IntegerSearch(question).run()
                                                                    : RealSearch(question).run();
}

}  // namespace fecsim
