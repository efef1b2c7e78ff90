// Correcting one error over a large alphabet. The syndrome is the error's value times a column of the check matrix, so
// a table of the columns' directions does the work of q - 1 times as many coset leaders.
#include <map>

#include "codes/core/scratch.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/erasures/solver.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// Scales a nonzero vector so that its first nonzero symbol is 1, and returns what that symbol was.
Symbol normalise(const Field& field, Word& vector) {
  const Symbol leading = *std::ranges::find_if(vector, [](Symbol symbol) { return symbol != 0; });
  for (Symbol& symbol : vector) symbol = field.divide(symbol, leading);
  return leading;
}

class SingleErrorDecoder : public Decoder {
 public:
  SingleErrorDecoder(const LinearCode& code, const Guarantee& guarantee)
      : Decoder(guarantee), code_(code), solver_(code) {
    const Matrix columns = code.form().check_columns();
    for (size_t position = 0; position < columns.rows(); ++position) {
      Word direction(columns[position].begin(), columns[position].end());
      if (weight(direction) == 0) continue;
      const Symbol leading = normalise(code.field(), direction);
      columns_.emplace(std::move(direction), Term{position, leading});
    }
  }

  std::optional<Word> decode(const Received& received) const override {
    const size_t s = received.erasures.size();
    if (!guarantee().covers(0, s)) return std::nullopt;
    if (s > 0) return solver_.solve_with_errors(received, guarantee().covers(1, s) ? 1 : 0);
    Word word = received.symbols;
    Word syndrome = code_.form().syndrome(word);
    if (weight(syndrome) == 0) return word;
    const std::optional<Term> error = error_of(syndrome);
    if (!error) return std::nullopt;
    word[error->position] = code_.field().subtract(word[error->position], error->value);
    return word;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    const Batch syndrome_batch = code_.form().syndromes_of(words, scratch);
    std::vector<Word> syndromes = syndrome_batch.words();
    const Row erased = or_all(words.erased);
    failed[0] = decode_lanes(words, erased);
    (or_all(syndrome_batch.bits) & ~erased).for_each_lane([&](size_t lane) {
      const std::optional<Term> error = error_of(syndromes[lane]);
      if (!error) return failed[0].flip(lane);
      words.set_symbol(error->position, lane,
                       code_.field().subtract(words.symbol(error->position, lane), error->value));
    });
  }

 private:
  struct Term {
    size_t position;
    Symbol value;
  };

  std::optional<Term> error_of(Word& syndrome) const {
    const Symbol leading = normalise(code_.field(), syndrome);
    const auto found = columns_.find(syndrome);
    if (found == columns_.end()) return std::nullopt;
    return Term{found->second.position, code_.field().divide(leading, found->second.value)};
  }

  const LinearCode& code_;
  ErasureSolver solver_;
  std::map<Word, Term> columns_;  // by direction, with the leading symbol
};

}  // namespace

std::optional<Algorithm> by_single_error(const Code& code, const Guarantee& guarantee) {
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr || code.shape().q == 2 || guarantee.t != 1 || guarantee.beyond != Guarantee::Beyond::fails ||
      code.shape().n * linear->redundancy() > Matrix::kMaxEntries) {
    return std::nullopt;
  }
  return Algorithm{100.0 * kLanes,
                   [linear, guarantee] { return std::make_unique<SingleErrorDecoder>(*linear, guarantee); }};
}

}  // namespace fecsim
