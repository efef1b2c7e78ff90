// The decoder `staged` of a concatenated code.
#include "codes/combine/inner_stage.hpp"
#include "codes/core/kernels/rows.hpp"

namespace fecsim {
namespace {

size_t divide_up(size_t a, size_t b) { return (a + b - 1) / b; }

// In units of 2 e + s, spoiling an inner word costs at least its decoder's least uncovered damage. Making a bounded
// decoder deliver a wrong word costs d + 1, since the damage and its own changes must add up to 2 d. The guarantee
// ends at the cheapest mix of wrong and failed inner words that the outer decoder does not cover.
Guarantee staged_guarantee(const Concatenation& parts, const InnerDecoders& inner, const Guarantee& outer) {
  const size_t words_a_unit = without_interleavers(parts.inner_code(0)).shape().words_per_trial;
  const size_t units_a_block = parts.inner_code(0).shape().words_per_trial / words_a_unit;
  const size_t share = divide_up(parts.symbols_a_block() / units_a_block, parts.depth());
  size_t failing = SIZE_MAX;
  size_t misleading = SIZE_MAX;
  for (const auto& decoder : inner.distinct()) {
    const Guarantee& guarantee = decoder->guarantee();
    const bool bounded = guarantee.beyond == Guarantee::Beyond::fails && words_a_unit == 1;
    failing = std::min(failing, least_uncovered(guarantee));
    misleading = std::min(misleading, bounded ? guarantee.d + 1 : least_uncovered(guarantee));
  }
  size_t wrong = 0;
  size_t d = SIZE_MAX;
  for (; outer.covers(wrong * share, 0); ++wrong) {
    d = std::min(d, wrong * misleading + divide_up(outer.d - 2 * wrong * share, share) * failing);
  }
  return Guarantee::up_to(std::min(d, wrong * misleading), Guarantee::Beyond::unknown);
}

class TwoStages : public Decoder {
 public:
  TwoStages(const Concatenation& parts, InnerDecoders inner, const std::shared_ptr<const Decoder>& outer)
      : Decoder(staged_guarantee(parts, inner, outer->guarantee())),
        parts_(parts),
        inner_(std::move(inner)),
        outer_(parts.stream(), outer) {}

  std::optional<Word> decode(const Received& received) const override {
    const std::optional<Word> stream = outer_.decode(after_inner(received));
    return stream ? std::optional(parts_.encode_stream(*stream)) : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    const size_t n = parts_.block_length();
    const size_t words_a_block = parts_.inner_code(0).shape().words_per_trial;
    const size_t blocks = parts_.blocks();
    Scratch scratch;
    Batch decoded = words;
    decoded.bits = scratch.copy_of(words.bits);
    const Rows lost = scratch.rows(blocks * words_a_block);
    for (size_t i = 0; i < blocks; ++i) {
      inner_[i].decode_batch(decoded.slice(i * n, n), lost.subspan(i * words_a_block, words_a_block));
    }
    Batch stream = parts_.read_stream(decoded, scratch);
    if (or_all(lost).any()) {
      stream.erased = scratch.rows(stream.length());
      const size_t symbols_a_word = stream.length() / lost.size();
      for (size_t i = 0; i < stream.erased.size(); ++i) {
        stream.erased[i] = lost[i / symbols_a_word];
        for (Row& bit : stream.symbol(i)) bit &= ~stream.erased[i];
      }
    }
    outer_.decode_batch(stream, failed);
    parts_.deliver(stream, failed, words);
  }

  std::vector<Step> explain(const Received& received) const override {
    const Received stream = after_inner(received);
    return {{"outer_symbols", stream.symbols},
            {"outer_erasures", Word(stream.erasures.begin(), stream.erasures.end())}};
  }

  // At worst a burst makes every symbol wrong in the blocks that it touches.
  bool survives(const Damage& damage) const override {
    const auto repairs = [&](const auto& decoder) { return decoder->survives(damage); };
    if (Decoder::survives(damage) || std::ranges::all_of(inner_.distinct(), repairs)) return true;
    const size_t n = parts_.block_length();
    if (damage.span >= n * parts_.blocks()) return false;
    const size_t blocks = divide_up(damage.span + n - 1, n);
    return outer_.guarantee().covers(divide_up(blocks * parts_.symbols_a_block(), parts_.depth()), 0);
  }

  bool takes_soft_values() const override {
    return std::ranges::all_of(inner_.distinct(), [](const auto& decoder) { return decoder->takes_soft_values(); });
  }

 private:
  // The block as its decoder leaves it, and which of its words failed. Only the batch form tells several words apart.
  std::pair<Word, std::vector<bool>> decode_block(size_t block, const Received& received) const {
    const Shape& shape = parts_.inner_code(block).shape();
    if (std::optional<Word> word = inner_[block].decode(received)) return {*word, {false}};
    if (shape.words_per_trial == 1) return {received.symbols, {true}};
    Scratch scratch;
    const Batch batch = scratch.batch_of(received, shape.width());
    const Rows failed = scratch.rows(shape.words_per_trial);
    inner_[block].decode_batch(batch, failed);
    std::vector<bool> lost;
    for (const Row& row : failed) lost.push_back(row[0]);
    return {batch.word(0), lost};
  }

  Received after_inner(const Received& received) const {
    const size_t n = parts_.block_length();
    const size_t s = parts_.symbols_a_block();
    Word decoded;
    Positions erasures;
    for (size_t block = 0; block < parts_.blocks(); ++block) {
      const auto [word, lost] = decode_block(block, slice_of(received, block * n, n));
      append_to(decoded, word);
      for (size_t i = 0; i < s; ++i) {
        if (lost[i * lost.size() / s]) erasures.push_back(block * s + i);
      }
    }
    Received stream{parts_.read_stream(decoded), erasures};
    for (const size_t position : erasures) stream.symbols[position] = 0;
    return stream;
  }

  const Concatenation& parts_;
  InnerDecoders inner_;
  InterleavedDecoder outer_;
};

}  // namespace

std::unique_ptr<Decoder> ConcatenatedCode::staged_decoder() const {
  return std::make_unique<TwoStages>(concatenation_, InnerDecoders(concatenation_), concatenation_.outer().decoder());
}

}  // namespace fecsim
