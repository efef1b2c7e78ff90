// Channels one after another.
#include <cmath>

#include "channels/channel.hpp"
#include "channels/llrs.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

double either(double a, double b) { return a + b * (1 - a); }

// A second error undoes the first once in q - 1 times.
double wrong_after(double a, double b, double q) { return a * (1 - b) + b * (1 - a) + a * b * (q - 2) / (q - 1); }

NoiseLaw compose(const IndependentHits& a, const IndependentHits& b, size_t q) {
  if (a.on_bits != b.on_bits && q > 2) return {};
  const bool on_bits = a.on_bits || b.on_bits;
  const auto wrong_if_present = [](const IndependentHits& hits) {
    return hits.p_erasure < 1 ? std::min(1.0, hits.p_error / (1 - hits.p_erasure)) : 0;
  };
  const double erased = either(a.p_erasure, b.p_erasure);
  const double wrong = wrong_after(wrong_if_present(a), wrong_if_present(b), on_bits ? 2 : static_cast<double>(q));
  // An erased bit hides the errors in the rest of its symbol, so the bits are no longer independent.
  if (on_bits && q > 2 && erased > 0 && wrong > 0) return {};
  return IndependentHits{.p_error = wrong * (1 - erased), .p_erasure = erased, .on_bits = on_bits};
}

NoiseLaw compose(MarkovHits chain, const IndependentHits& noise, size_t q) {
  if ((!noise.on_bits && q > 2) || (chain.erases ? noise.p_error : noise.p_erasure) > 0) return {};
  for (double& p : chain.p_hit) p = chain.erases ? either(p, noise.p_erasure) : wrong_after(p, noise.p_error, 2);
  return chain;
}

// Noise with a law does not depend on what is sent, so the order does not matter.
NoiseLaw compose_any(NoiseLaw a, NoiseLaw b, size_t q) {
  if (std::holds_alternative<IndependentHits>(a)) std::swap(a, b);
  const auto* noise = std::get_if<IndependentHits>(&b);
  if (!noise) return {};
  if (const auto* hits = std::get_if<IndependentHits>(&a)) return compose(*hits, *noise, q);
  if (const auto* chain = std::get_if<MarkovHits>(&a)) return compose(*chain, *noise, q);
  return {};
}

class Cascade : public Channel {
 public:
  Cascade(const Link& link, const Stages& stages) : shape_(link.shape) {
    for (const Stage& stage : stages) {
      stages_.push_back(stage.channel(link));
      if (stages_.back()->gives_soft_values()) {
        refuse(R"(channels[{}] gives soft values, and a cascade carries only hard decisions; give it "bits": 1)",
               stages_.size() - 1);
      }
    }
  }

  // Each stage starts with clear flags of its own. What any has erased is wiped at the end.
  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows own = scratch.rows(words.erased.size());
    const Rows erased = scratch.zero_rows(words.erased.size());
    for (size_t i = 0; i < stages_.size(); ++i) {
      Batch view = words;
      view.erased = stages_[i]->worst_damage().erasures > 0 ? own : Rows{};
      std::ranges::fill(view.erased, Row{});
      stages_[i]->transmit(view, random);
      if (!view.erased.empty()) or_rows(erased, own, erased);
    }
    if (!erased.empty()) erase_symbols(erased, words);
  }

  Damage worst_damage() const override {
    Damage all{.span = 0};
    for (const auto& stage : stages_) {
      const Damage damage = stage->worst_damage();
      if (damage.errors + damage.erasures == 0) continue;
      // Two stages may strike at opposite ends.
      all.span = all.errors + all.erasures == 0 ? damage.span : SIZE_MAX;
      all.errors = std::min(all.errors + damage.errors, shape_.trial_length());
      all.erasures = std::min(all.erasures + damage.erasures, shape_.trial_length());
    }
    return all;
  }

  NoiseLaw law() const override {
    NoiseLaw law = stages_[0]->law();
    for (size_t i = 1; i < stages_.size(); ++i) law = compose_any(std::move(law), stages_[i]->law(), shape_.q);
    return law;
  }

  // Without a law, each stage is taken by its own mean. One whose bits are not equally safe has none.
  std::optional<Likelihoods> likelihoods(const Link& link) const override {
    if (stages_.size() == 1) return stages_[0]->likelihoods(link);
    if (std::optional<Likelihoods> by_law = Channel::likelihoods(link)) return by_law;
    double p = 0;
    for (const auto& stage : stages_) {
      const std::optional<Likelihoods> own = stage->likelihoods(link);
      if (!own || own->of_zero != -own->of_one) return std::nullopt;
      p += (1 - 2 * p) / (1 + std::exp(double{own->of_zero}));
    }
    return symmetric_likelihoods(p, 0);
  }

  std::optional<Capacity> capacity(size_t q, double effort) const override {
    if (stages_.size() == 1) return stages_[0]->capacity(q, effort);
    return capacity_of(law(), q, effort);
  }

  uint64_t distinct_trials() const override {
    uint64_t trials = kEndlessTrials;
    for (const auto& stage : stages_) trials = std::min(trials, stage->distinct_trials());
    return trials;
  }

 private:
  Shape shape_;
  std::vector<std::shared_ptr<const Channel>> stages_;
};

std::unique_ptr<Channel> make_cascade(const Link& link, Arguments& arguments) {
  return std::make_unique<Cascade>(link, arguments.stages("channels"));
}

}  // namespace

ChannelFamily cascade_family() {
  return {
      {.name = "cascade",
       .summary = "Channels one after another. An erased symbol stays erased.",
       .parameters = {Parameter::channels("channels", "the stages, in order; their numbers can be swept")},
       .example = R"({"type": "cascade", "channels": [{"type": "bsc", "p": 0.01}, {"type": "burst", "length": 4}]})"},
      make_cascade};
}

}  // namespace fecsim
