// libfec's Reed-Solomon codec, in a chain whose other parts cost next to nothing.
extern "C" {
#include <fec.h>
}

#include <cmath>
#include <memory>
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

}  // namespace fecsim::bench
