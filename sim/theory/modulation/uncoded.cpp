#include "sim/theory/modulation/uncoded.hpp"

#include <map>
#include <numbers>

#include "channels/modulation/modulated.hpp"
#include "codes/algebra/linear_code.hpp"
#include "sim/theory/modulation/fades.hpp"

namespace fecsim {
namespace {

struct SymbolErrors {
  double any = 0;   // the chance that a bit is wrong
  double bits = 0;  // how many are, on average
};

// Craig's method: along each ray from the sent point, the noise passes from one point's region into the next.
class Regions {
 public:
  // Only the first `used` bits of a label count.
  Regions(const Constellation& constellation, size_t used) : is_planar_(constellation.dimensions() == 2) {
    const auto& points = constellation.points;
    const size_t rays = !is_planar_ ? 2 : points.size() > 16 ? 256 : 2048;
    const double weight = 1 / static_cast<double>(rays * points.size());
    const size_t unused = constellation.bits_of_a_copy() - used;
    for (size_t i = 0; i < rays * points.size() && used > 0; ++i) {
      const size_t sent = i / rays;
      const double turn = (static_cast<double>(i % rays) + (is_planar_ ? 0.37 : 0)) / static_cast<double>(rays);
      const std::complex<double> direction = std::polar(1.0, 2 * std::numbers::pi * turn);
      for (size_t nearest = sent;;) {
        const auto [distance, next] = exit_of(points, sent, direction, nearest);
        if (std::isinf(distance)) break;
        const int before = std::popcount((std::exchange(nearest, next) ^ sent) >> unused);
        const int after = std::popcount((next ^ sent) >> unused);
        if (before != after)
          borders_.push_back(
              {distance, {weight * (std::min(after, 1) - std::min(before, 1)), weight * (after - before)}});
      }
    }
    std::ranges::sort(borders_, {}, &Border::distance);
  }

  SymbolErrors at(double esn0) {
    const auto [place, is_new] = known_.try_emplace(esn0);
    for (size_t i = 0; is_new && i < borders_.size(); ++i) {
      const double x = borders_[i].distance * std::sqrt(esn0);
      const double passed = is_planar_ ? std::exp(-x * x) : std::erfc(x);
      if (passed <= 1e-15 * place->second.any) break;
      place->second.any += passed * borders_[i].change.any;
      place->second.bits += passed * borders_[i].change.bits;
    }
    return place->second;
  }

 private:
  struct Border {
    double distance;
    SymbolErrors change;
  };

  // Where the ray leaves the region of `nearest`, and for which point's.
  static std::pair<double, size_t> exit_of(const Constellation::Points& points, size_t sent,
                                           std::complex<double> direction, size_t nearest) {
    const auto along = [&](size_t i) {
      return points[i].real() * direction.real() + points[i].imag() * direction.imag();
    };
    std::pair<double, size_t> exit{INFINITY, nearest};
    for (size_t i = 0; i < points.size(); ++i) {
      const double gain = 2 * (along(i) - along(nearest));
      if (gain > 1e-12)
        exit = std::min(exit,
                        {(std::norm(points[i] - points[sent]) - std::norm(points[nearest] - points[sent])) / gain, i});
    }
    return exit;
  }

  bool is_planar_;
  std::vector<Border> borders_;
  std::map<double, SymbolErrors> known_;
};

class BareWord {
 public:
  BareWord(const Constellation& constellation, size_t bits) : constellation_(constellation), bits_(bits) {}

  // The chance of a wrong word, and the wrong bits in it.
  SymbolErrors errors(const Signal& signal) {
    const size_t block = signal.fading ? std::min(bits_, signal.fading->block * constellation_.bits()) : bits_;
    const std::vector<FadeNode> nodes =
        signal.fading ? fade_nodes(signal.fading->k_factor, signal.esn0) : std::vector<FadeNode>{{signal.esn0, 1}};
    return in_runs(bits_, block, [&](size_t bits) {
      SymbolErrors mean;
      for (const FadeNode& node : nodes) {
        const SymbolErrors here =
            in_runs(bits, constellation_.bits(), [&](size_t used) { return of_symbol(used, node.esn0); });
        mean = {mean.any + node.weight * here.any, mean.bits + node.weight * here.bits};
      }
      return mean;
    });
  }

 private:
  static SymbolErrors both(const SymbolErrors& a, const SymbolErrors& b) {
    return {a.any + b.any * (1 - a.any), a.bits + b.bits};
  }

  // Independent runs of so many bits, of which the last may be short.
  template <class OfRun>
  static SymbolErrors in_runs(size_t bits, size_t run, const OfRun& of_run) {
    const SymbolErrors rest = bits % run == 0 ? SymbolErrors{} : of_run(bits % run);
    if (bits < run) return rest;
    const SymbolErrors one = of_run(run);
    const double runs = std::floor(static_cast<double>(bits) / static_cast<double>(run));
    return both({-std::expm1(runs * std::log1p(-std::min(one.any, 1.0))), runs * one.bits}, rest);
  }

  SymbolErrors of_symbol(size_t used, double esn0) {
    SymbolErrors all;
    for (size_t copy = 0, copies = constellation_.copies; copy < copies; ++copy) {
      const size_t own = (used + copies - 1 - copy) / copies;
      all = both(all, regions_.try_emplace(own, constellation_, own).first->second.at(esn0));
    }
    return all;
  }

  const Constellation& constellation_;
  size_t bits_;
  std::map<size_t, Regions> regions_;
};

}  // namespace

bool is_uncoded_modulation(const Curve& curve) {
  const Signal* signal = signal_of(*curve.points.front().channel);
  const Shape& shape = curve.codec.code->shape();
  if (signal == nullptr || shape.n != shape.k || shape.words_per_trial > 1) return false;
  const LinearCode* linear = as_linear(*curve.codec.code);
  const bool takes_nearest = !decodes_softly(curve) || signal->max_log || signal->constellation.points.size() == 2;
  return linear != nullptr && linear->message_is_information() && takes_nearest;
}

void add_uncoded_rates(const Curve& curve, CurveTheory& theory) {
  const size_t bits = curve.codec.code->shape().n * curve.codec.code->shape().width();
  BareWord word(signal_of(*curve.points.front().channel)->constellation, bits);
  std::vector<double> wer;
  std::vector<double> ber;
  for (const Point& point : curve.points) {
    const SymbolErrors errors = word.errors(*signal_of(*point.channel));
    wer.push_back(std::max(errors.any, kLeastRate));
    ber.push_back(std::max(errors.bits / static_cast<double>(bits), kLeastRate));
  }
  theory.series.push_back({"wer_exact", "exact word-error rate", wer});
  theory.series.push_back({"fer_exact", "exact message (frame) error rate", wer});
  theory.series.push_back({"ber_exact", "exact bit-error rate", ber});
}

}  // namespace fecsim
