// Preparata's nonlinear codes of distance 5, and two small relatives: those of Nordstrom and Robinson, and of Nadler.
//
// In the description of Baker, van Lint and Wilson, a word is two subsets of GF(2^r), r = m - 1: X, which leaves out
// 0, and Y. With X1 and X3 the sums of the elements of X and of their cubes, it is a codeword if
//   |Y| is even,  Y1 = X1  and  Y3 = X3 + X1^3.
// The positions are the powers of the generator for X, the same for Y, and last the 0 of Y.
#include "codes/algebra/linear_algebra.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/analysis/nonlinear.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/families/listed_code.hpp"
#include "codes/simd/lookup.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kDistance = 5;

// The sums of a subset are one number: its parity, then r bits of the sum of elements, then r of the sum of cubes.
class SubsetSums {
 public:
  explicit SubsetSums(const Field& field) : field_(field), terms_(terms_of(field)), map_(Field::binary(), rows(0)) {}

  size_t bits() const { return 2 * field_.m() + 1; }

  // A subset is given by its first positions; it lacks the rest.
  uint32_t of(WordView subset) const {
    uint32_t sums = 0;
    for (size_t i = 0; i < subset.size(); ++i) sums ^= subset[i] * terms_[i];
    return sums;
  }
  void of(const Batch& subsets, Rows sums) const { map_.apply(subsets, {.bits = sums}); }

  // The sums of each single position from `first` on.
  Matrix rows(size_t first) const {
    Matrix matrix(terms_.size() - first, bits());
    for (size_t i = 0; i < matrix.rows(); ++i)
      std::ranges::copy(word_of_bits(terms_[first + i], bits()), matrix[i].begin());
    return matrix;
  }

 private:
  static Word terms_of(const Field& field) {
    Word terms(field.q(), 1 << 2 * field.m());
    for (Symbol i = 0; i + 1 < field.q(); ++i) terms[i] |= field.exp(i) << field.m() | field.exp(int64_t{3} * i);
    return terms;
  }

  Field field_;
  Word terms_;
  LinearMap map_;
};

class PreparataDecoder : public Decoder {
 public:
  PreparataDecoder(const Field& field, const SubsetSums& sums)
      : Decoder(Guarantee::up_to(kDistance, Guarantee::Beyond::fails)),
        field_(field),
        sums_(sums),
        half_(field.q() - 1),
        cubes_(field.q()),
        cube_roots_(field.q()),
        quadratic_roots_(field.q(), kNoRoot) {
    for (Symbol z = 0; z < field.q(); ++z) {
      cubes_[z] = field.power(z, 3);
      cube_roots_[cubes_[z]] = z;  // r is odd, so cubing permutes the field
      quadratic_roots_[field.multiply(z, z) ^ z ^ 1] = z;
    }
  }

  std::optional<Word> decode(const Received& received) const override {
    Word word = received.symbols;
    const bool found = correct(sums_.of(WordView(word).first(half_)), sums_.of(WordView(word).subspan(half_)),
                               [&](size_t position) { word[position] ^= 1; });
    return found ? std::optional(word) : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Rows sums = scratch.rows(sums_.bits());
    PerLane<uint32_t> x_sums;
    PerLane<uint32_t> y_sums;
    sums_.of(words.slice(0, half_), sums);
    rows_to_values(sums, x_sums);
    sums_.of(words.slice(half_, half_ + 1), sums);
    rows_to_values(sums, y_sums);
    failed[0] = Row{};
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const auto flip = [&](size_t position) { words.bits[position].flip(lane); };
      if (!correct(x_sums[lane], y_sums[lane], flip)) failed[0].flip(lane);
    }
  }

 private:
  static constexpr Symbol kNoRoot = UINT32_MAX;

  // One of two elements with the given sum, which is not 0, and sum of cubes. As sum * z, it has
  // z^2 + z + 1 = cubes / sum^3.
  std::optional<Symbol> one_of_pair(Symbol sum, Symbol cubes) const {
    const Symbol z = quadratic_roots_[field_.divide(cubes, cubes_[sum])];
    return z == kNoRoot ? std::nullopt : std::optional(field_.multiply(sum, z));
  }

  // Flips up to two positions to make a codeword, or none if that cannot be done. An error at the 0 of X stands for
  // no error, so X may always be taken to have as many errors as Y leaves to it.
  template <class Flip>
  bool correct(uint32_t x_sums, uint32_t y_sums, const Flip& flip) const {
    const size_t r = std::bit_width(half_);
    const Symbol x1 = x_sums >> r & half_;
    const Symbol y1 = y_sums >> r & half_;
    const Symbol sum = x1 ^ y1;  // of the errors
    const Symbol cubes = (x_sums ^ y_sums) & half_;
    const auto flip_x = [&](Symbol x) {
      if (x != 0) flip(field_.log(x));
    };
    const auto flip_y = [&](Symbol y) { flip(half_ + (y == 0 ? half_ : field_.log(y))); };

    if (y_sums >> 2 * r != 0) {
      // One error in each. With s the sum that was sent they are X1 + s and Y1 + s, and the last condition becomes
      // (s + sum)^3 = X3 + Y3 + X1^3 + Y1^3 + sum^3.
      const Symbol s = cube_roots_[cubes ^ cubes_[x1] ^ cubes_[y1] ^ cubes_[sum]] ^ sum;
      flip_x(x1 ^ s);
      flip_y(y1 ^ s);
      return true;
    }
    if (sum == 0) return cubes == cubes_[x1];
    // Both are in one half, so the other half has the sum that was sent.
    if (const std::optional<Symbol> x = one_of_pair(sum, cubes ^ cubes_[y1])) {
      flip_x(*x);
      flip_x(*x ^ sum);
      return true;
    }
    const std::optional<Symbol> y = one_of_pair(sum, cubes ^ cubes_[x1]);
    if (!y) return false;
    flip_y(*y);
    flip_y(*y ^ sum);
    return true;
  }

  const Field& field_;
  const SubsetSums& sums_;
  Symbol half_;  // the positions of X; also the mask of one element
  Word cubes_;
  Word cube_roots_;
  Word quadratic_roots_;
};

// X is free, and fixes the sums of Y. The last 2r + 1 positions of Y are those of the checks of an extended BCH code,
// so they can give it any sums.
class PreparataCode : public Code, public KnownDualDistances {
 public:
  explicit PreparataCode(const Field& field)
      : Code({.n = 2 * field.q() - 1, .k = 2 * (field.q() - field.m() - 1)}, {.exact = kDistance}),
        field_(field),
        half_(field.q() - 1),
        sums_(field),
        checks_for_(Field::binary(), inverse(Field::binary(), sums_.rows(field.q() - sums_.bits()))),
        cube_(field.m(), field.m(), [&](uint32_t z) {
          const Word bits = word_of_bits(field.power(z, 3), field.m());
          Positions ones;
          for (size_t i = 0; i < bits.size(); ++i) {
            if (bits[i] != 0) ones.push_back(i);
          }
          return ones;
        }) {}

  Word encode(WordView message) const override {
    const size_t r = field_.m();
    const uint32_t x_sums = sums_.of(message.first(half_)) & ~(uint32_t{1} << 2 * r);
    const uint32_t missing = x_sums ^ field_.power(x_sums >> r, 3) ^ sums_.of(message.subspan(half_));
    const Word checks = checks_for_.apply(word_of_bits(missing, sums_.bits()));
    Word word(message.begin(), message.end());
    word.insert(word.end(), checks.begin(), checks.end());
    return word;
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    const size_t r = field_.m();
    Scratch scratch;
    const Rows missing = scratch.rows(sums_.bits());
    const Rows term = scratch.rows(sums_.bits());
    sums_.of(messages.slice(0, half_), missing);
    missing[0] = Row{};
    cube_.apply(missing.subspan(1, r), term.last(r));
    xor_rows(missing.last(r), term.last(r), missing.last(r));
    sums_.of(messages.slice(half_, shape().k - half_), term);
    xor_rows(missing, term, missing);
    std::ranges::copy(messages.bits, words.bits.begin());
    checks_for_.apply({.bits = missing}, words.slice(shape().k, sums_.bits()));
  }

  Word message_of(WordView word) const override { return {word.data(), word.data() + shape().k}; }
  void read_messages(const Batch& words, const Batch& messages) const override {
    std::ranges::copy(words.bits.first(shape().k), messages.bits.begin());
  }

  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    return with_erasures_by_filling(std::make_unique<PreparataDecoder>(field_, sums_));
  }

  // Those of the Kerdock code, shortened once.
  SparseCounts dual_distances() const override {
    const size_t middle = field_.q();
    const size_t spread = size_t{1} << field_.m() / 2;
    return {{0, 1},
            {middle - spread, (middle - 1) * (middle + spread)},
            {middle, 2 * middle - 1},
            {middle + spread, (middle - 1) * (middle - spread)}};
  }

 private:
  Field field_;
  size_t half_;
  SubsetSums sums_;
  LinearMap checks_for_;  // from sums to the last positions of Y
  Lookup cube_;
};

std::unique_ptr<Code> make_preparata(Arguments& arguments) {
  const size_t m = arguments.count("m");
  if (m % 2 != 0) arguments.refuse("m", "{} is odd; nearest are {} and {}", m, m - 1, m + 1);
  return std::make_unique<PreparataCode>(Field::of(size_t{1} << (m - 1)));
}

// This and the next have twice the words of any linear code of their length and distance.
std::unique_ptr<Code> make_nordstrom_robinson(Arguments&) {
  const Matrix punctured = all_codewords(PreparataCode(Field::of(8)));
  Matrix words(punctured.rows(), punctured.columns() + 1);
  for (size_t i = 0; i < words.rows(); ++i) {
    std::ranges::copy(punctured[i], words[i].begin());
    words[i].back() = weight(punctured[i]) % 2;
  }
  return listed_code(2, words);
}

// Van Lint's description: a word is four blocks of three bits.
std::unique_ptr<Code> make_nadler(Arguments&) {
  std::vector<Word> words{Word(12)};
  const auto add = [&](const auto& is_one) {
    Word& word = words.emplace_back(12);
    for (size_t i = 0; i < word.size(); ++i) word[i] = is_one(i / 3, i % 3) ? 1 : 0;
  };
  for (size_t b = 0; b < 4; ++b) {
    add([&](size_t block, size_t) { return block != b; });
    for (size_t j = 0; j < 3; ++j) {
      add([&](size_t block, size_t bit) { return (bit == j) != (block == b); });
      add([&](size_t block, size_t bit) { return block == b || bit == (j + (block ^ b)) % 3; });
    }
  }
  for (size_t j = 0; j < 3; ++j) add([&](size_t, size_t bit) { return bit != j; });
  return listed_code(2, in_systematic_order(2, std::move(words)));
}

// They cannot be shortened.
std::vector<Ladder> preparata_ladders(size_t bits) {
  for (size_t m = 4; m <= 16; m += 2) {
    if (bits == (size_t{1} << m) - 2 * m) return {{fmt::format("preparata:m={}", m)}};
  }
  return {};
}

}  // namespace

CodeFamily preparata_family() {
  return {{.name = "preparata",
           .summary = "The nonlinear code of length n = 2^m - 1 with 2^(n+1-2m) words at distance 5, twice as many as "
                      "the BCH code has. The message comes first, and decoding is algebraic.",
           .parameters = {Parameter::integer("m", "the length is 2^m - 1; even", 4, 16)},
           .example = R"({"type": "preparata", "m": 4})",
           .ladders = preparata_ladders},
          make_preparata};
}

CodeFamily nordstrom_robinson_family() {
  return {{.name = "nordstrom_robinson",
           .summary = "The (16,256,6) code: the first Preparata code with a parity bit. The message comes first.",
           .parameters = {},
           .example = R"({"type": "nordstrom_robinson"})"},
          make_nordstrom_robinson};
}

CodeFamily nadler_family() {
  return {{.name = "nadler",
           .summary = "The (12,32,5) code, systematic on its leftmost information set.",
           .parameters = {},
           .example = R"({"type": "nadler"})"},
          make_nadler};
}

}  // namespace fecsim
