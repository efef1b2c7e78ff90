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
  if (inner[0].fails_gently()) return {};
  const size_t words_a_unit = without_interleavers(parts.inner_code(0)).shape().words_per_trial;
  const size_t units_a_block = parts.inner_code(0).shape().words_per_trial / words_a_unit;
  const size_t share = divide_up(parts.symbols_a_block(units_a_block), parts.depth());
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
    Scratch scratch;
    Batch copy = words;
    copy.bits = scratch.copy_of(words.bits);
    const Batch stream = without_erased(decode_inner(copy, OnFailure::received, {}, scratch), scratch);
    outer_.decode_batch(stream, failed);
    parts_.deliver(stream, failed, words);
  }

  void decode_messages(const Code&, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Batch estimate = decode_inner(words, OnFailure::best, output, scratch);
    Output outer = output;
    outer.messages = parts_.outer_messages(scratch);
    outer_.decode_messages(parts_.stream(), without_erased(estimate, scratch), outer);
    // The outer decoder read an erased symbol as 0, where the inner one had a better guess.
    if (!estimate.erased.empty() && !outer_.keeps_estimates()) {
      Output guessed = outer;
      guessed.messages = parts_.outer_messages(scratch);
      parts_.stream().read_messages(estimate, guessed.messages);
      for (size_t i = 0, count = outer.failed.size(); i < count; ++i)
        copy_lanes(outer.failed[i], guessed.share(i, count).messages.bits, outer.share(i, count).messages.bits);
    }
    parts_.write_messages(outer.messages, output.messages);
  }
  bool keeps_estimates() const override { return true; }
  bool fails_gently() const override { return trusts_failures(); }
  size_t working_bytes(const Shape&, bool soft) const override { return inner_.working_bytes(parts_, soft); }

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

  Input input() const override { return inner_[0].input(); }
  void prepare_for_soft_input() const override { inner_.prepare_for_soft_input(); }
  bool hands_soft_input_to(const Decoder& part) const override {
    return &part == this || inner_.hand_soft_input_to(part);
  }

 private:
  bool trusts_failures() const { return inner_[0].fails_gently(); }
  size_t words_a_block() const { return parts_.inner_code(0).shape().words_per_trial; }

  // The outer symbols as the inner decoders leave them, flagged where one failed.
  Batch decode_inner(const Batch& words, OnFailure rule, const Output& settings, Scratch& scratch) const {
    const size_t n = parts_.block_length();
    const size_t blocks = parts_.blocks();
    Output inner = settings;
    inner.messages = parts_.inner_messages(scratch);
    inner.failed = scratch.rows(blocks * words_a_block());
    if (trusts_failures()) rule = OnFailure::best;
    for (size_t i = 0; i < blocks; ++i) {
      check_for_stop();
      decode_to_messages(parts_.inner_code(i), inner_[i], rule, words.slice(i * n, n), inner.share(i, blocks));
    }
    Batch stream = parts_.as_stream(inner.messages, scratch);
    if (trusts_failures() || !or_all(inner.failed).any()) return stream;
    stream.erased = scratch.zero_rows(stream.length());
    for (size_t i = 0; i < stream.erased.size(); ++i) {
      for (auto [word, end] = parts_.pieces_under(i, words_a_block()); word < end; ++word)
        stream.erased[i] |= inner.failed[word];
    }
    return stream;
  }

  static Batch without_erased(Batch stream, Scratch& scratch) {
    if (!stream.erased.empty()) stream.bits = scratch.copy_of(stream.bits);
    for (size_t i = 0; i < stream.erased.size(); ++i) {
      for (Row& bit : stream.symbol(i)) bit &= ~stream.erased[i];
    }
    return stream;
  }

  // The block as its decoder leaves it, and which of its words failed. Only the batch form tells several words apart.
  std::pair<Word, std::vector<bool>> decode_block(size_t block, const Received& received) const {
    const Shape& shape = parts_.inner_code(block).shape();
    if (std::optional<Word> word = inner_[block].decode(received))
      return {*word, std::vector<bool>(shape.words_per_trial)};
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
    if (trusts_failures()) {
      Scratch scratch;
      const Batch words = scratch.batch_of(received, parts_.shape().width());
      return {decode_inner(words, OnFailure::best, {.messages = {}, .failed = {}, .wanted = Row::first(1)}, scratch)
                  .word(0)};
    }
    const size_t n = parts_.block_length();
    Word decoded;
    std::vector<bool> lost;
    for (size_t block = 0; block < parts_.blocks(); ++block) {
      const auto [word, failed] = decode_block(block, slice_of(received, block * n, n));
      append_to(decoded, word);
      lost.insert(lost.end(), failed.begin(), failed.end());
    }
    Received stream{parts_.read_stream(decoded)};
    for (size_t i = 0; i < stream.symbols.size(); ++i) {
      const auto [first, end] = parts_.pieces_under(i, words_a_block());
      if (std::count(lost.begin() + first, lost.begin() + end, true) == 0) continue;
      stream.symbols[i] = 0;
      stream.erasures.push_back(i);
    }
    return stream;
  }

  const Concatenation& parts_;
  InnerDecoders inner_;
  InterleavedDecoder outer_;
};

}  // namespace

std::unique_ptr<Decoder> two_stages(const Concatenation& parts, const std::shared_ptr<const Decoder>& inner) {
  return std::make_unique<TwoStages>(parts, InnerDecoders(parts, [&](const Layer&) { return inner; }),
                                     parts.outer().decoder());
}

std::unique_ptr<Decoder> ConcatenatedCode::staged_decoder() const {
  return std::make_unique<TwoStages>(concatenation_, InnerDecoders(concatenation_), concatenation_.outer().decoder());
}

}  // namespace fecsim
