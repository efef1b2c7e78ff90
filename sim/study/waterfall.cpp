#include "sim/study/waterfall.hpp"

#include <cmath>
#include <list>

#include "codes/core/error.hpp"
#include "codes/core/stop.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/engine/stopping.hpp"
#include "sim/experiment/open_range.hpp"
#include "sim/study/sounding.hpp"
#include "sim/theory/limits/limits.hpp"

namespace fecsim {
namespace {

// Words that fail are the slow ones, and so few show a rate to be above 0.9.
constexpr uint64_t kFewTrials = 128;
// A point that is still too near a rate to call after so many errors is kept, and so is the next.
constexpr uint64_t kErrorsToCall = 1000;
// A plateau or a floor is measured to so many errors, and the curve ends at these multiples of it.
constexpr uint64_t kErrorsOfLevel = 200;
constexpr double kUnderPlateau = 0.9;
constexpr double kOverFloor = 1.5;
// Only a curve with more points is looked at for a floor.
constexpr int64_t kSteepPoints = 8;
constexpr int64_t kFar = int64_t{1} << 42;

// A stage that must be run before a search can go on.
struct WantedStage {
  Sounding* sounding;
  uint64_t least_trials;
};

// The search for one curve's range. It is written as if every rate were at hand: one that is not throws a WantedStage,
// and once that has run the search begins again. So all curves share each run, and with it the threads.
class Waterfall {
 public:
  Waterfall(const Curve& curve, std::optional<double> shannon_limit)
      : curve_(curve), range_(*curve.range), start_(range_.index_of(curve.points.front().x)) {
    // Good codes work half a decibel or more from the limit.
    constexpr double kStrideDb = 0.5;
    if (in_decibels() && range_.step > 0) stride_ = std::max<int64_t>(1, std::llround(kStrideDb / range_.step));
    known_way_ = way_by_channel();
    if (shannon_limit) start_ = reach(start_, range_.index_of(*shannon_limit) + 2 * known_way_ * stride_ - start_);
  }

  // In rising order.
  std::vector<double> values() {
    way_ = known_way_ != 0 ? known_way_ : way_by_rates();
    const int64_t first = noisy_end();
    const int64_t last = clean_end(first);
    if (std::abs(last - first) >= static_cast<int64_t>(kMaxFoundPoints)) {
      refuse(R"("{}" has more than {} points between the rates {} and {}; take a coarser grid)", curve_.label,
             kMaxFoundPoints, range_.upper, range_.lower);
    }
    std::vector<double> found;
    for (int64_t index = std::min(first, last); index <= std::max(first, last); ++index)
      found.push_back(range_.value_at(index));
    return found;
  }

  void add_head_starts(HeadStarts& counted) const {
    for (const auto& [index, sounding] : soundings_) {
      if (sounding && sounding->head_start())
        counted[{range_.key, sounding->point().identity}] = *sounding->head_start();
    }
  }

 private:
  enum class Side { above, below, too_near };

  bool in_decibels() const { return curve_.x_name.ends_with("_db"); }

  // Null where the channel, the decoder or the method refuses the value.
  Sounding* at(int64_t index) {
    const auto [place, is_new] = soundings_.try_emplace(index);
    if (is_new) {
      Curve one = curve_;
      try {
        set_points(one, {range_.value_at(index)});
        if (estimator_of(one).obstacle(one).empty()) place->second.emplace(std::move(one));
      } catch (const std::exception&) {
        return nullptr;  // a user's own channel may throw anything at a value that the user never gave
      }
    }
    return place->second ? &*place->second : nullptr;
  }

  // So many steps from a value that is allowed, or as far that way as values are.
  int64_t reach(int64_t allowed, int64_t steps) {
    int64_t refused = std::clamp(allowed + steps, range_.least_index, range_.most_index);
    // A user's parameter that states no limits may still need to be positive, so no leap passes zero.
    if (std::isinf(range_.parameter.least) && allowed > 1) refused = std::max<int64_t>(refused, 1);
    if (at(refused)) return refused;
    while (std::abs(refused - allowed) > 1) {
      const int64_t middle = allowed + (refused - allowed) / 2;
      (at(middle) ? allowed : refused) = middle;
    }
    return allowed;
  }

  template <class Test>
  const Sounding& measured(int64_t index, uint64_t least_trials, const Test& is_enough) {
    Sounding* sounding = at(index);
    if (!sounding) {
      refuse(R"("{}": {} = {} is refused, and lies within the range; give "from" and "to")", curve_.label,
             curve_.x_name, range_.value_at(index));
    }
    if (sounding->is_final() || is_enough(*sounding) || sounding->work_out()) return *sounding;
    throw WantedStage{sounding, least_trials};
  }

  // A point on the way to the clean end is to be run anyway, so it takes a whole batch at once.
  Side side_of(int64_t index, RangeEnd end, double level) {
    const Sounding& sounding =
        measured(index, end == RangeEnd::noisy ? kFewTrials : kLanes, [&](const Sounding& so_far) {
          return so_far.rate(end).low >= level || so_far.rate(end).high < level || so_far.errors(end) >= kErrorsToCall;
        });
    const Estimate& rate = sounding.rate(end);
    if (sounding.is_that_of_run()) return rate.value >= level ? Side::above : Side::below;
    // Past a point at which the method finds no errors, it would find none either.
    return rate.low >= level ? Side::above : rate.high < level || rate.low == 0 ? Side::below : Side::too_near;
  }

  double level_at(int64_t index, RangeEnd end) {
    return measured(index, kLanes, [&](const Sounding& so_far) { return so_far.errors(end) >= kErrorsOfLevel; })
        .rate(end)
        .value;
  }

  // 1 if the channel gets cleaner as its value rises, -1 if it gets noisier, and 0 if it does not say.
  int64_t way_by_channel() {
    const Sounding* low = at(reach(start_, -stride_));
    const Sounding* high = at(reach(start_, stride_));
    if (!low || !high) return 0;
    if (low->point().channel->signal() != nullptr && in_decibels()) return 1;
    const size_t q = curve_.codec.code->shape().q;
    const double at_low = noise_of(*low->point().channel, q).value_or(NAN);
    const double at_high = noise_of(*high->point().channel, q).value_or(NAN);
    return std::abs(at_high - at_low) > 1e-9 * at_low ? (at_high < at_low ? 1 : -1) : 0;
  }

  int64_t way_by_rates() {
    const auto rate_at = [&](int64_t index) {
      return measured(index, kLanes, [](const Sounding& so_far) { return so_far.trials() >= kLanes; })
          .rate(RangeEnd::noisy);
    };
    for (int64_t steps = stride_; steps < kFar; steps *= 2) {
      const Estimate low = rate_at(reach(start_, -steps));
      const Estimate high = rate_at(reach(start_, steps));
      if (high.high < low.low) return 1;
      if (low.high < high.low) return -1;
    }
    return -1;
  }

  // Gallops toward the clean end from a value at which the test holds, and then bisects.
  template <class Test>
  int64_t last_where(int64_t index, int64_t steps, const Test& holds) {
    int64_t beyond = reach(index, way_ * steps);
    for (; beyond != index && holds(beyond); beyond = reach(index, way_ * steps)) {
      index = beyond;
      steps *= 2;
    }
    while (std::abs(beyond - index) > 1) {
      const int64_t middle = index + (beyond - index) / 2;
      (holds(middle) ? index : beyond) = middle;
    }
    return index;
  }

  int64_t noisy_end() {
    double upper = range_.upper;
    const auto is_above = [&](int64_t index) { return side_of(index, RangeEnd::noisy, upper) == Side::above; };
    const auto rate_at = [&](int64_t index) { return at(index)->rate(RangeEnd::noisy); };
    int64_t index = start_;
    int64_t peak = start_;
    for (int64_t steps = stride_;; steps *= 2) {
      // On a plateau just under the rate, some point would be above it by chance.
      if (is_above(index) && (rate_at(index).low >= upper || rate_at(index).value == 1))
        return last_where(index, std::max(stride_, steps / 2), is_above);
      if (rate_at(index).high >= rate_at(peak).value) peak = index;
      const int64_t next = reach(index, -way_ * steps);
      if (next == index) break;
      index = next;
    }
    if (side_of(peak, RangeEnd::noisy, range_.lower) == Side::below) return peak;
    upper = kUnderPlateau * std::min(upper, level_at(peak, RangeEnd::noisy));
    return last_where(peak, stride_, is_above);
  }

  // A simulation goes step by step, since a point is slow to show clean, and the work on all before it is kept.
  int64_t clean_end(int64_t first) {
    double lower = range_.lower;
    const auto is_short = [&](int64_t index) { return side_of(index, RangeEnd::clean, lower) != Side::below; };
    const auto walk = [&](int64_t most_steps) {
      int64_t index = first;
      while (std::abs(index - first) < most_steps && is_short(index) && reach(index, way_) != index) index += way_;
      return index;
    };
    const int64_t so_far = walk(kSteepPoints);
    if (!is_short(so_far)) return so_far;
    // The other methods would labour long at the cleanest value.
    if (curve_.method == Method::direct || curve_.method == Method::stratified || curve_.method == Method::exact) {
      const int64_t cleanest = reach(so_far, way_ * kFar);
      const double floor = is_short(cleanest) ? level_at(cleanest, RangeEnd::clean) : 0;
      // A rate that rises again, as where a decoder saturates, is no floor.
      if (floor > 0 && at(cleanest)->rate(RangeEnd::clean).low <= at(so_far)->rate(RangeEnd::clean).high)
        lower = std::max(lower, kOverFloor * floor);
    }
    if (is_simulated(curve_.method) || !is_short(first)) return walk(kMaxFoundPoints);
    return reach(last_where(first, stride_, is_short), way_);
  }

  const Curve& curve_;
  const OpenRange& range_;
  std::map<int64_t, std::optional<Sounding>> soundings_;  // by index on the grid
  int64_t start_;
  int64_t stride_ = 1;
  int64_t known_way_ = 0;
  int64_t way_ = 0;
};

// Of each curve, where it is known.
std::vector<std::optional<double>> shannon_limits_of(const Plan& plan) {
  Theory theory(plan.curves.size());
  add_limits_of_size(plan, theory);
  std::vector<std::optional<double>> limits(theory.size());
  for (size_t i = 0; i < theory.size(); ++i) {
    for (const auto& [name, value] : theory[i].figures) {
      if (name == "shannon_limit") limits[i] = value;
    }
  }
  return limits;
}

}  // namespace

HeadStarts find_ranges(Plan& plan, int threads, const std::function<void(const Plan&, const Run&)>& before_round) {
  Plan stages;
  stages.seed = plan.seed;
  stages.confidence = plan.confidence;
  std::ranges::copy_if(plan.curves, std::back_inserter(stages.curves), &Curve::awaits_range);
  const std::vector<std::optional<double>> limits = shannon_limits_of(stages);
  std::list<std::pair<Curve*, Waterfall>> searches;
  for (Curve& curve : plan.curves) {
    if (curve.awaits_range) searches.emplace_back(&curve, Waterfall(curve, limits[searches.size()]));
  }

  HeadStarts counted;
  while (!searches.empty()) {
    stages.curves.clear();
    RunState state;
    std::vector<Sounding*> soundings;
    for (auto search = searches.begin(); search != searches.end();) {
      try {
        set_points(*search->first, search->second.values());
        if (!plan.shard) search->second.add_head_starts(counted);
        search = searches.erase(search);
      } catch (const WantedStage& wanted) {
        auto [curve, from] = wanted.sounding->next_stage(wanted.least_trials);
        stages.curves.push_back(std::move(curve));
        state.push_back({std::move(from)});
        soundings.push_back(wanted.sounding);
        ++search;
      }
    }
    Run run(stages, std::move(state), own_threads(plan.seed, threads));
    for (; !run.finished(); run.advance()) {
      check_for_stop();
      if (stop_requested()) throw Stopped();
      if (before_round) before_round(stages, run);
    }
    for (size_t i = 0; i < soundings.size(); ++i) soundings[i]->take(stages.curves[i], run.state()[i].front());
  }
  return counted;
}

void take_head_starts(const HeadStarts& counted, const Plan& plan, RunState& state) {
  for (size_t i = 0; i < state.size(); ++i) {
    for (size_t j = 0; j < state[i].size() && plan.curves[i].range; ++j) {
      const Point& point = plan.curves[i].points[j];
      const auto found = counted.find({plan.curves[i].range->key, point.identity});
      if (found != counted.end() && state[i][j].tally.trials == 0 && !point.error_free) state[i][j] = found->second;
    }
  }
}

}  // namespace fecsim
