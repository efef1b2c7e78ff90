// Luby's LT codes: each bit that is sent is the sum of a random few of the message.
#include <cmath>
#include <numeric>

#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/core/split_mix.hpp"
#include "codes/decoders/named.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

// The weights of the degrees 1 to k, added up as they go. `ripple` is the number of bits that should be ready to peel
// at any time, and the spike sees to it that every bit is in some sum.
Reals robust_soliton(size_t length, double c, double delta) {
  const auto k = static_cast<double>(length);
  const double ripple = c * std::log(k / delta) * std::sqrt(k);
  const double spike = ripple > 0 ? std::max(1.0, std::round(k / ripple)) : k + 1;
  Reals weights(length);
  for (size_t i = 0; i < length; ++i) {
    const auto d = static_cast<double>(i + 1);
    weights[i] = i == 0 ? 1 / k : 1 / (d * (d - 1));
    if (d < spike) weights[i] += ripple / (d * k);
    if (d == spike) weights[i] += ripple * std::max(0.0, std::log(ripple / delta)) / k;
  }
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  return weights;
}

// They are drawn one after another, so a longer code starts with a shorter one.
SparseMatrix lt_checks(const Arguments& arguments, size_t k, size_t n) {
  const Reals weights = robust_soliton(k, arguments.real("c"), arguments.real("delta"));
  SplitMix random(arguments.count("seed"));
  Positions bits = complement({}, k);
  std::vector<SparseMatrix::Indices> rows(n);
  size_t ones = 0;
  for (size_t row = 0; row < n; ++row) {
    const double drawn = std::ldexp(static_cast<double>(random.next() >> 11), -53) * weights.back();
    const size_t degree = 1 + (std::ranges::lower_bound(weights, drawn) - weights.begin());
    ones += degree + 1;
    if (ones > kMaxOnes) arguments.refuse("n", "{} makes a graph of over {} edges; the most is {}", n, kMaxOnes, row);
    for (size_t i = 0; i < degree; ++i) {
      std::swap(bits[i], bits[i + random.below(k - i)]);
      rows[row].push_back(bits[i]);
    }
    rows[row].push_back(k + row);
  }
  return {k + n, std::move(rows)};
}

// Too few sums are a point on the curve of failure against overhead, so they are not refused.
std::unique_ptr<Code> make_lt(Arguments& arguments) {
  const size_t k = arguments.count("k");
  const size_t n = arguments.count("n");
  if (n < k) arguments.refuse("n", "{} bits cannot carry a message of {}; send at least as many", n, k);
  const auto graph = std::make_shared<LtGraph>(lt_checks(arguments, k, n));
  const Positions message = complement({}, k);
  if (!erasure_decoder(*graph)->decode({Word(k + n), message})) {
    remark(arguments.place_of("n"),
           fmt::format(R"(these {} sums do not determine all {} message bits, so "peeling" and "erasure" fail on )"
                       "every word; send more, or try another seed",
                       n, k));
  }
  return rate_matched_code(graph, complement(message, k + n), true);
}

}  // namespace

CodeFamily lt_family() {
  return {
      {.name = "lt",
       .summary = "Luby's fountain code: n sums of message bits, with degrees from the robust soliton distribution.",
       .parameters =
           {Parameter::integer("k", "message length", 1, kMaxLength),
            Parameter::integer("n", "bits that are sent", 1, kMaxSparseLength),
            Parameter::real("c", "size of the ripple, in units of ln(k / delta) sqrt(k)", 0, 10).defaults_to(0.03),
            Parameter::real("delta", "chance of failure that the distribution is made for", 1e-12, 1).defaults_to(0.5),
            Parameter::integer("seed", "chooses the code", 0, INT32_MAX).defaults_to(1)},
       .example = R"({"type": "lt", "k": 20, "n": 60})",
       // At a fixed length an LDPC code does better.
       .ladders = [](size_t) { return std::vector<Ladder>(); }},
      make_lt};
}

}  // namespace fecsim
