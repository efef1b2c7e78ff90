// A linear code plus one fixed word.
#pragma once

#include "codes/algebra/field_rows.hpp"
#include "codes/algebra/linear_code.hpp"
#include "codes/core/scratch.hpp"

namespace fecsim {

class ShiftedCode : public Code {
 public:
  // A message has the word that it has in `linear`, plus `shift`.
  ShiftedCode(std::unique_ptr<const LinearCode> linear, Word shift, std::string decoder)
      : Code(linear->shape(), linear->distance()),
        linear_(std::move(linear)),
        shift_(std::move(shift)),
        decoder_(std::move(decoder)),
        message_shift_(linear_->message_of(shift_)) {
    for (Symbol& symbol : message_shift_) symbol = linear_->field().negate(symbol);
  }

  Word encode(WordView message) const override {
    Word word = linear_->encode(message);
    linear_->field().add_multiple(word, 1, shift_);
    return word;
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    linear_->encode_batch(messages, words);
    add_to_every_lane(shift_, words);
  }

  Word message_of(WordView word) const override {
    Word message = linear_->message_of(word);
    linear_->field().add_multiple(message, 1, message_shift_);
    return message;
  }

  void read_messages(const Batch& words, const Batch& messages) const override {
    linear_->read_messages(words, messages);
    add_to_every_lane(message_shift_, messages);
  }

  const Code& unshifted() const override { return *linear_; }
  std::vector<Fact> facts() const override { return linear_->facts(); }
  std::string default_decoder() const override { return decoder_; }

 private:
  void add_to_every_lane(WordView addend, const Batch& words) const {
    Scratch scratch;
    const Rows constant = scratch.rows(words.width);
    for (size_t i = 0; i < addend.size(); ++i) {
      if (addend[i] == 0) continue;
      set_in_every_lane(addend[i], constant);
      add_rows(linear_->field(), words.symbol(i), constant, words.symbol(i));
    }
  }

  std::unique_ptr<const LinearCode> linear_;
  Word shift_;
  std::string decoder_;
  Word message_shift_;
};

}  // namespace fecsim
