// IT++, with many words a call and its vectors reused.
#include <itpp/base/random.h>
#include <itpp/comm/channel.h>
#include <itpp/comm/egolay.h>
#include <itpp/comm/hammcode.h>

#include <algorithm>

#include "tests/bench/contenders.hpp"

namespace fecsim::bench {
namespace {

// Enough to hide the cost of a call, and few enough to stay in cache.
constexpr int kWordsPerCall = 1000;

Sample send_words(itpp::Channel_Code& code, int k, double p, double seconds, uint32_t seed) {
  const auto start = Clock::now();
  itpp::RNG_reset(seed);
  itpp::BSC channel(p);
  itpp::bvec messages, codewords, decoded;
  Sample sample;
  for (; seconds_since(start) < seconds; sample.words += kWordsPerCall) {
    itpp::randb(k * kWordsPerCall, messages);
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
    return send_words(code, code.get_k(), p, seconds, seed);
  };
}

Chain itpp_extended_golay(double p) {
  return [=](double seconds, uint32_t seed) {
    itpp::Extended_Golay code;
    return send_words(code, 12, p, seconds, seed);
  };
}

}  // namespace fecsim::bench
