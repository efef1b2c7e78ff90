#include "sim/transmit/carry.hpp"

#include <cmath>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/transpose.hpp"
#include "sim/engine/memory.hpp"
#include "sim/link/trials.hpp"
#include "sim/transmit/bits.hpp"

namespace fecsim::transmit {
namespace {

size_t bits_held(uint64_t q, size_t symbols) { return std::bit_width(integer_power(q, symbols)) - 1; }

// Unless q is a power of 2 a wrong digit spoils its whole group, so that is the shortest one that wastes under a tenth.
size_t symbols_per_group(uint64_t q) {
  if (std::has_single_bit(q)) return 32 / width_of(q);
  size_t symbols = 1;
  while (static_cast<double>(bits_held(q, symbols)) < 0.9 * static_cast<double>(symbols) * std::log2(q)) ++symbols;
  return symbols;
}

// Rewrites a number's digits in one base as the same digits in another.
uint64_t rebased(uint64_t number, uint64_t from, uint64_t to) {
  if (from == to) return number;
  uint64_t result = 0;
  for (uint64_t place = 1; number != 0; number /= from, place *= to) result += number % from * place;
  return result;
}

// A few symbols of one word at a time are the digits of a number, which holds as many bits as always fit.
// Lane i of a batch holds the trial after that of lane i - 1, and `first` is the first bit of lane 0.
class Packing {
 public:
  explicit Packing(const Code& code) : code_(code) {
    const Shape& shape = code.shape();
    // Where some messages are never sent, the last symbol of each word is kept free to steer round them.
    const size_t usable = shape.issued != 0 ? shape.k - 1 : shape.k;
    if (usable == 0 || shape.message_q < 2) throw InputError("code", "its words have no room for data; choose another");
    const size_t most = symbols_per_group(shape.message_q);
    for (size_t word = 0; word < shape.words_per_trial; ++word) {
      for (size_t i = 0; i < usable; i += most) {
        const size_t symbols = std::min(most, usable - i);
        groups_.push_back({word * shape.k + i, symbols, bits_per_trial_, bits_held(shape.message_q, symbols)});
        bits_per_trial_ += groups_.back().bits;
      }
    }
  }

  size_t bits_per_trial() const { return bits_per_trial_; }

  void pack(const Bytes& bytes, size_t first, const Batch& messages) const {
    PerLane<uint32_t> values;
    for (const Group& group : groups_) {
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const uint32_t number = bits_at(bytes, first + lane * bits_per_trial_ + group.first_bit, group.bits);
        values[lane] = rebased(number, code_.shape().message_q, uint64_t{1} << messages.width);
      }
      values_to_rows(values, messages.slice(group.first_symbol, group.symbols).bits);
    }
    if (code_.shape().issued != 0) avoid_unissued(messages);
  }

  void unpack(const Batch& messages, size_t first, Bytes& bytes) const {
    PerLane<uint32_t> values;
    for (const Group& group : groups_) {
      rows_to_values(messages.slice(group.first_symbol, group.symbols).bits, values);
      const uint64_t largest = (uint64_t{1} << group.bits) - 1;
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const uint64_t number = rebased(values[lane], uint64_t{1} << messages.width, code_.shape().message_q);
        put_bits(bytes, first + lane * bits_per_trial_ + group.first_bit, group.bits, std::min(number, largest));
      }
    }
  }

  // Marks the bytes that depend on a flagged message symbol.
  void mark(ConstRows flags, size_t first, std::vector<bool>& flagged) const {
    const bool symbols_are_bits = std::has_single_bit(code_.shape().message_q);
    for (const Group& group : groups_) {
      const size_t bits = symbols_are_bits ? code_.shape().message_width() : group.bits;
      for (size_t i = 0; i < group.symbols; ++i) {
        flags[group.first_symbol + i].for_each_lane([&](size_t lane) {
          const size_t from = first + lane * bits_per_trial_ + group.first_bit + (symbols_are_bits ? i * bits : 0);
          for (size_t byte = from / 8; 8 * byte < from + bits && byte < flagged.size(); ++byte) flagged[byte] = true;
        });
      }
    }
  }

 private:
  struct Group {
    size_t first_symbol;
    size_t symbols;
    size_t first_bit;
    size_t bits;
  };

  void avoid_unissued(const Batch& messages) const {
    const Shape& shape = code_.shape();
    Row open = Row::filled(true);
    for (uint64_t value = 0; value < shape.message_q && open.any(); ++value) {
      for (size_t last = shape.k - 1; last < messages.length(); last += shape.k) {
        open.for_each_lane([&](size_t lane) { messages.set_symbol(last, lane, value); });
      }
      open = code_.unissued(messages);
    }
    if (open.any()) throw InputError("code", "it issues no word for some of this data; choose a code that issues all");
  }

  const Code& code_;
  std::vector<Group> groups_;
  size_t bits_per_trial_ = 0;
};

class NoCode : public Code {
 public:
  explicit NoCode(const Shape& coded) : Code({.q = coded.q, .n = coded.trial_length(), .k = coded.trial_length()}) {}

  Word encode(WordView message) const override { return {message.begin(), message.end()}; }
  Word message_of(WordView word) const override { return encode(word); }
  void encode_batch(const Batch& messages, const Batch& words) const override {
    std::ranges::copy(messages.bits, words.bits.begin());
  }
  void read_messages(const Batch& words, const Batch& messages) const override { encode_batch(words, messages); }
};

class NoDecoder : public Decoder {
 public:
  std::optional<Word> decode(const Received& received) const override { return received.symbols; }
  void decode_batch(const Batch&, Rows failed) const override { failed[0] = Row{}; }
};

// A decoder that cannot tell the symbols of a failed word apart flags them all.
void decode(const Codec& codec, const Chain& chain, const Row& wanted, Rows flags) {
  if (codec.decoder->traits().gives_flags) return chain.decode(wanted, nullptr, flags);
  chain.decode(wanted);
  const size_t k = flags.size() / chain.failed.size();
  for (size_t i = 0; i < flags.size(); ++i) flags[i] = chain.failed[i / k];
}

}  // namespace

Arrival carry(const Bytes& bytes, size_t bits, const Codec& codec, const Channel& channel, uint64_t seed) {
  const Code& code = *codec.code;
  const Shape& shape = code.shape();
  const Packing packing(code);
  Point point;
  point.channel = {std::shared_ptr<void>(), &channel};
  connect(codec, point);
  require_memory("the code", Chain::bytes(codec, point), 1);
  Scratch scratch;
  const Chain chain(codec, point, seed, scratch);
  const Rows flags = scratch.rows(chain.sent.length());

  Arrival arrival{Bytes(bytes.size()), std::vector<bool>(bytes.size())};
  const size_t trials = (bits + packing.bits_per_trial() - 1) / packing.bits_per_trial();
  arrival.tally.trials = trials;
  for (size_t start = 0; start < trials; start += kLanes) {
    const size_t first_bit = start * packing.bits_per_trial();
    const Row lanes = Row::first(trials - start);
    packing.pack(bytes, first_bit, chain.sent);
    chain.send_given(start / kLanes);
    decode(codec, chain, lanes, flags);
    packing.unpack(chain.delivered, first_bit, arrival.bytes);
    packing.mark(flags, first_bit, arrival.flagged);
    count_batch(shape, chain.sent.bits, chain.delivered.bits, chain.failed, lanes, arrival.tally);
  }
  return arrival;
}

Arrival carry_uncoded(const Bytes& bytes, const Shape& shape, const Channel& channel, uint64_t seed) {
  return carry(bytes, 8 * bytes.size(), {std::make_shared<NoCode>(shape), std::make_shared<NoDecoder>(), "", ""},
               channel, seed);
}

}  // namespace fecsim::transmit
