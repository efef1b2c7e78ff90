// Decoding for those who want the codeword beside the message.
#pragma once

#include "codes/core/decoder.hpp"

namespace fecsim {

// As `decode_to_messages`. After a failure, `output.words` and the message are of the same estimate under either rule.
void decode_to_words(const Code& code, const Decoder& decoder, OnFailure rule, const Batch& words,
                     const Output& output);

}  // namespace fecsim
