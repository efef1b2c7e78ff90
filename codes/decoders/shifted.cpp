#include "codes/decoders/shifted.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {
namespace {

class Shifted : public Decoder {
 public:
  Shifted(const Code& code, std::unique_ptr<Decoder> inner)
      : Decoder(inner->guarantee()),
        field_(linear_part(code)->field()),
        shift_(code.encode(Word(code.shape().k))),
        inner_(std::move(inner)) {
    for (size_t i = 0; i < shift_.size(); ++i) {
      if (shift_[i] != 0) moved_.push_back(i);
    }
  }

  std::optional<Word> decode(const Received& received) const override {
    std::optional<Word> codeword = inner_->decode(without_shift(received));
    if (codeword) field_.add_multiple(*codeword, 1, shift_);
    return codeword;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    add_shift(words, field_.negate(1), Row::filled(true));
    negate_soft_values(words);
    inner_->decode_batch(words, failed);
    negate_soft_values(words);
    add_shift(words, 1, failed[0]);
  }

  std::vector<Step> explain(const Received& received) const override {
    return inner_->explain(without_shift(received));
  }
  bool survives(const Damage& damage) const override { return inner_->survives(damage); }
  bool sees_only_errors() const override { return inner_->sees_only_errors(); }
  Input input() const override { return inner_->input(); }
  void prepare_for_soft_input() const override { inner_->prepare_for_soft_input(); }
  bool relies_on_soft_input() const override { return inner_->relies_on_soft_input(); }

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

  void negate_soft_values(const Batch& words) const {
    if (words.soft.empty()) return;
    for_each_bit([&](size_t bit) {
      for (float& value : words.soft[bit].slots) value = -value;
    });
  }

  const Field& field_;
  Word shift_;
  Positions moved_;
  std::unique_ptr<Decoder> inner_;
};

}  // namespace

std::unique_ptr<Decoder> with_shift_of(const Code& code, std::unique_ptr<Decoder> inner) {
  return std::make_unique<Shifted>(code, std::move(inner));
}

}  // namespace fecsim
