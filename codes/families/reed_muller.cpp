#include "codes/families/reed_muller.hpp"

#include <utility>
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/hadamard/transform.hpp"
#include "codes/decoders/key_equation/decoder.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

class DecodableReedMuller : public ReedMullerCode {
 public:
  using ReedMullerCode::ReedMullerCode;

  std::unique_ptr<Decoder> own_nearest_decoder() const override {
    if (r() != 1) return nullptr;
    if (shape().q == 2) return hadamard_transform_decoder(*this);
    return affine_transform_decoder(*this, m(), complement({}, shape().n));
  }

  // Binary codes have Reed's votes among the general methods.
  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    constexpr size_t kMostEntries = size_t{1} << 25;
    const size_t d = distance().at_least();
    if (shape().q == 2 || d == 1 || redundancy() * d > kMostEntries) return nullptr;
    const Guarantee guarantee = Guarantee::up_to(d, Guarantee::Beyond::fails);
    const size_t width = width_of(shape().n);
    const Algorithm by_key_equation{static_cast<double>(shape().n * d * width * width * (field().p() == 2 ? 1 : 16)),
                                    [this] { return key_equation_decoder(*this, extended_bch_checks()); }};
    return cheapest_of({by_coset_table(*this, guarantee), by_search(*this, guarantee), by_key_equation});
  }

 private:
  // Read a point as an element x of GF(q^m). Then x^j is a polynomial in its coordinates whose degree is the digit sum
  // of j, and for j < d - 1 that is low enough to be in the dual code.
  AlternantChecks extended_bch_checks() const {
    const size_t n = shape().n;
    const size_t q = shape().q;
    const Extension fields(field(), m() == 1 ? field() : Field::of(n));
    const Field& large = fields.large();
    Word points(n);
    for (size_t j = 1; j < n; ++j)
      points[j] = large.add(large.multiply(points[j / q], large.exp(1)), fields.embed(j % q));
    return {fields, points, Word(n, 1), distance().at_least() - 1};
  }
};

std::unique_ptr<Code> make_reed_muller(Arguments& arguments) {
  const Field field = field_from(arguments);
  const size_t q = field.q();
  const size_t r = arguments.count("r");
  const size_t m = arguments.count("m");
  size_t most = m;
  while (word_count(q, most) > kMaxLength) --most;
  if (most < m)
    arguments.refuse("m", "the length {}^{} is above the limit of {}; the most is {}", q, m, kMaxLength, most);
  if (r > m * (q - 1)) {
    arguments.refuse("r", "with m = {} and q = {} the degree is at most {}, not {}", m, q, m * (q - 1), r);
  }
  return reed_muller_code(field, r, m);
}

// The shortest of each distance, 2^(m - r).
std::vector<Ladder> reed_muller_ladders(size_t bits) {
  constexpr size_t kMostVariables = 9;
  const auto dimension = [](size_t r, size_t m) {
    return std::ranges::count_if(complement({}, size_t{1} << m),
                                 [&](size_t point) { return std::cmp_less_equal(std::popcount(point), r); });
  };
  Ladder ladder;
  for (size_t gap = 2; gap <= kMostVariables; ++gap) {
    size_t m = gap;
    while (m <= kMostVariables && std::cmp_less(dimension(m - gap, m), bits)) ++m;
    if (m <= kMostVariables) ladder.push_back(fmt::format("reed_muller:r={},m={}", m - gap, m));
  }
  return {ladder};
}

}  // namespace

std::unique_ptr<Code> reed_muller_code(const Field& field, size_t r, size_t m) {
  return std::make_unique<DecodableReedMuller>(field, r, m);
}

CodeFamily reed_muller_family() {
  return {{.name = "reed_muller",
           .summary = "The polynomials of degree at most r in m variables, at all q^m points. Position j is the point "
                      "whose base-q digits are j, and the message stands where they sum to at most r.",
           .parameters = with_field({Parameter::integer("r", "order: the highest degree", 0, kMaxLength - 1),
                                     Parameter::integer("m", "number of variables", 1, 16)}),
           .example = R"({"type": "reed_muller", "r": 2, "m": 5})",
           .ladders = reed_muller_ladders},
          make_reed_muller};
}

}  // namespace fecsim
