#include "codes/trellis/convolutional_code.hpp"

namespace fecsim {
namespace {

Walk punctured_walk(const ShiftRegister& encoder, size_t k, Termination termination, const Puncturing& puncturing) {
  Walk walk{encoder, termination, complement({}, k), {}};
  const size_t n = sent_bits(puncturing, walk.steps());
  for (size_t step = 0, place = 0; step < walk.steps(); ++step) {
    for (size_t j = 0; j < encoder.outputs(); ++j)
      walk.places.push_back((puncturing[step % puncturing.size()] >> j & 1) != 0 ? place++ : n);
  }
  return walk;
}

}  // namespace

size_t sent_bits(const Puncturing& puncturing, size_t steps) {
  size_t bits = 0;
  for (size_t step = 0; step < steps; ++step) bits += std::popcount(puncturing[step % puncturing.size()]);
  return bits;
}

ConvolutionalCode::ConvolutionalCode(const ShiftRegister& encoder, size_t k, Termination termination,
                                     const Puncturing& puncturing)
    : ConvolutionalCode(punctured_walk(encoder, k, termination, puncturing), puncturing) {}

// Only a word that starts and ends in the zero state is made of whole events.
ConvolutionalCode::ConvolutionalCode(const Walk& walk, const Puncturing& puncturing)
    : TrellisCode(sent_bits(puncturing, walk.steps()), {walk}), events_(walk.encoder, puncturing) {
  if (walk.termination == Termination::zero) set_distance({.proven = std::max<size_t>(events_.free_distance(), 1)});
}

std::vector<Fact> ConvolutionalCode::facts() const {
  constexpr size_t kWeightsPastFree = 10;
  constexpr double kExactCounts = 0x1p53;
  std::vector<Fact> facts{{"constraint_length", uint64_t{walk().encoder.memory() + 1}},
                          {"catastrophic", events_.is_catastrophic()},
                          {"free_distance", uint64_t{events_.free_distance()}}};
  const std::vector<PathSum> spectrum = events_.spectrum(events_.free_distance() + kWeightsPastFree);
  if (spectrum.empty()) return facts;
  std::map<size_t, uint64_t> events;
  std::map<size_t, uint64_t> ones;
  for (size_t weight = 0; weight < spectrum.size() && spectrum[weight].ones < kExactCounts; ++weight) {
    if (spectrum[weight].paths == 0) continue;
    events[weight] = static_cast<uint64_t>(spectrum[weight].paths);
    ones[weight] = static_cast<uint64_t>(spectrum[weight].ones);
  }
  facts.insert(facts.end(), {{"spectrum", events}, {"bit_spectrum", ones}});
  return facts;
}

}  // namespace fecsim
