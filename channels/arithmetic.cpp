// The faults of an adder: each adds c r^i, and its carry may change many digits.
#include "channels/channel.hpp"
#include "channels/symbol_hits.hpp"
#include "codes/core/digit_ring.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class Arithmetic : public Channel {
 public:
  Arithmetic(const Shape& shape, double p, size_t errors) : shape_(shape), ring_(shape), p_(p), errors_(errors) {}

  void transmit(const Batch& words, RandomStream& random) const override {
    Scratch scratch;
    const Rows hits = scratch.zero_rows(shape_.n);
    random.flip(p_, hits);
    if (errors_ > 0) place_hits(errors_, 0, hits, {}, random);
    const Row damaged = or_all(hits);
    if (!damaged.any()) return;

    std::vector<Word> lanes = words.words();
    damaged.for_each_lane([&](size_t lane) {
      DigitRing::Terms terms = ring_.terms_of(lanes[lane]);
      for (size_t i = 0; i < terms.size(); ++i) terms[i] += hits[i][lane] ? draw_coefficient(random) : 0;
      lanes[lane] = ring_.word_of(std::move(terms));
    });
    words.set_words(lanes);
  }

  // In terms, which is how the decoders of these codes count.
  Damage worst_damage() const override { return {.errors = p_ > 0 ? shape_.n : errors_}; }

 private:
  int64_t draw_coefficient(RandomStream& random) const {
    const int64_t drawn = random.below(2 * (shape_.q - 1));
    return drawn % 2 == 0 ? drawn / 2 + 1 : -(drawn / 2 + 1);
  }

  Shape shape_;
  DigitRing ring_;
  double p_;
  size_t errors_;
};

std::unique_ptr<Channel> make_arithmetic(const Link& link, Arguments& arguments) {
  const Shape& shape = link.shape;
  if (shape.metric == Metric::hamming) {
    arguments.refuse("type", R"("arithmetic" adds to a number, and only the words of an AN code are numbers; use "{}")",
                     shape.q == 2 ? "bsc" : "qsc");
  }
  if (arguments.one_of({"p", "errors"}) == "p") return std::make_unique<Arithmetic>(shape, arguments.real("p"), 0);
  const size_t errors = arguments.count("errors");
  if (errors > shape.n) arguments.refuse("errors", "{} errors do not fit in {} places; give fewer", errors, shape.n);
  return std::make_unique<Arithmetic>(shape, 0, errors);
}

}  // namespace

ChannelFamily arithmetic_family() {
  return {
      {.name = "arithmetic",
       .summary = "Adds terms c r^i to the word of an AN code, at distinct places i, with c uniform in 0 < abs(c) < r.",
       .parameters = {Parameter::probability("p", "probability of an error at each place").optional(),
                      Parameter::integer("errors", "terms added", 0, kMaxLength).optional()},
       .example = R"({"type": "arithmetic", "p": 0.01})"},
      make_arithmetic};
}

}  // namespace fecsim
