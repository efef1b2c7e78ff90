#include "tests/support/soft_words.hpp"

#include "channels/awgn.hpp"
#include "codes/core/scratch.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {

std::vector<SoftTrial> soft_trials(const Codec& codec, double esn0, size_t count) {
  const Code& code = *codec.code;
  const Shape& shape = code.shape();
  SplitMix source(5);
  std::vector<Word> sent(count);
  for (Word& word : sent) word = code.encode(random_word(source, 2, shape.k));
  Scratch scratch;
  Batch words = scratch.batch(shape.n, 1);
  words.soft = scratch.array<PerLane<float>>(shape.n);
  words.set_words(sent);
  RandomStream random({.seed = 1});
  GaussianNoise(esn0, {}).add_to(words, 1, random);
  Output output{scratch.batch(shape.k, 1), scratch.rows(1), Row{}};
  for (size_t lane = 0; lane < count; ++lane) output.wanted.set(lane, true);
  for (PerLane<float>& values : words.soft) {
    for (float& value : values.slots) value = std::copysign(std::ceil(std::abs(value) * 128 * esn0) / 32, value);
  }
  codec.decoder->traits().prepare_for_soft_input();

  const Rows signs = scratch.copy_of(words.bits);
  std::vector<SoftTrial> trials;
  on_every_target([&] {
    std::ranges::copy(signs, words.bits.begin());
    codec.decoder->decode_messages(code, words, output);
    for (size_t lane = 0; lane < count; ++lane) {
      const Word decoded = code.encode(output.messages.word(lane));
      if (trials.size() < count) trials.push_back({sent[lane], {}, decoded, output.failed[0][lane], {}});
      REQUIRE(decoded == trials[lane].decoded);
    }
  });
  std::vector<PerLane<float>> extrinsic(codec.decoder->traits().gives_extrinsic && shape.n <= 64 ? shape.n : 0);
  if (!extrinsic.empty())
    codec.decoder->decode_messages(code, words,
                                   {.messages = output.messages, .failed = output.failed, .extrinsic = extrinsic});
  for (size_t lane = 0; lane < count; ++lane) {
    for (const PerLane<float>& llr : words.soft) trials[lane].llrs.push_back(llr[lane]);
    for (const PerLane<float>& llr : extrinsic) trials[lane].extrinsic.push_back(llr[lane]);
  }
  return trials;
}

double cost_of(const Reals& llrs, WordView word) {
  return std::inner_product(llrs.begin(), llrs.end(), word.begin(), 0.0);
}

double least_cost(const Reals& llrs, const Matrix& codewords) {
  double least = INFINITY;
  for (size_t i = 0; i < codewords.rows(); ++i) least = std::min(least, cost_of(llrs, codewords[i]));
  return least;
}

Reals exact_extrinsic(const Reals& llrs, const Matrix& codewords, bool by_likeliest) {
  std::vector<std::array<double, 2>> chances(llrs.size());
  for (size_t row = 0; row < codewords.rows(); ++row) {
    const double chance = std::exp(-cost_of(llrs, codewords[row]));
    for (size_t i = 0; i < llrs.size(); ++i) {
      double& so_far = chances[i].at(codewords[row][i]);
      so_far = by_likeliest ? std::max(so_far, chance) : so_far + chance;
    }
  }
  Reals extrinsic;
  for (size_t i = 0; i < llrs.size(); ++i) extrinsic.push_back(std::log(chances[i][0] / chances[i][1]) - llrs[i]);
  return extrinsic;
}

}  // namespace fecsim
