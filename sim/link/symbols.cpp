#include "sim/link/symbols.hpp"

#include <numeric>

namespace fecsim {
namespace {

const SymbolDetector* symbol_detector_at(const Point& point) {
  return point.likelihoods ? point.likelihoods->of_symbols.get() : nullptr;
}

}  // namespace

const SymbolBeliefs* room_for_symbols(const Point& point, size_t length, Scratch& scratch) {
  const SymbolDetector* detector = symbol_detector_at(point);
  if (detector == nullptr) return nullptr;
  const std::span<uint32_t> places = scratch.array<uint32_t>(length + 1);
  std::iota(places.begin(), places.end(), 0);
  SymbolBeliefs& symbols = scratch.array<SymbolBeliefs>(1)[0];
  symbols = {detector, scratch.array<PerLane<float>>(detector->samples(length)).data(), places.data(), places.data()};
  return &symbols;
}

size_t bytes_for_symbols(const Point& point, size_t length) {
  const SymbolDetector* detector = symbol_detector_at(point);
  return detector != nullptr ? detector->samples(length) * sizeof(PerLane<float>) : 0;
}

void cross_with_symbols(const Point& point, const Channel& channel, const Batch& words, RandomStream& random) {
  const SymbolBeliefs& symbols = *words.soft.of_symbols;
  const std::span samples(symbols.samples + symbols.detector->samples(words.soft.first_symbol),
                          symbols.detector->samples(words.length()));
  channel.transmit_llrs(*point.likelihoods, words, random, samples);
  symbols.detector->take_samples(words, samples);
}

}  // namespace fecsim
