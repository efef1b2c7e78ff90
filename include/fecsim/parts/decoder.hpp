// A decoder: what it is told, and what it gives back.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "fecsim/parts/code.hpp"

namespace fecsim {

// The most harm that a channel can do to one trial, in symbols.
struct Damage {
  size_t errors = 0;
  size_t erasures = 0;
  size_t span = SIZE_MAX;  // all of it lies within so many consecutive symbols
};

namespace detail {

class Counters;

// What is proven about a decoder. Exact rates and stop rules rely on it, so it may understate but never overstate.
struct Guarantee {
  enum class Beyond {
    unknown,
    fails,    // it delivers a codeword only if that lies within the guarantee of what was received
    nearest,  // it always delivers a nearest codeword
    solves,   // it delivers the one codeword that agrees with every unerased symbol, and otherwise fails
  };

  size_t t = 0;  // e errors and s erasures are corrected if e <= t and 2 e + s < d
  size_t d = 1;
  Beyond beyond = Beyond::unknown;

  static Guarantee up_to(size_t d, Beyond beyond) { return {.t = (d - 1) / 2, .d = d, .beyond = beyond}; }
  bool covers(size_t errors, size_t erasures) const { return errors <= t && 2 * errors + erasures < d; }
};

// One intermediate result of decoding, for `fecsim decode --explain`.
struct Step {
  std::string name;
  Word values;
};

}  // namespace detail

// What a decoder is told of each bit.
enum class Input {
  signs,   // hard decisions, and erasures
  values,  // also what the channel measured, on any scale, if it has that
  llrs,    // also ln P(0) / P(1) for each bit, which may be 0 or infinite
};

// Where a decoder puts the outcome of a batch.
struct Output {
  Batch messages;
  Rows failed;                     // one row for each word of a trial
  Row wanted = Row::filled(true);  // what is put in the other lanes is ignored
  detail::Counters* counters = nullptr;

  // Notes what a word cost, such as its "iterations". The results file gets each name's mean and histogram.
  void count(std::string_view name, size_t lane, uint64_t value) const;
  // The room of one of `count` equal runs of words.
  Output share(size_t index, size_t count) const;
};

// Throws if the run's time is up or it was interrupted. Call it in any loop that can take a tenth of a second.
void check_for_stop();

// What a decoder implements besides if another is to use its beliefs.
class SoftOutput {
 public:
  virtual ~SoftOutput() = default;
  // For each bit of `words.soft`, which are LLRs: what the other bits say about it.
  virtual void extrinsic(const Batch& words, std::span<PerLane<float>> llrs) const = 0;
};

// A decoder needs only the plain `decode`; the batch form is for speed, and must give the same answers.
class Decoder {
 public:
  explicit Decoder(const detail::Guarantee& guarantee = {}) : guarantee_(guarantee) {}
  virtual ~Decoder() = default;

  // A codeword, or nothing to declare failure.
  virtual std::optional<Word> decode(const Received& received) const = 0;

  // Turns each word into a codeword in place, or leaves it as received and sets its lane of `failed`, which has
  // one row for each word of a trial. Erasure flags and soft values are left alone.
  virtual void decode_batch(const Batch& words, Rows failed) const;

  // What simulations call. It fails in the lanes that `decode_batch` does, and may overwrite `words.bits`.
  virtual void decode_messages(const Code& code, const Batch& words, const Output& output) const;
  // Whether that gives a word which failed a better message than the one it was received with.
  virtual bool keeps_estimates() const { return false; }
  // Whether that message is mostly right, so that an outer code does better to correct it than to erase it.
  virtual bool fails_gently() const { return false; }
  // Null if it has none.
  virtual const SoftOutput* soft_output() const { return nullptr; }
  // About how much memory it needs for a batch.
  virtual size_t working_bytes(const Shape& shape, bool soft) const;

  // The most that it can use.
  virtual Input input() const { return takes_soft_values() ? Input::values : Input::signs; }
  // Called at set-up if the decoder will get more than signs, so that it may build tables or refuse.
  virtual void prepare_for_soft_input() const {}
  // Whether it is of little use on signs alone.
  virtual bool relies_on_soft_input() const { return false; }
  // Whether its soft input reaches `part`, which is itself or a decoder within it.
  virtual bool hands_soft_input_to(const Decoder& part) const { return &part == this; }

  // The steps that are particular to this decoder.
  virtual std::vector<detail::Step> explain(const Received&) const { return {}; }

  const detail::Guarantee& guarantee() const { return guarantee_; }
  // True only if it is certain that such damage is always repaired.
  virtual bool survives(const Damage& damage) const { return guarantee_.covers(damage.errors, damage.erasures); }
  // True only if, on a linear code and with no erasures, adding a codeword to the input adds it to the output.
  virtual bool sees_only_errors() const {
    return guarantee_.beyond == detail::Guarantee::Beyond::fails ||
           guarantee_.beyond == detail::Guarantee::Beyond::solves;
  }
  // A short way to say that `input` is values. Ask that, not this.
  virtual bool takes_soft_values() const { return false; }

 protected:
  // Sends only `lanes` through the plain decoder, and returns those that failed.
  Row decode_lanes(const Batch& words, const Row& lanes) const;

 private:
  detail::Guarantee guarantee_;
};

// A decoder that needs only `decode_messages`, for a code of one word a trial. A word that fails still gives its best
// guess.
class MessageDecoder : public Decoder {
 public:
  explicit MessageDecoder(const Code& code, const detail::Guarantee& guarantee = {})
      : Decoder(guarantee), code_(code) {}

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override = 0;
  bool keeps_estimates() const override { return true; }

  std::optional<Word> decode(const Received& received) const final;
  void decode_batch(const Batch& words, Rows failed) const final;

 private:
  const Code& code_;
};

}  // namespace fecsim
