#include "sim/theory/modulation/bare_bits.hpp"

#include <numbers>
#include <numeric>

#include "sim/theory/modulation/fades.hpp"

namespace fecsim {
namespace {

BareErrors both(const BareErrors& a, const BareErrors& b) { return {a.any + b.any * (1 - a.any), a.bits + b.bits}; }

// Independent runs of so many bits, of which the last may be short.
template <class OfRun>
BareErrors in_runs(size_t bits, size_t run, const OfRun& of_run) {
  const BareErrors rest = bits % run == 0 ? BareErrors{} : of_run(bits % run);
  if (bits < run) return rest;
  const BareErrors one = of_run(run);
  const double runs = std::floor(static_cast<double>(bits) / static_cast<double>(run));
  return both({-std::expm1(runs * std::log1p(-std::min(one.any, 1.0))), runs * one.bits}, rest);
}

}  // namespace

// Craig's method: along each ray from the sent point, the noise passes from one point's region into the next.
class BareBits::Regions {
 public:
  // Only the bits of a label that are in `mask` count.
  Regions(const Constellation& constellation, size_t mask) : is_planar_(constellation.dimensions() == 2) {
    const auto& points = constellation.points;
    const size_t rays = !is_planar_ ? 2 : points.size() > 16 ? 256 : 2048;
    const double weight = 1 / static_cast<double>(rays * points.size());
    for (size_t i = 0; i < rays * points.size() && mask != 0; ++i) {
      const size_t sent = i / rays;
      const double turn = (static_cast<double>(i % rays) + (is_planar_ ? 0.37 : 0)) / static_cast<double>(rays);
      const std::complex<double> direction = std::polar(1.0, 2 * std::numbers::pi * turn);
      for (size_t nearest = sent;;) {
        const auto [distance, next] = exit_of(points, sent, direction, nearest);
        if (std::isinf(distance)) break;
        const int before = std::popcount((std::exchange(nearest, next) ^ sent) & mask);
        const int after = std::popcount((next ^ sent) & mask);
        if (before != after)
          borders_.push_back(
              {distance, {weight * (std::min(after, 1) - std::min(before, 1)), weight * (after - before)}});
      }
    }
    std::ranges::sort(borders_, {}, &Border::distance);
  }

  BareErrors at(double esn0) {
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
    BareErrors change;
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
  std::map<double, BareErrors> known_;
};

BareBits::BareBits(Constellation constellation) : constellation_(std::move(constellation)) {}
BareBits::~BareBits() = default;

BareErrors BareBits::of_word(size_t bits, double esn0, const std::optional<Fading>& fading) {
  const size_t block = fading ? std::min(bits, fading->block * constellation_.bits()) : bits;
  const std::vector<FadeNode> nodes = fading ? fade_nodes(fading->k_factor, esn0) : std::vector<FadeNode>{{esn0, 1}};
  return in_runs(bits, block, [&](size_t in_block) {
    BareErrors mean;
    for (const FadeNode& node : nodes) {
      const BareErrors here =
          in_runs(in_block, constellation_.bits(), [&](size_t used) { return of_symbol(0, used, node.esn0); });
      mean = {mean.any + node.weight * here.any, mean.bits + node.weight * here.bits};
    }
    return mean;
  });
}

double BareBits::in_stream(size_t width, double esn0) {
  const size_t symbol = constellation_.bits();
  if (width == 1) return of_symbol(0, symbol, esn0).bits / static_cast<double>(symbol);
  const size_t step = std::gcd(width, symbol);
  double sum = 0;
  for (size_t first = 0; first < symbol; first += step) {
    const size_t head = std::min(width, symbol - first);
    sum += both(of_symbol(first, first + head, esn0), head < width ? of_word(width - head, esn0) : BareErrors{}).any;
  }
  return sum * static_cast<double>(step) / static_cast<double>(symbol);
}

BareErrors BareBits::of_symbol(size_t first, size_t end, double esn0) {
  const size_t copies = constellation_.copies;
  BareErrors all;
  for (size_t copy = 0; copy < copies; ++copy) {
    size_t mask = 0;
    for (size_t place = copy; place < constellation_.bits(); place += copies)
      mask = 2 * mask + (first <= place && place < end ? 1 : 0);
    std::unique_ptr<Regions>& regions = regions_[mask];
    if (!regions) regions = std::make_unique<Regions>(constellation_, mask);
    all = both(all, regions->at(esn0));
  }
  return all;
}

}  // namespace fecsim
