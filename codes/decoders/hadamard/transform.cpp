#include "codes/decoders/hadamard/transform.hpp"

#include <cmath>

#include "codes/analysis/codewords.hpp"
#include "codes/core/scratch.hpp"
#include "codes/decoders/hadamard/transform_kernel.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

// Row j has the bit <j, x> at position x, so position 0 holds the sign, and position 2^b the sign plus bit b of j.
class HadamardTransformDecoder : public Decoder {
 public:
  explicit HadamardTransformDecoder(const Code& code)
      : Decoder(Traits{.guarantee = Guarantee::up_to(code.shape().n / 2, Guarantee::Beyond::nearest),
                       .input = Input::values}),
        code_(code) {}

  std::optional<Word> decode(const Received& received) const override {
    const std::vector<float> correlations = correlations_of(received);
    const auto strongest = std::ranges::max_element(correlations, {}, [](float value) { return std::abs(value); });
    const size_t j = strongest - correlations.begin();
    Word message(code_.shape().k, std::signbit(*strongest) ? 1 : 0);
    for (size_t b = 0; b + 1 < message.size(); ++b) message[b + 1] ^= j >> b & 1;
    return code_.encode(message);
  }

  void decode_batch(const Batch& words, Rows failed) const override {
    PerLane<uint32_t> strongest;
    strongest_hadamard_row(words, strongest);
    Scratch scratch;
    const Batch messages = scratch.batch(code_.shape().k, 1);
    values_to_rows(strongest, messages.bits);
    std::ranges::reverse(messages.bits);
    for (Row& bit : messages.bits.subspan(1)) bit ^= messages.bits[0];
    code_.encode_batch(messages, words);
    failed[0] = Row{};
  }

 private:
  static std::vector<float> correlations_of(const Received& received) {
    std::vector<float> values = received.soft;
    if (values.empty()) {
      for (const Symbol bit : received.symbols) values.push_back(bit == 0 ? 1 : -1);
      for (const size_t position : received.erasures) values[position] = 0;
    }
    for (size_t half = 1; half < values.size(); half *= 2) {
      for (size_t i = 0; i < values.size(); ++i) {
        if ((i & half) == 0)
          std::tie(values[i], values[i + half]) = std::pair(values[i] + values[i + half], values[i] - values[i + half]);
      }
    }
    return values;
  }

  const Code& code_;
};

class AffineTransformDecoder : public Decoder {
 public:
  AffineTransformDecoder(const LinearCode& code, size_t m, Positions points)
      : Decoder(Guarantee::up_to(code.distance().at_least(), Guarantee::Beyond::nearest)),
        code_(code),
        m_(m),
        points_(std::move(points)) {}

  std::optional<Word> decode(const Received& received) const override {
    const Field& field = code_.field();
    const size_t q = field.q();
    const size_t size = integer_power(q, m_);
    const std::vector<uint32_t> counts = agreements(received);
    const auto candidates = std::span(counts).first(code_.shape().k > m_ ? q * size : size);
    const size_t best = std::ranges::max_element(candidates) - candidates.begin();
    Word information;
    for (const size_t position : code_.form().information()) {
      Symbol value = best / size;
      for (size_t a = best % size, x = points_[position]; a != 0; a /= q, x /= q)
        value = field.add(value, field.multiply(a % q, x % q));
      information.push_back(value);
    }
    return code_.form().encode(information);
  }

 private:
  // Entry v q^m + a counts the points x at which <a, x> + v was received. It starts as the received word itself, and
  // each pass trades the top digit of x for the bottom digit of a, as a fast Fourier transform does.
  std::vector<uint32_t> agreements(const Received& received) const {
    const Field& field = code_.field();
    const size_t q = field.q();
    const size_t size = integer_power(q, m_);
    const size_t run = size / q;
    std::vector<uint32_t> counts(q * size);
    for (const size_t i : complement(received.erasures, points_.size()))
      ++counts[received.symbols[i] * size + points_[i]];
    for (size_t pass = 0; pass < m_; ++pass) {
      std::vector<uint32_t> next(counts.size());
      for (Symbol v = 0; v < q; ++v) {
        for (Symbol a = 0; a < q; ++a) {
          for (Symbol x = 0; x < q; ++x) {
            const uint32_t* from = &counts[field.add(v, field.multiply(a, x)) * size + x * run];
            for (size_t i = 0; i < run; ++i) next[v * size + i * q + a] += from[i];
          }
        }
      }
      counts = std::move(next);
    }
    return counts;
  }

  const LinearCode& code_;
  size_t m_;
  Positions points_;
};

}  // namespace

std::unique_ptr<Decoder> hadamard_transform_decoder(const Code& code) {
  return std::make_unique<HadamardTransformDecoder>(code);
}

std::unique_ptr<Decoder> affine_transform_decoder(const LinearCode& code, size_t m, Positions points) {
  constexpr double kMostStepsAWord = 1e8;
  if (can_list_codewords(code) || static_cast<double>(m) * word_count(code.shape().q, m + 2) > kMostStepsAWord)
    return nullptr;
  return std::make_unique<AffineTransformDecoder>(code, m, std::move(points));
}

}  // namespace fecsim
