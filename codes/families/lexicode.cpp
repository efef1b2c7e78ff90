// Lexicodes: go through all words in dictionary order, and keep each that is at least d from those already kept.
#include "codes/analysis/codewords.hpp"
#include "codes/core/family.hpp"
#include "codes/families/listed_code.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostChecks = 26;
constexpr double kMostSteps = 1e9;

// A binary lexicode is linear, and its check matrix is greedy too (Brualdi and Pless): from the last position on,
// each column is the least number that is no sum of d - 2 or fewer earlier columns. Stops short at the limits.
Word greedy_columns(size_t n, size_t d, size_t most_checks = kMostChecks) {
  std::vector<uint8_t> coset_weights{0};
  Word columns;
  size_t column = 0;
  for (double steps = 0; columns.size() < n && steps <= kMostSteps; columns.push_back(column)) {
    const size_t cosets = coset_weights.size();
    while (column < cosets && coset_weights[column] + size_t{2} <= d) ++column;
    if (column >> most_checks != 0) break;
    if (column == cosets) coset_weights.resize(2 * cosets, kMostChecks + 1);
    // The column joins the cosets in pairs, of which one has its highest bit and the other has not.
    const size_t highest = std::bit_floor(column);
    uint8_t* weights = coset_weights.data();
    for (size_t coset = 0; coset < highest; ++coset) {
      const uint8_t low = weights[coset];
      const uint8_t high = weights[coset ^ column];
      weights[coset] = std::min<uint8_t>(low, high + 1);
      weights[coset ^ column] = std::min<uint8_t>(high, low + 1);
    }
    steps += 2 * static_cast<double>(highest);
  }
  return columns;
}

std::unique_ptr<Code> binary_lexicode(const Arguments& arguments, size_t n, size_t d) {
  if (d > kMostChecks + 1)
    arguments.refuse("d", "{} needs more than the {} check bits that can be tabulated; use at most {}", d, kMostChecks,
                     kMostChecks + 1);
  const Word columns = greedy_columns(n, d);
  if (columns.size() < n)
    arguments.refuse("n", "{} has too many cosets to tabulate; at d = {} the longest is {}", n, d, columns.size());
  Matrix checks(width_of(columns.back() + 1), n);
  for (size_t row = 0; row < checks.rows(); ++row) {
    for (size_t i = 0; i < n; ++i) checks[row][n - 1 - i] = columns[i] >> row & 1;
  }
  return std::make_unique<LinearCode>(SystematicForm::from_checks(Field::binary(), checks), Distance{.exact = d});
}

// The length of the shortest start of `word` that agrees with a kept word in more than n - d places, or 0 if none
// does. Recent words are the likeliest to.
size_t doomed_start(const std::vector<Word>& kept, WordView word, size_t d, Budget& budget) {
  const size_t n = word.size();
  for (size_t i = kept.size(); i-- > 0;) {
    budget.spend(static_cast<double>(n));
    size_t agreements = 0;
    for (size_t j = 0; j < n; ++j) {
      agreements += kept[i][j] == word[j] ? 1 : 0;
      if (agreements > n - d) return j + 1;
    }
  }
  return 0;
}

// Nothing if there is too much to compare.
std::optional<Matrix> greedy_words(size_t q, size_t n, size_t d) {
  const double at_least = word_count(q, n) / ball_size(q, n, d - 1);  // Gilbert's bound
  if (at_least * at_least * static_cast<double>(n) / 2 > kMostSteps) return std::nullopt;
  std::optional<Matrix> words;
  Budget::of_steps(kMostSteps).within(kMostSteps, [&](Budget& budget) {
    std::vector<Word> kept;
    Word word(n);
    do {
      const size_t start = doomed_start(kept, word, d, budget);
      if (start == 0) kept.push_back(word);
      if (start != 0) std::fill(word.data() + start, word.data() + n, q - 1);  // skips all that start so
      if (kept.size() * n > kMostListedSymbols) return;
    } while (next_word(word, q));
    words = Matrix(kept);
  });
  return words;
}

std::unique_ptr<Code> make_lexicode(Arguments& arguments) {
  const size_t q = arguments.count("q");
  const size_t n = arguments.count("n");
  const size_t d = arguments.count("d");
  if (d > n) arguments.refuse("d", "{} is more than the length; use at most {}", d, n);
  if (q == 2) return binary_lexicode(arguments, n, d);
  std::optional<Matrix> words = greedy_words(q, n, d);
  if (!words)
    arguments.refuse("n", "{} leaves too many words to compare at q = {} and d = {}; use a smaller n", n, q, d);
  return listed_code(q, std::move(*words), {.exact = d});
}

// The shortest of each odd distance, for as long as it is quick to find.
std::vector<Ladder> lexicode_ladders(size_t bits) {
  constexpr size_t kQuickChecks = 18;
  constexpr size_t kLongestMessage = 256;
  Ladder ladder;
  for (size_t d = 3; bits <= kLongestMessage; d += 2) {
    const Word columns = greedy_columns(bits + kQuickChecks, d, kQuickChecks);
    size_t n = 1;
    while (n <= columns.size() && n < bits + width_of(columns[n - 1] + 1)) ++n;
    if (n > columns.size()) break;
    ladder.push_back(fmt::format("lexicode:n={},d={}", n, d));
  }
  return {ladder};
}

}  // namespace

CodeFamily lexicode_family() {
  return {{.name = "lexicode",
           .summary = "The greedy code behind Gilbert's bound: each word, in dictionary order, that is at least d from "
                      "those before it. A binary one is linear.",
           .parameters = {Parameter::integer("n", "length", 1, kMaxLength),
                          Parameter::integer("d", "minimum distance", 1, kMaxLength),
                          Parameter::integer("q", "alphabet size", 2, Field::kMaxSize).defaults_to(2)},
           .example = R"({"type": "lexicode", "n": 17, "d": 6})",
           .ladders = lexicode_ladders},
          make_lexicode};
}

}  // namespace fecsim
