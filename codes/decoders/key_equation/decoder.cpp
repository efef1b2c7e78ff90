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

// The key equation, a word at a time. The batch path must agree with this.

struct KeyEquation {
  Word syndromes;
  Polynomial locator;    // the product of 1 - points[i] z over the errors and erasures
  Polynomial evaluator;  // syndromes(z) locator(z), modulo z^count
  // Received less sent, if a pattern within the radius has these syndromes and lies in the code's alphabet.
  std::optional<Word> errors;
};

struct Recurrence {
  Polynomial locator;
  size_t length;
};

// Berlekamp and Massey's shortest recurrence for the syndromes, started from the erasures' locator.
Recurrence shortest_recurrence(const Field& field, const Word& syndromes, const Polynomial& erasure_locator, size_t s) {
  Recurrence best{erasure_locator, s};
  Polynomial correction = erasure_locator;
  for (size_t k = s; k < syndromes.size(); ++k) {
    Symbol discrepancy = 0;
    for (size_t j = 0; j < best.locator.size() && j <= k; ++j) {
      discrepancy = field.add(discrepancy, field.multiply(best.locator[j], syndromes[k - j]));
    }
    correction.insert(correction.begin(), 0);
    if (discrepancy == 0) continue;
    Polynomial next = best.locator;
    next.resize(std::max(next.size(), correction.size()));
    field.add_multiple(next, field.negate(discrepancy), correction);
    if (2 * best.length <= k + s) {
      correction = multiply(field, {field.inverse(discrepancy)}, best.locator);
      best.length = k + 1 + s - best.length;
    }
    best.locator = trimmed(std::move(next));
  }
  return best;
}

// Chien's search and Forney's formula. The point 0 has no factor in the locator: it shows as a degree that falls one
// short of the length, and its value is what the others leave of the first syndrome.
std::optional<Word> error_pattern(const AlternantChecks& checks, const KeyEquation& equation, size_t length) {
  const Field& field = checks.fields.large();
  const Polynomial slope = derivative(field, equation.locator);
  const size_t degree = equation.locator.size() - 1;
  Word terms(checks.points.size());  // multiplier times error
  size_t roots = 0;
  for (size_t i = 0; i < terms.size(); ++i) {
    const Symbol z = checks.points[i] == 0 ? 0 : field.inverse(checks.points[i]);
    if (evaluate(field, equation.locator, z) != 0) continue;
    const Symbol divisor = field.multiply(z, evaluate(field, slope, z));
    if (divisor == 0) return std::nullopt;
    terms[i] = field.negate(field.divide(evaluate(field, equation.evaluator, z), divisor));
    ++roots;
  }
  const size_t zero = std::ranges::find(checks.points, 0) - checks.points.begin();
  if (roots != degree || length > degree + (zero < terms.size() ? 1 : 0)) return std::nullopt;
  if (length > degree) {
    Symbol rest = equation.syndromes[0];
    for (const Symbol term : terms) rest = field.subtract(rest, term);
    terms[zero] = rest;
  }

  for (size_t i = 0; i < terms.size(); ++i) {
    const std::optional<Symbol> error = checks.fields.restrict(field.divide(terms[i], checks.multipliers[i]));
    if (!error) return std::nullopt;
    terms[i] = *error;
  }
  return terms;
}

KeyEquation solve_key_equation(const AlternantChecks& checks, const Received& received) {
  const Field& field = checks.fields.large();
  KeyEquation equation{.syndromes = Word(checks.count), .locator = {1}, .evaluator = {}, .errors = {}};
  for (size_t i = 0; i < received.symbols.size(); ++i) {
    if (received.symbols[i] != 0)
      field.add_multiple(equation.syndromes, checks.fields.embed(received.symbols[i]), checks.column(i));
  }
  const size_t s = received.erasures.size();
  if (s > checks.count) return equation;
  for (const size_t i : received.erasures)
    equation.locator = multiply(field, {1, field.negate(checks.points[i])}, equation.locator);

  const auto [locator, length] = shortest_recurrence(field, equation.syndromes, equation.locator, s);
  equation.locator = locator;
  Polynomial product = multiply(field, locator, equation.syndromes);
  product.resize(checks.count);
  equation.evaluator = trimmed(std::move(product));
  if (2 * length <= checks.count + s) equation.errors = error_pattern(checks, equation, length);
  return equation;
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

class KeyEquationDecoder : public Decoder {
 public:
  KeyEquationDecoder(const LinearCode& code, AlternantChecks checks)
      : Decoder(Guarantee::up_to(checks.count + 1, Guarantee::Beyond::fails)),
        code_(code),
        checks_(std::move(checks)),
        syndromes_(reversed_syndromes_map(code, checks_)),
        errata_(checks_, !is_binary()) {}

  std::optional<Word> decode(const Received& received) const override {
    const std::optional<Word> errors = solve_key_equation(checks_, received).errors;
    if (!errors) return std::nullopt;
    Word word = received.symbols;
    code_.field().add_multiple(word, code_.field().negate(1), *errors);
    return weight(code_.form().syndrome(word)) == 0 ? std::optional(word) : std::nullopt;
  }

  std::vector<Step> explain(const Received& received) const override {
    KeyEquation equation = solve_key_equation(checks_, received);
    std::ranges::reverse(equation.locator);
    std::ranges::reverse(equation.evaluator);
    return {{"syndromes", equation.syndromes}, {"locator", equation.locator}, {"evaluator", equation.evaluator}};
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
