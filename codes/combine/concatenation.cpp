#include "codes/combine/concatenation.hpp"

#include <numeric>

#include "codes/combine/interleaving.hpp"
#include "codes/core/batch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

size_t digits_in(uint64_t q, uint64_t base) {
  size_t digits = 0;
  for (; q > 1; q /= base) ++digits;
  return digits;
}

// Messages are in the alphabet of the codewords where they can be, so that symbols and bits are counted.
Regrouping message_regrouping(const Shape& outer, const Shape& inner) {
  const std::optional<Regrouping> regrouping = Regrouping::between(outer.message_q, inner.q);
  return regrouping && regrouping->fits(outer.k) ? *regrouping : Regrouping{outer.message_q, 1, 1};
}

}  // namespace

// Euclid's algorithm, on the exponents.
std::optional<Regrouping> Regrouping::between(uint64_t from_q, uint64_t to_q) {
  uint64_t small = std::min(from_q, to_q);
  uint64_t large = std::max(from_q, to_q);
  while (small != large) {
    if (small < 2 || large % small != 0) return std::nullopt;
    large /= small;
    if (large < small) std::swap(small, large);
  }
  return Regrouping{small, digits_in(from_q, small), digits_in(to_q, small)};
}

Word Regrouping::apply(WordView word) const {
  const uint64_t top = integer_power(base, from_digits - 1);
  Word result(length_of(word.size()));
  size_t digit = 0;
  for (const Symbol symbol : word) {
    for (uint64_t place = top; place > 0; place /= base) {
      Symbol& target = result[digit++ / to_digits];
      target = static_cast<Symbol>(target * base + symbol / place % base);
    }
  }
  return result;
}

Batch Regrouping::apply(const Batch& from, Scratch& scratch) const {
  const size_t width = width_of(integer_power(base, to_digits));
  if (from_digits == to_digits || std::has_single_bit(base)) return {.bits = from.bits, .width = width};
  const Batch to = scratch.batch(length_of(from.length()), width);
  std::vector<Word> lanes = from.words();
  for (Word& lane : lanes) lane = apply(lane);
  to.set_words(lanes);
  return to;
}

Concatenation::Concatenation(Layer outer, std::vector<Layer> inner, size_t depth)
    : outer_(std::move(outer)),
      inner_(std::move(inner)),
      stream_(block_interleaved(outer_.code, depth)),
      to_outer_(Regrouping::between(inner_code(0).shape().message_q, stream_->shape().q).value()),
      to_message_(message_regrouping(stream_->shape(), inner_code(0).shape())) {}

size_t Concatenation::symbols_a_block(size_t pieces) const {
  const size_t digits = block_digits() / pieces;
  const size_t latest_start = to_outer_.to_digits - std::gcd(digits, to_outer_.to_digits);
  return (latest_start + digits - 1) / to_outer_.to_digits + 1;
}

std::pair<size_t, size_t> Concatenation::pieces_under(size_t symbol, size_t pieces) const {
  const size_t digits = block_digits() / pieces;
  return {symbol * to_outer_.to_digits / digits, ((symbol + 1) * to_outer_.to_digits - 1) / digits + 1};
}

Shape Concatenation::shape() const {
  const Shape& outer = stream_->shape();
  const size_t q = inner_code(0).shape().q;
  const size_t length = blocks() * block_length();
  return {.q = q,
          .n = (length + outer.words_per_trial - 1) / outer.words_per_trial,
          .k = to_message_.length_of(outer.k),
          .message_q = to_message_.from_digits == to_message_.to_digits ? outer.message_q : q,
          .words_per_trial = outer.words_per_trial,
          .trial_symbols = length % outer.words_per_trial == 0 ? 0 : length,
          .modulation = inner_code(0).shape().modulation};
}

void Concatenation::encode_batch(const Batch& messages, const Batch& words) const {
  Scratch scratch;
  const Batch stream = scratch.batch(stream_->shape().trial_length(), stream_->shape().width());
  stream_->encode_batch(to_message_.inverse().apply(messages, scratch), stream);
  encode_stream(stream, words);
}

void Concatenation::read_messages(const Batch& words, const Batch& messages) const {
  Scratch scratch;
  const Batch outer = outer_messages(scratch);
  stream_->read_messages(read_stream(words, scratch), outer);
  write_messages(outer, messages);
}

Batch Concatenation::inner_messages(Scratch& scratch) const {
  const Shape& inner = inner_code(0).shape();
  return scratch.batch(blocks() * inner.trial_message_length(), inner.message_width());
}

Batch Concatenation::outer_messages(Scratch& scratch) const {
  return scratch.batch(stream_->shape().trial_message_length(), stream_->shape().message_width());
}

void Concatenation::write_messages(const Batch& outer_messages, const Batch& messages) const {
  Scratch scratch;
  std::ranges::copy(to_message_.apply(outer_messages, scratch).bits, messages.bits.begin());
}

void Concatenation::encode_stream(const Batch& stream, const Batch& words) const {
  Scratch scratch;
  const Batch messages = to_outer_.inverse().apply(stream, scratch);
  const Batch bare{.bits = words.bits, .width = words.width};
  const size_t count = blocks();
  const size_t k = messages.length() / count;
  const size_t n = block_length();
  for (size_t i = 0; i < count; ++i) inner_code(i).encode_batch(messages.slice(i * k, k), bare.slice(i * n, n));
}

Batch Concatenation::read_stream(const Batch& words, Scratch& scratch) const {
  const size_t count = blocks();
  const size_t k = inner_code(0).shape().trial_message_length();
  const size_t n = block_length();
  const Batch messages = inner_messages(scratch);
  for (size_t i = 0; i < count; ++i) inner_code(i).read_messages(words.slice(i * n, n), messages.slice(i * k, k));
  return to_outer_.apply(messages, scratch);
}

// Words may share inner blocks, so one that failed cannot keep its symbols where another is corrected.
void Concatenation::deliver(const Batch& stream, ConstRows failed, const Batch& words) const {
  Scratch scratch;
  Row all_failed = Row::filled(true);
  for (const Row& row : failed) all_failed &= row;
  if (or_all(failed) != all_failed) {
    const Batch decoded = outer_messages(scratch);
    const Batch received = outer_messages(scratch);
    stream_->read_messages(stream, decoded);
    stream_->read_messages(read_stream(words, scratch), received);
    const size_t k = stream_->shape().k;
    for (size_t i = 0; i < failed.size(); ++i) {
      copy_lanes(failed[i], received.slice(i * k, k).bits, decoded.slice(i * k, k).bits);
    }
    stream_->encode_batch(decoded, stream);
  }
  const Batch corrected = scratch.batch(words.length(), words.width);
  encode_stream(stream, corrected);
  copy_lanes(~all_failed, corrected.bits, words.bits);
}

size_t sum_of_least(std::vector<size_t> values, size_t copies, size_t count) {
  std::ranges::sort(values);
  size_t sum = 0;
  for (const size_t value : values) {
    const size_t taken = std::min(copies, count);
    sum += taken * value;
    count -= taken;
  }
  return sum;
}

}  // namespace fecsim
