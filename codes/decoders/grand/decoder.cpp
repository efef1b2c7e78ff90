// Guessing random additive noise (Duffy, Li and Medard), and its form with ordered reliabilities.
#include "codes/algebra/linear_algebra.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/core/stop.hpp"
#include "codes/decoders/grand/guessing_kernel.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/slow_decoder.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostGuessedBits = 4096;

// Once the queries cover every syndrome, the first pattern that fits is a lightest.
Guarantee grand_guarantee(const LinearCode& code, uint64_t queries) {
  const Shape& shape = code.shape();
  const auto covers = [&](size_t errors) {
    return ball_size(shape.q, shape.n, errors) <= static_cast<double>(queries);
  };
  Guarantee guarantee = Guarantee::up_to(
      code.distance().at_least(), covers(code.redundancy()) ? Guarantee::Beyond::nearest : Guarantee::Beyond::unknown);
  while (!covers(guarantee.t)) --guarantee.t;
  return guarantee;
}

// GRAND on the hard decisions of a code whose symbols are not single bits.

// Tries errors by their number of symbols, with erased ones free, while `queries` is below `most_queries`.
// The checks are first combined so that the leading ones each hold one erased symbol, and the rest none.
class SymbolGuesser {
 public:
  SymbolGuesser(const Field& field, const Matrix& columns, const Received& received, uint64_t most_queries,
                uint64_t& queries)
      : field_(field),
        word_(received.symbols),
        open_(complement(received.erasures, word_.size())),
        most_queries_(most_queries),
        queries_(queries) {
    Matrix checks = columns.transposed();
    filled_ = row_reduce(field, checks, received.erasures);
    columns_ = checks.transposed();
    syndrome_ = multiply(field, word_, columns_);
  }

  std::optional<Word> search() {
    for (size_t errors = 0; errors <= open_.size() && queries_ < most_queries_; ++errors) {
      if (!change(errors, open_.size())) continue;
      for (size_t i = 0; i < filled_.size(); ++i) word_[filled_[i]] = field_.negate(syndrome_[i]);
      return word_;
    }
    return std::nullopt;
  }

 private:
  // Changes so many of the open symbols before `end`, and leaves them so if that gives a codeword.
  bool change(size_t errors, size_t end) {
    if (errors == 0) {
      if (++queries_ % 4096 == 0) check_for_stop();
      return weight(WordView(syndrome_).subspan(filled_.size())) == 0;
    }
    for (size_t i = end; i-- >= errors;) {
      for (Symbol error = 1; error < field_.q(); ++error) {
        if (queries_ >= most_queries_) return false;
        add(open_[i], error);
        if (change(errors - 1, i)) return true;
        add(open_[i], field_.negate(error));
      }
    }
    return false;
  }

  void add(size_t position, Symbol error) {
    word_[position] = field_.add(word_[position], error);
    field_.add_multiple(syndrome_, error, columns_[position]);
  }

  const Field& field_;
  Word word_;
  Positions open_;
  Positions filled_;
  Matrix columns_;
  Word syndrome_;
  uint64_t most_queries_;
  uint64_t& queries_;
};

// What flipping each bit of a code does. A flip is its syndrome, and then the bit itself, so that a sum of flips whose
// syndrome is zero spells out the change.
class Flips {
 public:
  // The symbols must be made of bits.
  explicit Flips(const LinearCode& code)
      : width_(code.shape().width()),
        count_(code.shape().n * width_),
        syndrome_limbs_((code.redundancy() * width_ + 63) / 64),
        flips_(count_, 64 * syndrome_limbs_ + count_) {
    const Matrix columns = code.form().check_columns();
    for (size_t bit = 0; bit < count_; ++bit) {
      const auto add = [&](size_t place, uint64_t value) { flips_[bit][place / 64] |= value << place % 64; };
      for (size_t place = 0; place < code.redundancy() * width_; ++place) {
        const Symbol check =
            code.field().multiply(columns[bit / width_][place / width_], 1U << (width_ - 1 - bit % width_));
        add(place, check >> place % width_ & 1);
      }
      add(64 * syndrome_limbs_ + bit, 1);
    }
  }

  size_t count() const { return count_; }
  size_t width() const { return width_; }
  size_t syndrome_limbs() const { return syndrome_limbs_; }
  std::span<const uint64_t> operator[](size_t bit) const { return flips_[bit]; }

  // A linear digest of the syndrome, which is all of it if that fits.
  uint32_t digest(std::span<const uint64_t> sum) const {
    uint64_t folded = 0;
    for (const uint64_t limb : sum.first(syndrome_limbs_)) folded = std::rotl(folded, 7) ^ limb;
    return static_cast<uint32_t>(folded ^ folded >> 32);
  }

 private:
  size_t width_;
  size_t count_;
  size_t syndrome_limbs_;
  PackedBits flips_;
};

// One received word, as GRAND searches it.
// Erased bits are not guessed. Their flips are taken out of every syndrome, and so fill them in.
class Guesswork {
 public:
  Guesswork(const Flips& flips, const Received& received)
      : flips_(flips), n_(received.symbols.size()), start_(flips[0].size()) {
    const size_t width = flips.width();
    std::vector<float> sizes = reliabilities(received, width);
    for (const size_t position : received.erasures) {
      for (size_t bit = position * width; bit < (position + 1) * width; ++bit) {
        sizes[bit] = std::numeric_limits<float>::infinity();
        Sum sum(flips[bit].begin(), flips[bit].end());
        clear_erased(sum);
        const size_t limb = std::ranges::find_if(sum, [](uint64_t bits) { return bits != 0; }) - sum.begin();
        if (limb < flips.syndrome_limbs()) erased_.emplace_back(64 * limb + std::countr_zero(sum[limb]), sum);
      }
    }
    order_ = least_first(sizes);
    Sum sum;
    for (const size_t bit : order_) {
      if (bit_of(received.symbols, width, bit)) xor_limbs(start_, flips[bit], start_);
      sum.assign(flips[bit].begin(), flips[bit].end());
      clear_erased(sum);
      columns_.push_back(flips.digest(sum));
    }
    clear_erased(start_);
  }

  // The digests of the syndrome, and of the flip of each rank.
  uint32_t syndrome() const { return flips_.digest(start_); }
  uint32_t column(size_t rank) const { return columns_[rank]; }

  // The codeword that the flips of these ranks give, if they do.
  std::optional<Word> word_after(std::span<const size_t> ranks) const {
    Sum sum = start_;
    for (const size_t rank : ranks) xor_limbs(sum, flips_[order_[rank]], sum);
    clear_erased(sum);
    const std::span<const uint64_t> bits = std::span(sum).subspan(flips_.syndrome_limbs());
    if (std::any_of(sum.begin(), sum.end() - std::ssize(bits), [](uint64_t limb) { return limb != 0; }))
      return std::nullopt;
    Word word(n_);
    for (size_t bit = 0; bit < flips_.count(); ++bit)
      word[bit / flips_.width()] = 2 * word[bit / flips_.width()] + (bits[bit / 64] >> bit % 64 & 1);
    return word;
  }

 private:
  using Sum = std::vector<uint64_t>;

  void clear_erased(Sum& sum) const {
    for (const auto& [pivot, flip] : erased_) {
      if ((sum[pivot / 64] >> pivot % 64 & 1) != 0) xor_limbs(sum, flip, sum);
    }
  }

  const Flips& flips_;
  size_t n_;
  Positions order_;                             // least reliable first, and the erased last
  std::vector<std::pair<size_t, Sum>> erased_;  // a basis of their flips, each with a bit that the later ones lack
  Sum start_;
  std::vector<uint32_t> columns_;
};

struct Guess {
  std::optional<Word> word = {};
  uint64_t queries = 0;
};

class GuessingDecoder : public Decoder, public SlowDecoder {
 public:
  GuessingDecoder(const LinearCode& code, uint64_t queries)
      : Decoder(Traits{.guarantee = grand_guarantee(code, queries),
                       .sees_only_errors = true,
                       .input = code.field().p() == 2 ? Input::values : Input::signs}),
        code_(code),
        columns_(code.form().check_columns()),
        most_queries_(queries) {
    if (code.field().p() == 2) flips_.emplace(code);
  }

  std::optional<Word> decode(const Received& received) const override { return guess({received})[0].word; }

  void decode_batch(const Batch& words, Rows failed) const override {
    correct(words, {.messages = {}, .failed = failed});
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    correct(words, output);
    deliver_words(code, words, output);
  }

  // About one query in as many as there are syndromes ends the search.
  double steps_a_word() const override {
    const size_t q = code_.shape().q;
    const double queries = std::min(static_cast<double>(most_queries_), word_count(q, code_.redundancy()));
    return 2500 + queries * (q == 2 ? 0.5 : 30);
  }

 private:
  // The first query is the word as it came.
  void correct(const Batch& words, const Output& output) const {
    const Row open = output.wanted & code_.form().wrong_lanes(words);
    std::vector<Received> received;
    open.for_each_lane([&](size_t lane) { received.push_back(words.received(lane)); });
    const std::vector<Guess> guesses = guess(received);
    output.failed[0] = Row{};
    for (size_t lane = 0, i = 0; lane < kLanes; ++lane) {
      output.count("queries", lane, open[lane] ? guesses[i].queries : 1);
      if (!open[lane]) continue;
      if (const std::optional<Word>& word = guesses[i++].word) {
        words.set_word(lane, *word);
      } else {
        output.failed[0].set(lane, true);
      }
    }
  }

  std::vector<Guess> guess(const std::vector<Received>& received) const {
    std::vector<Guess> guesses(received.size());
    if (received.empty()) return guesses;
    if (code_.shape().q == 2 || !received[0].soft.empty()) {
      guess_bits(received, guesses);
      return guesses;
    }
    for (size_t i = 0; i < guesses.size(); ++i)
      guesses[i].word = SymbolGuesser(code_.field(), columns_, received[i], most_queries_, guesses[i].queries).search();
    return guesses;
  }

  // The words go through the patterns together, and those that are done drop out after each weight.
  void guess_bits(const std::vector<Received>& received, std::vector<Guess>& guesses) const {
    const size_t n = flips_->count();
    const bool is_soft = !received[0].soft.empty();
    std::vector<Guesswork> works;
    for (size_t i = 0; i < received.size(); ++i)
      guesses[i] = {works.emplace_back(*flips_, received[i]).word_after({}), 1};
    Positions open = complement({}, works.size());
    std::vector<uint32_t> columns;
    std::vector<uint32_t> syndromes;
    Guessing guessing{.words = 0,
                      .columns = {},
                      .syndromes = {},
                      .by_rank = is_soft,
                      .queries = 1,
                      .most_queries = most_queries_,
                      .on_match = [&](size_t word, std::span<const size_t> ranks) {
                        if (Guess& guess = guesses[open[word]]; !guess.word)
                          guess = {works[open[word]].word_after(ranks), guessing.queries};
                      }};
    for (size_t weight = 1; guessing.queries < most_queries_ && weight <= (is_soft ? n * (n + 1) / 2 : n); ++weight) {
      const size_t done = std::erase_if(open, [&](size_t word) { return guesses[word].word.has_value(); });
      if (open.empty()) return;
      if (done > 0 || weight == 1) {
        // No flips make up the syndrome of the padding.
        guessing.words = (open.size() + Guessing::kPadding - 1) / Guessing::kPadding * Guessing::kPadding;
        syndromes.assign(guessing.words, 1);
        columns.assign(n * guessing.words, 0);
        for (size_t i = 0; i < open.size(); ++i) {
          syndromes[i] = works[open[i]].syndrome();
          for (size_t rank = 0; rank < n; ++rank) columns[rank * guessing.words + i] = works[open[i]].column(rank);
        }
        guessing.columns = columns;
        guessing.syndromes = syndromes;
      }
      guess_patterns(weight, guessing);
    }
    for (Guess& guess : guesses) guess.queries = guess.word ? guess.queries : guessing.queries;
  }

  const LinearCode& code_;
  Matrix columns_;
  std::optional<Flips> flips_;
  uint64_t most_queries_;
};

std::unique_ptr<Decoder> make_grand(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_grand(code.unshifted(), arguments));
  const LinearCode* linear = code.shape().n * code.shape().width() <= kMostGuessedBits ? as_linear(code) : nullptr;
  if (linear == nullptr) {
    refuse(R"("grand" needs a linear code of at most {} bits, which this {} code is not; use "{}")", kMostGuessedBits,
           parameters_of(code), code.default_decoder());
  }
  return std::make_unique<GuessingDecoder>(*linear, arguments.count("queries"));
}

}  // namespace

DecoderFamily grand_family() {
  return {{.name = "grand",
           .summary = "Guesses the noise until a codeword is left: by weight on hard decisions, and by the sum of the "
                      "bits' ranks in reliability (ORBGRAND) on soft values. It fails when the queries run out.",
           .parameters = {Parameter::integer("queries", "most queries", 1, int64_t{1} << 40).defaults_to(1e6)},
           .example = R"({"type": "grand", "queries": 100000})"},
          make_grand,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
