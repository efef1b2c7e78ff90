#include "codes/families/listed_code.hpp"

#include <map>
#include <utility>

#include "codes/analysis/codewords.hpp"
#include "codes/analysis/word_list.hpp"
#include "codes/core/family.hpp"
#include "codes/core/scratch.hpp"
#include "codes/families/declared_distance.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

constexpr size_t kPieceBits = 32;
constexpr double kDistanceSteps = 5e9;  // 2^16 binary words of length 128

size_t pieces_for(size_t bits) { return (bits + kPieceBits - 1) / kPieceBits; }

Rows piece_of(Rows rows, size_t piece) {
  return rows.subspan(piece * kPieceBits, std::min(kPieceBits, rows.size() - piece * kPieceBits));
}

// Appends the bits of a word as the numbers that transposing its rows gives.
void append_pieces(WordView word, size_t width, std::vector<uint32_t>& pieces) {
  size_t bits = 0;
  for (const Symbol symbol : word) {
    for (size_t place = width; place-- > 0; ++bits) {
      if (bits % kPieceBits == 0) pieces.push_back(0);
      pieces.back() = pieces.back() << 1 | (symbol >> place & 1);
    }
  }
}

// Finds the row of a list from its pieces, by hashing with linear probing.
class RowFinder {
 public:
  RowFinder(const Matrix& keys, size_t width)
      : pieces_a_key_(pieces_for(keys.columns() * width)), slots_(std::bit_ceil(4 * keys.rows()), kEmpty) {
    for (uint32_t row = 0; row < keys.rows(); ++row) {
      append_pieces(keys[row], width, pieces_);
      slots_[slot_of(key_of(row))] = row;
    }
  }

  // 0 for a key that is not in the list.
  uint32_t row_of(std::span<const uint32_t> key) const {
    const uint32_t row = slots_[slot_of(key)];
    return row == kEmpty ? 0 : row;
  }

 private:
  static constexpr uint32_t kEmpty = UINT32_MAX;

  std::span<const uint32_t> key_of(size_t row) const { return {pieces_.data() + row * pieces_a_key_, pieces_a_key_}; }

  size_t slot_of(std::span<const uint32_t> key) const {
    uint64_t hash = 0;
    for (const uint32_t piece : key) hash = (hash ^ hash >> 29 ^ piece) * 0x9E3779B97F4A7C15;
    size_t slot = hash >> (64 - std::countr_zero(slots_.size()));
    while (slots_[slot] != kEmpty && !std::ranges::equal(key, key_of(slots_[slot]), std::equal_to()))
      slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  size_t pieces_a_key_;
  std::vector<uint32_t> pieces_;
  std::vector<uint32_t> slots_;
};

std::optional<Positions> information_set_of(const Shape& shape, const Matrix& words) {
  return shape.counts_symbols() ? leftmost_information_set(shape.q, shape.k, words) : std::nullopt;
}

class ListedCode : public Code {
 public:
  ListedCode(size_t q, Matrix words, const Distance& known)
      : Code(shape_of_size(q, words.columns(), words.rows()), known),
        words_(std::move(words)),
        key_positions_(information_set_of(shape(), words_).value_or(complement({}, shape().n))),
        finder_(words_.columns_at(key_positions_), shape().width()) {
    for (size_t row = 0; row < words_.rows(); ++row) {
      const Word message = message_numbered(row, shape());
      append_pieces(words_[row], shape().width(), word_pieces_);
      append_pieces(message, shape().message_width(), message_pieces_);
      systematic_ = systematic_ && shape().counts_symbols() && message == pick(words_[row], key_positions_);
    }
  }

  Word encode(WordView message) const override {
    const size_t row = number_of(message, shape());
    return {words_[row].begin(), words_[row].end()};
  }

  Word message_of(WordView word) const override {
    std::vector<uint32_t> key;
    append_pieces(pick(word, key_positions_), shape().width(), key);
    return message_numbered(finder_.row_of(key), shape());
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    const PerLane<uint32_t> rows = rows_of(messages);
    const size_t pieces = pieces_for(words.bits.size());
    PerLane<uint32_t> values;
    for (size_t piece = 0; piece < pieces; ++piece) {
      for (size_t slot = 0; slot < kLanes; ++slot) values.slots[slot] = word_pieces_[rows.slots[slot] * pieces + piece];
      values_to_rows(values, piece_of(words.bits, piece));
    }
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    if (systematic_) return gather(words, key_positions_, messages);
    Scratch scratch;
    const Batch keys = scratch.batch(key_positions_.size(), words.width);
    gather(words, key_positions_, keys);
    const size_t pieces = pieces_for(keys.bits.size());
    const std::span<uint32_t> by_slot = scratch.array<uint32_t>(kLanes * pieces);
    PerLane<uint32_t> values;
    for (size_t piece = 0; piece < pieces; ++piece) {
      rows_to_values(piece_of(keys.bits, piece), values);
      for (size_t slot = 0; slot < kLanes; ++slot) by_slot[slot * pieces + piece] = values.slots[slot];
    }
    for (size_t slot = 0; slot < kLanes; ++slot)
      values.slots[slot] = message_pieces_[finder_.row_of(by_slot.subspan(slot * pieces, pieces))];
    values_to_rows(values, messages.bits);
  }

 private:
  PerLane<uint32_t> rows_of(const Batch& messages) const {
    PerLane<uint32_t> rows;
    rows_to_values(messages.bits, rows);
    const auto base = static_cast<uint32_t>(shape().message_q);
    if (std::has_single_bit(base)) return rows;
    const uint32_t mask = (uint32_t{1} << messages.width) - 1;
    for (uint32_t& row : rows.slots) {
      const uint32_t digits = std::exchange(row, 0);
      // A lane that holds no message must still stay inside the list.
      for (size_t i = shape().k; i-- > 0;) row = row * base + std::min(digits >> i * messages.width & mask, base - 1);
    }
    return rows;
  }

  Matrix words_;
  Positions key_positions_;  // the information set, or else all
  RowFinder finder_;
  std::vector<uint32_t> word_pieces_;
  std::vector<uint32_t> message_pieces_;  // one a row: the limit on a list keeps a message within 32 bits
  bool systematic_ = true;
};

// The family `explicit`: the user's own list of words.
void check_words(const Arguments& arguments, const Matrix& words, size_t q) {
  if (words.rows() < 2) arguments.refuse("words", "one word carries no message; list at least two");
  if (words.columns() > kMaxLength)
    arguments.refuse("words", "{} symbols a word are too many; the longest code has {}", words.columns(), kMaxLength);
  if (words.rows() * words.columns() > kMostListedSymbols) {
    arguments.refuse("words", "{} words of length {} are too many; a list holds at most {} symbols", words.rows(),
                     words.columns(), kMostListedSymbols);
  }
  std::map<Word, size_t> first_seen;
  for (size_t i = 0; i < words.rows(); ++i) {
    if (const Symbol largest = std::ranges::max(words[i]); largest >= q) {
      arguments.refuse("words", R"(word {} (counted from 0) has the symbol {}, but q is {}; set "q" to at least {})", i,
                       largest, q, largest + 1);
    }
    const auto [first, is_new] = first_seen.emplace(Word(words[i].begin(), words[i].end()), i);
    if (!is_new) arguments.refuse("words", "words {} and {} (counted from 0) are the same; keep one", first->second, i);
  }
}

std::unique_ptr<Code> make_explicit(Arguments& arguments) {
  const size_t q = arguments.count("q");
  const Matrix& words = arguments.matrix("words");
  check_words(arguments, words, q);
  return listed_code(q, words, distance_from(arguments, listed_distance_range(q, words)));
}

}  // namespace

std::unique_ptr<Code> listed_code(size_t q, Matrix words, const Distance& distance) {
  return std::make_unique<ListedCode>(q, std::move(words), distance);
}

std::unique_ptr<Code> listed_code(size_t q, Matrix words) {
  const DistanceRange found = listed_distance_range(q, words);
  return listed_code(q, std::move(words), {.exact = found.value()});
}

DistanceRange listed_distance_range(size_t q, const Matrix& words) { return least_distance(q, words, kDistanceSteps); }

Matrix in_systematic_order(size_t q, std::vector<Word> words) {
  const Shape shape = shape_of_size(q, words.front().size(), words.size());
  if (const std::optional<Positions> information = information_set_of(shape, Matrix(words)))
    std::ranges::sort(words, {}, [&](const Word& word) { return pick(word, *information); });
  return Matrix(words);
}

CodeFamily explicit_family() {
  return {{.name = "explicit",
           .summary = "Any list of words. A message is a word's place in the list, as k digits if there are q^k words.",
           .parameters = {Parameter::matrix("words", "distinct words of one length"),
                          Parameter::integer("q", "alphabet size", 2, Field::kMaxSize).defaults_to(2),
                          declared_distance_parameter()},
           .example = R"({"type": "explicit", "words": ["00000", "11100", "00111", "11011"]})"},
          make_explicit};
}

}  // namespace fecsim
