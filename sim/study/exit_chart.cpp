#include "sim/study/exit_chart.hpp"

#include <atomic>
#include <cmath>

#include "codes/bounds/bracketed.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/soft.hpp"
#include "codes/trellis/turbo_code.hpp"
#include "sim/engine/memory.hpp"
#include "sim/engine/workers.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/link/chain.hpp"
#include "sim/theory/limits/gaussian.hpp"

namespace fecsim {
namespace {

// From the LLRs' distribution for each value of the bit, so it holds for LLRs that are off in scale too.
class LlrHistogram {
 public:
  void add(ConstRows bits, SoftValues llrs) {
    for (size_t i = 0; i < bits.size(); ++i) {
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const float steps = std::clamp(kCellsInOne * llrs[i][lane], -kReach, kReach);
        ++counts_[std::lround(steps + kReach)][bits[i][lane] ? 1 : 0];
      }
    }
  }

  double information() const {
    double all = 0;
    double unknown = 0;
    for (const auto& [zeros, ones] : counts_) {
      all += zeros + ones;
      for (const double count : {zeros, ones}) unknown += count > 0 ? count * std::log2((zeros + ones) / count) : 0;
    }
    return 1 - unknown / all;
  }

 private:
  static constexpr float kCellsInOne = 8;
  static constexpr float kReach = 128;
  std::array<std::array<double, 2>, 257> counts_{};
};

// A prior is the LLR of a Gaussian channel whose capacity is its information.
GaussianNoise prior_noise(double information) {
  const auto at = [](double log_esn0) { return GaussianNoise(std::exp(log_esn0), std::nullopt); };
  const auto excess = [&](double log_esn0) { return soft_information(at(log_esn0)).capacity.bits - information; };
  const Evaluated low{-30, excess(-30)};
  const Evaluated high{5, excess(5)};
  return at(low.value >= 0 ? low.x : high.value <= 0 ? high.x : root_between(excess, low, high, 1e-9));
}

// What a turbo code's decoders tell each other about: each message, with any CRC.
ConstRows blocks_sent(const Code& code, const Batch& messages, Scratch& scratch) {
  if (const Wrapper* wrapper = code.wrapper()) return blocks_sent(wrapper->inner(), messages, scratch);
  const CheckedTurboCode* checked = as_checked_turbo(code);
  if (checked == nullptr) return messages.bits;
  const size_t k = code.shape().k;
  const size_t length = checked->crc().shape().n;
  const Batch blocks = scratch.batch(messages.length() / k * length, 1);
  for (size_t i = 0; i < messages.length() / k; ++i)
    checked->crc().encode_batch(messages.slice(i * k, k), blocks.slice(i * length, length));
  return blocks.bits;
}

// The noise of the chain, which has its own stream, is the same at every point, and that makes a curve smooth.
class ExitProbe {
 public:
  // Told about the message or the code bits, it leaves what it says of them.
  using Part = std::function<void(const Chain& chain, SoftValues priors, SoftValues extrinsic)>;

  ExitProbe(const Codec& codec, const std::shared_ptr<const Channel>& channel, const ExitSettings& settings)
      : codec_(codec), settings_(settings) {
    const Link link{codec.code->shape()};
    point_.channel = channel ? channel : parse_channel("bsc:p=0.5", link);
    const std::optional<Likelihoods> likelihoods = point_.channel->likelihoods(link);
    if (!likelihoods) refuse("this channel has no law that gives LLRs");
    point_.likelihoods = std::make_shared<Likelihoods>(*likelihoods);
    if (channel) point_.noise = std::make_shared<NoiseLevel>(noise_level_of(*channel, link));
    if (channel && charts_detector(codec, *channel)) {
      point_.detector = channel->detector(link);
      parts_ = {pass_on_detection, std::bind_front(&ExitProbe::pass_on_code_bits, this, false)};
    } else if (channel && !codec.decoder->traits().constituents.empty()) {
      is_of_messages_ = true;
      for (const detail::Constituent& part : codec.decoder->traits().constituents)
        parts_.emplace_back([part](const Chain& chain, SoftValues priors, SoftValues extrinsic) {
          part(chain.words, priors, extrinsic);
        });
    } else {
      parts_ = {std::bind_front(&ExitProbe::pass_on_code_bits, this, true)};
    }
    require_memory("this chart", 4 * Chain::bytes(codec, point_), settings.threads);
  }

  size_t curves() const { return parts_.size(); }

  double measure(size_t curve, double information) const {
    Scratch scratch;
    const Chain chain(codec_, point_, settings_.seed, scratch);
    const size_t length =
        is_of_messages_ ? blocks_sent(*codec_.code, chain.sent, scratch).size() : chain.words.bits.size();
    const GaussianNoise noise = prior_noise(information);
    const Batch told{.bits = scratch.rows(length), .soft = scratch.array<PerLane<float>>(length)};
    const Batch truth{.bits = scratch.rows(length), .width = chain.words.width};
    const SoftValues extrinsic = scratch.array<PerLane<float>>(length);
    LlrHistogram histogram;
    for (uint64_t batch = 0; batch * kLanes * length < settings_.bits; ++batch) {
      Scratch of_batch;
      chain.send(batch);
      if (is_of_messages_) std::ranges::copy(blocks_sent(*codec_.code, chain.sent, of_batch), truth.bits.begin());
      if (!is_of_messages_) codec_.code->encode_batch(chain.sent, truth);
      std::ranges::copy(truth.bits, told.bits.begin());
      RandomStream random({.seed = settings_.seed, .point = 1, .batch = batch});
      noise.add_to(told, static_cast<float>(2 / std::pow(noise.sigma(), 2)), random);
      parts_[curve](chain, told.soft, extrinsic);
      histogram.add(truth.bits, extrinsic);
    }
    return histogram.information();
  }

 private:
  static void pass_on_detection(const Chain& chain, SoftValues priors, SoftValues extrinsic) {
    Scratch scratch;
    chain.detect({scratch.copy_of(chain.words.bits), chain.samples()}, priors, Row::filled(true));
    std::ranges::copy(chain.words.soft, extrinsic.begin());
  }

  void pass_on_code_bits(bool hears_channel, const Chain& chain, SoftValues priors, SoftValues extrinsic) const {
    const Batch& received = chain.words;
    for (size_t i = 0; i < priors.size(); ++i) {
      if (hears_channel) add_values(received.soft[i], 1, priors[i]);
      received.bits[i] = negative_lanes(priors[i]);
    }
    codec_.decode({.bits = received.bits, .width = received.width, .soft = priors},
                  {.messages = chain.delivered, .failed = chain.failed, .extrinsic = extrinsic});
    for (size_t i = 0; i < priors.size() && hears_channel; ++i) add_values(received.soft[i], 1, extrinsic[i]);
  }

  const Codec& codec_;
  const ExitSettings& settings_;
  Point point_;
  std::vector<Part> parts_;
  bool is_of_messages_ = false;
};

double interpolated(const ExitCurve& curve, double prior) {
  const size_t after =
      std::clamp<size_t>(std::ranges::upper_bound(curve.prior, prior) - curve.prior.begin(), 1, curve.prior.size() - 1);
  const double share = (prior - curve.prior[after - 1]) / (curve.prior[after] - curve.prior[after - 1]);
  return std::lerp(curve.extrinsic[after - 1], curve.extrinsic[after], share);
}

}  // namespace

bool charts_detector(const Codec& codec, const Channel& channel) {
  const bool is_equalised =
      channel.gives_soft_values() && channel.signal() == nullptr && channel.detector({codec.code->shape()});
  return codec.iterates() || is_equalised;
}

std::vector<ExitCurve> exit_curves(const Codec& codec, const std::shared_ptr<const Channel>& channel,
                                   const ExitSettings& settings) {
  if (codec.code->shape().has_feedback())
    refuse("a chart is of one decoding, and this code is retransmitted; chart the code inside it");
  require_soft_output(codec);
  codec.decoder->traits().prepare_for_soft_input();
  const ExitProbe probe(codec, channel, settings);
  const size_t points = settings.points;
  std::vector<ExitCurve> curves(probe.curves(), {std::vector<double>(points), std::vector<double>(points)});
  std::atomic<size_t> next = 0;
  on_threads(settings.threads, [&] {
    for (size_t i = next++; i < curves.size() * points; i = next++) {
      ExitCurve& curve = curves[i / points];
      curve.prior[i % points] = static_cast<double>(i % points) / static_cast<double>(points - 1);
      curve.extrinsic[i % points] = probe.measure(i / points, curve.prior[i % points]);
    }
  });
  return curves;
}

double exit_fixed_point(const ExitCurve& first, const ExitCurve& second) {
  double information = 0;
  for (int i = 0; i < 10000; ++i) information = interpolated(second, interpolated(first, information));
  return information;
}

}  // namespace fecsim
