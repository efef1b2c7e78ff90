#include "codes/graph/thresholds.hpp"

#include <cmath>

#include "codes/graph/density.hpp"

namespace fecsim {
namespace {

template <class Density>
class Evolution {
 public:
  Evolution(const Ensemble& ensemble, Budget& budget) : ensemble_(ensemble), budget_(budget) {}

  // Whether every column that is in several checks becomes certain.
  bool succeeds(const Density& channel, size_t most_iterations) {
    constexpr double kNoDoubt = 1e-7;
    const double least_progress = 0.03 / static_cast<double>(most_iterations);
    std::vector<Density> to_columns(ensemble_.edge_types);
    double before = 2;
    for (size_t iteration = 0; iteration < most_iterations; ++iteration) {
      doubt_ = 0;
      const std::vector<Density> to_checks = send(ensemble_.columns, to_columns, &channel);
      if (doubt_ < kNoDoubt) return true;
      if (iteration > 10 && doubt_ > before * (1 - least_progress)) return false;
      before = doubt_;
      to_columns = send(ensemble_.checks, to_checks, nullptr);
    }
    return false;
  }

 private:
  // Nothing stands for the sum of no messages.
  using Sum = std::optional<Density>;

  Sum sum(const Sum& a, const Sum& b) {
    if (!a || !b) return a ? a : b;
    budget_.spend(Density::kSteps);
    return at_columns_ ? at_column(*a, *b) : at_check(*a, *b);
  }

  Sum times(const Density& message, size_t count) {
    if (count <= 1) return count == 1 ? Sum(message) : std::nullopt;
    const Sum half = times(message, count / 2);
    return sum(sum(half, half), times(message, count % 2));
  }

  // Columns are given the channel, and checks null.
  std::vector<Density> send(const std::vector<Ensemble::Node>& nodes, const std::vector<Density>& in,
                            const Density* channel) {
    at_columns_ = channel != nullptr;
    std::vector<Density> out(in.size(), Density::empty());
    std::vector<double> edges(in.size());
    double columns = 0;
    for (const Ensemble::Node& node : nodes) {
      std::vector<Sum> all_but_one;
      std::vector<Sum> all;
      std::vector<Sum> before{at_columns_ ? times(*channel, node.copies) : std::nullopt};
      for (const auto& [type, count] : node.edges) {
        all_but_one.push_back(times(in[type], count - 1));
        all.push_back(sum(all_but_one.back(), in[type]));
        if (at_columns_ || all.size() < node.edges.size()) before.push_back(sum(before.back(), all.back()));
      }
      if (at_columns_ && node.degree() > 1) {
        doubt_ += node.count * before.back().value_or(Density()).doubt();
        columns += node.count;
      }
      Sum after;
      size_t i = all.size();
      for (auto edge = node.edges.rbegin(); i-- > 0; ++edge) {
        const Sum message = sum(sum(before[i], all_but_one[i]), after);
        const double weight = node.count * static_cast<double>(edge->second);
        out[edge->first].add(message.value_or(at_columns_ ? Density() : Density::certain()), weight);
        edges[edge->first] += weight;
        if (i > 0) after = sum(after, all[i]);
      }
    }
    if (at_columns_) doubt_ = columns > 0 ? doubt_ / columns : 1;
    for (size_t type = 0; type < out.size(); ++type) out[type].normalise(edges[type]);
    return out;
  }

  const Ensemble& ensemble_;
  Budget& budget_;
  bool at_columns_ = true;
  double doubt_ = 1;
};

struct Search {
  double least;
  double most;
  double precision;
  size_t iterations;
};

template <class Density>
std::optional<double> bisect(const Ensemble& ensemble, Search search, Density (*channel)(double), Budget& budget) {
  Evolution<Density> evolution(ensemble, budget);
  const double least = search.least;
  while (search.most > search.least * (1 + search.precision)) {
    const double middle = std::sqrt(search.least * search.most);
    (evolution.succeeds(channel(middle), search.iterations) ? search.least : search.most) = middle;
  }
  return search.least > least ? std::optional(std::sqrt(search.least * search.most)) : std::nullopt;
}

}  // namespace

std::optional<double> threshold_of(const Ensemble& ensemble, Noise noise, Budget& budget) {
  // A protograph takes a hundred times the work, and settles for about 0.01 dB.
  const bool is_large = ensemble.edge_types > 20;
  const double precision = is_large ? 2e-3 : 5e-4;
  const size_t iterations = is_large ? 400 : 1000;
  std::optional<double> threshold;
  budget.within(budget.left(), [&](Budget& part) {
    const auto erasing = +[](double p) { return ErasureDensity{p}; };
    threshold = noise == Noise::erasures ? bisect(ensemble, {1e-3, 1, 1e-5, 20000}, erasing, part)
                : noise == Noise::flips
                    ? bisect(ensemble, {2e-4, 0.5, 2 * precision, iterations}, LlrDensity::of_bsc, part)
                    : bisect(ensemble, {0.3, 5, precision, iterations}, LlrDensity::of_gaussian, part);
  });
  return threshold;
}

}  // namespace fecsim
