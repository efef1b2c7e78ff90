#include "sim/cli/output/distance_bounds.hpp"

#include <fmt/format.h>

#include "codes/bounds/bracketed.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/size_bounds.hpp"
#include "codes/standards/best_codes.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/json.hpp"
#include "sim/cli/output/terminal.hpp"

namespace fecsim {
namespace {

struct DistanceBound {
  const char* name;
  std::optional<size_t> d;
  bool is_lower = false;
  bool is_for_linear = false;
};

struct DistanceBounds {
  std::vector<DistanceBound> all;
  bool is_tabled = false;

  // The best code has a distance in this range.
  std::pair<size_t, size_t> range(bool of_linear) const {
    size_t least = 1;
    size_t most = SIZE_MAX;
    for (const DistanceBound& bound : all) {
      if (bound.d && bound.is_lower && (bound.is_for_linear || !of_linear)) least = std::max(least, *bound.d);
      if (bound.d && !bound.is_lower && (!bound.is_for_linear || of_linear)) most = std::min(most, *bound.d);
    }
    return {least, most};
  }
};

// Grey's bound is left out: it is silent on most distances, so it has no largest.
DistanceBounds distance_bounds_of(const CodeSize& size, bool with_lp) {
  const mpz_class words = exact_power(size.q, size.k);
  const auto of_any = [&](Bound bound) { return search_largest_distance(bound, size.q, size.n, words); };
  const auto of_linear = [&](auto dimension) -> std::optional<size_t> {
    if (!dimension(size.q, size.n, 1)) return std::nullopt;
    return first_failure(2, size.n, [&](size_t d) { return dimension(size.q, size.n, d) >= size.k; }) - 1;
  };
  const std::optional<standards::BestDistance> best = standards::best_linear_distance(size.q, size.n, size.k);
  const bool has_reed_solomon = varshamov_k(size.q, size.n, 1) && size.n <= size.q + 1;
  return {{{"gilbert", of_any(Bound::gilbert), true},
           {"singleton", of_any(Bound::singleton)},
           {"plotkin", of_any(Bound::plotkin)},
           {"hamming", of_any(Bound::hamming)},
           {"elias", of_any(Bound::elias)},
           {"johnson", largest_distance(Bound::johnson, size.q, size.n, words)},
           {"lp", with_lp ? of_any(Bound::lp) : std::nullopt},
           {"varshamov", of_linear(varshamov_k), true, true},
           {"reed_solomon", has_reed_solomon ? std::optional(size.n - size.k + 1) : std::nullopt, true, true},
           {"griesmer", of_linear(griesmer_k), false, true},
           {"d_known", best ? std::optional(best->known) : std::nullopt, true, true},
           {"d_most", best ? std::optional(best->most) : std::nullopt, false, true}},
          best.has_value()};
}

std::string table_credit() { return fmt::format("d_known and d_most are from {}\n", standards::kBestCodesSource); }

JsonOutput distance_json(const CodeSize& size, const DistanceBounds& bounds) {
  JsonOutput object = JsonOutput::object({{"q", size.q}, {"n", size.n}, {"k", size.k}});
  for (const DistanceBound& bound : bounds.all) object.set(bound.name, bound.d);
  return object.set("source", bounds.is_tabled ? JsonOutput(std::string(standards::kBestCodesSource)) : JsonOutput());
}

std::string distance_report(const CodeSize& size, const DistanceBounds& bounds) {
  const auto range_text = [&](bool of_linear) {
    const auto [least, most] = bounds.range(of_linear);
    return least == most ? fmt::format("d = {}", least) : fmt::format("d from {} to {}", least, most);
  };
  std::vector<Cells> rows;
  bool has_linear = false;
  for (const DistanceBound& bound : bounds.all) {
    if (!bound.d) continue;
    has_linear |= bound.is_for_linear;
    rows.push_back({bound.name, bound.is_lower ? "lower" : "upper",
                    fmt::format("{}{}", *bound.d, bound.is_for_linear ? ", for linear codes" : "")});
  }
  return fmt::format("q = {}, n = {}, k = {}: the best code has {}{}\n{}{}", size.q, size.n, size.k, range_text(false),
                     has_linear ? ", and the best linear code " + range_text(true) : "",
                     align_columns(rows, Align::left), bounds.is_tabled ? table_credit() : "");
}

std::string distance_table(const std::vector<CodeSize>& sizes, bool with_lp) {
  std::vector<Cells> rows{{"n", "k", "at least", "at most"}};
  bool is_tabled = false;
  for (const CodeSize& size : sizes) {
    const DistanceBounds bounds = distance_bounds_of(size, with_lp);
    is_tabled |= bounds.is_tabled;
    const auto [least, most] = bounds.range(false);
    Cells row{fmt::to_string(size.n), fmt::to_string(size.k), fmt::to_string(least), fmt::to_string(most)};
    for (const DistanceBound& bound : bounds.all) {
      if (rows.size() == 1) rows.front().emplace_back(bound.name);
      row.push_back(bound.d ? fmt::to_string(*bound.d) : "-");
    }
    rows.push_back(std::move(row));
  }
  for (Cells& row : rows) row.emplace_back();
  return fmt::format(
      "distance of the best code, q = {}\n{}"
      "gilbert, varshamov, reed_solomon and d_known are lower bounds, and the rest upper\n"
      "those from varshamov on are for linear codes\n{}",
      sizes.front().q, align_columns(rows, Align::right), is_tabled ? table_credit() : "");
}

}  // namespace

void print_distance_bounds(const std::vector<CodeSize>& sizes, bool with_lp, bool json, bool as_table) {
  if (json) {
    for (const CodeSize& size : sizes) print_line(distance_json(size, distance_bounds_of(size, with_lp)).text());
  } else {
    print(as_table ? distance_table(sizes, with_lp) : distance_report(sizes[0], distance_bounds_of(sizes[0], with_lp)));
  }
}

}  // namespace fecsim
