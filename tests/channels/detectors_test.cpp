#include <fmt/ranges.h>
#include <complex>
#include <numeric>

#include "channels/detectors/detector.hpp"
#include "channels/modulation/modulated.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

using Likelihood = std::function<long double(uint32_t word, size_t lane)>;

bool bit_of(uint32_t word, size_t i) { return (word >> i & 1) != 0; }

// Random words through a channel, and random priors on them.
class Heard {
 public:
  std::shared_ptr<const Channel> channel;
  Batch words;
  std::vector<Word> sent;
  std::vector<PerLane<float>> samples;

  Heard(const std::string& text, size_t n, float surest_prior = 6)
      : link_{{.n = n, .k = n}}, bits_(n), llrs_(n), priors_(n) {
    channel = parse_channel(text, link_);
    detector_ = channel->detector(link_);
    samples.resize(detector_->samples());
    words = {.bits = bits_, .soft = llrs_};
    RandomStream random({.seed = 5});
    random.fill(words.bits);
    sent = words.words();
    channel->transmit_llrs(*channel->likelihoods(link_), words, random, samples);
    for (PerLane<float>& bit : priors_) {
      for (float& prior : bit.slots) prior = surest_prior * static_cast<float>(2 * random.uniform() - 1);
    }
  }

  // With the priors, alike on every instruction set; and with none, as the channel itself gave them.
  void check_against(const Likelihood& likelihood, double margin = 0.01) {
    const std::vector<PerLane<float>> llrs = detected();
    check_sums(llrs, likelihood, margin);
    std::ranges::fill(priors_, PerLane<float>{});
    check_sums(detected(), likelihood, margin);
    check_sums(words.soft, likelihood, margin);
  }

  std::vector<PerLane<float>> detected() {
    std::vector<PerLane<float>> first;
    on_every_target([&] {
      std::vector<PerLane<float>> llrs(priors_.size());
      detector_->detect({words.bits, samples}, priors_, Row::filled(true), llrs);
      if (first.empty()) first = llrs;
      REQUIRE(std::ranges::equal(llrs, first, {}, &PerLane<float>::slots, &PerLane<float>::slots));
    });
    return first;
  }

 private:
  void check_sums(std::span<const PerLane<float>> llrs, const Likelihood& likelihood, double margin) const {
    const size_t n = priors_.size();
    for (size_t lane = 0; lane < kLanes; lane += 17) {
      std::vector<std::array<long double, 2>> sums(n);
      for (uint32_t word = 0; word < 1U << n; ++word) {
        long double weight = likelihood(word, lane);
        for (size_t i = 0; i < n; ++i) weight *= bit_of(word, i) ? std::exp(-priors_[i][lane]) : 1;
        for (size_t i = 0; i < n; ++i) sums[i][bit_of(word, i) ? 1 : 0] += weight;
      }
      for (size_t i = 0; i < n; ++i) {
        // Beyond this the floor under every chance shows.
        const auto held = [](double llr) { return std::clamp(llr, -15.0, 15.0); };
        const double exact = static_cast<double>(std::log(sums[i][0] / sums[i][1])) - priors_[i][lane];
        REQUIRE_THAT(held(llrs[i][lane]), WithinAbs(held(exact), margin));
      }
    }
  }

  Link link_;
  std::shared_ptr<const Detector> detector_;
  std::vector<Row> bits_;
  std::vector<PerLane<float>> llrs_;
  std::vector<PerLane<float>> priors_;
};

long double chance_of_hits(const MarkovHits& law, uint32_t hits, size_t n) {
  const size_t states = law.p_hit.size();
  std::vector<long double> now(law.stationary.begin(), law.stationary.end());
  for (size_t i = 0; i < n; ++i) {
    std::vector<long double> next(states);
    for (size_t move = 0; move < states * states; ++move) {
      const double p = law.p_hit[move / states];
      next[move % states] += now[move / states] * (bit_of(hits, i) ? p : 1 - p) * law.transitions[move];
    }
    now = next;
  }
  return std::accumulate(now.begin(), now.end(), 0.0L);
}

}  // namespace

TEST_CASE("the detector of a burst channel gives each bit its posterior over all words") {
  const std::string text =
      GENERATE("gilbert_elliott:p_gb=0.1,p_bg=0.2,p_good=0.01,p_bad=0.5", "dfe:p=0.1,propagation=0.6",
               "dfe:p=0.1,propagation=0.6,precoding=true",
               R"({"type": "markov", "transitions": [[0.8, 0, 0.2], [0, 0.9, 0.1], [0.2, 0.3, 0.5]], "p": [0, 0, 1]})");
  CAPTURE(text);
  constexpr size_t kBits = 9;
  Heard heard(text, kBits);
  const auto law = std::get<MarkovHits>(heard.channel->law());
  std::vector<long double> chances;
  for (uint32_t hits = 0; hits < 1U << kBits; ++hits) chances.push_back(chance_of_hits(law, hits, kBits));
  heard.check_against([&](uint32_t word, size_t lane) {
    for (size_t i = 0; i < kBits; ++i) word ^= (heard.words.bits[i][lane] ? 1U : 0U) << i;
    return chances[word];
  });
}

TEST_CASE("the equaliser gives each bit its posterior over all words") {
  const Reals taps =
      GENERATE(Reals{2}, Reals{1, -1}, Reals{0.407, 0.815, 0.407}, Reals{1, 1, -1, -1}, Reals{5, 0, 3, -2, 1, 1});
  CAPTURE(taps);
  constexpr size_t kBits = 9;
  const double variance = 0.5 / std::pow(10, 0.2);
  const double size = std::sqrt(std::inner_product(taps.begin(), taps.end(), taps.begin(), 0.0));
  Heard heard(fmt::format(R"({{"type": "isi", "taps": [{}], "esn0_db": 2}})", fmt::join(taps, ", ")), kBits);
  const auto squared_distance = [&](const auto& bit_at, size_t lane) {
    double sum = 0;
    for (size_t i = 0; i < kBits; ++i) {
      double noise = heard.samples[i][lane];
      for (size_t age = 0; age < taps.size(); ++age) noise -= taps[age] / size * (age <= i && bit_at(i - age) ? -1 : 1);
      sum += noise * noise;
    }
    return sum;
  };
  double energy = 0;
  for (size_t lane = 0; lane < kLanes; ++lane)
    energy += squared_distance([&](size_t i) { return heard.sent[lane][i] != 0; }, lane);
  CHECK_THAT(energy / (kBits * kLanes) / variance, WithinAbs(1, 5 * std::sqrt(2.0 / (kBits * kLanes))));
  heard.check_against([&](uint32_t word, size_t lane) {
    return std::exp(-squared_distance([&](size_t i) { return bit_of(word, i); }, lane) / (2.0L * variance));
  });
}

TEST_CASE("the demapper gives each bit its posterior over all points, with a last symbol that is not full") {
  const std::string text = GENERATE("awgn:esn0_db=6,modulation=8psk", "awgn:esn0_db=8,modulation=16qam",
                                    "fading:esn0_db=9,modulation=64qam", "awgn:esn0_db=5,constellation=[-3,-1,1,3]");
  CAPTURE(text);
  constexpr size_t kBits = 7;
  Heard heard(text, kBits);
  const Constellation& constellation = heard.channel->signal()->constellation;
  const size_t copies = constellation.copies;
  const size_t bits = constellation.bits();
  const size_t each = 1 + constellation.dimensions();
  heard.check_against([&](uint32_t word, size_t lane) {
    long double product = 1;
    for (size_t part = 0; part < heard.samples.size() / each; ++part) {
      const std::complex<double> sample(heard.samples[part * each + 1][lane],
                                        each > 2 ? heard.samples[part * each + 2][lane] : 0);
      long double sum = 0;
      for (size_t label = 0; label < constellation.points.size(); ++label) {
        bool fits = true;
        for (size_t j = 0; j < bits / copies; ++j) {
          const size_t place = part / copies * bits + j * copies + part % copies;
          fits = fits && (place >= kBits || bit_of(word, place) == bit_of(label, bits / copies - 1 - j));
        }
        if (fits)
          sum += std::exp(-1.0L * heard.samples[part * each][lane] * std::norm(sample - constellation.points[label]));
      }
      product *= sum;
    }
    return product;
  });
}

TEST_CASE("priors that are certain, and contradict the channel, still leave numbers") {
  const std::string text = GENERATE("gilbert_elliott:p_gb=1e-12,p_bg=0.2,p_good=0,p_bad=1",
                                    "isi:taps=[1,2,1],esn0_db=60", "fading:esn0_db=60,modulation=16qam");
  for (const PerLane<float>& bit : Heard(text, 300, 1e30F).detected())
    REQUIRE(std::ranges::all_of(bit.slots, [](float llr) { return std::isfinite(llr); }));
}

TEST_CASE("the information rate of a filter is the known one") {
  const auto rate = [](const char* text) { return *parse_channel(text, {{.n = 2, .k = 1}})->capacity(2, 0); };
  // Binary input on the Gaussian channel carries half a bit at Eb/N0 = 0.187 dB.
  const Capacity plain = rate("isi:taps=[1],ebn0_db=0.187");
  CHECK_THAT(plain.bits, WithinAbs(0.5, 5 * plain.error / 3));
  CHECK(plain.error < 0.003);
  // The dicode channel needs 0.82 dB for that.
  CHECK_THAT(rate("isi:taps=[1,-1],ebn0_db=0.82").bits, WithinAbs(0.5, 5 * plain.error / 3));
  CHECK_THAT(rate("isi:taps=[1,2,1],esn0_db=60").bits, WithinAbs(1, 0.002));
  CHECK_THAT(rate("isi:taps=[1,2,1],esn0_db=-60").bits, WithinAbs(0, 0.002));
}

}  // namespace fecsim
