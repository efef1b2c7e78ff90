// What the rest of the program knows about a decoder.
#pragma once

#include <optional>
#include <string>

#include "codes/core/code.hpp"

namespace fecsim {

// The most harm that a channel can do to one trial, in symbols.
struct Damage {
  size_t errors = 0;
  size_t erasures = 0;
  size_t span = SIZE_MAX;  // all of it lies within so many consecutive symbols
};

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

// What a decoder is told of each bit.
enum class Input {
  signs,   // hard decisions, and erasures
  values,  // also what the channel measured, on any scale, if it has that
};

// Where a decoder puts the outcome of a batch.
struct Output {
  Batch messages;
  Rows failed;  // one row for each word of a trial

  // The room of one of `count` equal runs of words.
  Output share(size_t index, size_t count) const;
};

// Where the message of a word that failed is read from.
enum class OnFailure {
  best,      // the decoder's last estimate, if it keeps one
  received,  // the word as it came from the channel
};

// A decoder needs only the plain `decode`; the batch form is for speed, and must give the same answers.
class Decoder {
 public:
  explicit Decoder(const Guarantee& guarantee = {}) : guarantee_(guarantee) {}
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

  // The most that it can use.
  virtual Input input() const { return takes_soft_values() ? Input::values : Input::signs; }
  // Called at set-up if the decoder will get more than signs, so that it may build tables or refuse.
  virtual void prepare_for_soft_input() const {}
  // Whether it is of little use on signs alone.
  virtual bool relies_on_soft_input() const { return false; }
  // Whether its soft input reaches `part`, which is itself or a decoder within it.
  virtual bool hands_soft_input_to(const Decoder& part) const { return &part == this; }

  // The steps that are particular to this decoder.
  virtual std::vector<Step> explain(const Received&) const { return {}; }

  const Guarantee& guarantee() const { return guarantee_; }
  // True only if it is certain that such damage is always repaired.
  virtual bool survives(const Damage& damage) const { return guarantee_.covers(damage.errors, damage.erasures); }
  // True only if, on a linear code and with no erasures, adding a codeword to the input adds it to the output.
  virtual bool sees_only_errors() const {
    return guarantee_.beyond == Guarantee::Beyond::fails || guarantee_.beyond == Guarantee::Beyond::solves;
  }
  // A short way to say that `input` is values. Ask that, not this.
  virtual bool takes_soft_values() const { return false; }

 protected:
  // Sends only `lanes` through the plain decoder, and returns those that failed.
  Row decode_lanes(const Batch& words, const Row& lanes) const;

 private:
  Guarantee guarantee_;
};

void decode_to_messages(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                        const Output& output);

// The outcome of one trial, as `fecsim decode` reports it.
struct Decoded {
  enum class Status { clean, corrected, failed };
  Status status;
  Word word;  // after a failure, as received
  Word message;
};

// Decodes one trial by the path that simulations take.
Decoded decode_trial(const Code& code, const Decoder& decoder, const Received& received,
                     OnFailure rule = OnFailure::best);

}  // namespace fecsim
