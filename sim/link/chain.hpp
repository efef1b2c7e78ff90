// The chain of one batch: message, encode, channel, detect, decode; and from there back to the detector.
#pragma once

#include "channels/detectors/detector.hpp"
#include "channels/noise_level.hpp"
#include "codes/core/counters.hpp"
#include "codes/core/feedback.hpp"
#include "codes/core/scratch.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

class RoundingDecoder;
struct RoundedValues;

// Every batch has its own stream, so batches can be run in any order, and run again. It gives the messages and then the
// noise, except that a coupled code draws the two side by side, and has a second for its messages.
RandomStream noise_stream_of(const Point& point, uint64_t seed, uint64_t batch);
RandomStream message_stream_of(const Point& point, uint64_t seed, uint64_t batch);

// Where each transmission or position ends, if they cross this channel one at a time.
Positions pieces_of_a_trial(const Code& code, const Channel& channel);

void draw_messages(const Code& code, RandomStream& random, const Batch& messages);

// Room for so many symbols, with the erasure flags and soft values that the decoder gets at this point.
Batch room_for_received(const Codec& codec, const Point& point, size_t length, Scratch& scratch);

// Fills those. The channel is the point's own, or one that draws its noise under some condition.
void cross_channel(const Point& point, const Channel& channel, const Batch& words, RandomStream& random,
                   SoftValues samples = {});

class Chain {
 public:
  Chain(const Codec& codec, const Point& point, uint64_t seed, Scratch& scratch);

  // About how much memory one takes, with its decoder's.
  static size_t bytes(const Codec& codec, const Point& point);

  // Fills `sent` with random messages, and leaves in `words` what the decoder is to get.
  void send(uint64_t batch) const;
  // The same for the messages that are in `sent`.
  void send_given(uint64_t batch) const;
  // As `send`, with the same noise. But where it can, it sends a transmission only once the result is asked for it.
  Feedback send_on_request(uint64_t batch) const;
  // Fills `failed` and `delivered` in the lanes that are wanted, and may overwrite `words`.
  void decode(const Row& wanted, Counters* counters = nullptr, Rows flags = {}, Feedback* feedback = nullptr) const;

  // Whether the channel can round its LLRs for the decoder, which takes one that rounds, straight behind BPSK in
  // Gaussian noise. These two then do what `send` and `decode` would, and `words` has only the signs.
  bool can_round() const { return rounding_ != nullptr; }
  void send_rounded(uint64_t batch) const;
  void decode_rounded(const Row& wanted, Counters* counters) const;

  // Whether a trial is only a message that is encoded, sent whole and decoded once.
  bool is_plain() const;
  // `send` and `decode` for several batches of such a link. Their rows follow one another in these, which take the
  // place of `sent`, `delivered` and `failed`.
  void run_batches(uint64_t first, Rows all_sent, Rows all_delivered, Rows all_failed, Counters* counters) const;

  // Replaces the LLRs in `words` by those that the detector gives with these priors.
  void detect(const Observation& observation, SoftValues priors, const Row& lanes) const;
  SoftValues samples() const { return samples_; }

  Batch sent;
  Batch delivered;
  Batch words;
  Rows failed;

 private:
  void draw_sent(uint64_t batch, RandomStream& noise) const;
  RoundedValues rounded() const;
  void carry(RandomStream& random) const;
  void carry_piece(size_t piece, RandomStream& random) const;
  void take_turns(const Output& output) const;

  const Codec& codec_;
  const Point& point_;
  uint64_t seed_;
  NoiseInForce noise_;
  SoftValues samples_;
  Positions pieces_;
  Batch unsent_;  // the codeword, if it has those
  bool is_coupled_;
  const RoundingDecoder* rounding_ = nullptr;  // the decoder, if the channel can round for it
};

// The lanes of `batch` that hold trials `first` to `end` - 1. Trial i is lane i % 512 of batch i / 512.
Row lanes_between(uint64_t batch, uint64_t first, uint64_t end);

}  // namespace fecsim
