// Hamming codes: the columns of the check matrix are all nonzero vectors of length r, one for each direction.
#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/codewords.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

// The message stands between the checks, which is not the leftmost information set.
class PositionalCode : public LinearCode {
 public:
  PositionalCode(SystematicForm leftmost, SystematicForm by_message)
      : LinearCode(std::move(leftmost)), by_message_(std::move(by_message)) {}

  bool message_is_information() const override { return false; }
  Word encode(WordView message) const override { return by_message_.encode(message); }
  Word message_of(WordView word) const override {
    return pick(form().encode(LinearCode::message_of(word)), by_message_.information());
  }

  // Highest digit first, so that a single error's syndrome reads as its position.
  Word check_row(size_t row) const override { return by_message_.check_row(redundancy() - 1 - row); }
  Word syndrome(WordView word) const override {
    const Word lowest_first = by_message_.syndrome(word);
    return {lowest_first.rbegin(), lowest_first.rend()};
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    by_message_.encode_batch(messages, words);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Batch codewords = scratch.batch(shape().n, words.width);
    LinearCode::read_messages(words, messages);
    form().encode_batch(messages, codewords);
    gather(codewords, by_message_.information(), messages);
  }

 private:
  SystematicForm by_message_;
};

// In counting order, those vectors whose first nonzero symbol is 1: all unit vectors, and the first k others.
std::vector<Word> check_columns(size_t q, size_t r, size_t k) {
  std::vector<Word> columns;
  for (size_t leading = r; leading-- > 0;) {
    Word column(r);
    column[leading] = 1;
    columns.push_back(column);
    for (; k > 0 && next_word(std::span(column).subspan(leading + 1), q); --k) columns.push_back(column);
  }
  return columns;
}

bool is_unit(const Word& column) { return weight(column) == 1; }

std::unique_ptr<LinearCode> systematic_code(const Field& field, std::vector<Word> columns) {
  std::reverse(std::stable_partition(columns.begin(), columns.end(), std::not_fn(is_unit)), columns.end());
  return std::make_unique<LinearCode>(SystematicForm::from_checks(field, Matrix(columns).transposed()));
}

std::unique_ptr<LinearCode> positional_code(const Field& field, const std::vector<Word>& columns) {
  Positions message_positions;
  std::vector<Word> parity;
  for (size_t i = 0; i < columns.size(); ++i) {
    if (is_unit(columns[i])) continue;
    message_positions.push_back(i);
    parity.emplace_back(columns[i].rbegin(), columns[i].rend());
    for (Symbol& symbol : parity.back()) symbol = field.negate(symbol);
  }
  return std::make_unique<PositionalCode>(SystematicForm::from_checks(field, Matrix(columns).transposed()),
                                          SystematicForm(message_positions, LinearMap(field, Matrix(parity))));
}

std::unique_ptr<Code> make_hamming(Arguments& arguments) {
  const Field field = field_from(arguments);
  const size_t q = field.q();
  const size_t r = arguments.count("r");
  const double full_length = (word_count(q, r) - 1) / static_cast<double>(q - 1);
  const auto longest = static_cast<size_t>(std::min<double>(std::round(full_length), kMaxLength));
  if (full_length > kMaxLength && !arguments.has("k")) {
    arguments.refuse("r", R"({} checks make a length of {:.0f}, and the limit is {}; lower "r" or give "k")", r,
                     full_length, kMaxLength);
  }
  const size_t k = arguments.count_or("k", longest - r);
  if (k > longest - r) arguments.refuse("k", "{} checks protect at most {} symbols, not {}", r, longest - r, k);

  const std::vector<Word> columns = check_columns(q, r, k);
  const bool positional = arguments.text("layout") == "positional";
  std::unique_ptr<LinearCode> code = positional ? positional_code(field, columns) : systematic_code(field, columns);
  // The first column that is no unit vector is the sum of two, so shortening leaves a word of weight 3.
  code->set_distance({.exact = 3});
  return code;
}

std::vector<Ladder> hamming_ladders(size_t bits) {
  size_t r = 2;
  while ((size_t{1} << r) - 1 - r < bits) ++r;
  return {{fmt::format("hamming:r={},k={}", r, bits)}};
}

}  // namespace

CodeFamily hamming_family() {
  return {
      {.name = "hamming",
       .summary = "Corrects one error with r checks. The check matrix has the numbers 1, 2, 3... as its columns. "
                  "The systematic layout moves the checks to the end; the positional one leaves them at 1, 2, 4, 8...",
       .parameters = with_field(
           {Parameter::integer("r", "number of checks", 2, 16),
            Parameter::integer("k", "message length; less than the full one shortens the code", 1, kMaxLength)
                .optional(),
            Parameter::choice("layout", "where the checks stand", {"systematic", "positional"})}),
       .example = R"({"type": "hamming", "r": 3})",
       .ladders = hamming_ladders},
      make_hamming};
}

}  // namespace fecsim
