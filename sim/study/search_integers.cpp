// Walks up from the least value that is accepted until the rate has crossed the target, and then halves the gap.
#include <cmath>
#include <set>

#include "sim/engine/workers.hpp"
#include "sim/study/search.hpp"

namespace fecsim {
namespace {

using Acceptor = std::function<bool(double)>;

// Offers the integers strictly between two ends until one is taken. Those with the fewest significant binary digits go
// first, so a wide window is soon hit, and so are powers of two and the sizes of standards.
std::optional<double> roundest_between(double below, double above, const Acceptor& takes) {
  constexpr int kMostOffers = 1 << 16;
  const double patience = now() + kSecondsOfRefusals;
  if (below < 0 && above > 0 && takes(0)) return 0;
  int offers = 0;
  for (int64_t least = 1; static_cast<double>(least) < above; least *= 2) {
    for (int shift = 0; std::ldexp(least, shift) < above; ++shift) {
      const auto first = std::max(least, static_cast<int64_t>(std::ldexp(below, -shift)) + 1) | 1;
      for (int64_t odd = first; odd < 2 * least && std::ldexp(odd, shift) < above; odd += 2) {
        if (takes(std::ldexp(odd, shift))) return std::ldexp(odd, shift);
        if (++offers >= kMostOffers || now() > patience) return std::nullopt;
      }
    }
  }
  return std::nullopt;
}

class IntegerSearch : Search {
 public:
  IntegerSearch(const Question& question, Probes& probes)
      : Search(question, probes),
        least_(std::max(parameter_.least, 0.0)),
        most_(std::min(parameter_.most, 1e15)),
        is_load_(question.pair.is_of_channel() ? parameter_.name != "bits" : parameter_.name == "k") {}

  Solution run() {
    if (!probe_least()) return {};
    walk();
    approach([&] { return any_meets(); });
    if (!any_meets()) return {};
    while (close_in()) walk();
    return answer();
  }

 private:
  bool probe(double value) { return value >= least_ && value <= most_ && probes_.at(value, value) != nullptr; }
  bool seems_to_meet(Place place) const { return place->second.seems_to_meet(target_); }
  bool any_meets() const {
    return std::ranges::any_of(probes_.all(), [&](const auto& entry) { return entry.second.seems_to_meet(target_); });
  }

  bool probe_between(double below, double above) {
    if (barren_.contains({below, above})) return false;
    if (roundest_between(below, above, [&](double value) { return probe(value); })) return true;
    barren_.emplace(below, above);
    return false;
  }

  bool probe_least() {
    const Acceptor accepts = [&](double value) { return probes_.accepts(value); };
    std::optional<double> least;
    while (const auto lower = roundest_between(least_ - 1, least.value_or(most_ + 1), accepts)) least = lower;
    return least && (probe(*least) || probe_between(*least, most_ + 1));
  }

  // The steps double, except in a short range, where the cost may grow exponentially with the value.
  void walk() {
    constexpr double kShortRange = 32;
    while (goes_on()) {
      const double first = probes_.all().begin()->first;
      const double last = probes_.all().rbegin()->first;
      const double wanted = std::min(most_, last + (most_ <= kShortRange ? 1 : std::max(1.0, last - first)));
      if (last == most_ || !(probe(wanted) || probe_between(last, wanted) || probe_between(wanted, most_ + 1))) return;
    }
  }

  // Whether a better answer may lie above the values tried.
  bool goes_on() const {
    constexpr double kMuchHigher = 1.1;
    const Probes::ByPlace& all = probes_.all();
    if (all.size() == 1) return true;
    const Probe& last = all.rbegin()->second;
    const Probe& before = std::next(all.rbegin())->second;
    if (last.misses(target_)) return !any_meets();
    if (!last.meets(target_)) return true;
    // The rate has fallen through the target. Where the code's rate climbs, it will rise through it again.
    if (std::ranges::any_of(all, [&](const auto& entry) { return entry.second.misses(target_); }))
      return last.code_rate > kMuchHigher * before.code_rate;
    if (has_fallen()) return false;
    return is_load_ || last.code_rate > before.code_rate || last.rate.value > before.rate.value;
  }

  // Whether the least value meets the target, and the largest is shown to do better still.
  bool has_fallen() const {
    const Probe& first = probes_.all().begin()->second;
    return first.meets(target_) && probes_.all().rbegin()->second.rate.high < first.rate.low;
  }

  // 1 if the answer is the largest value that meets the target, and -1 if it is the least. Where the values tried
  // allow both, it is the cheaper end: the one of more load or of a higher code rate, and otherwise the least.
  int outward() const {
    const Place first = probes_.all().begin();
    const Place last = std::prev(probes_.all().end());
    if (seems_to_meet(first) != seems_to_meet(last)) return seems_to_meet(first) ? 1 : -1;
    if (has_fallen()) return -1;
    return is_load_ || last->second.code_rate > first->second.code_rate ? 1 : -1;
  }

  // The probes in a row from the outermost inward, and among them the answer and the nearest shown on each side.
  struct Bracket {
    std::vector<Place> places;
    size_t best = 0;
    std::optional<size_t> missing = {};
    std::optional<size_t> meeting = {};
  };

  Bracket bracket() const {
    Bracket found;
    for (auto place = probes_.all().begin(); place != probes_.all().end(); ++place) found.places.push_back(place);
    if (outward() > 0) std::ranges::reverse(found.places);
    for (; !seems_to_meet(found.places[found.best]); ++found.best) {
      if (found.places[found.best]->second.misses(target_)) found.missing = found.best;
    }
    for (size_t i = found.best; i < found.places.size() && !found.meeting; ++i) {
      if (found.places[i]->second.meets(target_)) found.meeting = i;
    }
    return found;
  }

  bool split(Place one, Place other) override {
    const auto [below, above] = std::minmax(one->first, other->first);
    return above - below > 1 && (probe(std::floor((below + above) / 2)) || probe_between(below, above));
  }

  // False once there is nothing more to try.
  bool close_in() {
    const auto [places, best, missing, meeting] = bracket();
    if (best > 0 && (split(places[best], places[best - 1]) || meets_behind(places[best - 1]->second))) return true;
    if (missing && is_far(places[*missing]->second) && split(places[*missing], places[*missing + 1])) return true;
    return meeting && *meeting > best && is_far(places[*meeting]->second) &&
           split(places[*meeting], places[*meeting - 1]);
  }

  // A rate may be a saw, as that of a Reed-Solomon code is in n: a check that corrects nothing more adds errors. So it
  // follows the tooth outward while the rate falls.
  bool meets_behind(const Probe& neighbour) {
    constexpr int kLongestTooth = 16;
    const int direction = outward();
    const Probe* last = &neighbour;
    for (int step = 1; step <= kLongestTooth && last->misses(target_); ++step) {
      const double value = neighbour.value + direction * step;
      if (!probe(value)) continue;
      const Probe& next = probes_.all().at(value);
      if (next.seems_to_meet(target_)) return true;
      if (next.rate.high >= last->rate.low) break;
      last = &next;
    }
    return false;
  }

  Solution answer() const {
    const auto [places, best, missing, meeting] = bracket();
    Solution solution{places[best]->first};
    if (meeting) solution.high = places[*meeting]->first;
    if (missing) {
      solution.low = places[*missing]->first - outward();
      while (probes_.refusals().contains(*solution.low)) *solution.low -= outward();
    } else if (outward() < 0 || !probes_.timed_out()) {
      solution.low = places.front()->first;
    }
    if (outward() > 0) std::swap(solution.low, solution.high);
    if (!missing && probes_.timed_out() && goes_on()) solution.high = {};
    return solution;
  }

  double least_;
  double most_;
  bool is_load_;  // such as noise or message length, of which one wants as much as can be borne
  std::set<std::pair<double, double>> barren_;  // gaps in which no value was accepted
};

}  // namespace

Solution search_integers(const Question& question, Probes& probes) { return IntegerSearch(question, probes).run(); }

}  // namespace fecsim
