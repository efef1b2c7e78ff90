// IT++, with many words a call and its vectors reused.
#include <itpp/base/random.h>
#include <itpp/comm/channel.h>
#include <itpp/comm/convcode.h>
#include <itpp/comm/egolay.h>
#include <itpp/comm/hammcode.h>

#include <algorithm>

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {
namespace {

// Enough to hide the cost of a call, and few enough to stay in cache.
constexpr int kWordsPerCall = 1000;

template <class Channel>
Sample send_words(itpp::Channel_Code& code, int k, Channel channel, double seconds, uint32_t seed,
                  int words_per_call = kWordsPerCall) {
  const auto start = Clock::now();
  itpp::RNG_reset(seed);
  itpp::bvec messages, codewords, decoded;
  Sample sample;
  for (; seconds_since(start) < seconds; sample.words += words_per_call) {
    itpp::randb(k * words_per_call, messages);
    code.encode(messages, codewords);
    code.decode(channel(codewords), decoded);
    for (int first = 0; first < messages.size(); first += k) {
      const itpp::bin* sent = messages._data() + first;
      sample.errors += !std::equal(sent, sent + k, decoded._data() + first);
    }
  }
  return sample;
}

}  // namespace

Chain itpp_hamming(int r, double p) {
  return [=](double seconds, uint32_t seed) {
    itpp::Hamming_Code code(r);
    return send_words(code, code.get_k(), itpp::BSC(p), seconds, seed);
  };
}

Chain itpp_extended_golay(double p) {
  return [=](double seconds, uint32_t seed) {
    itpp::Extended_Golay code;
    return send_words(code, 12, itpp::BSC(p), seconds, seed);
  };
}

// A call's bits share one tail, so a call is one word.
Chain itpp_viterbi(int k, double sigma) {
  return [=](double seconds, uint32_t seed) {
    itpp::Convolutional_Code code;
    code.set_generator_polynomials("0133 0171", 7);
    itpp::AWGN_Channel noise(sigma * sigma);
    const auto channel = [&](const itpp::bvec& bits) { return noise(1.0 - 2.0 * itpp::to_vec(bits)); };
    return send_words(code, k, channel, seconds, seed, 1);
  };
}

}  // namespace fecsim::bench
