#include "sim/transmit/carry.hpp"

#include "codes/core/scratch.hpp"
#include "sim/engine/memory.hpp"
#include "sim/link/trials.hpp"
#include "sim/transmit/packing.hpp"

namespace fecsim::transmit {
namespace {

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
