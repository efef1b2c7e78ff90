// Guessing random additive noise (Duffy, Li and Medard), and its form with ordered reliabilities.
#include "codes/algebra/linear_algebra.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/core/stop.hpp"
#include "codes/decoders/grand/guessing_kernel.hpp"
#include "codes/decoders/grand/guesswork.hpp"
#include "codes/decoders/shifted.hpp"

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

struct Guess {
  std::optional<Word> word = {};
  uint64_t queries = 0;
};

class GuessingDecoder : public Decoder {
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
