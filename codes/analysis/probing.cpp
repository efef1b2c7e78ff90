#include "codes/analysis/probing.hpp"

#include <unordered_map>

#include "codes/core/word.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

Batch encoded(const Code& code, const Batch& messages, Scratch& scratch) {
  const Batch words = scratch.batch(code.shape().trial_length(), code.shape().width());
  code.encode_batch(messages, words);
  return words;
}

std::string_view bytes_of(ConstRows rows) { return {reinterpret_cast<const char*>(rows.data()), rows.size_bytes()}; }

}  // namespace

Batch random_messages(const Shape& shape, SplitMix& random, Scratch& scratch) {
  const Batch messages = scratch.batch(shape.trial_message_length(), shape.message_width());
  if (std::has_single_bit(shape.message_q)) {
    for (Row& row : messages.bits) std::ranges::generate(row.limbs, [&] { return random.next(); });
    return messages;
  }
  std::vector<Word> lanes(kLanes, Word(messages.length()));
  for (Word& lane : lanes) std::ranges::generate(lane, [&] { return random.below(shape.message_q); });
  messages.set_words(lanes);
  return messages;
}

Matrix generator_by_encoding(const Code& code) {
  const Shape& shape = code.shape();
  Matrix generator(shape.k, shape.n);
  for (size_t first = 0; first < shape.k; first += kLanes) {
    Scratch scratch;
    const size_t count = std::min(kLanes, shape.k - first);
    const Batch units{.bits = scratch.zero_rows(shape.k * shape.width()), .width = shape.width()};
    for (size_t lane = 0; lane < count; ++lane) units.set_symbol(first + lane, lane, 1);
    const Batch words = encoded(code, units, scratch);
    for (size_t bit = 0; bit < words.bits.size(); ++bit) {
      const size_t position = bit / words.width;
      const Symbol digit = Symbol{1} << (words.width - 1 - bit % words.width);
      words.bits[bit].for_each_lane([&](size_t lane) { generator[first + lane][position] |= digit; });
    }
  }
  return generator;
}

Positions places_among(const Batch& symbols, const Batch& pool) {
  std::unordered_map<std::string_view, size_t> first_places;
  for (size_t i = 0; i < pool.length(); ++i) first_places.try_emplace(bytes_of(pool.symbol(i)), i);
  Positions places(symbols.length(), kNowhere);
  for (size_t i = 0; i < places.size(); ++i) {
    if (const auto found = first_places.find(bytes_of(symbols.symbol(i))); found != first_places.end())
      places[i] = found->second;
  }
  return places;
}

Positions message_places(const Code& code) {
  Scratch scratch;
  SplitMix random(0);
  const Batch messages = random_messages(code.shape(), random, scratch);
  return places_among(messages, encoded(code, messages, scratch));
}

bool reads_without(const Code& code, const Positions& wiped) {
  Scratch scratch;
  SplitMix random(0);
  const Batch messages = random_messages(code.shape(), random, scratch);
  const Batch words = encoded(code, messages, scratch);
  const Batch read = scratch.batch_like(messages, messages.length());
  for (const size_t position : wiped) std::ranges::fill(words.symbol(position), Row{});
  code.read_messages(words, read);
  return std::ranges::equal(read.bits, messages.bits);
}

// The words of messages that sum to zero, four at a time, sum to zero.
bool is_affine(const Code& code) {
  if (code.shape().q != 2 || code.shape().message_q != 2) return false;
  Scratch scratch;
  SplitMix random(0);
  const Batch last{.bits = scratch.zero_rows(code.shape().trial_message_length())};
  const Rows sum = scratch.zero_rows(code.shape().trial_length());
  for (int i = 0; i < 4; ++i) {
    Scratch room;
    const Batch messages = i < 3 ? random_messages(code.shape(), random, room) : last;
    xor_rows(encoded(code, messages, room).bits, sum, sum);
    xor_rows(messages.bits, last.bits, last.bits);
  }
  return !or_all(sum).any();
}

}  // namespace fecsim
