// Decoding any linear code by re-encoding from information sets, a word at a time.
#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/analysis/information_set.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

class InformationSetDecoder : public Decoder {
 public:
  InformationSetDecoder(const LinearCode& code, const Guarantee& guarantee, std::shared_ptr<const InformationSets> sets)
      : Decoder(guarantee), code_(code), generator_(code.form().generator_matrix()), sets_(std::move(sets)) {}

  std::optional<Word> decode(const Received& received) const override {
    const bool complete = guarantee().beyond == Guarantee::Beyond::nearest;
    const size_t n = code_.shape().n;
    const size_t s = received.erasures.size();
    if (!complete && s >= guarantee().d) return std::nullopt;
    // Within this distance there is at most one codeword, so the first that turns up ends the search.
    const size_t unique = s < guarantee().d ? (guarantee().d - 1 - s) / 2 : 0;
    const size_t radius = complete ? n : unique;
    const std::optional<Neighbour> nearest =
        s == 0 ? sets_->nearest(received.symbols, radius, unique)
               : InformationSets(code_.field(), generator_, complement(received.erasures, n))
                     .nearest(received.symbols, radius, unique);
    return nearest ? std::optional(nearest->codeword) : std::nullopt;
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    failed[0] = decode_lanes(words, code_.form().wrong_lanes(words) | or_all(words.erased));
  }

 private:
  const LinearCode& code_;
  Matrix generator_;
  std::shared_ptr<const InformationSets> sets_;
};

// Balls of this radius round the codewords could fill the space, so a random word is about this far from the code.
size_t typical_distance(const LinearCode& code) {
  const Shape& shape = code.shape();
  size_t radius = 0;
  while (ball_size(shape.q, shape.n, radius) < word_count(shape.q, code.redundancy())) ++radius;
  return radius;
}

}  // namespace

std::optional<Algorithm> by_information_sets(const Code& code, const Guarantee& guarantee) {
  constexpr double kMostStepsAWord = 2e7;
  const Shape& shape = code.shape();
  const LinearCode* linear = as_linear(code);
  if (linear == nullptr || shape.k * shape.n > (shape.q == 2 ? 1 << 22 : 1 << 17)) return std::nullopt;

  const bool complete = guarantee.beyond == Guarantee::Beyond::nearest;
  const size_t radius = complete ? typical_distance(*linear) : guarantee.t;
  auto sets = std::make_shared<const InformationSets>(linear->field(), linear->form().generator_matrix(),
                                                      complement({}, shape.n));
  double steps = 0;
  for (const InformationSets::Step& step : sets->steps()) {
    steps += sets->size_of(step) * static_cast<double>(shape.q == 2 ? 2 : 3 * linear->redundancy());
    if (steps > kMostStepsAWord) return std::nullopt;
    if (step.proven > radius) break;
  }
  return Algorithm{steps * kLanes, [linear, guarantee, sets, complete]() -> std::unique_ptr<Decoder> {
                     auto decoder = std::make_unique<InformationSetDecoder>(*linear, guarantee, sets);
                     if (complete || linear->shape().q != 2) return decoder;
                     return with_erasures_by_filling(std::move(decoder));
                   }};
}

}  // namespace fecsim
