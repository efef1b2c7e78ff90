#include "sim/theory/limits/shannon.hpp"

#include <algorithm>
#include <map>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "channels/units.hpp"
#include "sim/theory/limits/line_search.hpp"

namespace fecsim {
namespace {

// A capacity less certain than this share of the rate does not place the Shannon limit.
constexpr double kLoosestCapacity = 1e-2;

// Rate minus capacity along the axis. Every value is kept, and any change of sign among them brackets a root.
class Search {
 public:
  Search(const Curve& curve, const Transmission& sent, const std::vector<Capacity>& swept,
         const CapacityOf& capacity_of)
      : sent_(sent), axis_(*curve.axis), capacity_of_(capacity_of) {
    for (size_t i = 0; i < swept.size(); ++i)
      values_[curve.points[i].x] = static_cast<double>(sent.excess_over(swept[i]));
    start_ = values_.begin()->first;
  }

  // Throws at a gap in the values that the channel allows.
  Capacity capacity_at(double x) const {
    const std::unique_ptr<Channel> channel = axis_.channel_at(x);
    const std::optional<Capacity> capacity = channel ? capacity_of_(*channel) : std::nullopt;
    if (!capacity) throw std::domain_error("no capacity at this x");
    return *capacity;
  }

  std::optional<double> nearest_root() {
    if (values_.at(start_) == 0) return start_;
    sign_ = values_.at(start_) > 0 ? 1 : -1;
    if (!has_crossed()) walk(values_.rbegin()->first, axis_.most);
    walk(start_, axis_.least);
    if (!has_crossed()) look_into_dip();
    const std::optional<double> below = first_root(std::make_reverse_iterator(++values_.find(start_)), values_.rend());
    const std::optional<double> above = first_root(values_.find(start_), values_.end());
    if (!below || !above) return below ? below : above;
    return start_ - *below <= (*above - start_) * (1 + 1e-9) ? below : above;
  }

 private:
  bool is_across(double value) const { return sign_ * value <= 0; }
  bool has_crossed() const {
    return std::ranges::any_of(values_, [&](const auto& sample) { return is_across(sample.second); });
  }

  double at(double x) {
    if (const auto found = values_.find(x); found != values_.end()) return found->second;
    return values_[x] = static_cast<double>(sent_.excess_over(capacity_at(x)));
  }

  // The other parameters may allow only part of the range.
  double last_allowed(double allowed, double refused) const {
    for (int i = 0; i < 24; ++i) {
      const double middle = std::midpoint(allowed, refused);
      (axis_.channel_at(middle) ? allowed : refused) = middle;
    }
    return allowed;
  }

  // In growing steps, until the sign changes or the range ends.
  void walk(double x, double end) {
    double step = std::max(std::abs(x) / 2, 1.0 / 64);
    for (int i = 0; i < 32 && x != end; ++i, step *= 4) {
      double next = end > x ? std::min(x + step, end) : std::max(x - step, end);
      if (!axis_.channel_at(next)) end = next = last_allowed(x, next);
      if (is_across(at(next))) return;
      x = next;
    }
  }

  // Two roots may lie within one step, as they do around p = 1/2 at a low rate.
  void look_into_dip() {
    const auto least = std::ranges::min_element(values_, {}, [&](const auto& sample) { return sign_ * sample.second; });
    if (least == values_.begin() || std::next(least) == values_.end()) return;
    lowest_between([&](double x) { return sign_ * at(x); }, std::prev(least)->first, std::next(least)->first, 20);
  }

  template <class Iterator>
  std::optional<double> first_root(Iterator begin, Iterator end) {
    const Iterator across = std::find_if(begin, end, [&](const auto& sample) { return is_across(sample.second); });
    if (across == end) return std::nullopt;
    const Iterator before = std::prev(across);
    return root_between([&](double x) { return at(x); }, {before->first, before->second},
                        {across->first, across->second});
  }

  const Transmission& sent_;
  const Axis& axis_;
  const CapacityOf& capacity_of_;
  std::map<double, double> values_;
  double start_;
  double sign_ = 1;  // of the value at the start
};

// The least b with 1 - h(b) <= capacity / rate. An uncertain capacity is taken at its highest.
double least_bit_error_rate(const Transmission& sent, Capacity capacity) {
  constexpr long double kBit = std::numbers::ln2_v<long double>;
  capacity.bits += capacity.error;
  capacity.lost_bits -= capacity.error;
  const long double entropy = sent.excess_over(capacity) / sent.rate();
  if (!(entropy > 0)) return 0;
  // 1 - h(1/2 - e) is 2 e^2 / ln 2 to second order.
  const long double carried = capacity.bits / sent.rate();
  if (carried < 1e-9L) return static_cast<double>(0.5L - std::sqrt(carried * kBit / 2));

  const auto shortfall = [&](double log_b) {
    const long double b = std::exp(static_cast<long double>(log_b));
    return static_cast<double>(std::log(entropy * kBit / (-b * log_b - (1 - b) * std::log1p(-b))));
  };
  return std::exp(falling_root(shortfall, {.start = -1, .step = 1, .most = -std::numbers::ln2}, 0));
}

// The x at which capacity equals the rate. Of several, it is the one nearest the least swept x.
std::optional<double> shannon_limit(const Curve& curve, const Transmission& sent, const std::vector<Capacity>& swept,
                                    const CapacityOf& capacity_of) {
  // No redundancy needs no noise, which an axis in decibels never reaches, though its noise rounds to none.
  if (!curve.axis || (sent.message_uses() >= sent.n && curve.axis->least < 0)) return std::nullopt;
  try {
    Search search(curve, sent, swept, capacity_of);
    const std::optional<double> x = search.nearest_root();
    return x && search.capacity_at(*x).error <= kLoosestCapacity * sent.rate() ? x : std::nullopt;
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

}  // namespace

std::vector<Capacity> capacities_along(const Curve& curve, const CapacityOf& capacity_of) {
  std::vector<Capacity> capacities;
  for (const Point& point : curve.points) {
    const std::optional<Capacity> capacity = capacity_of(*point.channel);
    if (!capacity) return {};
    capacities.push_back(*capacity);
  }
  return capacities;
}

void add_shannon(const Curve& curve, const Transmission& sent, const std::vector<Capacity>& capacities,
                 const CapacityOf& capacity_of, CurveTheory& theory) {
  theory.add("capacity",
             capacities[0].is_of_uniform_bits ? "information rate of independent, equally likely bits"
                                              : "bits per channel use",
             capacities, &Capacity::bits);
  if (std::ranges::any_of(capacities, [](const Capacity& capacity) { return capacity.error > 0; })) {
    theory.add("capacity_error", "the true capacity is within this of capacity", capacities, &Capacity::error);
  }
  if (const auto x = shannon_limit(curve, sent, capacities, capacity_of)) {
    theory.figures.emplace_back("shannon_limit", *x);
  } else {
    theory.omit({"shannon_limit"}, curve.axis
                                       ? fmt::format("capacity is not known to equal the rate at any {}", curve.x_name)
                                       : "the axis is not a real number");
  }
}

void add_memoryless_limit(const Curve& curve, const Transmission& sent, CurveTheory& theory) {
  const CapacityOf of_mean = [&](const Channel& channel) -> std::optional<Capacity> {
    const NoiseLaw law = without_units(channel.law());
    const auto* hits = std::get_if<MarkovHits>(&law);
    if (hits == nullptr || hits->erases) return std::nullopt;
    const size_t bits = unit_bits_of(channel.law());
    return capacity_of(bits > 0 ? NoiseLaw(UnitHits{mean_of(law), bits}) : mean_of(law), curve.codec.code->shape().q);
  };
  const std::vector<Capacity> capacities = capacities_along(curve, of_mean);
  if (capacities.empty()) return;
  if (const auto x = shannon_limit(curve, sent, capacities, of_mean))
    theory.figures.emplace_back("memoryless_limit", *x);
}

void add_shannon_ber(const Shape& shape, const Transmission& sent, const std::vector<Capacity>& capacities,
                     const char* description, CurveTheory& theory) {
  if (!shape.counts_bits()) return;
  theory.add("limits/shannon_ber", description, capacities,
             [&](const Capacity& capacity) { return least_bit_error_rate(sent, capacity); });
}

}  // namespace fecsim
