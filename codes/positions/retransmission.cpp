#include "codes/positions/retransmission.hpp"

#include <cmath>

#include "codes/bounds/hamming_space.hpp"
#include "codes/core/code.hpp"
#include "codes/core/count_lanes.hpp"
#include "codes/core/error.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/soft/values.hpp"
#include "codes/simd/rows.hpp"
#include "codes/trellis/turbo_code.hpp"

namespace fecsim {

void ask_until_delivered(const Transmissions& transmissions, const Attempt& attempt, const Output& output) {
  Scratch scratch;
  Output turn{.messages = scratch.batch_like(output.messages, output.messages.length()),
              .failed = scratch.rows(1),
              .wanted = output.wanted,
              .counters = output.counters};
  for (size_t sent = 1; sent <= transmissions.most && turn.wanted.any(); ++sent) {
    check_for_stop();
    if (output.feedback != nullptr) output.feedback->ask_for(sent - 1, turn.wanted);
    attempt(sent - 1, turn);
    const Row ending = sent == transmissions.most ? turn.wanted : turn.wanted & ~turn.failed[0];
    if (ending.any()) copy_lanes(ending, turn.messages.bits, output.messages.bits);
    count_lanes(output, "transmissions", ending, sent);
    turn.wanted &= turn.failed[0];
  }
  output.failed[0] = turn.wanted;
}

// Chance passes about as often as it does a CRC of 22 bits.
Row without_lean_to_zeros(const Batch& received, const Row& lanes) {
  constexpr double kDeviations = 5;
  constexpr float kCertain = 30;
  Row unproven{};
  if (!lanes.any()) return unproven;
  Scratch scratch;
  const Beliefs values = values_of(received, 1, scratch);
  lanes.for_each_lane([&](size_t lane) {
    double sum = 0;
    double squares = 0;
    for (const PerLane<float>& of_bit : values) {
      const double value = std::clamp(of_bit[lane], -kCertain, kCertain);
      sum += value;
      squares += value * value;
    }
    unproven.set(lane, sum <= kDeviations * std::sqrt(squares));
  });
  return unproven;
}

void require_cause_to_ask(const Code& code, const Decoder& decoder, const Damage& damage) {
  if (code.wrapper() == nullptr || damage.errors == 0 || damage.erasures > 0) return;
  const Code& mother = code.wrapper()->inner();
  const Shape& shape = mother.shape();
  const size_t t = decoder.guarantee().t;
  // No perfect code but a repetition code corrects more than three errors.
  if (decoder.guarantee().d == 0 || code.shape().transmissions.first < shape.n || (t > 3 && shape.k > 1)) return;
  HammingSpace space(shape.q, shape.n);
  if (space.ball(t) * exact_power(shape.message_q, shape.k) == space.words()) refuse_as_never_failing(mother);
}

// A CRC that starts from 0 would pass the zeros that a stalled decoder gives.
void refuse_as_never_failing(const Code& mother) {
  const std::string example =
      turbo_part(mother) != nullptr
          ? R"("crc": "CRC24B")"
          : fmt::format(R"({{"type": "concatenate", "outer": "crc:model=CRC-16/IBM-SDLC,k={}", "inner": CODE}})",
                        std::max<size_t>(mother.shape().k * mother.shape().message_width(), 17) - 16);
  refuse(
      "the decoder of this {} code never declares a failure here, so its receiver would never ask again; add a "
      "CRC, as in {}",
      parameters_of(mother), example);
}

}  // namespace fecsim
