// Convolutional codes of rate 1/n.
#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/core/scratch.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/families/puncturing.hpp"
#include "codes/families/taps.hpp"
#include "codes/trellis/convolutional_code.hpp"

namespace fecsim {
namespace {

// These need a dense system as wide as the word.
constexpr size_t kLongestUnterminated = 32768;

// CCSDS inverts an output, so that a run of zeros still changes the signal.
class WithInvertedOutputs : public DenseOnDemand, public Wrapper {
 public:
  WithInvertedOutputs(std::unique_ptr<const ConvolutionalCode> linear, uint32_t outputs)
      : DenseOnDemand(linear->shape(), linear->distance()), linear_(std::move(linear)) {
    const Walk& walk = linear_->walk();
    for (size_t i = 0; i < walk.places.size(); ++i) {
      if ((outputs >> i % walk.encoder.outputs() & 1) != 0 && walk.places[i] < shape().n)
        inverted_.push_back(walk.places[i]);
    }
  }

  void encode_batch(const Batch& messages, const Batch& words) const override {
    linear_->encode_batch(messages, words);
    invert(words.bits);
  }
  void read_messages(const Batch& words, const Batch& messages) const override {
    Scratch scratch;
    const Rows bits = scratch.copy_of(words.bits);
    invert(bits);
    linear_->read_messages({.bits = bits}, messages);
  }

  std::vector<Fact> facts() const override { return linear_->facts(); }
  const Code& unshifted() const override { return *linear_; }
  const Code& dense_form() const override { return *this; }
  std::string default_decoder() const override { return linear_->default_decoder(); }
  const Wrapper* wrapper() const override { return this; }
  const Code& inner() const override { return *linear_; }
  std::unique_ptr<Decoder> around(std::shared_ptr<const Decoder> of_inner) const override {
    return with_shift_of(*this, std::move(of_inner));
  }

 private:
  void invert(Rows bits) const {
    for (const size_t place : inverted_) bits[place] = ~bits[place];
  }

  std::unique_ptr<const ConvolutionalCode> linear_;
  Positions inverted_;
};

// The nearest length that works, as a way out.
template <class Make>
std::string nearby_length(size_t k, const Make& make) {
  constexpr size_t kReach = 3;
  for (size_t step = 1; step <= 2 * kReach; ++step) {
    const size_t other = step % 2 == 1 ? k + (step + 1) / 2 : k - std::min(k - 1, step / 2);
    try {
      make(other);
      return fmt::format("k = {} works, or ", other);
    } catch (const InputError&) {
      continue;
    }
  }
  return "";
}

std::unique_ptr<Code> make_convolutional(Arguments& arguments) {
  const size_t k = arguments.count("k");
  const GivenEncoder given = encoder_from(arguments, UsualFeedback::none);
  const ShiftRegister& encoder = given.encoder;
  const Puncturing puncturing = puncturing_from(arguments, encoder.outputs());
  const std::string& ending = arguments.text("termination");
  const Termination termination = ending == "zero"   ? Termination::zero
                                  : ending == "none" ? Termination::none
                                                     : Termination::tail_biting;
  if (const size_t most = ErrorEvents::kMostNodes / encoder.states(); puncturing.size() > most)
    arguments.refuse("puncture",
                     R"(its period is {}, and with this many states the most is {}; "rate_match" takes any positions)",
                     puncturing.size(), most);
  const size_t longest = termination == Termination::tail_biting ? kLongestUnterminated : kMaxSparseLength;
  if (const size_t most = longest / encoder.outputs() - encoder.memory(); k > most)
    arguments.refuse("k", "{} makes too long a word; the most is {}", k, most);
  if (termination == Termination::tail_biting && k < encoder.memory())
    arguments.refuse("k", "{} bits cannot fill the register to bite its tail; the least is {}", k, encoder.memory());

  const auto make = [&](size_t length) {
    return std::make_unique<ConvolutionalCode>(encoder, length, termination, puncturing);
  };
  try {
    auto code = make(k);
    if (code->events().is_catastrophic())
      remark(arguments.place(), "the encoder is catastrophic, so a few wrong bits can spoil most of a message");
    if (given.inverted == 0) return code;
    return std::make_unique<WithInvertedOutputs>(std::move(code), given.inverted);
  } catch (const InputError& error) {
    arguments.refuse(
        "k", "at {}, {}{}; {}use {}", k, error.what(),
        ErrorEvents(encoder, puncturing).is_catastrophic() ? ", and the encoder is catastrophic" : "",
        nearby_length(k, make),
        termination == Termination::zero ? "other generators or less puncturing" : R"("termination": "zero")");
  }
}

// The code of constraint length 7, at the rates of DVB-S and of LTE.
std::vector<Ladder> convolutional_ladders(size_t bits) {
  Ladder ladder;
  for (const char* taps : {R"(["171","133"],puncture=["1000101","1111010"])",
                           R"(["171","133"],puncture=["10101","11010"])", R"(["171","133"],puncture=["101","110"])",
                           R"(["171","133"],puncture=["10","11"])", R"(["171","133"])", R"(["133","171","165"])"})
    ladder.push_back(fmt::format("convolutional:k={},termination={},generators={}", bits,
                                 bits < 256 ? "tail_biting" : "zero", taps));
  return {ladder};
}

}  // namespace

CodeFamily convolutional_family() {
  return {
      {.name = "convolutional",
       .summary = "A block of a convolutional code of rate 1/n, feedforward or recursive, perhaps punctured. The "
                  "default decoder is viterbi.",
       .parameters =
           {Parameter::integer("k", "message length", 1, kMaxSparseLength),
            Parameter::texts(
                "generators",
                "in octal, where the highest bit of the longest takes the newest input, or in D; a minus inverts one"),
            Parameter::text("feedback", "in octal; a generator equal to it sends the message").optional(),
            Parameter::choice("termination", "how the block ends", {"zero", "tail_biting", "none"}),
            Parameter::texts("puncture", "for each generator, 1 at the steps where it is sent, such as 110")
                .optional()},
       .example = R"({"type": "convolutional", "k": 16, "generators": ["7", "5"]})",
       .ladders = convolutional_ladders},
      make_convolutional};
}

}  // namespace fecsim
