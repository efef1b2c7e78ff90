#include "sim/study/fit.hpp"

#include <cmath>

#include "codes/core/error.hpp"
#include "sim/study/baum_welch.hpp"

namespace fecsim {
namespace {

constexpr size_t kHitsOfParameter = 5;
constexpr double kLeastBursts = 5;
constexpr double kFewVisits = 30;

void require_enough_hits(size_t hits, size_t marks, size_t states) {
  const size_t least = kHitsOfParameter * states * states;
  const char* const way_out = states > 2 ? "record a longer one, or fit fewer states" : "record a longer one";
  if (hits < least) {
    refuse("too few errors to fit: the trace has {} in {} marks, and {} states need at least {}; {}", hits, marks,
           states, least, way_out);
  }
  if (marks - hits < least) {
    refuse(
        "too few clean marks to fit: the trace has {} in {}, and {} states need at least {}; write 0 for what "
        "arrives, or {}",
        marks - hits, marks, states, least, way_out);
  }
}

// How often the trace is expected to enter each state.
Reals visits_of(const Expectation& fitted) {
  Reals visits(fitted.counts.size());
  for (size_t from = 0; from < visits.size(); ++from) {
    for (size_t to = 0; to < visits.size(); ++to) visits[to] += from == to ? 0 : fitted.counts[from][to];
  }
  return visits;
}

void require_enough_bursts(double bursts) {
  if (std::round(bursts) >= kLeastBursts) return;
  refuse("too few bursts to fit: the errors come in about {:.0f}, and at least {} are needed; record a longer trace",
         std::max(bursts, 1.0), kLeastBursts);
}

std::string verdict_on(const TraceFit& fit, size_t enough) {
  const size_t states = fit.scores.size();
  if (fit.burstiness.misfit) {
    const bool may_grow = enough == states && states < kMaxFittedStates;
    return fmt::format("The model fits badly: {}. {}", *fit.burstiness.misfit,
                       may_grow ? "Try more states." : "Simulate the trace itself.");
  }
  if (enough == 1) {
    return fmt::format(
        "The trace shows no memory, so the states mean nothing: independent hits of p = {:.4g} do as well.",
        fit.burstiness.figures[0].trace);
  }
  return "The model fits the trace's bursts, gaps and blocks." +
         (enough < states ? fmt::format(" By BIC, {} states are enough.", enough) : "");
}

}  // namespace

TraceFit fit_trace(std::string_view marks, size_t states, bool erase) {
  const size_t flips = std::ranges::count(marks, '1');
  const size_t erasures = std::ranges::count(marks, '?');
  if (flips > 0 && erasures > 0 && !erase) {
    refuse(
        "the trace has {} flips and {} erasures, and a fitted channel makes only one kind; give --erase to count both "
        R"(as erasures, or fit each with 0 in place of the other, and join the two in a "cascade")",
        flips, erasures);
  }
  require_enough_hits(flips + erasures, marks.size(), states);

  const FittedChains fitted = fit_chains(marks, states);
  TraceFit fit{.chain = fitted.by_states.back().chain, .hits = flips + erasures};
  for (const Expectation& each : fitted.by_states) {
    const size_t count = each.counts.size();
    const double penalty = static_cast<double>(count * count) * std::log(static_cast<double>(marks.size()));
    fit.scores.push_back({count, each.log_likelihood, penalty - 2 * each.log_likelihood});
  }
  const size_t enough = std::ranges::min(fit.scores, {}, &ModelScore::bic).states;
  fit.burstiness = burstiness_of(marks, fit.chain);
  require_enough_bursts(fit.burstiness.bursts.count);
  const Reals visits = visits_of(fitted.by_states[enough - 1]);
  if (enough > 1) require_enough_bursts(std::ranges::max(visits));
  // Where fewer states are enough, the verdict says that the rest mean little.
  if (enough == states && std::ranges::min(visits) < kFewVisits) {
    fit.warnings.push_back(
        fmt::format("the trace has only about {:.0f} visits to one state, whose probabilities are therefore uncertain; "
                    "record a longer one",
                    std::ranges::min(visits)));
  }
  if (enough == states && !fitted.has_converged)
    fit.warnings.emplace_back("the likelihood was still rising when the search ended, so a better fit may exist");
  fit.chain.erases = erase || erasures > 0;
  fit.verdict = verdict_on(fit, enough);
  return fit;
}

}  // namespace fecsim
