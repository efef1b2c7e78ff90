// A linear code plus one fixed word.
#pragma once

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

class ShiftedCode : public Code {
 public:
  // `shift` is zero on the information set, so messages stay in their place.
  ShiftedCode(std::unique_ptr<const LinearCode> linear, Word shift, std::string decoder)
      : Code(linear->shape(), linear->distance()),
        linear_(std::move(linear)),
        shift_(std::move(shift)),
        decoder_(std::move(decoder)) {}

  Word encode(WordView message) const override {
    Word word = linear_->encode(message);
    linear_->field().add_multiple(word, 1, shift_);
    return word;
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    linear_->encode_batch(messages, words);
    Scratch scratch;
    const Rows constant = scratch.rows(words.width);
    for (const size_t position : linear_->form().checks()) {
      set_in_every_lane(shift_[position], constant);
      add_rows(linear_->field(), words.symbol(position), constant, words.symbol(position));
    }
  }

  Word message_of(WordView word) const override { return linear_->message_of(word); }
  void read_messages(const Batch& words, const Batch& messages) const override {
    linear_->read_messages(words, messages);
  }

  const Code& unshifted() const override { return *linear_; }
  std::vector<Fact> facts() const override { return linear_->facts(); }
  std::string default_decoder() const override { return decoder_; }

 private:
  std::unique_ptr<const LinearCode> linear_;
  Word shift_;
  std::string decoder_;
};

}  // namespace fecsim
