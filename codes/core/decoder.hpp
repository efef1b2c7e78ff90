// How the rest of the program calls a decoder.
#pragma once

#include "codes/core/code.hpp"
#include "fecsim/parts/decoder.hpp"

namespace fecsim {

using detail::BatchDecoder;
using detail::Guarantee;
using detail::Step;
using detail::Traits;

// What a batch of such trials takes: one plane of bits, and its soft values if it has them.
inline size_t bytes_of_bits(const Shape& shape) { return shape.trial_length() * shape.width() * sizeof(Row); }
inline size_t bytes_of_values(const Shape& shape, bool soft) { return soft ? 32 * bytes_of_bits(shape) : 0; }

// About how much memory a decoder takes for a batch, with or without soft values.
size_t working_bytes(const Shape& shape, const Decoder& decoder, bool soft);

// The last step of a decoder that has its result in `words`, or else in `output.messages`.
void deliver_words(const Code& code, const Batch& words, const Output& output);
void deliver_messages(const Code& code, const Output& output);

// Where the message of a word that failed is read from.
enum class OnFailure {
  best,      // the decoder's last estimate, if it keeps one
  received,  // the word as it came from the channel
};

void decode_to_messages(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                        const Output& output);

// The outcome of one trial, as `fecsim decode` reports it.
struct Decoded {
  enum class Status { clean, corrected, failed };
  Status status;
  Word word;  // after a failure, the estimate that the message is from
  Word message;
};

// Decodes one trial by the path that simulations take.
Decoded decode_trial(const Code& code, const Decoder& decoder, const Received& received,
                     OnFailure rule = OnFailure::best);

}  // namespace fecsim
