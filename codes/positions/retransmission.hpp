// The receiver of a word that is sent in parts: it decodes, and asks for more until its decoder declares no failure.
#pragma once

#include "codes/core/feedback.hpp"

namespace fecsim {

// Fills the messages and failures of `turn` in its wanted lanes, from what has come up to that transmission.
using Attempt = std::function<void(size_t transmission, const Output& turn)>;

// Each word ends with its first attempt that does not fail, or else with the last.
void ask_until_delivered(const Transmissions& transmissions, const Attempt& attempt, const Output& output);

// A deep fade can leave a decoder values that it rounds to 0, and zeros then meet every check. These are the `lanes` in
// which what was received favours 0 no more than chance would. A word needs some forty bits to show that it does.
Row without_lean_to_zeros(const Batch& received, const Row& lanes);

// Refuses a perfect code's decoder, which can fail only on erasures, where the channel makes errors and no erasures.
void require_cause_to_ask(const Code& code, const Decoder& decoder, const Damage& damage);

// For a decoder that never fails.
[[noreturn]] void refuse_as_never_failing(const Code& mother);

}  // namespace fecsim
