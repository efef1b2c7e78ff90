// A decoder: what it is told, and what it gives back.
#pragma once

#include <functional>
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
class Feedback;
class Recorder;

// What is proven about a decoder. Exact rates and stop rules rely on it, so it may understate but never overstate.
struct Guarantee {
  enum class Beyond {
    unknown,
    fails,    // it delivers a codeword only if that lies within the guarantee of what was received
    nearest,  // it always delivers a nearest codeword
    solves,   // it delivers the one codeword that agrees with every unerased symbol, and otherwise fails
  };

  size_t t = 0;  // e errors and s erasures are corrected if e <= t and 2 e + s < d
  size_t d = 0;  // so by default not even a word that arrives whole is sure to be delivered
  Beyond beyond = Beyond::unknown;

  static Guarantee up_to(size_t d, Beyond beyond) { return {.t = d > 0 ? (d - 1) / 2 : 0, .d = d, .beyond = beyond}; }
  static Guarantee of_clean_words() { return {.d = 1}; }
  bool covers(size_t errors, size_t erasures) const { return errors <= t && 2 * errors + erasures < d; }
  bool never_guesses() const { return beyond == Beyond::fails || beyond == Beyond::solves; }
};

// One intermediate result of decoding, for `fecsim decode --explain`.
struct Step {
  std::string name;
  Word values;
};

// What one of a turbo code's decoders, given the word's LLRs and priors on the message, passes on about the message.
using Constituent =
    std::function<void(const Batch& words, std::span<PerLane<float>> priors, std::span<PerLane<float>> extrinsic)>;

// What a decoder takes, gives and guarantees. A wrapper copies it and changes what differs.
struct Traits {
  Guarantee guarantee = {};
  // Only if, on a linear code and with no erasures, adding a codeword to the input adds it to the output.
  bool sees_only_errors = guarantee.never_guesses();

  Input input = Input::signs;         // the most that it can use
  bool relies_on_soft_input = false;  // it is of little use on signs alone
  bool weighs_symbols = false;        // beside LLRs, it uses the likelihoods of whole symbols
  float value_of_a_sign = 0;          // if it works on soft values whatever it gets: what it takes a hard decision for
  // Called at set-up if it will get more than signs, so that it may build tables or refuse.
  std::function<void()> prepare_for_soft_input = [] {};

  bool can_fail = guarantee.beyond != Guarantee::Beyond::nearest;
  bool keeps_estimates = false;  // a word that fails has a better message than the one it was received with
  bool fails_gently = false;     // that message is mostly right, so an outer code had better correct it than erase it
  bool gives_extrinsic = false;
  bool gives_message_llrs = false;  // and takes priors on the message
  bool is_fixed_point = false;      // a model of hardware, which one word reaches through nothing but position maps
  bool gives_flags = false;
  std::vector<Constituent> constituents = {};

  size_t state_rows = 0;     // that it would keep between the passes of a receiver
  size_t working_bytes = 0;  // for a batch, beyond a few copies of it
  // The decoder to which it hands each word, if there is one, and all within it that its soft input reaches.
  const Decoder* inner = nullptr;
  std::vector<const Decoder*> soft_parts = {};
  // What each concatenation within it does with a failed inner word: "erase" or "pass". Those for which that is not
  // what `fails_gently` says are part of a curve's identity.
  std::vector<std::string> inner_failures = {};
  std::string identity = {};
};

}  // namespace detail

// Where a decoder puts the outcome of a batch.
struct Output {
  Batch messages;
  Rows failed;                     // one row for each word of a trial
  Row wanted = Row::filled(true);  // what is put in the other lanes is ignored
  detail::Counters* counters = nullptr;

  // These are filled where there is room for them. The last two are asked only of a decoder that gives them.
  Rows words = {};                           // the codeword; after a failure, the last estimate or what was received
  std::span<PerLane<float>> extrinsic = {};  // for each bit, what the others say about it
  Rows flags = {};                           // the message symbols that are in doubt

  // Where it may leave what it has learnt of each word, and, if it `resumes`, finds that again. With room here, a word
  // that succeeds may end at once, whatever that does to its extrinsic LLRs.
  Rows state = {};
  bool resumes = false;
  bool ends_early = false;  // the same, with no such room
  // What was known of each message bit beforehand, if anything; and room for its posterior LLR.
  std::span<PerLane<float>> message_priors = {};
  std::span<PerLane<float>> message_llrs = {};
  detail::Recorder* recorder = nullptr;  // takes the totals after each iteration
  // Where it asks for retransmissions. Without this, all of them have come.
  detail::Feedback* feedback = nullptr;

  // Notes what a word cost, such as its "iterations". The results file gets each name's mean and histogram.
  void count(std::string_view name, size_t lane, uint64_t value) const;
  // The room for the messages of one of `count` equal runs of words.
  Output share(size_t index, size_t count) const;
};

// Throws if the run's time is up or it was interrupted. Call it in any loop that can take a tenth of a second.
void check_for_stop();

// A decoder of words needs only the plain `decode`; the batch form is for speed, and must give the same answers.
class Decoder {
 public:
  explicit Decoder(detail::Traits traits = {}) : traits_(std::move(traits)) {}
  explicit Decoder(const detail::Guarantee& guarantee) : traits_{guarantee} {}
  virtual ~Decoder() = default;

  // The one call that simulations make. It may overwrite `words.bits`.
  virtual void decode_messages(const Code& code, const Batch& words, const Output& output) const;

  // A codeword, or nothing to declare failure.
  virtual std::optional<Word> decode(const Received& received) const = 0;
  // Turns each word into a codeword in place, or leaves it as received and sets its lane of `failed`, which has
  // one row for each word of a trial. Erasure flags and soft values are left alone.
  virtual void decode_batch(const Batch& words, Rows failed) const;

  const detail::Traits& traits() const { return traits_; }
  const detail::Guarantee& guarantee() const { return traits_.guarantee; }
  // True only if it is certain that such damage is always repaired.
  virtual bool survives(const Damage& damage) const { return guarantee().covers(damage.errors, damage.erasures); }
  // How a researcher's decoder states that trait.
  virtual Input input() const { return traits_.input; }
  // The steps that are particular to this decoder.
  virtual std::vector<detail::Step> explain(const Received&) const { return {}; }

 protected:
  // Sends only `lanes` through the plain decoder, and returns those that failed.
  Row decode_lanes(const Batch& words, const Row& lanes) const;

  detail::Traits traits_;
};

namespace detail {

// A decoder that has only the one call.
class BatchDecoder : public Decoder {
 public:
  BatchDecoder(const Code& code, Traits traits) : Decoder(std::move(traits)), code_(code) {}

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override = 0;
  std::optional<Word> decode(const Received& received) const final;
  void decode_batch(const Batch& words, Rows failed) const final;

 private:
  const Code& code_;
};

}  // namespace detail

// What a researcher's decoder implements besides if another is to use its beliefs.
class SoftOutput {
 public:
  virtual ~SoftOutput() = default;
  // For each bit of `words.soft`, which are LLRs: what the other bits say about it.
  virtual void extrinsic(const Batch& words, std::span<PerLane<float>> llrs) const = 0;
};

// A researcher's decoder that fills in only the messages and failures, for a code of one word a trial. A word that
// fails still gives its best guess.
class MessageDecoder : public detail::BatchDecoder {
 public:
  explicit MessageDecoder(const Code& code) : BatchDecoder(code, {.keeps_estimates = true}) {}

  virtual bool fails_gently() const { return false; }
  virtual const SoftOutput* soft_output() const { return nullptr; }
  virtual size_t working_bytes(const Shape&, bool /*soft*/) const { return 0; }
};

}  // namespace fecsim
