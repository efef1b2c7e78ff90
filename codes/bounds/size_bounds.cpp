#include "codes/bounds/size_bounds.hpp"

#include <gmpxx.h>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <stdexcept>

#include "codes/bounds/bracketed.hpp"
#include "codes/bounds/hamming_space.hpp"
#include "codes/bounds/linear_programme.hpp"

namespace fecsim {
namespace {

constexpr size_t kMaxBits = 65536;  // of a word
constexpr size_t kLongestBinaryProgramme = 128;
constexpr size_t kLongestProgramme = 64;

// A search over d must be cheaper still. Walking through the balls takes n steps on numbers as long as a word.
constexpr size_t kMaxSearchWork = size_t{1} << 26;
constexpr size_t kLongestBinaryProgrammeSearch = 64;
constexpr size_t kLongestProgrammeSearch = 32;
constexpr size_t kLongestScan = 2048;

size_t symbol_bits(size_t q) { return std::bit_width(q - 1); }

bool is_covered(Bound bound, size_t q, size_t n, size_t d) {
  return q >= 2 && 1 <= d && d <= n && n <= longest_length(bound, q);
}

bool is_prime_power(size_t q) {
  for (size_t m = 1; m <= symbol_bits(q); ++m) {
    mpz_class root;
    const bool exact = mpz_root(root.get_mpz_t(), mpz_class(q).get_mpz_t(), m) != 0;
    // GMP's test makes no mistake below 2^64.
    if (exact && mpz_probab_prime_p(root.get_mpz_t(), 25) != 0) return true;
  }
  return false;
}

mpz_class binomial(size_t n, size_t k) {
  mpz_class count;
  mpz_bin_uiui(count.get_mpz_t(), n, k);
  return count;
}

mpz_class gilbert(HammingSpace& space, size_t d) { return (space.words() - 1) / space.ball(d - 1) + 1; }

mpz_class singleton(HammingSpace& space, size_t d) { return exact_power(space.q(), space.n() - d + 1); }

mpz_class hamming(HammingSpace& space, size_t d) { return space.words() / space.ball((d - 1) / 2); }

// Shortens the code to a length m at which d > θm. Each further step costs a factor of q, so few are worth trying.
mpz_class plotkin(HammingSpace& space, size_t d) {
  const size_t q = space.q();
  const mpz_class qd = mpz_class(q) * d;
  const auto at_length = [&](size_t m) -> mpz_class { return qd / (qd - mpz_class(q - 1) * m); };
  const size_t longest = std::min(space.n(), d + (d - 1) / (q - 1));
  mpz_class least = at_length(longest);
  mpz_class factor = q;
  for (size_t m = longest; m > 0 && factor < least; --m, factor *= q) {
    least = std::min<mpz_class>(least, factor * at_length(m - 1));
  }
  return least * exact_power(q, space.n() - longest);
}

// Only the denominator depends on r: margin(r) V(n, r), where the margin is q (θnd - 2θnr + r²) and falls as r grows.
mpz_class elias(HammingSpace& space, size_t d) {
  const size_t q = space.q();
  const mpz_class scale = mpz_class(q - 1) * space.n();
  const auto margin = [&](size_t r) -> mpz_class { return scale * d - 2 * scale * r + mpz_class(q) * r * r; };
  const size_t widest = mpz_class(scale / q).get_ui();
  const mpz_class greatest_margin = margin(0);
  mpz_class denominator = 0;
  for (size_t r = first_failure(0, widest, [&](size_t radius) { return margin(radius) > 0; }); r-- > 0;) {
    const mpz_class ball = space.ball(r);
    if (greatest_margin * ball <= denominator) break;
    denominator = std::max<mpz_class>(denominator, margin(r) * ball);
  }
  return greatest_margin * space.words() / denominator;
}

// For q = 2 and odd d.
mpz_class johnson(HammingSpace& space, size_t d) {
  const size_t n = space.n();
  const size_t e = d / 2;
  mpz_class neighbours = 1;  // at most this many codewords lie at distance d from a codeword
  for (size_t i = e + 1; i-- > 0;) neighbours = neighbours * (n - i) / (d - i);
  const size_t sharers = n / (e + 1);
  return space.words() * sharers / (space.ball(e) * sharers + binomial(n, e + 1) - binomial(d, e) * neighbours);
}

std::optional<mpz_class> grey(size_t n, size_t d) {
  if (2 * d > n || (n - 2 * d) * (n - 2 * d) >= n) return {};
  return mpz_class(8 * d * (n - d) / (n - (n - 2 * d) * (n - 2 * d)));
}

// Delsarte's linear programme.
// If y >= 0, and f = 1 + Σ y_k K_k is at most 0 at every distance that a code may have, then the code has at most f(0)
// words. The solver finds the best such f, and the bound comes from checking it here.

// K_1(x) to K_degree(x).
using Krawtchouk = std::vector<mpz_class>;

Krawtchouk krawtchouk(size_t q, size_t n, size_t degree, size_t x) {
  Krawtchouk values;
  for_each_krawtchouk(q, n, x, degree, 1, [&](size_t j, const mpz_class& value) {
    if (j > 0) values.push_back(value);
  });
  return values;
}

// The least cost, once its solution is seen to meet every constraint.
mpq_class certified_minimum(const LinearProgramme& programme, const Vertex& guess) {
  const std::vector<mpq_class> z = minimise(programme, guess);
  const auto times_z = [&](const Krawtchouk& row) {
    return std::inner_product(z.begin(), z.end(), row.begin(), mpq_class(0));
  };
  const auto signed_unknowns = z.begin() + static_cast<ptrdiff_t>(programme.free_unknowns);
  if (std::any_of(signed_unknowns, z.end(), [](const mpq_class& value) { return value < 0; }) ||
      std::ranges::any_of(programme.rows, [&](const Krawtchouk& row) { return times_z(row) > programme.limit; })) {
    throw std::runtime_error("the solution of Delsarte's programme proves no bound");
  }
  return times_z(programme.cost);
}

// The unknowns are the y_k. Some best binary code of even distance has only even distances, at which K_k and
// K_(n - k) agree.
LinearProgramme in_coefficients(size_t q, size_t n, size_t d) {
  const size_t step = q == 2 ? 2 : 1;
  LinearProgramme programme{.cost = krawtchouk(q, n, n / step, 0), .rows = {}, .limit = -1};
  for (size_t x = d; x <= n; x += step) programme.rows.push_back(krawtchouk(q, n, n / step, x));
  return programme;
}

// The unknowns are z_x = -f(x) / f(0). The transform is its own inverse, so y_k = (1 - Σ z_x K_x(k)) f(0) / q^n,
// and y_0 = 1 gives f(0).
LinearProgramme in_values(size_t q, size_t n, size_t d) {
  LinearProgramme programme{.cost = krawtchouk(q, n, n, 0), .rows = {}, .limit = 1, .free_unknowns = d - 1};
  for (size_t k = 1; k <= n; ++k) programme.rows.push_back(krawtchouk(q, n, n, k));
  return programme;
}

// The same f as a vertex of `in_values`, where unknowns and rows change places.
Vertex vertex_in_values(const Vertex& vertex, size_t n, size_t d) {
  Vertex swapped;
  for (size_t i = 1; i <= n; ++i) {
    if (i < d || std::ranges::count(vertex.rows, i - d) == 0) swapped.unknowns.push_back(i - 1);
    if (std::ranges::count(vertex.unknowns, i - 1) == 0) swapped.rows.push_back(i - 1);
  }
  return swapped;
}

// The floor of its optimum, for 1 <= d <= n.
mpz_class delsarte_bound(size_t q, size_t n, size_t d) {
  // Here the distances of an MDS code satisfy the programme, whether or not such a code exists.
  if (d <= 2 || q >= std::max(d, n - d + 2)) return exact_power(q, n - d + 1);

  const size_t parity_bits = q == 2 ? d % 2 : 0;
  const LinearProgramme programme = in_coefficients(q, n + parity_bits, d + parity_bits);
  const Vertex guess = guess_optimum(programme);
  // The work grows steeply with the unknowns that are not 0, and one of the two forms has at most n / 2.
  if (q == 2 || 2 * guess.unknowns.size() <= n) return mpz_class(1 + certified_minimum(programme, guess));
  return mpz_class(exact_power(q, n) / (1 - certified_minimum(in_values(q, n, d), vertex_in_values(guess, n, d))));
}

// The bounds of one q and n. A parity bit shows that A_2(n, 2e - 1) = A_2(n + 1, 2e), so a binary problem has a twin.
class Problem {
 public:
  Problem(size_t q, size_t n) : space_(q, n), punctured_(q, n - 1), extended_(q, n + 1) {}

  std::optional<mpz_class> bound(Bound which, size_t d) {
    const size_t q = space_.q();
    const size_t n = space_.n();
    const bool odd = d % 2 == 1;
    const auto of_twin = [&](auto formula) {
      if (q != 2) return formula(space_, d);
      return odd ? formula(extended_, d + 1) : formula(punctured_, d - 1);
    };
    const auto least = [&](auto formula) -> mpz_class { return std::min(formula(space_, d), of_twin(formula)); };
    switch (which) {
      case Bound::gilbert:
        return std::max(gilbert(space_, d), of_twin(gilbert));
      case Bound::singleton:
        return singleton(space_, d);
      case Bound::plotkin:
        return least(plotkin);
      case Bound::hamming:
        return least(hamming);
      case Bound::elias:
        return least(elias);
      case Bound::johnson:
        if (q != 2) return {};
        return odd ? johnson(space_, d) : of_twin(johnson);
      case Bound::lp:
        return delsarte_bound(q, n, d);
      case Bound::grey:
        return q == 2 ? grey(n, d) : std::nullopt;
    }
    throw std::logic_error("unknown bound");
  }

 private:
  HammingSpace space_;
  HammingSpace punctured_;
  HammingSpace extended_;
};

// These three give 0 where no distance will do.

// Johnson's and Grey's bounds can rise with d.
size_t scan_distances(size_t n, const auto& allows) {
  while (n > 0 && !allows(n)) --n;
  return n;
}

// Each formula falls with d, but a binary problem's twin depends on the parity of d, so each parity is searched alone.
size_t bisect_distances(size_t n, const auto& allows) {
  const size_t odd = first_failure(1, (n + 1) / 2, [&](size_t i) { return allows(2 * i - 1); }) - 1;
  const size_t even = first_failure(std::max<size_t>(odd, 1), n / 2, [&](size_t i) { return allows(2 * i); }) - 1;
  if (odd == 0) return 2 * even;
  return even >= odd ? 2 * even : 2 * odd - 1;
}

// The programme is costly, and is at least as strong as the bounds of Singleton, Hamming and Plotkin, so the search
// goes down from the distance that they allow. Plotkin's rounds down before it multiplies, which can
// gain it a factor of less than 2.
size_t programme_distance(Problem& problem, size_t n, const mpz_class& size) {
  return scan_distances(n, [&](size_t d) {
    const auto allows = [&](Bound bound) { return problem.bound(bound, d) >= size; };
    return allows(Bound::singleton) && allows(Bound::hamming) && problem.bound(Bound::plotkin, d) >= size / 2 &&
           (allows(Bound::gilbert) || allows(Bound::lp));
  });
}

}  // namespace

size_t longest_length(Bound bound, size_t q) {
  if (bound == Bound::lp) return q == 2 ? kLongestBinaryProgramme : kLongestProgramme;
  return kMaxBits / std::max<size_t>(symbol_bits(q), 1);
}

std::optional<mpz_class> size_bound(Bound bound, size_t q, size_t n, size_t d) {
  if (!is_covered(bound, q, n, d)) return {};
  return Problem(q, n).bound(bound, d);
}

size_t dimension_within(size_t q, const mpz_class& size) {
  const auto bits = static_cast<double>(mpz_sizeinbase(size.get_mpz_t(), 2));
  size_t k = static_cast<size_t>(bits / std::log2(static_cast<double>(q))) + 1;
  while (k > 0 && exact_power(q, k) > size) --k;
  return k;
}

std::optional<size_t> griesmer_k(size_t q, size_t n, size_t d) {
  if (!is_covered(Bound::singleton, q, n, d) || !is_prime_power(q)) return {};
  size_t k = 0;
  for (size_t term = d, length = d; length <= n; length += term, ++k) term = (term - 1) / q + 1;
  return k;
}

std::optional<size_t> varshamov_k(size_t q, size_t n, size_t d) {
  if (!is_covered(Bound::singleton, q, n, d) || !is_prime_power(q)) return {};
  if (d == 1) return n;
  const mpz_class ball = HammingSpace(q, n - 1).ball(d - 2);
  return n - first_failure(0, n, [&](size_t checks) { return exact_power(q, checks) <= ball; });
}

bool is_cheap_to_search(Bound bound, size_t q, size_t n) {
  if (bound == Bound::singleton || bound == Bound::plotkin) return true;
  if (bound == Bound::johnson || bound == Bound::grey) return n <= kLongestScan;
  if (bound == Bound::lp) return n <= (q == 2 ? kLongestBinaryProgrammeSearch : kLongestProgrammeSearch);
  return n * n * symbol_bits(q) <= kMaxSearchWork;
}

std::optional<size_t> largest_distance(Bound bound, size_t q, size_t n, const mpz_class& size) {
  return is_cheap_to_search(bound, q, n) ? search_largest_distance(bound, q, n, size) : std::nullopt;
}

std::optional<size_t> search_largest_distance(Bound bound, size_t q, size_t n, const mpz_class& size) {
  if (!is_covered(bound, q, n, 1)) return {};
  Problem problem(q, n);
  const auto allows = [&](size_t d) { return problem.bound(bound, d) >= size; };
  const bool can_rise = bound == Bound::johnson || bound == Bound::grey;
  const size_t d = bound == Bound::lp ? programme_distance(problem, n, size)
                   : can_rise         ? scan_distances(n, allows)
                                      : bisect_distances(n, allows);
  if (d == 0) return {};
  return d;
}

}  // namespace fecsim
