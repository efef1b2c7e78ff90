// BCH codes: the generator is the least polynomial over GF(q) with d - 1 consecutive powers of an n-th root of unity
// among its roots.
#include <cmath>

#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/cyclic_code.hpp"

namespace fecsim {
namespace {

// All the BCH codes of one length and first root, each inside the one before.
class Chain {
 public:
  Chain(const SplittingField& roots, size_t first, size_t shortened_by = 0) : zero_from_(roots.n()) {
    for (size_t d = 2, k = roots.n(); k > 0; ++d) {
      if (k > shortened_by) dimensions_.push_back(k - shortened_by);
      const size_t root = (first + d - 2) % roots.n();
      if (zero_from_[root] != 0) continue;
      for (const size_t conjugate : roots.conjugates(root)) zero_from_[conjugate] = d, --k;
    }
  }

  size_t largest_distance() const { return dimensions_.size(); }
  size_t dimension(size_t d) const { return d <= largest_distance() ? dimensions_[d - 1] : 0; }
  // The largest designed distance that leaves at least k message symbols.
  size_t distance_for(size_t k) const {
    return std::ranges::count_if(dimensions_, [&](size_t left) { return left >= k; });
  }

  ZeroSet zeros(size_t d) const {
    ZeroSet zeros;
    for (const size_t from : zero_from_) zeros.push_back(from <= d);
    return zeros;
  }

 private:
  Positions zero_from_;   // for each root, the least designed distance that makes it a zero
  Positions dimensions_;  // by designed distance, from 1
};

size_t distance_for_k(const Arguments& arguments, const Chain& chain) {
  const size_t n = arguments.count("n");
  const size_t k = arguments.count("k");
  if (k > n) arguments.refuse("k", "{} is more than the length; the most is {}", k, n);
  const size_t d = chain.distance_for(k);
  if (chain.dimension(d) == k) return d;
  if (d == chain.largest_distance())
    arguments.refuse("k", "no BCH code of length {} has k = {}; nearest is {}", n, k, chain.dimension(d));
  arguments.refuse("k", "no BCH code of length {} has k = {}; nearest are {} and {}", n, k, chain.dimension(d + 1),
                   chain.dimension(d));
}

// Records all three of t, k and the designed distance, so that each spelling of a code gives the same results.
size_t designed_distance(Arguments& arguments, const Chain& chain) {
  const size_t most = chain.largest_distance();
  size_t d = 0;
  if (arguments.has("designed_distance")) {
    d = arguments.count("designed_distance");
    if (d > most) arguments.refuse("designed_distance", "{} leaves no message symbol; the most is {}", d, most);
  } else if (arguments.has("t")) {
    d = 2 * arguments.count("t") + 1;
    if (d > most) arguments.refuse("t", "{} errors leave no message symbol; the most is {}", d / 2, (most - 1) / 2);
  } else {
    arguments.one_of({"t", "k", "designed_distance"});
    d = distance_for_k(arguments, chain);
  }
  for (const auto& [name, value] : {std::pair{"designed_distance", d}, {"t", (d - 1) / 2}, {"k", chain.dimension(d)}}) {
    if (arguments.count_or(name, value) == value) continue;
    arguments.refuse(name, "{} does not go with designed distance {}, which gives {} = {}; leave one of them out",
                     arguments.count(name), d, name, value);
  }
  return d;
}

// For a narrow-sense code of length q^m - 1, whose run of zeros ends at d - 1. Peterson: d = q^h - 1 is the true
// distance. Farr: a binary one has odd distance, which is d if balls of one more error cannot be packed.
bool primitive_code_has_distance(const LinearCode& code, size_t d) {
  const size_t n = code.shape().n;
  const size_t q = code.shape().q;
  const auto is_power_of_q = [&](size_t number) {
    while (number % q == 0) number /= q;
    return number == 1;
  };
  if (!is_power_of_q(n + 1)) return false;
  if (is_power_of_q(d + 1)) return true;
  double log2_sphere = 0;
  for (size_t i = 0; i <= d / 2; ++i) log2_sphere += std::log2(static_cast<double>(n - i) / static_cast<double>(i + 1));
  return q == 2 && log2_sphere > static_cast<double>(code.redundancy()) + 1e-6;
}

size_t first_root_of(const Arguments& arguments, int64_t n) { return (arguments.integer("first_root") % n + n) % n; }

// The least length q^m - 1 with room for k message symbols beside the checks of designed distance d.
size_t least_primitive_length(const Arguments& arguments, size_t q, size_t k, size_t d) {
  for (size_t n = q - 1; n <= kMaxLength; n = q * (n + 1) - 1) {
    if (n < k + d - 1 || n < 2) continue;
    ZeroSet zeros(n);
    const size_t first = first_root_of(arguments, static_cast<int64_t>(n));
    for (size_t i = 0; i + 1 < d; ++i) {
      for (size_t root = (first + i) % n; !zeros[root]; root = root * q % n) zeros[root] = true;
    }
    if (static_cast<size_t>(std::count(zeros.begin(), zeros.end(), false)) >= k) return n;
  }
  arguments.refuse("k", "no BCH code of length up to {} has k = {} and t = {}; lower one of them", kMaxLength, k,
                   (d - 1) / 2);
}

// Null if the code needs no shortening; its length is then recorded.
std::unique_ptr<Code> make_shortened_bch(Arguments& arguments) {
  if (!arguments.has("k") || !(arguments.has("t") || arguments.has("designed_distance")))
    refuse(R"(give "n"; or both "k" and "t", for the shortest code that has them)");
  const Field field = subfield_from(arguments);
  const size_t k = arguments.count("k");
  const size_t d =
      arguments.has("designed_distance") ? arguments.count("designed_distance") : 2 * arguments.count("t") + 1;
  if (arguments.count_or("t", (d - 1) / 2) != (d - 1) / 2)
    arguments.refuse("t", "{} does not go with designed distance {}; leave one of them out", arguments.count("t"), d);
  arguments.count_or("designed_distance", d);
  const size_t full = least_primitive_length(arguments, field.q(), k, d);
  const SplittingField roots = splitting_field_from(arguments, field, full);
  const size_t first = first_root_of(arguments, static_cast<int64_t>(full));
  const Chain chain(roots, first);
  if (chain.dimension(d) > k)
    return shortened_cyclic_code(roots, chain.zeros(d), {.first = first, .count = d - 1},
                                 full - chain.dimension(d) + k);
  arguments.count_or("n", full);
  return nullptr;
}

std::unique_ptr<Code> make_cyclic_bch(Arguments& arguments) {
  const auto n = arguments.integer("n");
  const SplittingField roots = splitting_field_from(arguments, subfield_from(arguments), n);
  const size_t first = first_root_of(arguments, n);
  const Chain chain(roots, first);
  const size_t d = designed_distance(arguments, chain);
  const size_t bose_distance = chain.distance_for(chain.dimension(d));

  auto code = cyclic_code(roots, chain.zeros(d), {.first = first, .count = bose_distance - 1});
  Distance distance = code->distance();
  distance.designed = d;
  if (first == 1 && primitive_code_has_distance(*code, bose_distance)) distance.exact = bose_distance;
  code->set_distance(distance);
  look_for_distance(*code, kGlanceSteps);
  return code;
}

// The next q^m - 1 from n on, or that of a larger field that is named. 0 if it is too long.
size_t parent_length(const Arguments& arguments, const Field& field) {
  const size_t named = arguments.has("field_poly") ? arguments.polynomial("field_poly").lowest_first.size() : 0;
  size_t size = field.q();
  for (size_t degree = field.m(); size <= kMaxLength && (size <= arguments.count("n") || degree + 1 < named);
       degree += field.m())
    size *= field.q();
  return size <= kMaxLength ? size - 1 : 0;
}

std::unique_ptr<Code> make_bch_of_length(Arguments& arguments) {
  const Field field = subfield_from(arguments);
  const size_t n = arguments.count("n");
  const size_t full = parent_length(arguments, field);
  const SplittingField roots = splitting_field_from(arguments, field, full);
  const size_t first = first_root_of(arguments, static_cast<int64_t>(full));
  const Chain chain(roots, first, full - n);
  const size_t d = designed_distance(arguments, chain);
  return shortened_cyclic_code(roots, chain.zeros(d), {.first = first, .count = d - 1}, n);
}

// Nothing where the arguments allow no shortened code. Otherwise they are completed.
std::unique_ptr<Code> shortened_reading(Arguments& arguments) {
  Arguments own = arguments;
  try {
    if (parent_length(own, subfield_from(own)) <= own.count("n")) return nullptr;
    std::unique_ptr<Code> code = make_bch_of_length(own);
    arguments = own;
    return code;
  } catch (const InputError&) {
    return nullptr;
  }
}

std::unique_ptr<Code> make_bch(Arguments& arguments) {
  if (!arguments.has("n")) {
    std::unique_ptr<Code> shortened = make_shortened_bch(arguments);
    return shortened ? std::move(shortened) : make_cyclic_bch(arguments);
  }
  Arguments given = arguments;
  const Field field = subfield_from(given);
  if (given.count("n") % field.p() == 0 && parent_length(given, field) != 0) return make_bch_of_length(arguments);
  std::unique_ptr<Code> code;
  try {
    code = make_cyclic_bch(arguments);
  } catch (const InputError&) {
    if (code = shortened_reading(given); !code) throw;
    arguments = given;
    return code;
  }
  const bool says_both = given.has("k") && (given.has("t") || given.has("designed_distance"));
  if (const std::unique_ptr<Code> other = says_both ? nullptr : shortened_reading(given)) {
    remark(arguments.place(), fmt::format("this is the cyclic BCH code with k = {} and t = {}; to shorten that of "
                                          "length {}, give k = {} and t = {} without n",
                                          code->shape().k, arguments.count("t"), parent_length(given, field),
                                          other->shape().k, given.count("t")));
  }
  return code;
}

std::vector<Ladder> bch_ladders(size_t bits) {
  constexpr size_t kMostErrors = 1023;
  Ladder ladder;
  for (size_t t = 1; t <= std::min(kMostErrors, 2 * bits + 64); ++t)
    ladder.push_back(fmt::format("bch:k={},t={}", bits, t));
  return {ladder};
}

}  // namespace

CodeFamily bch_family() {
  constexpr int64_t kMost = kMaxLength;
  return {{.name = "bch",
           .summary = "The cyclic code whose zeros are d - 1 consecutive powers of an n-th root of unity, and their "
                      "conjugates. Give n with t, k or designed_distance; if no cyclic code fits, a longer one is "
                      "shortened. Without n, k and t give the code over the "
                      "smallest field that fits, shortened. field_poly is that of the roots' field.",
           .parameters = with_field(
               {Parameter::integer("n", "length", 2, kMost).optional(),
                Parameter::integer("k", "message length", 1, kMost).optional(),
                Parameter::integer("t", "errors corrected", 0, kMost).optional(),
                Parameter::integer("designed_distance", "designed distance", 1, kMost).optional(),
                Parameter::integer("first_root", "exponent of the first zero", -kMost, kMost).defaults_to(1)}),
           .example = R"({"type": "bch", "n": 31, "t": 2})",
           .ladders = bch_ladders},
          make_bch};
}

}  // namespace fecsim
