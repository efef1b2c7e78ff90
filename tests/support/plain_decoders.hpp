// Codes and decoders as the textbooks state them, a word at a time, for those that the product has only for a batch.
#pragma once

#include "sim/experiment/plan.hpp"

namespace fecsim {

// From the parts of a concatenated, product or mapped code. For any other they are `encode` and `message_of`.
Word plain_encoding(const Code& code, WordView message);
Word plain_reading(const Code& code, WordView word);

using PlainForm = std::function<std::optional<Word>(const Received&)>;

// Of the decoder of that name. It is empty for one that has a plain form of its own, hands its words to another, or
// is fixed by its guarantee. `positions` is that of `chase`.
PlainForm plain_form_of(const std::string& name, const Code& code, const Decoder& decoder, size_t positions);
PlainForm plain_form_of(const Codec& codec);

}  // namespace fecsim
