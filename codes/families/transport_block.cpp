#include "codes/families/transport_block.hpp"

#include <fmt/format.h>

#include "codes/algebra/crc.hpp"
#include "codes/core/batch.hpp"
#include "codes/core/counters.hpp"
#include "codes/core/decoder.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/families/ldpc_5g.hpp"
#include "codes/positions/retransmission.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostUnderShortCrc = 3824;
constexpr CrcModel kShortCrc{.width = 16, .polynomial = 0x1021};
constexpr CrcModel kLongCrc{.width = 24, .polynomial = 0x864CFB};
constexpr CrcModel kBlockCrc{.width = 24, .polynomial = 0x800063};

const CrcModel& crc_of_message(size_t k) { return k > kMostUnderShortCrc ? kLongCrc : kShortCrc; }

// Long division, since a message may be far too long for the matrices of a `crc` code. The last rows of `dividend`
// become the remainder, and the others the quotient.
Rows divide_rows(const CrcModel& crc, Rows dividend) {
  for (size_t i = 0; i + crc.width < dividend.size(); ++i) {
    for (uint64_t taps = crc.polynomial; taps != 0; taps &= taps - 1)
      dividend[i + crc.width - std::countr_zero(taps)] ^= dividend[i];
  }
  return dividend.last(crc.width);
}

// Fills the last rows with the CRC of the others.
void attach_crc(const CrcModel& crc, Rows word) {
  Scratch scratch;
  std::ranges::fill(word.last(crc.width), Row{});
  std::ranges::copy(divide_rows(crc, scratch.copy_of(word)), word.last(crc.width).begin());
}

Row breaks_crc(const CrcModel& crc, ConstRows word) {
  Scratch scratch;
  return or_all(divide_rows(crc, scratch.copy_of(word)));
}

Shape transport_shape(const TransportBlock& transport) {
  const size_t m = transport.bits_per_symbol;
  const std::string modulation = m == 1 ? "bpsk" : m == 2 ? "qpsk" : fmt::format("{}qam", 1 << m);
  return {.n = transport.n * transport.versions.size(),
          .k = transport.cut.k,
          .transmissions = {transport.versions.size(), transport.n, transport.n},
          .modulation = std::make_shared<detail::Modulation>(detail::Modulation{modulation})};
}

// A code block's part of each transmission. The last blocks may be a little longer, and are then of the kind 1.
struct BlockPlace {
  size_t first;
  size_t n;
  size_t kind;
};

std::vector<BlockPlace> places_of_blocks(const TransportBlock& transport) {
  const size_t blocks = transport.cut.blocks;
  const size_t unit = transport.bits_per_symbol * transport.layers;
  const size_t units = transport.n / unit;
  std::vector<BlockPlace> places;
  for (size_t first = 0; places.size() < blocks; first += places.back().n) {
    const size_t kind = places.size() < blocks - units % blocks ? 0 : 1;
    places.push_back({first, unit * (units / blocks + kind), kind});
  }
  return places;
}

// By kind of block, and by the last transmission that has come. Each of those brings more checks into play, so the
// first ones are decoded on smaller graphs.
template <class Part>
using ByAttempt = std::vector<std::vector<std::unique_ptr<Part>>>;

class TransportCode : public Code, public Segmented {
 public:
  explicit TransportCode(const TransportBlock& transport)
      : Code(transport_shape(transport)), cut(transport.cut), places(places_of_blocks(transport)) {
    set_on_a_graph(true);
    for (const BlockPlace& place : places) {
      if (place.kind < block_codes.size()) continue;
      NrBlock block{cut.block_bits(), place.n, {}, transport.bits_per_symbol, cut.base_graph, cut.with_crc};
      block_codes.emplace_back();
      for (const size_t version : transport.versions) {
        block.versions.push_back(version);
        block_codes.back().push_back(nr_block_code(block));
      }
    }
  }

  Word encode(WordView message) const override { return encode_in_a_batch(*this, message); }
  Word message_of(WordView word) const override { return read_in_a_batch(*this, word); }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    Scratch scratch;
    const Rows whole = scratch.rows(cut.with_crc);
    const Batch message = scratch.batch(cut.block_bits(), 1);
    const Batch word = scratch.batch(places.back().n * shape().transmissions.most, 1);
    std::ranges::copy(messages.bits, whole.begin());
    attach_crc(crc_of_message(cut.k), whole);
    for (size_t block = 0; block < cut.blocks; ++block) {
      const Positions sent = sent_of(block, shape().transmissions.most);
      std::ranges::copy(part_of(whole, block), message.bits.begin());
      if (cut.blocks > 1) attach_crc(kBlockCrc, message.bits);
      block_codes[places[block].kind].back()->encode_batch(message, word.slice(0, sent.size()));
      scatter(word.slice(0, sent.size()), sent, words);
    }
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Rows whole = scratch.rows(cut.with_crc);
    const Batch message = scratch.batch(cut.block_bits(), 1);
    const Batch word = scratch.batch(places.back().n * shape().transmissions.most, 1);
    for (size_t block = 0; block < cut.blocks; ++block) {
      const Positions sent = sent_of(block, shape().transmissions.most);
      gather(words, sent, word.slice(0, sent.size()));
      block_codes[places[block].kind].back()->read_messages(word.slice(0, sent.size()), message);
      std::ranges::copy(message.bits.first(cut.with_crc / cut.blocks), part_of(whole, block).begin());
    }
    std::ranges::copy(whole.first(cut.k), messages.bits.begin());
  }

  std::vector<Fact> facts() const override {
    return {{"modulation", shape().modulation->name},
            {"base_graph", cut.base_graph},
            {"code_blocks", cut.blocks},
            {"code_block_bits", cut.block_bits()}};
  }

  std::string default_decoder() const override { return block_codes[0][0]->default_decoder(); }
  std::unique_ptr<Decoder> decoder_of_blocks(const MakeDecoder& make) const override;

  // Where a block's bits are, in so many transmissions.
  Positions sent_of(size_t block, size_t transmissions) const {
    const BlockPlace& place = places[block];
    Positions sent(place.n * transmissions);
    for (size_t i = 0; i < sent.size(); ++i)
      sent[i] = shape().transmissions.symbols(i / place.n) + place.first + i % place.n;
    return sent;
  }

  // What a block carries of the message and its CRC.
  Rows part_of(Rows whole, size_t block) const {
    return whole.subspan(block * (whole.size() / cut.blocks), whole.size() / cut.blocks);
  }

  Segmentation cut;
  std::vector<BlockPlace> places;
  ByAttempt<Code> block_codes;
};

// The CRCs decide. A block whose own holds is kept, and not decoded again.
class TransportDecoder : public BatchDecoder {
 public:
  TransportDecoder(const TransportCode& code, ByAttempt<Decoder> of_blocks)
      : BatchDecoder(code, {}), transport_(code), of_blocks_(std::move(of_blocks)) {
    const Decoder& largest = *of_blocks_.back().back();
    const Shape& block = code.block_codes.back().back()->shape();
    traits_.input = largest.traits().input;
    traits_.relies_on_soft_input = largest.traits().relies_on_soft_input;
    traits_.value_of_a_sign = largest.traits().value_of_a_sign;
    traits_.keeps_estimates = true;
    traits_.working_bytes = working_bytes(block, largest, true) + bytes_of_values(block, true);
    traits_.prepare_for_soft_input = [this] {
      for (const auto& of_kind : of_blocks_) {
        for (const auto& decoder : of_kind) decoder->traits().prepare_for_soft_input();
      }
    };
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    const Segmentation& cut = transport_.cut;
    Scratch scratch;
    const Rows whole = scratch.zero_rows(cut.with_crc);
    const Rows kept = scratch.zero_rows(cut.blocks);
    const auto attempt = [&](size_t transmission, const Output& turn) {
      Row all_kept = turn.wanted;
      for (size_t block = 0; block < cut.blocks; ++block) {
        const Row open = turn.wanted & ~kept[block];
        if (open.any()) kept[block] |= decode_block(words, block, transmission, open, turn.counters, whole);
        all_kept &= kept[block];
      }
      // If only the CRC of the whole breaks, any block may be the wrong one.
      const Row wrong = all_kept.any() ? all_kept & breaks_crc(crc_of_message(cut.k), whole) : Row{};
      for (Row& lanes : kept) lanes &= ~wrong;
      turn.failed[0] = ~all_kept | wrong;
      std::ranges::copy(whole.first(cut.k), turn.messages.bits.begin());
    };
    ask_until_delivered(code.shape().transmissions, attempt, output);
    deliver_messages(code, output);
  }

 private:
  // Writes its part of `whole`, and returns the lanes in which it may be right.
  Row decode_block(const Batch& words, size_t block, size_t transmission, const Row& lanes, Counters* counters,
                   Rows whole) const {
    const size_t kind = transport_.places[block].kind;
    const Positions sent = transport_.sent_of(block, transmission + 1);
    const Rows part = transport_.part_of(whole, block);
    Scratch scratch;
    const Batch received = scratch.batch_like(words, sent.size());
    const Output output{scratch.batch(transport_.cut.block_bits(), 1), scratch.rows(1), lanes, counters};
    gather(words, sent, received);
    of_blocks_[kind][transmission]->decode_messages(*transport_.block_codes[kind][transmission], received, output);
    copy_lanes(lanes, output.messages.bits.first(part.size()), part);
    // These CRCs hold for the zeros of a decoder that has learnt nothing, whether or not it says that it failed.
    const Row zeros = lanes & ~or_all(output.messages.bits);
    const Row blank = (zeros & output.failed[0]) | without_lean_to_zeros(received, zeros);
    return lanes & ~blank & ~(transport_.cut.blocks > 1 ? breaks_crc(kBlockCrc, output.messages.bits) : Row{});
  }

  const TransportCode& transport_;
  ByAttempt<Decoder> of_blocks_;
};

std::unique_ptr<Decoder> TransportCode::decoder_of_blocks(const MakeDecoder& make) const {
  ByAttempt<Decoder> decoders(block_codes.size());
  for (size_t kind = 0; kind < block_codes.size(); ++kind) {
    for (const auto& block : block_codes[kind]) decoders[kind].push_back(make(*block));
  }
  return std::make_unique<TransportDecoder>(*this, std::move(decoders));
}

}  // namespace

Segmentation::Segmentation(size_t message_bits, double rate)
    : k(message_bits),
      with_crc(k + crc_of_message(k).width),
      base_graph(k <= 292 || rate <= 0.25 || (k <= kMostUnderShortCrc && rate <= 0.67) ? 2 : 1) {
  const size_t most = most_block_bits(base_graph);
  const size_t room = most - kBlockCrc.width;
  blocks = with_crc <= most ? 1 : (with_crc + room - 1) / room;
}

size_t Segmentation::block_bits() const { return with_crc / blocks + (blocks > 1 ? kBlockCrc.width : 0); }

std::unique_ptr<Code> transport_code(const TransportBlock& transport) {
  return std::make_unique<TransportCode>(transport);
}

}  // namespace fecsim
