#include "sim/methods/two_stage/assessment.hpp"

#include <cmath>
#include <numeric>

#include "sim/methods/two_stage/outer_tail.hpp"
#include "sim/theory/theory.hpp"

namespace fecsim {
namespace {

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

// A law of the harms, and the rates that follow from it.
struct HarmLaw {
  ByHarm<double> chances = {};
  ByHarm<double> bits = {};  // each chance times the mean of the wrong message bits
  OuterTail tail = {};

  // In a word, on average.
  double bits_lost() const {
    double sum = 0;
    for (size_t layout = 0; layout < bits.size(); ++layout)
      sum = std::inner_product(bits[layout].begin(), bits[layout].end(), tail.lost_given[layout].begin(), sum);
    return sum;
  }
};

// There are two laws: the one that was seen, and a *feared* one. In that, each stratum has the largest share of runs
// that its sample could have missed, and those are as harmful as any that was seen up to the next stratum that did
// harm. Where there is no such stratum, they make every symbol wrong.
class Assessor {
 public:
  Assessor(const InnerLink& link, const InnerSamples& samples, double confidence)
      : weave_(link.weave()), bands_(link.bands()), samples_(samples), score_(normal_score(confidence)) {
    list_harms();
    for (size_t stratum = 0; stratum < bands_.size(); ++stratum) {
      const auto found = samples.strata.find(stratum);
      const double runs = found == samples.strata.end() ? 0 : static_cast<double>(found->second.runs);
      const bool keeps_claim = bands_[stratum].is_claimed && runs > 0 && found->second.harms.empty();
      missed_.push_back(keeps_claim ? 0 : std::min(1.0, -std::log((1 - confidence) / 2) / runs));
    }
    seen_ = law_with(std::vector<double>(bands_.size()));
    feared_ = law_with(missed_);
    wer_variances_ = variances([&](const LaidHarm& harm, const HarmCount& count, double weight) {
      const double pull = weight * seen_.tail.slope(harm.first, number_of(harm)) / seen_.tail.wer;
      return std::pair(pull * static_cast<double>(count.runs), pull * pull * static_cast<double>(count.runs));
    });
  }

  Estimate wer() const { return interval(seen_.tail.wer, feared_.tail.wer, deviation()); }

  // The spread of the bits in the runs of a lost word is added to that of the number of such words.
  Estimate bits_lost() const {
    const double lost = seen_.bits_lost();
    const double of_bits = sum_of(variances([&](const LaidHarm& harm, const HarmCount& count, double weight) {
      const double pull = lost > 0 ? weight * seen_.tail.lost_given[harm.first][number_of(harm)] / lost : 0;
      return std::pair(pull * static_cast<double>(count.bits.sum), pull * pull * count.bits.squares);
    }));
    return interval(lost, feared_.bits_lost(), deviation() + std::sqrt(of_bits));
  }

  // Of the lost words.
  double share_with_erasures() const {
    ByHarm<double> chances = seen_.chances;
    for (const auto& [harm, number] : numbers_) {
      if (harm.second.count(Fate::erased) > 0) chances[harm.first][number] = 0;
    }
    if (chances == seen_.chances || seen_.tail.wer == 0) return 0;
    return std::max(0.0, 1 - outer_tail(weave_, harms_, chances).wer / seen_.tail.wer);
  }

  // Of the same. A failed inner word may always give the same message, such as zeros. Errors are then not random: they
  // pull an outer word towards one word, and miscorrect it if at most t of the symbols that differ from that are left.
  double share_pulled_away() const {
    constexpr double kShareThatMatters = 1e-4;
    constexpr size_t kMostRadii = 16;
    const size_t t = weave_.outer.t;
    const double wer = seen_.tail.wer;
    if (wer < kLeastRate) return 0;
    std::vector<double> law;
    for (size_t radii = 2; radii <= kMostRadii && (law.empty() || law.back() > kShareThatMatters * wer); radii *= 2)
      law = law_of_errors(weave_, harms_, seen_.chances, radii * (t + 1));
    double pulled = law.back();
    for (size_t errors = t + 1; errors + 1 < law.size(); ++errors) pulled += law[errors] * weave_.within(errors + t);
    return pulled / wer;
  }

  // Slopes vanish where either rate is near 0 or 1, so they only share out the gap between the two.
  std::vector<double> blame() const {
    constexpr double kWidestGap = 50;
    std::vector<double> parts(bands_.size());
    for (size_t stratum = 0; stratum < bands_.size(); ++stratum) {
      for (size_t layout = 0; layout < harms_.size(); ++layout) {
        const size_t harm = feared_harm(stratum, layout);
        parts[stratum] += bands_[stratum].weight * missed_[stratum] *
                          std::max(seen_.tail.slope(layout, harm), feared_.tail.slope(layout, harm));
      }
    }
    for (size_t stratum = sum_of(parts) > 0 ? parts.size() : 0; stratum < parts.size(); ++stratum)
      parts[stratum] = bands_[stratum].weight * missed_[stratum];
    const double whole = sum_of(parts);
    const double gap =
        seen_.tail.wer > 0 ? std::clamp(std::log(feared_.tail.wer / seen_.tail.wer), 0.0, kWidestGap) : kWidestGap;
    const double sigma = deviation();
    for (size_t stratum = 0; stratum < parts.size(); ++stratum) {
      parts[stratum] =
          (whole > 0 ? parts[stratum] / whole * gap : 0) + (sigma > 0 ? score_ * wer_variances_[stratum] / sigma : 0);
    }
    return parts;
  }

 private:
  size_t number_of(const LaidHarm& harm) const { return numbers_.at(harm); }
  double deviation() const { return std::sqrt(sum_of(wer_variances_)); }

  void list_harms() {
    const auto list = [&](const LaidHarm& harm) {
      const auto [place, is_new] = numbers_.try_emplace(harm, harms_[harm.first].size());
      if (is_new) harms_[harm.first].push_back(harm.second);
      return place->second;
    };
    const size_t of_error = std::max<size_t>(2, weave_.outer.d / (weave_.outer.t + 1));
    const auto load = [&](const Harm& harm) { return of_error * harm.count(Fate::wrong) + harm.count(Fate::erased); };
    harms_.assign(weave_.layouts.size(), {Harm{}});
    heaviest_.resize(harms_.size());
    for (size_t layout = 0; layout < harms_.size(); ++layout) list({layout, weave_.layouts[layout].worst()});
    std::vector<Harm> so_far(harms_.size());
    for (const auto& [stratum, sample] : samples_.strata) {
      for (const auto& [harm, count] : sample.harms) {
        list(harm);
        if (load(harm.second) > load(so_far[harm.first])) so_far[harm.first] = harm.second;
        heaviest_[harm.first][stratum] = number_of({harm.first, so_far[harm.first]});
      }
    }
  }

  size_t feared_harm(size_t stratum, size_t layout) const {
    constexpr size_t kWorst = 1;
    const auto next = heaviest_[layout].upper_bound(stratum);
    return next != heaviest_[layout].end() ? next->second : kWorst;
  }

  HarmLaw law_with(const std::vector<double>& missed) const {
    HarmLaw law;
    for (size_t layout = 0; layout < harms_.size(); ++layout) {
      law.chances.emplace_back(harms_[layout].size());
      law.bits.emplace_back(harms_[layout].size());
      size_t message_bits = 0;
      for (const auto& [first, end, is_of_message] : weave_.layouts[layout].pieces)
        message_bits += is_of_message ? end - first : 0;
      for (size_t stratum = 0; stratum < bands_.size(); ++stratum) {
        const size_t harm = feared_harm(stratum, layout);
        const size_t symbols = harms_[layout][harm].count(Fate::wrong) + harms_[layout][harm].count(Fate::erased);
        const double chance = bands_[stratum].weight * missed[stratum];
        law.chances[layout][harm] += chance;
        law.bits[layout][harm] += chance * static_cast<double>(std::min(message_bits, symbols * weave_.symbol_bits));
      }
    }
    for (const auto& [stratum, sample] : samples_.strata) {
      for (const auto& [harm, count] : sample.harms) {
        const double weight = bands_[stratum].weight * (1 - missed[stratum]) / static_cast<double>(sample.runs);
        law.chances[harm.first][number_of(harm)] += weight * static_cast<double>(count.runs);
        law.bits[harm.first][number_of(harm)] += weight * static_cast<double>(count.bits.sum);
      }
    }
    law.tail = outer_tail(weave_, harms_, law.chances);
    return law;
  }

  // By stratum, of a rate over its value: the delta method. `moments` gives the sum of some runs' pulls on that, and of
  // their squares. The layouts share their samples, so their deviations are added, which is the most that they can
  // make.
  template <class MomentsOf>
  std::vector<double> variances(const MomentsOf& moments) const {
    constexpr double kHarmlessRunsMissed = 4;
    std::vector<double> all(bands_.size());
    for (const auto& [stratum, sample] : samples_.strata) {
      if (seen_.tail.wer < kLeastRate || sample.harms.empty()) continue;
      const auto runs = static_cast<double>(sample.runs);
      std::map<size_t, std::pair<double, double>> by_layout;
      for (const auto& [harm, count] : sample.harms) {
        const auto [sum, squares] = moments(harm, count, bands_[stratum].weight);
        by_layout[harm.first].first += sum / runs;
        by_layout[harm.first].second += squares / runs;
      }
      double sigma = 0;
      for (const auto& [layout, means] : by_layout)
        sigma += std::sqrt(std::max(0.0, means.second - means.first * means.first * (1 - kHarmlessRunsMissed / runs)));
      all[stratum] = sigma * sigma / runs;
    }
    return all;
  }

  // The lower end is that of a Poisson count with the same deviation, by Wilson and Hilferty's formula.
  Estimate interval(double value, double feared, double sigma) const {
    if (value < kLeastRate) return {0, 0, feared};
    return {value, value * std::pow(std::max(0.0, 1 - sigma * sigma / 9 - score_ * sigma / 3), 3),
            std::max(value, feared) * std::exp(score_ * sigma)};
  }

  const Weave& weave_;
  const std::vector<Band>& bands_;
  const InnerSamples& samples_;
  double score_;
  ByHarm<Harm> harms_;  // none, the worst, and those that were seen
  std::map<LaidHarm, size_t> numbers_;
  std::vector<std::map<uint64_t, size_t>> heaviest_;  // by layout: up to each stratum that did harm
  std::vector<double> missed_;                        // by stratum, as is the last
  HarmLaw seen_;
  HarmLaw feared_;
  std::vector<double> wer_variances_;
};

// A miscorrection changes fewer than d symbols. With erasures it can be certain.
void add_ber(const Assessor& assessor, const Weave& weave, double message_bits, Assessment& assessment) {
  constexpr double kMostDoubt = 0.05;
  const double doubt =
      std::min(1.0, 2 * weave.miscorrected + assessor.share_with_erasures() + assessor.share_pulled_away());
  const double changed = doubt * assessment.wer.high * static_cast<double>((weave.outer.d - 1) * weave.symbol_bits);
  const Estimate bits = assessor.bits_lost();
  const double high = std::min((bits.high + changed) / message_bits, assessment.wer.high);
  assessment.has_only_limit_on_ber = doubt > kMostDoubt;
  assessment.ber = assessment.has_only_limit_on_ber
                       ? Estimate{0, 0, high}
                       : Estimate{bits.value / message_bits, (1 - doubt) * bits.low / message_bits, high};
}

}  // namespace

uint64_t InnerSamples::runs() const {
  uint64_t sum = 0;
  for (const auto& [stratum, sample] : strata) sum += sample.runs;
  return sum;
}

bool InnerSamples::is_within_a_step() const {
  return std::ranges::any_of(strata, [](const auto& one) { return one.second.runs < one.second.goal; });
}

Assessment assess(const InnerLink& link, const InnerSamples& samples, size_t message_bits, double confidence) {
  const Assessor assessor(link, samples, confidence);
  Assessment assessment{.wer = assessor.wer(), .blame = assessor.blame()};
  assessment.wer.high = std::clamp(assessment.wer.high, link.is_noiseless() ? 0 : kLeastRate, 1.0);
  if (message_bits > 0) add_ber(assessor, link.weave(), static_cast<double>(message_bits), assessment);
  return assessment;
}

void plan_step(const InnerLink& link, const Assessment& assessment, uint64_t most_runs, InnerSamples& samples) {
  constexpr uint64_t kFewestBatches = 8;
  constexpr uint64_t kShares = 64;
  constexpr uint64_t kMostGrowth = 4;
  constexpr double kSizeOfNoSample = 4;
  const size_t strata = link.bands().size();
  uint64_t batches = std::min(kFewestBatches + samples.runs() / kLanes / 2, (most_runs - 1) / kLanes + 1);
  std::vector<uint64_t> runs(strata);
  for (const auto& [stratum, sample] : samples.strata) runs[stratum] = sample.runs;
  std::vector<uint64_t> goals = runs;

  // What a stratum is feared to hold rests on the next, so each step looks further, whatever the weights there.
  if (!samples.strata.empty()) {
    const auto& [last, sample] = *samples.strata.rbegin();
    const size_t end = std::min<size_t>(strata, last + 1 + (sample.harms.empty() ? kFewestBatches / 2 : 1));
    for (size_t stratum = last + 1; stratum < end && batches > 0; ++stratum, --batches) goals[stratum] = kLanes;
  }

  // Each share goes where it narrows the interval most, if a stratum's blame falls as 1 / runs.
  const bool has_blame = sum_of(assessment.blame) > 0;
  const auto size = [&](uint64_t count) { return std::max(kSizeOfNoSample, static_cast<double>(count)); };
  for (const uint64_t share = 1 + batches / kShares; batches > 0;) {
    std::vector<double> gains(strata);
    for (size_t i = 0; i < strata; ++i) {
      const double cost = has_blame ? assessment.blame[i] * size(runs[i]) : link.bands()[i].weight;
      if (goals[i] <= kMostGrowth * runs[i]) gains[i] = cost / size(goals[i]) / size(goals[i] + share * kLanes);
    }
    const size_t best = std::ranges::max_element(gains) - gains.begin();
    if (goals[best] > kMostGrowth * runs[best]) break;
    const uint64_t taken = std::min({share, batches, 1 + kMostGrowth * runs[best] / kLanes});
    goals[best] += taken * kLanes;
    batches -= taken;
  }
  for (size_t stratum = 0; stratum < strata; ++stratum) {
    if (goals[stratum] > 0) samples.strata[stratum].goal = goals[stratum];
  }
}

}  // namespace fecsim
