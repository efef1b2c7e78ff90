// The turbo codes of CCSDS 131.0-B, for deep-space telemetry.
#include <map>

#include "codes/families/turbo.hpp"

namespace fecsim {
namespace {

constexpr std::array<size_t, 4> kCcsdsTurboSizes{1784, 3568, 7136, 8920};

// Published curves of these codes have as many, and at the lowest rates the usual 8 are too few.
constexpr size_t kCcsdsIterations = 10;

Positions ccsds_interleaver(size_t k) {
  constexpr std::array<size_t, 4> kPrimes{31, 37, 43, 47};
  const size_t columns = k / 8;
  Positions order(k);
  for (size_t step = 0; step < k; ++step) {
    const size_t m = step % 2;
    const size_t t = (19 * (step / 2 / columns) + 1) % 4;
    const size_t c = (kPrimes[t] * (step / 2 % columns) + 21 * m) % columns;
    order[step] = 2 * (t + 4 * c) + 1 - m;
  }
  return order;
}

// What each step of a period sends: an output, and then its encoder.
using Multiplex = std::vector<Texts>;

const Multiplex& multiplex_of(const std::string& rate) {
  static const std::map<std::string, Multiplex> by_rate{{"1/2", Multiplex{Texts{"0a", "1a"}, Texts{"0a", "1b"}}},
                                                        {"1/3", {Texts{"0a", "1a", "1b"}}},
                                                        {"1/4", {Texts{"0a", "2a", "3a", "1b"}}},
                                                        {"1/6", {Texts{"0a", "1a", "2a", "3a", "1b", "3b"}}}};
  return by_rate.at(rate);
}

std::unique_ptr<Code> make_turbo_ccsds(Arguments& arguments) {
  const size_t k = arguments.count("k");
  if (!std::ranges::binary_search(kCcsdsTurboSizes, k))
    arguments.refuse("k", "the standard has no block of {} bits; {}", k,
                     nearest_block_sizes(arguments, kCcsdsTurboSizes));
  const Multiplex& multiplex = multiplex_of(arguments.text("rate"));
  std::vector<uint32_t> generators{0b10011, 0b11011, 0b10101, 0b11111};
  // The higher rates send only the first two, and decode faster without the others.
  if (multiplex[0].size() <= 3) generators.resize(2);
  const ShiftRegister encoder(generators, generators[0]);
  const size_t outputs = encoder.outputs();
  const size_t steps = k + encoder.memory();
  const size_t n = steps * multiplex[0].size();

  std::vector<Walk> walks{{encoder, Termination::zero, complement({}, k), Positions(steps * outputs, n)},
                          {encoder, Termination::zero, ccsds_interleaver(k), Positions(steps * outputs, n)}};
  for (size_t step = 0, place = 0; step < steps; ++step) {
    for (const std::string& sent : multiplex[step % multiplex.size()])
      walks[sent[1] - 'a'].places[step * outputs + (sent[0] - '0')] = place++;
  }
  return with_any_crc(arguments, std::make_unique<TurboCode>(n, std::move(walks), kCcsdsIterations));
}

// Shortened by at most a half.
std::vector<Ladder> turbo_ccsds_ladders(size_t bits) {
  const auto k = std::ranges::lower_bound(kCcsdsTurboSizes, bits);
  Ladder ladder;
  for (const int inverse : {2, 3, 4, 6}) {
    if (k != kCcsdsTurboSizes.end() && *k < 2 * bits)
      ladder.push_back(fmt::format("turbo_ccsds:k={},rate=1/{}", *k, inverse));
  }
  return {ladder};
}

}  // namespace

CodeFamily turbo_ccsds_family() {
  return {
      {.name = "turbo_ccsds",
       .summary = "The turbo codes of CCSDS 131.0-B for deep-space telemetry, with n = (k + 4) / rate.",
       .parameters = {Parameter::integer("k", "block length, with any CRC: 1784, 3568, 7136 or 8920", 1,
                                         kMaxSparseLength),
                      Parameter::choice("rate", "nominal code rate", {"1/2", "1/3", "1/4", "1/6"}).without_default(),
                      turbo_crc_parameter()},
       .example = R"({"type": "turbo_ccsds", "k": 1784, "rate": "1/2"})",
       .ladders = turbo_ccsds_ladders},
      make_turbo_ccsds};
}

}  // namespace fecsim
