#include "codes/decoders/key_equation/decoder.hpp"

#include "codes/algebra/alternant.hpp"
#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/key_equation/errata.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// Berlekamp and Massey's shortest recurrence for the syndromes, started from the locator of the s erasures.
Polynomial shortest_recurrence(const Field& field, const Word& syndromes, Polynomial locator, size_t s) {
  Polynomial correction = locator;
  for (size_t k = s, length = s; k < syndromes.size(); ++k) {
    Symbol discrepancy = 0;
    for (size_t j = 0; j < locator.size() && j <= k; ++j)
      discrepancy = field.add(discrepancy, field.multiply(locator[j], syndromes[k - j]));
    correction.insert(correction.begin(), 0);
    if (discrepancy == 0) continue;

    Polynomial next = plus_multiple(field, locator, field.negate(discrepancy), correction);
    if (2 * length <= k + s) {
      correction = multiply(field, {field.inverse(discrepancy)}, locator);
      length = k + 1 + s - length;
    }
    locator = std::move(next);
  }
  return locator;
}

// The key equation of one word as textbooks solve it, highest power first. A batch has these only up to a factor.
std::vector<Step> steps_of_key_equation(const AlternantChecks& checks, const Received& received) {
  const Field& field = checks.fields.large();
  Word syndromes(checks.count);
  for (size_t i = 0; i < received.symbols.size(); ++i)
    field.add_multiple(syndromes, checks.fields.embed(received.symbols[i]), checks.column(i));

  Polynomial locator{1};  // the product of 1 - points[i] z over the errors and erasures
  Polynomial evaluator;   // syndromes(z) locator(z), modulo z^count
  if (received.erasures.size() <= checks.count) {
    for (const size_t i : received.erasures) locator = multiply(field, {1, field.negate(checks.points[i])}, locator);
    locator = shortest_recurrence(field, syndromes, locator, received.erasures.size());
    evaluator = multiply(field, locator, syndromes);
    evaluator.resize(checks.count);
    evaluator = trimmed(std::move(evaluator));
  }
  std::ranges::reverse(locator);
  std::ranges::reverse(evaluator);
  return {{"syndromes", syndromes}, {"locator", locator}, {"evaluator", evaluator}};
}

// A word less the codeword of its information symbols is zero but for the checks, and has the same syndromes. So they
// follow from the code's own short syndrome. For a binary code the map goes straight to their bits.
LinearMap reversed_syndromes_map(const LinearCode& code, const AlternantChecks& checks) {
  const Field& field = checks.fields.large();
  const bool binary = code.shape().q == 2;
  const size_t width = binary ? field.width() : 1;
  Word image(checks.count * width);
  const auto image_of = [&](size_t input) -> WordView {
    const Word column = checks.column(code.form().checks()[input]);
    auto next = image.begin();
    for (size_t j = column.size(); j-- > 0;) {
      for (size_t place = width; place-- > 0;) *next++ = binary ? column[j] >> place & 1 : column[j];
    }
    return image;
  };
  return {binary ? code.field() : field, code.redundancy(), image.size(), image_of};
}

// Symbol by symbol, through a function of one lane's value.
template <class Convert>
void convert(const Batch& from, const Batch& to, const Convert& function) {
  PerLane<uint32_t> values;
  for (size_t i = 0; i < from.length(); ++i) {
    rows_to_values(from.symbol(i), values);
    for (uint32_t& value : values.slots) value = function(value);
    values_to_rows(values, to.symbol(i));
  }
}

class KeyEquationDecoder : public InPlaceDecoder {
 public:
  KeyEquationDecoder(const LinearCode& code, AlternantChecks checks)
      : InPlaceDecoder(code.shape(), {Guarantee::up_to(checks.count + 1, Guarantee::Beyond::fails)}),
        code_(code),
        checks_(std::move(checks)),
        syndromes_(reversed_syndromes_map(code, checks_)),
        errata_(checks_, !is_binary()) {}

  std::vector<Step> explain(const Received& received) const override {
    return steps_of_key_equation(checks_, received);
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch remainders = code_.form().syndromes_of(words, scratch);
    const Row too_many = words.erased.empty() ? Row{} : ~erased_at_most(checks_.count, words);
    failed[0] = too_many;
    // A codeword within the radius is the only one, so lanes that already hold one are done.
    const Row dirty = or_all(remainders.bits) & ~too_many;
    if (!dirty.any()) return;

    const Field& field = checks_.fields.large();
    const Batch syndromes = scratch.batch(checks_.count, field.width());
    syndromes_.apply(is_binary() ? remainders : embedded(remainders, scratch), syndromes);
    const Locators locators = find_locators(field, syndromes, erased_points(words, dirty, scratch), scratch);
    const Batch errors = scratch.batch(words.length(), is_binary() ? 1 : field.width());
    Row solved = dirty & errata_.find(locators, syndromes, errors);

    const Batch corrected = is_binary() ? errors : restricted(errors, scratch);
    subtract_rows(code_.field(), words.bits, corrected.bits, corrected.bits);
    if (is_subfield() || code_.redundancy() != checks_.count) {
      // The checks may allow values outside the alphabet, or words outside the code.
      solved &= ~code_.form().wrong_lanes(corrected);
    }
    copy_lanes(solved, corrected.bits, words.bits);
    failed[0] |= dirty & ~solved;
  }

 private:
  bool is_binary() const { return code_.shape().q == 2; }
  bool is_subfield() const { return !(checks_.fields.small() == checks_.fields.large()); }

  Batch embedded(const Batch& small, Scratch& scratch) const {
    if (!is_subfield()) return small;
    const Batch large = scratch.batch(small.length(), checks_.fields.large().width());
    convert(small, large, [&](Symbol symbol) { return checks_.fields.embed(symbol); });
    return large;
  }

  Batch restricted(const Batch& large, Scratch& scratch) const {
    if (!is_subfield()) return large;
    const Batch small = scratch.batch(large.length(), code_.shape().width());
    convert(large, small, [&](Symbol symbol) { return checks_.fields.restrict(symbol).value_or(0); });
    return small;
  }

  ErasedPoints erased_points(const Batch& words, const Row& lanes, Scratch& scratch) const {
    if (words.erased.empty()) return {};
    const Batch points = scratch.batch(checks_.count, checks_.fields.large().width());
    const Rows present = scratch.zero_rows(checks_.count);
    Scratch inner;
    const auto packed = inner.array<PerLane<uint32_t>>(checks_.count);
    std::array<uint32_t, kLanes> counts{};
    size_t most = 0;
    for (size_t i = 0; i < words.length(); ++i) {
      (words.erased[i] & lanes).for_each_lane([&](size_t lane) {
        const size_t k = counts[lane]++;
        if (k == most) packed[most++] = {};
        packed[k][lane] = checks_.points[i];
        present[k].flip(lane);
      });
    }
    for (size_t k = 0; k < most; ++k) values_to_rows(packed[k], points.symbol(k));
    return {points.slice(0, most), present.first(most)};
  }

  const LinearCode& code_;
  AlternantChecks checks_;
  LinearMap syndromes_;
  Errata errata_;
};

}  // namespace

// Two tries without erasures cost a binary code less than one with them, which would need the values too.
std::unique_ptr<Decoder> key_equation_decoder(const LinearCode& code, AlternantChecks checks) {
  auto decoder = std::make_unique<KeyEquationDecoder>(code, std::move(checks));
  if (code.shape().q != 2) return decoder;
  return with_erasures_by_filling(std::move(decoder));
}

}  // namespace fecsim
