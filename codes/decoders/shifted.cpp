#include "codes/decoders/shifted.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {
namespace {

class Shifted : public WrappingDecoder {
 public:
  Shifted(const Code& code, std::shared_ptr<const Decoder> inner)
      : WrappingDecoder(code, std::move(inner)),
        linear_(code.unshifted()),
        field_(code.shape().q == 2 ? Field::binary() : linear_part(code)->field()),
        shift_(code.encode(Word(code.shape().k))) {
    traits_.is_fixed_point = false;  // its integers would be those of another word
    for (size_t i = 0; i < shift_.size(); ++i) {
      if (shift_[i] != 0) moved_.push_back(i);
    }
    for (detail::Constituent& constituent : traits_.constituents) {
      constituent = [this, of_linear = constituent](const Batch& words, SoftValues priors, SoftValues extrinsic) {
        negate_shifted(words.soft);
        of_linear(words, priors, extrinsic);
        negate_shifted(words.soft);
      };
    }
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Batch estimate = scratch.batch(words.length(), words.width);
    Output unshifted = output;
    unshifted.words = estimate.bits;
    add_shift(words, field_.negate(1), Row::filled(true));
    negate_shifted(words.soft);
    inner().decode_messages(linear_, words, unshifted);
    negate_shifted(words.soft);
    negate_shifted(output.extrinsic);
    add_shift({estimate.bits, words.width, words.erased}, 1, traits_.keeps_estimates ? Row{} : output.failed[0]);
    deliver_words(code, estimate, output);
  }

  std::vector<Step> explain(const Received& received) const override {
    return inner().explain(without_shift(received));
  }
  bool survives(const Damage& damage) const override { return inner().survives(damage); }

 private:
  // Calls `visit` with the index of each bit that is set in the shift.
  template <class Visit>
  void for_each_bit(const Visit& visit) const {
    for (const size_t i : moved_) {
      for (Symbol rest = shift_[i]; rest != 0; rest &= rest - 1)
        visit((i + 1) * field_.width() - 1 - std::countr_zero(rest));
    }
  }

  Received without_shift(Received received) const {
    field_.add_multiple(received.symbols, field_.negate(1), shift_);
    for (const size_t position : received.erasures) received.symbols[position] = 0;
    if (!received.soft.empty()) for_each_bit([&](size_t bit) { received.soft[bit] = -received.soft[bit]; });
    return received;
  }

  // In the lanes of `undecoded`, an erased symbol stays 0.
  void add_shift(const Batch& words, Symbol factor, const Row& undecoded) const {
    Scratch scratch;
    const Rows addend = scratch.rows(words.width);
    for (const size_t i : moved_) {
      set_in_every_lane(field_.multiply(factor, shift_[i]), addend);
      if (!words.erased.empty()) {
        for (Row& bit : addend) bit &= ~(words.erased[i] & undecoded);
      }
      add_rows(field_, words.symbol(i), addend, words.symbol(i));
    }
  }

  void negate_shifted(std::span<PerLane<float>> values) const {
    if (!values.empty()) for_each_bit([&](size_t bit) { scale_values(-1, values.subspan(bit, 1)); });
  }

  const Code& linear_;
  const Field& field_;
  Word shift_;
  Positions moved_;
};

}  // namespace

std::unique_ptr<Decoder> with_shift_of(const Code& code, std::shared_ptr<const Decoder> inner) {
  return std::make_unique<Shifted>(code, std::move(inner));
}

}  // namespace fecsim
