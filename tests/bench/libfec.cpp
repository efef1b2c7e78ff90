// libfec's Reed-Solomon codec and Viterbi decoder, in chains whose other parts cost next to nothing.
extern "C" {
#include <fec.h>
}

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <vector>

#include "codes/core/split_mix.hpp"
#include "tests/bench/contenders.hpp"

namespace fecsim::bench {
namespace {

template <class Symbol>
struct Interface {
  void* (*init)(int, int, int, int, int, int);
  void (*encode)(void*, Symbol*, Symbol*);
  int (*decode)(void*, Symbol*, int*, int);
  void (*free)(void*);
};

template <class Symbol>
Sample send_blocks(const Interface<Symbol>& library, const ReedSolomon& code, double p, double seconds, uint32_t seed) {
  const auto start = Clock::now();
  const int checks = code.n - code.k;
  const std::unique_ptr<void, void (*)(void*)> codec(
      library.init(code.m, code.field_poly, 1, 1, checks, (1 << code.m) - 1 - code.n), library.free);
  SplitMix random(seed);
  const auto gap = [&] {
    return static_cast<int>(std::log((static_cast<double>(random.next() >> 11) + 1) * 0x1p-53) / std::log1p(-p));
  };
  std::vector<Symbol> sent(code.n);
  std::vector<Symbol> word;
  Sample sample;
  for (; seconds_since(start) < seconds; ++sample.words) {
    for (int i = 0; i < code.k; ++i) sent[i] = random.next() >> (64 - code.m);
    library.encode(codec.get(), sent.data(), sent.data() + code.k);
    word = sent;
    for (int bit = gap(); bit < code.n * code.m; bit += 1 + gap()) word[bit / code.m] ^= 1 << bit % code.m;
    sample.errors += library.decode(codec.get(), word.data(), nullptr, 0) < 0 || word != sent ? 1 : 0;
  }
  return sample;
}

// The byte that a sent 0 arrives as, for each value of 16 random bits. A sent 1 arrives as its complement.
std::vector<uint8_t> noisy_zeros(double sigma) {
  constexpr double kAmplitude = 32;
  std::vector<uint8_t> bytes(1 << 16, 255);
  for (int byte = 254; byte >= 0; --byte) {
    const double at_most = std::erfc((127 - kAmplitude - byte) / (kAmplitude * sigma * std::numbers::sqrt2)) / 2;
    std::fill_n(bytes.begin(), std::lround(at_most * (1 << 16)), byte);
  }
  return bytes;
}

}  // namespace

Chain libfec_reed_solomon(const ReedSolomon& code, double p) {
  return [=](double seconds, uint32_t seed) {
    if (code.m <= 8)
      return send_blocks(Interface<unsigned char>{init_rs_char, encode_rs_char, decode_rs_char, free_rs_char}, code, p,
                         seconds, seed);
    return send_blocks(Interface<unsigned int>{init_rs_int, encode_rs_int, decode_rs_int, free_rs_int}, code, p,
                       seconds, seed);
  };
}

Chain libfec_viterbi(int k, double sigma) {
  return [=](double seconds, uint32_t seed) {
    const auto start = Clock::now();
    const std::unique_ptr<void, void (*)(void*)> decoder(create_viterbi27(k), delete_viterbi27);
    const std::vector<uint8_t> zeros = noisy_zeros(sigma);
    const int steps = k + 6;
    SplitMix random(seed);
    std::vector<uint8_t> sent(k / 8 + 1);  // the last byte is the tail
    std::vector<uint8_t> received(2 * steps);
    std::vector<uint8_t> decoded(sent.size());
    Sample sample;
    for (; seconds_since(start) < seconds; ++sample.words) {
      for (int i = 0; i < k / 8; ++i) sent[i] = random.next();
      unsigned state = 0;
      for (int i = 0; i < steps; ++i) {
        state = state << 1 | (sent[i / 8] >> (7 - i % 8) & 1);
        const uint64_t noise = random.next();
        received[2 * i] = zeros[noise & 0xFFFF] ^ -__builtin_parity(state & V27POLYA);
        received[2 * i + 1] = zeros[noise >> 48] ^ -__builtin_parity(state & V27POLYB);
      }
      init_viterbi27(decoder.get(), 0);
      update_viterbi27_blk(decoder.get(), received.data(), steps);
      chainback_viterbi27(decoder.get(), decoded.data(), k, 0);
      sample.errors += decoded != sent ? 1 : 0;
    }
    return sample;
  };
}

}  // namespace fecsim::bench
