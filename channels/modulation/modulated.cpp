#include "channels/modulation/modulated.hpp"

#include <cmath>

#include "channels/detectors/symbols.hpp"
#include "codes/core/coupled.hpp"
#include "codes/core/scratch.hpp"
#include "codes/simd/gaussian.hpp"

namespace fecsim {

std::vector<Parameter> ratio_parameters() {
  return {Parameter::real("ebn0_db", "Eb/N0 in dB", -60, 60).optional(),
          Parameter::real("esn0_db", "Es/N0 in dB", -60, 60).optional()};
}

std::vector<Parameter> signal_parameters() {
  std::vector<Parameter> parameters = ratio_parameters();
  parameters.push_back(
      Parameter::integer("bits", "bits of a quantised value; 1 makes every decoder hard", 1, 16).optional());
  std::ranges::move(constellation_parameters(), std::back_inserter(parameters));
  parameters.push_back(
      Parameter::choice("demapper", "sums over all points, or takes the nearest", {"exact", "max_log"}));
  return parameters;
}

double esn0_of_a_bit(const Link& link, const Arguments& arguments) {
  const Shape& shape = link.shape;
  if (!std::has_single_bit(shape.q)) {
    arguments.refuse("type", R"(this channel sends bits, but the code's symbols have {} values; use "qsc")", shape.q);
  }
  const std::string ratio = arguments.one_of({"ebn0_db", "esn0_db"});
  const double given = std::pow(10.0, arguments.real(ratio) / 10);
  if (ratio == "esn0_db") return given;
  if (shape.transmissions.most > 1)
    arguments.refuse(ratio, R"(with retransmissions, the energy spent on a message bit is not known beforehand; )"
                            R"(use "esn0_db")");
  const double message_bits = shape.log2_size() * static_cast<double>(shape.words_per_trial);
  if (message_bits == 0) arguments.refuse(ratio, R"(this code carries no information; use "esn0_db")");
  return given * (message_bits / static_cast<double>(counted_length(shape) * shape.width()));
}

Signal signal_from(const Link& link, Arguments& arguments) {
  const double esn0 = esn0_of_a_bit(link, arguments);
  if (link.shape.modulation) adopt_modulation(*link.shape.modulation, arguments);
  Signal signal{constellation_from(arguments), esn0};
  if (arguments.has("ebn0_db")) signal.esn0 *= static_cast<double>(signal.constellation.bits());
  signal.max_log = arguments.has("demapper") && arguments.text("demapper") == "max_log";
  if (signal.constellation.points.size() == 2 && !signal.max_log) arguments.erase("demapper");
  if (arguments.has("bits")) signal.quantiser_bits = arguments.count("bits");
  return signal;
}

ModulatedChannel::ModulatedChannel(Signal signal, size_t symbols_per_trial)
    : signal_(std::move(signal)),
      table_{.bits = signal_.constellation.bits_of_a_copy(), .coordinates = {}},
      symbols_per_trial_(symbols_per_trial) {
  if (signal_.quantiser_bits > 1)
    refuse(R"(only BPSK and QPSK without fading are quantised; remove "bits", or make it 1 for hard decisions)");
  const bool is_planar = signal_.constellation.dimensions() == 2;
  for (const auto& point : signal_.constellation.points) {
    table_.coordinates[0].push_back(static_cast<float>(point.real()));
    if (is_planar) table_.coordinates[1].push_back(static_cast<float>(point.imag()));
  }
}

std::optional<Likelihoods> ModulatedChannel::likelihoods(const Link&) const {
  return gives_soft_values() ? std::optional(Likelihoods{.per_unit = 1}) : std::nullopt;
}

void ModulatedChannel::draw_fades(RandomStream& random, Rows uniform, PerLane<float>& powers) const {
  const double k = signal_.fading->k_factor;
  if (k == 0) {
    random.fill(uniform.first(kRowsOfRayleighPowers));
    return make_rayleigh_powers(uniform, powers);
  }
  PerLane<float> across;
  for (PerLane<float>* scattered : {&powers, &across}) {
    random.fill(uniform);
    make_gaussian_samples(uniform, static_cast<float>(std::sqrt(0.5 / (k + 1))), *scattered);
  }
  const auto direct = static_cast<float>(std::sqrt(k / (k + 1)));
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const float along = direct + powers.slots[slot];
    powers.slots[slot] = along * along + across.slots[slot] * across.slots[slot];
  }
}

std::shared_ptr<const Detector> ModulatedChannel::detector(const Link& link) const {
  if (table_.bits == 1) return nullptr;
  return std::make_shared<Demapper>(table_, signal_.constellation.copies, signal_.max_log,
                                    link.shape.trial_length() * link.shape.width());
}

std::shared_ptr<const SymbolDetector> ModulatedChannel::symbol_detector(const Link& link) const {
  if (table_.bits == 1) return nullptr;
  return detector_of_points(table_, signal_.constellation.copies, signal_.max_log, link.shape.width());
}

void ModulatedChannel::transmit_llrs(const Likelihoods&, const Batch& words, RandomStream& random,
                                     SoftValues samples) const {
  const size_t bits = signal_.constellation.bits();
  const size_t copies = signal_.constellation.copies;
  Scratch scratch;
  const Rows uniform = scratch.rows(kRowsOfGaussianNoise);
  const auto noise = scratch.array<PerLane<float>>(table_.coordinates[1].empty() ? 1 : 2);
  PerLane<float>* const powers = signal_.fading ? scratch.array<PerLane<float>>(1).data() : nullptr;
  const SymbolNoise heard{static_cast<float>(signal_.esn0), powers, noise.data()};
  // The signs of max-log LLRs are the nearest point's bits.
  const bool max_log = signal_.max_log || words.soft.empty();
  const auto send = [&](size_t index, Row* label, PerLane<float>* llrs) {
    if (powers != nullptr && index % signal_.fading->block == 0) draw_fades(random, uniform, *powers);
    for (size_t copy = 0; copy < copies; ++copy) {
      for (PerLane<float>& on_axis : noise) {
        random.fill(uniform);
        make_gaussian_samples(uniform, static_cast<float>(std::sqrt(2 * signal_.esn0)), on_axis);
      }
      const size_t each = table_.samples();
      demap(table_, heard, max_log, copies, label + copy, llrs + copy,
            samples.empty() ? nullptr : &samples[(index * copies + copy) * each]);
    }
  };

  const auto spare = scratch.array<PerLane<float>>(bits);
  const size_t whole = words.bits.size() / bits;
  for (size_t i = 0; i < whole; ++i)
    send(i, &words.bits[i * bits], words.soft.empty() ? spare.data() : &words.soft[i * bits]);
  const Rows rest = words.bits.subspan(whole * bits);
  if (rest.empty()) return;
  const Rows filled = scratch.rows(bits);
  random.fill(filled);
  std::ranges::copy(rest, filled.begin());
  send(whole, filled.data(), spare.data());
  std::ranges::copy(filled.first(rest.size()), rest.begin());
  if (!words.soft.empty()) std::ranges::copy(spare.first(rest.size()), &words.soft[whole * bits]);
}

}  // namespace fecsim
