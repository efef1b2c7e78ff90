// Ordered-statistics decoding (Fossorier and Lin): re-encode the most reliable information set, with every pattern
// of up to `order` flips in it, and keep the best.
#include "codes/algebra/linear_code.hpp"
#include "codes/algebra/packed_bits.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/core/family.hpp"
#include "codes/decoders/shifted.hpp"
#include "codes/decoders/soft/reprocessing.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongest = 2048;
constexpr double kMostPatterns = 1e8;

// With fewer than d erasures the information set avoids them, and it holds no more errors than the word does.
Guarantee osd_guarantee(const Code& code, size_t order) {
  const size_t d = code.distance().at_least();
  if (order == code.shape().k) return Guarantee::up_to(d, Guarantee::Beyond::nearest);
  return {.t = std::min(order, (d - 1) / 2), .d = d};
}

class OrderedStatisticsDecoder : public Decoder {
 public:
  OrderedStatisticsDecoder(const LinearCode& code, size_t order)
      : Decoder(Traits{.guarantee = osd_guarantee(code, order),
                       .input = Input::values,
                       .relies_on_soft_input = true,
                       .can_fail = false}),
        code_(code),
        generator_(code.form().generator_matrix()),
        order_(order) {}

  std::optional<Word> decode(const Received& received) const override {
    return reprocess(generator_, code_, received, order_);
  }

  // Signs that form a codeword cannot be beaten.
  void decode_batch(const Batch& words, Rows failed) const override {
    failed[0] = decode_lanes(words, code_.form().wrong_lanes(words));
  }

 private:
  const LinearCode& code_;
  PackedBits generator_;
  size_t order_;
};

std::unique_ptr<Decoder> make_osd(const Code& code, Arguments& arguments) {
  if (is_shifted(code)) return with_shift_of(code, make_osd(code.unshifted(), arguments));
  const LinearCode* linear = as_linear(code);
  const Shape& shape = code.shape();
  if (linear == nullptr || shape.q != 2 || shape.n > kLongest) {
    refuse(R"("osd" needs a binary linear code of length at most {}, which this {} code is not; use "{}")", kLongest,
           parameters_of(code), code.default_decoder());
  }
  const size_t order = std::min(arguments.count("order"), shape.k);
  if (ball_size(2, shape.k, order) > kMostPatterns) {
    size_t most = 0;
    while (ball_size(2, shape.k, most + 1) <= kMostPatterns) ++most;
    arguments.refuse("order", "{} gives too many patterns on {} message bits; the most is {}", arguments.count("order"),
                     shape.k, most);
  }
  return std::make_unique<OrderedStatisticsDecoder>(*linear, order);
}

}  // namespace

DecoderFamily osd_family() {
  return {{.name = "osd",
           .summary = "Ordered statistics: re-encodes the most reliable information set with every few flips, and "
                      "delivers the nearest result. It never fails.",
           .parameters = {Parameter::integer("order", "most flips in the information set", 0, 32).defaults_to(2)},
           .example = R"({"type": "osd", "order": 2})"},
          make_osd,
          /*needs_no_structure=*/true};
}

}  // namespace fecsim
