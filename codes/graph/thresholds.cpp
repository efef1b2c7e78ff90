#include "codes/graph/thresholds.hpp"

#include <cmath>
#include <utility>

#include "codes/analysis/budget.hpp"
#include "codes/core/stop.hpp"
#include "codes/graph/density.hpp"
#include "codes/graph/ensemble.hpp"
#include "codes/graph/schedule.hpp"

namespace fecsim {
namespace {

using Gains = std::vector<std::map<size_t, double>>;  // by row and column

// Whether the powers of a matrix with no negative entry die out. That is so if every pivot of 1 less it is positive.
bool dies_out(Gains gains, Budget& budget) {
  for (size_t i = 0; i < gains.size(); ++i) {
    std::map<size_t, double>& row = gains[i];
    while (!row.empty() && row.begin()->first < i) {
      const auto earlier = row.extract(row.begin());
      budget.spend(30 * static_cast<double>(gains[earlier.key()].size()));
      for (const auto& [column, gain] : gains[earlier.key()]) row[column] += earlier.mapped() * gain;
    }
    const auto own = row.extract(i);
    const double pivot = 1 - (own ? own.mapped() : 0);
    if (pivot <= 0) return false;
    for (auto& [column, gain] : row) gain /= pivot;
  }
  return true;
}

// The end of decoding: which messages can become certain, and whether the last errors in them die out.
class Stability {
 public:
  explicit Stability(const Ensemble& ensemble) : ensemble_(ensemble), can_be_certain_(ensemble.edge_types(), true) {
    for (bool changed = true; std::exchange(changed, false);) {
      std::vector<bool> is_doubtful(ensemble.edge_types());  // to checks
      for (const Ensemble::Node& column : ensemble.columns) {
        const size_t certain = certain_edges(column);
        for (const auto& [type, count] : column.edges) {
          if (certain == (can_be_certain_[type] ? 1 : 0)) is_doubtful[type] = true;
        }
      }
      for (const Ensemble::Node& check : ensemble.checks) {
        size_t doubtful = 0;
        for (const auto& [type, count] : check.edges) doubtful += is_doubtful[type] ? count : 0;
        for (const auto& [type, count] : check.edges) {
          if (!can_be_certain_[type] || doubtful == (is_doubtful[type] ? 1 : 0)) continue;
          can_be_certain_[type] = false;
          changed = true;
        }
      }
    }
  }

  // Of the messages to columns. A check with a column of degree one never sends such a message.
  bool can_be_certain(size_t type) const { return can_be_certain_[type]; }

  // Whether some column other than those of degree one gets none, so that errors remain at any noise.
  bool has_floor() const {
    return std::ranges::count(can_be_certain_, true) == 0 ||
           std::ranges::any_of(ensemble_.columns, [&](const Ensemble::Node& column) {
             return column.degree() != 1 && certain_edges(column) == 0;
           });
  }

  // The arguments are Bhattacharyya parameters: of the channel, and of each type's message to columns at the end.
  // A column multiplies its inputs' parameters, and a check adds them while they are small. So a small error passes
  // only through columns with just one other input that is nearly certain. With one type of edge this is B lambda'(0)
  // rho'(1) < 1.
  bool holds(double channel, const std::vector<double>& messages, Budget& budget) const {
    const size_t types = ensemble_.edge_types();
    const std::vector<double> column_edges = edges_by_type(ensemble_.columns, types);
    const std::vector<double> check_edges = edges_by_type(ensemble_.checks, types);
    Gains gains(2 * types);  // of each type's message to checks, and then of its message to columns
    const auto add_paths = [&](const Ensemble::Node& node, bool is_column, double factor) {
      for (const auto& [out, outs] : node.edges) {
        const double share = node.count * static_cast<double>(outs) / (is_column ? column_edges : check_edges)[out];
        for (const auto& [in, ins] : node.edges) {
          const auto others = static_cast<double>(in == out ? ins - 1 : ins);
          const bool passes = is_column ? can_be_certain_[in] && can_be_certain_[out] : !gains[2 * in].empty();
          if (passes && others > 0)
            gains[2 * out + (is_column ? 0 : 1)][2 * in + (is_column ? 1 : 0)] += factor * share * others;
        }
      }
    };
    for (const Ensemble::Node& column : ensemble_.columns) {
      if (certain_edges(column) != 2) continue;
      double rest = std::pow(channel, column.copies);
      for (const auto& [type, count] : column.edges)
        rest *= can_be_certain_[type] ? 1 : std::pow(messages[type], count);
      add_paths(column, true, rest);
    }
    for (const Ensemble::Node& check : ensemble_.checks) add_paths(check, false, 1);
    return dies_out(std::move(gains), budget);
  }

 private:
  size_t certain_edges(const Ensemble::Node& column) const {
    size_t certain = 0;
    for (const auto& [type, count] : column.edges) certain += can_be_certain_[type] ? count : 0;
    return certain;
  }

  const Ensemble& ensemble_;
  std::vector<bool> can_be_certain_;
};

template <class Density>
struct ChannelKind {
  Density (*density)(double noise, size_t copies);
  double (*bhattacharyya)(double noise);
  double least;
  double most;
  // The width of the last bracket, as a share of the noise: that which is sought for a small graph, and the widest that
  // will do.
  double precision;
  double loosest;
};

template <class Density>
class Evolution {
 public:
  Evolution(const Ensemble& ensemble, const Stability& stability, const ChannelKind<Density>& channel)
      : stability_(stability),
        channel_(channel),
        schedule_(schedule_of(ensemble)),
        densities_(schedule_.densities),
        stuck_(ensemble.edge_types()) {
    densities_[schedule_.certainty] = Density::certain();
  }

  double precision() const {
    constexpr double kFewLayers = 15;
    return std::clamp(channel_.precision * static_cast<double>(schedule_.layers.size()) / kFewLayers,
                      channel_.precision, channel_.loosest);
  }

  // Each call must have less noise than the last that failed, since it goes on from where that one stuck. A layer rests
  // until a message that it uses has gained, so a coupled chain costs only its moving front.
  bool succeeds(double noise, Budget& budget) {
    constexpr double kNoDoubt = 1e-4;
    const double needed = 1 - precision() / 4;
    // A front moves at a speed in proportion to its distance from the threshold. One that needs more is too near.
    auto iterations = static_cast<size_t>(static_cast<double>(schedule_.layers.size() + 4) / precision());
    start(noise, stuck_);
    std::vector<double> doubts(stuck_.size(), INFINITY);  // when their hearers were last woken
    size_t open = 0;
    for (size_t type = 0; type < doubts.size(); ++type) open += stability_.can_be_certain(type) ? 1 : 0;
    std::vector<char> is_awake(schedule_.layers.size(), 1);
    for (bool gained = true; std::exchange(gained, false) && iterations-- > 0;) {
      check_for_stop();
      for (size_t i = 0; i < is_awake.size(); ++i) {
        if (std::exchange(is_awake[i], 0) == 0) continue;
        run(schedule_.layers[i], budget);
        for (const size_t type : schedule_.layers[i].types) {
          const double doubt = std::max(densities_[type].doubt(), kNoDoubt * kNoDoubt);
          if (!(doubt < needed * doubts[type])) continue;
          if (doubt < kNoDoubt && doubts[type] >= kNoDoubt && stability_.can_be_certain(type) && --open == 0)
            return true;
          doubts[type] = doubt;
          for (const size_t hearer : schedule_.hearers[type]) is_awake[hearer] = 1;
          gained = true;
        }
      }
    }
    std::copy_n(densities_.begin(), stuck_.size(), stuck_.begin());
    return false;
  }

  // From certainty, the messages that cannot keep it sink to what they are at the end of decoding.
  bool is_stable(double noise, Budget& budget) {
    start(noise, std::vector(stuck_.size(), Density::certain()));
    std::vector<double> messages(stuck_.size());
    for (double change = 1; change > 1e-6;) {
      check_for_stop();
      for (const Schedule::Layer& layer : schedule_.layers) run(layer, budget);
      change = 0;
      for (size_t type = 0; type < messages.size(); ++type) {
        const double now = std::max(messages[type], densities_[type].bhattacharyya());
        change = std::max(change, now - std::exchange(messages[type], now));
      }
    }
    return stability_.holds(channel_.bhattacharyya(noise), messages, budget);
  }

 private:
  void start(double noise, const std::vector<Density>& messages) {
    std::ranges::copy(messages, densities_.begin());
    for (const auto& [copies, place] : schedule_.channels) densities_[place] = channel_.density(noise, copies);
  }

  void run(const Schedule::Layer& layer, Budget& budget) {
    budget.spend(Density::kSteps * static_cast<double>(layer.steps.size()));
    for (const auto& [kind, to, a, b, weight] : layer.steps) {
      if (kind == Schedule::Step::at_column) {
        densities_[to] = at_column(densities_[a], densities_[b]);
      } else if (kind == Schedule::Step::at_check) {
        densities_[to] = at_check(densities_[a], densities_[b]);
      } else {
        if (kind == Schedule::Step::start_mixture) densities_[to] = Density::empty();
        densities_[to].add(densities_[a], weight);
      }
    }
    for (const size_t type : layer.types) densities_[type].normalise();
  }

  const Stability& stability_;
  const ChannelKind<Density>& channel_;
  Schedule schedule_;
  std::vector<Density> densities_;
  std::vector<Density> stuck_;  // the messages to columns
};

struct Bracket {
  double good;
  double bad;

  double middle() const { return std::sqrt(good * bad); }
  bool is_within(double share) const { return bad <= good * (1 + share); }

  template <class Test>
  void narrow(double share, const Test& is_good) {
    while (!is_within(share)) {
      const double noise = middle();
      (is_good(noise) ? good : bad) = noise;
    }
  }
};

constexpr double kShareBeforeStability = 0.9;

template <class Density>
double least_steps(const Ensemble& ensemble) {
  return 500 * Density::kSteps * static_cast<double>(ensemble.edge_types());
}

// Evolution takes a very small doubt for none, and so cannot see whether it would grow again. That sets its own limit.
template <class Density>
Threshold search(const Ensemble& ensemble, const ChannelKind<Density>& channel, Budget& budget) {
  const Stability stability(ensemble);
  if (stability.has_floor()) return {};
  if (!budget.affords(least_steps<Density>(ensemble))) return {.ran_out = true};
  Bracket bracket{channel.least, channel.most};
  Threshold found{.ran_out = true};
  budget.within(budget.left(), [&](Budget& part) {
    Evolution<Density> evolution(ensemble, stability, channel);
    const auto narrow = [&](double share, Budget& allowed) {
      bracket.narrow(share, [&](double noise) { return evolution.succeeds(noise, allowed); });
    };
    part.within(kShareBeforeStability * part.left(), [&](Budget& most) { narrow(channel.loosest, most); });
    // The last halving may be spared, since it is slow just where the middle is near the threshold.
    if (!bracket.is_within(2 * channel.loosest)) return;
    if (!evolution.is_stable(bracket.bad, part)) {
      Bracket limit{channel.least, bracket.bad};
      limit.narrow(1e-7, [&](double noise) { return evolution.is_stable(noise, part); });
      bracket = {std::min(bracket.good, limit.good), limit.good};
    }
    found = {};
    if (bracket.good > channel.least) narrow(evolution.precision(), part);
  });
  if (!found.ran_out && bracket.good > channel.least) found.noise = bracket.middle();
  return found;
}

constexpr ChannelKind<ErasureDensity> kErasures{
    [](double p, size_t copies) { return ErasureDensity{std::pow(p, copies)}; },
    [](double p) { return p; },
    1e-5,
    1,
    4e-5,
    5e-4};
constexpr ChannelKind<LlrDensity> kFlips{
    LlrDensity::of_bsc, [](double p) { return 2 * std::sqrt(p * (1 - p)); }, 1e-6, 0.5, 1e-3, 1e-2};
constexpr ChannelKind<LlrDensity> kGaussian{
    LlrDensity::of_gaussian, [](double sigma) { return std::exp(-0.5 / (sigma * sigma)); }, 0.2, 1000, 6e-4, 4e-3};

}  // namespace

Threshold threshold_of(const Ensemble& ensemble, Noise noise, Budget& budget) {
  if (noise == Noise::erasures) return search(ensemble, kErasures, budget);
  return search(ensemble, noise == Noise::flips ? kFlips : kGaussian, budget);
}

// With a little to spare, for rounding.
double ample_budget(const Ensemble& ensemble, Noise noise, double spent) {
  return std::max(1.01 * spent / kShareBeforeStability,
                  noise == Noise::erasures ? least_steps<ErasureDensity>(ensemble) : least_steps<LlrDensity>(ensemble));
}

}  // namespace fecsim
