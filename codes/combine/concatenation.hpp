// An outer code whose symbols are the messages of inner codes.
#pragma once

#include <functional>
#include <optional>

#include "codes/combine/staged.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/positions/position_map.hpp"

namespace fecsim {

// Between two alphabets whose sizes are powers of one base: the same digits, highest first, cut in other places.
struct Regrouping {
  uint64_t base;
  size_t from_digits;
  size_t to_digits;

  // Nothing if the sizes have no common base.
  static std::optional<Regrouping> between(uint64_t from_q, uint64_t to_q);

  Regrouping inverse() const { return {base, to_digits, from_digits}; }
  // Whether so many symbols make a whole number of the others, and how many.
  bool fits(size_t symbols) const { return symbols * from_digits % to_digits == 0; }
  size_t length_of(size_t symbols) const { return symbols * from_digits / to_digits; }

  Word apply(WordView word) const;
  // The result shares the rows of `from` where they need no change.
  Batch apply(const Batch& from, Scratch& scratch) const;
};

// A code, and its decoder on demand.
struct Layer {
  std::shared_ptr<const Code> code;
  std::function<std::shared_ptr<const Decoder>()> decoder;
};

// The outer trials, interleaved, make one stream of symbols. Its digits are cut into blocks, each an inner trial's
// message, so a block may hold many symbols or part of one.
class Concatenation {
 public:
  // `inner` is one code for all blocks, or one for each; they have one shape, and the stream fills whole blocks.
  Concatenation(Layer outer, std::vector<Layer> inner, size_t depth);

  const Layer& outer() const { return outer_; }
  const std::vector<Layer>& inner() const { return inner_; }
  const Code& inner_code(size_t block) const { return *inner_[block % inner_.size()].code; }
  const Code& stream() const { return *stream_; }
  const PositionMap& interleaving() const { return *stream_->wrapper()->positions(); }

  size_t depth() const { return interleaving().words(); }
  size_t block_length() const { return inner_code(0).shape().trial_length(); }
  size_t blocks() const { return stream_->shape().trial_length() * to_outer_.to_digits / block_digits(); }
  // The most symbols that have a digit in one of `pieces` equal parts of a block.
  size_t symbols_a_block(size_t pieces = 1) const;
  // Where each block is cut into `pieces`: the first of them that holds a digit of `symbol`, and the end of the last.
  std::pair<size_t, size_t> pieces_under(size_t symbol, size_t pieces = 1) const;
  Shape shape() const;

  void encode_batch(const Batch& messages, const Batch& words) const;
  void read_messages(const Batch& words, const Batch& messages) const;

  // The inner level alone.
  void encode_stream(const Batch& stream, const Batch& words) const;
  Batch read_stream(const Batch& words, Scratch& scratch) const;

  // Room for the messages of the inner trials, or of the outer ones, and what those are in the next alphabet.
  Batch inner_messages(Scratch& scratch) const;
  Batch outer_messages(Scratch& scratch) const;
  Batch as_stream(const Batch& inner_messages, Scratch& scratch) const {
    return to_outer_.apply(inner_messages, scratch);
  }
  void write_messages(const Batch& outer_messages, const Batch& messages) const;

  // Puts the outer decoder's result into `words`. A word that failed keeps the message that it was received with.
  void deliver(const Batch& stream, ConstRows failed, const Batch& words) const;

 private:
  size_t block_digits() const { return inner_code(0).shape().trial_message_length() * to_outer_.from_digits; }

  Layer outer_;
  std::vector<Layer> inner_;
  std::shared_ptr<const Code> stream_;
  Regrouping to_outer_;    // from the symbols of inner messages
  Regrouping to_message_;  // from the symbols of outer messages
};

// What the outer decoder gets of an inner word that failed.
struct InnerFailure {
  std::optional<bool> is_passed_on = {};  // or else erased; by default, whichever costs it less
  bool comes_from_a_burst = false;
};

// A Code that also derives from this takes the decoders `staged` and `gmd`.
class ConcatenatedCode : public StagedCode {
 public:
  ConcatenatedCode(Concatenation concatenation, const InnerFailure& failure)
      : concatenation_(std::move(concatenation)), failure_(failure) {}

  const Concatenation& concatenation() const { return concatenation_; }
  std::unique_ptr<Decoder> staged_decoder(const Code& code) const override;

 private:
  Concatenation concatenation_;
  InnerFailure failure_;
};

// `staged` on a single inner block, with this decoder, whose soft output is that of the whole.
std::unique_ptr<Decoder> two_stages(const Code& code, const Concatenation& parts,
                                    const std::shared_ptr<const Decoder>& inner);

// A LinearCode where the whole is linear over the inner field, has one word a trial, and is small enough to tabulate.
std::unique_ptr<Code> concatenated_code(const Concatenation& concatenation, const std::string& default_decoder,
                                        const InnerFailure& failure = {});

// The sum of the `count` least of `values`, where each may be taken `copies` times.
size_t sum_of_least(std::vector<size_t> values, size_t copies, size_t count);

// The least 2 e + s, for e errors and s erasures, that a guarantee does not cover.
inline size_t least_uncovered(const Guarantee& guarantee) { return std::min(guarantee.d, 2 * guarantee.t + 2); }

// The decoders of the inner codes, block by block.
class InnerDecoders {
 public:
  template <class Make>
  InnerDecoders(const Concatenation& parts, const Make& make) {
    for (const Layer& layer : parts.inner()) decoders_.push_back(make(layer));
  }
  explicit InnerDecoders(const Concatenation& parts)
      : InnerDecoders(parts, [](const Layer& layer) { return layer.decoder(); }) {}

  const Decoder& operator[](size_t block) const { return *decoders_[block % decoders_.size()]; }
  const std::vector<std::shared_ptr<const Decoder>>& distinct() const { return decoders_; }

  // Those of a decoder that runs these first.
  Traits traits_with(const Guarantee& guarantee, const Concatenation& parts) const {
    const Decoder& first = *decoders_[0];
    Traits traits{.guarantee = guarantee,
                  .input = first.traits().input,
                  .weighs_symbols = first.traits().weighs_symbols,
                  .value_of_a_sign = first.traits().value_of_a_sign,
                  .keeps_estimates = true,
                  .working_bytes = working_bytes(parts.inner_code(0).shape(), first, false),
                  .inner_failures = first.traits().inner_failures,
                  .identity = first.traits().identity};
    traits.prepare_for_soft_input = [decoders = decoders_] {
      for (const auto& decoder : decoders) decoder->traits().prepare_for_soft_input();
    };
    for (const auto& decoder : decoders_) {
      traits.soft_parts.push_back(decoder.get());
      std::ranges::copy(decoder->traits().soft_parts, std::back_inserter(traits.soft_parts));
    }
    return traits;
  }

 private:
  std::vector<std::shared_ptr<const Decoder>> decoders_;
};

}  // namespace fecsim
