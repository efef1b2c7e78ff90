#include "sim/theory/limits/least_ebn0.hpp"

#include <numbers>

#include "sim/theory/limits/finite_length.hpp"
#include "sim/theory/limits/gaussian.hpp"
#include "sim/theory/limits/line_search.hpp"
#include "sim/theory/limits/soft_bounds.hpp"

namespace fecsim {
namespace {

constexpr double kLeastDb = -20;
constexpr double kMostDb = 35;
constexpr double kPrecisionInDb = 2e-3;

double esn0_at(double ebn0_db, double rate) { return rate * std::pow(10, ebn0_db / 10); }
GaussianNoise soft_at(double ebn0_db, double rate) { return {esn0_at(ebn0_db, rate), std::nullopt}; }
IndependentHits hard_at(double ebn0_db, double rate) {
  return {.p_error = static_cast<double>(gaussian_tail(std::sqrt(2 * esn0_at(ebn0_db, rate))))};
}
Capacity capacity_with(Decisions decisions, double ebn0_db, double rate) {
  return decisions == Decisions::soft ? soft_information(soft_at(ebn0_db, rate)).capacity
                                      : capacity_of(hard_at(ebn0_db, rate), 2).value_or(Capacity{});
}

// The Eb/N0 at which `shortfall`, which falls as that rises, is 0.
double ebn0_db_without(const RealFunction& shortfall, double guess) {
  try {
    const double root =
        falling_root(shortfall, {std::isnan(guess) ? 5 : guess, 0.15, kLeastDb, kMostDb}, kPrecisionInDb);
    return root > kLeastDb && root < kMostDb ? root : std::nan("");
  } catch (const Budget::Spent&) {
    return std::nan("");
  }
}

}  // namespace

double shannon_ebn0_db(Decisions decisions, double rate) {
  if (rate >= 1) return std::nan("");
  return ebn0_db_without([&](double ebn0_db) { return rate - capacity_with(decisions, ebn0_db, rate).bits; }, 0);
}

LeastEbN0 least_ebn0_db(Decisions decisions, const Transmission& sent, double target, Budget& budget) {
  const auto rate = static_cast<double>(sent.rate());
  const auto meeting_target = [&](const RealFunction& error_rate, double guess) {
    const auto log_excess = [&](double ebn0_db) {
      return std::log(std::max(error_rate(ebn0_db), std::numeric_limits<double>::min())) - std::log(target);
    };
    return ebn0_db_without(log_excess, guess);
  };
  const double normal = meeting_target(
      [&](double ebn0_db) {
        return decisions == Decisions::soft
                   ? normal_approximation(sent, soft_information(soft_at(ebn0_db, rate)))
                   : normal_approximation(sent, hard_at(ebn0_db, rate), capacity_with(decisions, ebn0_db, rate));
      },
      5);

  FiniteLengthBounds hard_bounds(sent);
  const auto bound = [&](double (*soft)(const SoftWord&, Budget&), long double ErrorBounds::*hard) {
    const auto error_rate = [&](double ebn0_db) {
      const auto n = static_cast<double>(sent.n);
      if (decisions == Decisions::soft)
        return soft({n, n * rate * std::numbers::ln2, soft_at(ebn0_db, rate).sigma()}, budget);
      const IndependentHits hits = hard_at(ebn0_db, rate);
      Allowance allowance(budget.left());
      const std::vector<ErrorBounds> bounds = hard_bounds.at({&hits, 1}, allowance);
      if (bounds.empty()) throw Budget::Spent();
      return static_cast<double>(bounds.front().*hard);
    };
    return meeting_target(error_rate, normal);
  };
  // With no noise at all, a random code still errs when it draws the word that was sent a second time.
  const bool rcu_can_meet = sent.message_uses() - sent.n < std::log2(target);
  return {bound(soft_converse, &ErrorBounds::converse),
          rcu_can_meet ? bound(soft_rcu, &ErrorBounds::rcu) : std::nan(""), normal};
}

}  // namespace fecsim
