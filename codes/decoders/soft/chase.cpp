// Chase's second algorithm: flip the least reliable bits in every way, decode each result, and keep the best.
#include "codes/core/family.hpp"
#include "codes/decoders/in_place.hpp"
#include "codes/decoders/named.hpp"
#include "codes/decoders/soft/chase_list.hpp"
#include "codes/decoders/soft/reliability.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostPositions = 16;
constexpr size_t kMostByDefault = 6;

// On hard decisions the first try finds the sent word, which differs in at most e m bits. Any other differs in at
// least d - s - e, so it loses if e (m + 1) + s < d. For m = 1 that is all that `bounded` promises.
Guarantee chase_guarantee(const Guarantee& bounded, size_t m) {
  const size_t t = std::min(bounded.t, (bounded.d - 1) / (m + 1));
  return {.t = t, .d = bounded.d - t * (m - 1)};
}

// The tries follow a Gray code, so each differs from the last in one bit. An erased symbol stays erased.
class ChaseDecoder : public InPlaceDecoder {
 public:
  ChaseDecoder(const Shape& shape, std::unique_ptr<Decoder> bounded, size_t positions)
      : InPlaceDecoder(shape, {.guarantee = chase_guarantee(bounded->guarantee(), shape.width()),
                               .input = Input::values,
                               .relies_on_soft_input = true}),
        bounded_(std::move(bounded)),

        positions_(positions) {}

  void decode_batch(const Batch& words, Rows failed) const override {
    Scratch scratch;
    NearestInLanes best(words, scratch);
    try_flips(*bounded_, words, positions_,
              [&](ConstRows codewords, const Row& lanes) { best.offer(codewords, lanes); });
    failed[0] = best.deliver();
  }

 private:
  std::unique_ptr<Decoder> bounded_;
  size_t positions_;
};

std::unique_ptr<Decoder> make_chase(const Code& code, Arguments& arguments) {
  const Shape& shape = code.shape();
  if (!std::has_single_bit(shape.q)) {
    refuse(R"("chase" flips bits, but this code's symbols have {} values; use "{}")", shape.q, code.default_decoder());
  }
  if (shape.metric != Metric::hamming) {
    refuse(R"("chase" needs a code that corrects wrong symbols, and this one corrects sums; use "{}")",
           code.default_decoder());
  }
  std::unique_ptr<Decoder> bounded = bounded_decoder(code);
  const size_t positions = arguments.count_or("positions", std::min(bounded->guarantee().d / 2, kMostByDefault));
  if (const size_t bits = shape.n * shape.width(); positions > bits) {
    arguments.refuse("positions", "{} is too many; a word has {} bits", positions, bits);
  }
  return std::make_unique<ChaseDecoder>(shape, std::move(bounded), positions);
}

}  // namespace

DecoderFamily chase_family() {
  return {{.name = "chase",
           .summary = "Chase II: flips the least reliable bits in every way, runs bounded on each result, and delivers "
                      "the nearest of the codewords found.",
           .parameters = {Parameter::integer("positions", "bits that are flipped; by default d / 2, but at most 6", 0,
                                             kMostPositions)
                              .optional()},
           .example = R"({"type": "chase", "positions": 4})"},
          make_chase,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
