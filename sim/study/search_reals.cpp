// Walks outward from a start until the rate has crossed the target, and then halves the gap.
#include <cmath>

#include "sim/engine/workers.hpp"
#include "sim/study/search.hpp"

namespace fecsim {
namespace {

// It works on decibels as they are, and on the logarithm of a positive parameter.
class RealSearch : Search {
 public:
  RealSearch(const Question& question, Probes& probes) : Search(question, probes), is_linear_(parameter_.least < 0) {}

  Solution run() {
    constexpr size_t kMostProbes = 200;
    const std::optional<double> start = first_accepted();
    if (!start) return {};
    const double likelier = is_linear_ != probe(*start)->meets(target_) ? 1 : -1;
    for (const double direction : {likelier, -likelier}) walk(*start, direction);
    approach([&] { return find_ends(); });
    while (find_ends() && probes_.all().size() < kMostProbes &&
           (move_in(left_, std::next(left_)) || move_in(right_, std::prev(right_)))) {
    }
    return find_ends() ? answer() : Solution{};
  }

 private:
  double value_at(double place) const { return is_linear_ ? place : std::exp(place); }
  double place_at(double value) const { return is_linear_ ? value : std::log(value); }
  static double least_gap(const Probe& probe) { return probe.method == Method::exact ? 1e-9 : 1e-3; }

  const Probe* probe(double place) {
    const double value = std::clamp(value_at(place), parameter_.least, parameter_.most);
    if (value == 0 && !is_linear_) return nullptr;
    return probes_.at(value == value_at(place) ? place : place_at(value), value);
  }

  // It starts amid much noise, where a probe is cheap. Other parameters may leave only a window, which is looked for
  // on ever finer grids.
  std::optional<double> first_accepted() {
    constexpr int kFinestGrid = 1 << 14;
    constexpr double kSpan = 1e15;
    const double usual = is_linear_ ? 0 : std::log(std::clamp(0.1, parameter_.least, parameter_.most));
    if (probe(usual) != nullptr) return usual;
    const double least = place_at(std::max(parameter_.least, is_linear_ ? -kSpan : 1 / kSpan));
    const double most = place_at(std::min(parameter_.most, kSpan));
    const double patience = now() + kSecondsOfRefusals;
    for (int parts = 2; parts <= kFinestGrid; parts *= 2) {
      for (int part = 1; part < parts && now() < patience; part += 2) {
        const double place = std::lerp(most, least, static_cast<double>(part) / parts);
        if (probe(place) != nullptr) return place;
      }
    }
    return std::nullopt;
  }

  // In doubling steps; and from the first value that is refused, back to the edge of those that are not.
  void walk(double start, double direction) {
    double inside = start;
    double step = 0.5;
    for (; step < 1000 && !find_ends() && probe(start + direction * step) != nullptr; step *= 2)
      inside = start + direction * step;
    if (step >= 1000) return;
    double outside = place_at(std::clamp(value_at(start + direction * step), parameter_.least, parameter_.most));
    while (!find_ends() && !probes_.timed_out() && std::abs(outside - inside) > least_gap(*probe(inside))) {
      const double middle = (inside + outside) / 2;
      (probe(middle) != nullptr ? inside : outside) = middle;
    }
  }

  bool split(Place one, Place other) override {
    return std::abs(one->first - other->first) > std::max(least_gap(one->second), least_gap(other->second)) &&
           probe((one->first + other->first) / 2) != nullptr;
  }

  // Exact rates are bisected to the end.
  bool move_in(Place end, Place neighbour) {
    return (end->second.method == Method::exact || is_far(end->second)) && split(end, neighbour);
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

  bool is_linear_;
  Place left_;
  Place right_;
};

}  // namespace

Solution search_reals(const Question& question, Probes& probes) { return RealSearch(question, probes).run(); }

}  // namespace fecsim
