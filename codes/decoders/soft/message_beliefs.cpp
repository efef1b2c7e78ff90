#include "codes/decoders/soft/message_beliefs.hpp"

#include <cmath>

#include "codes/analysis/probing.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapping_decoder.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/soft.hpp"

namespace fecsim {
namespace {

// Each bit of the message is a sum of bits of the word, and perhaps of a 1.
struct MessageSums {
  std::vector<SparseMatrix::Indices> terms;
  std::vector<bool> is_flipped;
};

MessageSums sums_of_one_term(const Positions& places) {
  MessageSums sums{.terms = {}, .is_flipped = std::vector<bool>(places.size())};
  for (const size_t place : places) sums.terms.push_back({static_cast<uint32_t>(place)});
  return sums;
}

// Nothing if the code reads its message in another way, or by sums that may be too long.
std::optional<MessageSums> message_sums_of(const Code& code) {
  constexpr size_t kMostBitsInSums = 4096;
  if (const SparseCode* sparse = as_sparse(code)) return sums_of_one_term(sparse->information());
  const Shape& shape = code.shape();
  if (!shape.counts_bits()) return std::nullopt;
  const size_t bits = shape.trial_length() * shape.width();
  Scratch scratch;
  const auto read = [&](Rows word) {
    const Batch messages = scratch.batch(shape.trial_message_length(), shape.width());
    code.read_messages({.bits = word, .width = shape.width()}, messages);
    return messages.bits;
  };
  SplitMix random(0);
  const Batch sample = random_messages({.k = bits}, random, scratch);
  const Rows of_zeros = read(scratch.zero_rows(bits));
  const Rows of_sample = read(scratch.copy_of(sample.bits));
  xor_rows(of_sample, of_zeros, of_sample);
  const Positions places = places_among({.bits = of_sample}, sample);
  MessageSums sums = sums_of_one_term(places);
  for (size_t i = 0; i < places.size(); ++i) sums.is_flipped[i] = of_zeros[i].any();
  if (std::ranges::count(places, kNowhere) == 0) return sums;
  if (bits > kMostBitsInSums) return std::nullopt;

  sums.terms.assign(places.size(), {});
  for (size_t first = 0; first < bits; first += kLanes) {
    const Rows units = scratch.zero_rows(bits);
    for (size_t bit = first; bit < std::min(bits, first + kLanes); ++bit) units[bit].flip(bit - first);
    const Rows of_units = read(units);
    for (size_t i = 0; i < places.size(); ++i) {
      (of_units[i] ^ of_zeros[i]).for_each_lane([&](size_t lane) {
        sums.terms[i].push_back(first + lane);
        of_sample[i] ^= sample.bits[first + lane];
      });
    }
  }
  return or_all(of_sample).any() ? std::nullopt : std::optional(sums);
}

// Gallager's -ln tanh(|x| / 2), which is its own inverse, and adds up over the terms of a sum.
void take_phi(PerLane<float>& values) {
  constexpr float kLargest = 80;
  for (float& value : values.slots) value = std::log1p(2 / std::expm1(std::min(std::abs(value), kLargest)));
}

class MessageFromWord : public WrappingDecoder {
 public:
  MessageFromWord(const Code& code, std::shared_ptr<const Decoder> of_word, MessageSums sums)
      : WrappingDecoder(code, std::move(of_word)),
        sums_(std::move(sums)),
        is_systematic_(std::ranges::all_of(sums_.terms, [](const auto& terms) { return terms.size() == 1; })) {
    traits_.gives_message_llrs = true;
  }

  void decode_messages(const Code& code, const Batch& words, const Output& output) const override {
    Scratch scratch;
    const Batch told = output.message_priors.empty() ? words : with_priors(code, words, output.message_priors, scratch);
    Output own = output;
    own.message_priors = own.message_llrs = {};
    if (own.extrinsic.empty() && !output.message_llrs.empty())
      own.extrinsic = scratch.array<PerLane<float>>(words.bits.size());
    inner().decode_messages(code, told, own);
    if (!output.message_llrs.empty()) read_llrs(told.soft, own.extrinsic, output.message_llrs);
    if (!output.extrinsic.empty()) add_priors(output.message_priors, output.extrinsic);
  }

 private:
  float sign_of(size_t bit) const { return sums_.is_flipped[bit] ? -1 : 1; }

  void add_priors(SoftValues priors, SoftValues of_word) const {
    for (size_t i = 0; i < priors.size(); ++i) add_values(priors[i], sign_of(i), of_word[sums_.terms[i][0]]);
  }

  Batch with_priors(const Code& code, Batch words, SoftValues priors, Scratch& scratch) const {
    if (!is_systematic_) {
      refuse(
          "the message of this {} code is not among the bits of its word, which are all that this decoder works on; "
          "give priors on those, or use a systematic code",
          parameters_of(code));
    }
    const SoftValues sum = scratch.array<PerLane<float>>(words.soft.size());
    std::ranges::copy(words.soft, sum.begin());
    add_priors(priors, sum);
    std::ranges::transform(sum, words.bits.begin(), negative_lanes);
    words.soft = words.soft.like(sum);
    return words;
  }

  // The terms of a sum count as independent, as they do at any check of belief propagation.
  void read_llrs(SoftValues inputs, SoftValues extrinsic, SoftValues llrs) const {
    const auto take_posterior = [&](size_t bit, PerLane<float>& posterior) {
      posterior = inputs[bit];
      add_values(extrinsic[bit], 1, posterior);
    };
    if (is_systematic_) {
      for (size_t i = 0; i < llrs.size(); ++i) {
        take_posterior(sums_.terms[i][0], llrs[i]);
        if (sums_.is_flipped[i]) scale_values(-1, llrs.subspan(i, 1));
      }
      return;
    }
    Scratch scratch;
    const SoftValues phis = scratch.array<PerLane<float>>(inputs.size());
    const Rows signs = scratch.rows(inputs.size());
    for (size_t bit = 0; bit < inputs.size(); ++bit) {
      take_posterior(bit, phis[bit]);
      signs[bit] = negative_lanes(phis[bit]);
      take_phi(phis[bit]);
    }
    for (size_t i = 0; i < llrs.size(); ++i) {
      Row is_one = Row::filled(sums_.is_flipped[i]);
      llrs[i] = {};
      for (const uint32_t bit : sums_.terms[i]) {
        add_values(phis[bit], 1, llrs[i]);
        is_one ^= signs[bit];
      }
      take_phi(llrs[i]);
      is_one.for_each_lane([&](size_t lane) { llrs[i][lane] *= -1; });
    }
  }

  MessageSums sums_;
  bool is_systematic_;
};

}  // namespace

std::shared_ptr<const Decoder> with_message_beliefs(const Code& code, std::shared_ptr<const Decoder> decoder) {
  if (!decoder->traits().gives_extrinsic || decoder->traits().gives_message_llrs) return decoder;
  std::optional<MessageSums> sums = message_sums_of(code);
  return sums ? std::make_shared<MessageFromWord>(code, std::move(decoder), std::move(*sums)) : decoder;
}

}  // namespace fecsim
