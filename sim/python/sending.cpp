// Channels on arrays: what they deliver, what they measure, and their detectors.
#include <pybind11/complex.h>

#include "channels/awgn.hpp"
#include "channels/modulation/modulated.hpp"
#include "channels/noise_level.hpp"
#include "codes/simd/llrs.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/python/binding.hpp"

namespace fecsim::python {
namespace {

std::optional<Constellation> constellation_of(const Channel& channel) {
  if (channel.signal() != nullptr) return channel.signal()->constellation;
  if (channel.gaussian() == nullptr && dynamic_cast<const NoiseAfterFilter*>(&channel) == nullptr) return std::nullopt;
  const double level = 1 / std::sqrt(channel.bits_per_symbol());
  return Constellation{{level, -level}, channel.bits_per_symbol()};
}

// By label. Two copies take turns at the bits, and the first is the real axis.
Constellation::Points all_points(const Constellation& constellation) {
  if (constellation.copies == 1) return constellation.points;
  Constellation::Points points(size_t{1} << constellation.bits());
  for (size_t label = 0; label < points.size(); ++label) {
    std::array<size_t, 2> on_axis{};
    for (size_t bit = 0; bit < constellation.bits(); ++bit) on_axis[bit % 2] |= (label >> bit & 1) << bit / 2;
    points[label] = {constellation.points[on_axis[1]].real(), constellation.points[on_axis[0]].real()};
  }
  return points;
}

class ArrayChannel {
 public:
  ArrayChannel(const std::string& text, const Shape& shape)
      : link_{shape}, channel_(parse_channel(text, link_)), constellation_(constellation_of(*channel_)) {}

  bool is_soft() const { return channel_->gives_soft_values(); }
  bool erases() const { return channel_->worst_damage().erasures > 0; }
  bool fades() const { return channel_->signal() != nullptr && channel_->signal()->fading; }
  bool has_detector() const { return channel_->detector(link_) != nullptr; }
  NoiseLevel noise() const { return noise_level_of(*channel_, link_); }
  Constellation::Points points() const {
    return constellation_ ? all_points(*constellation_) : Constellation::Points();
  }

  // Of a trial's signal, if there is one: its symbols, the axes of each, and the numbers that its detector is given.
  std::array<size_t, 3> layout() const {
    if (!constellation_) return {};
    const size_t symbols = (link_.shape.trial_length() * link_.shape.width() - 1) / constellation_->bits() + 1;
    const size_t axes = constellation_->copies * constellation_->dimensions();
    const size_t each =
        channel_->gaussian() != nullptr ? 0 : axes + (channel_->signal() != nullptr ? constellation_->copies : 0);
    return {symbols, axes, symbols * each};
  }

  // Fills each of `rooms` that is there. The rows are those of the seed's stream from `batch` on.
  void transmit(const py::object& sent, uint64_t seed, uint64_t batch, const py::dict& rooms) const {
    const Table from(sent);
    const Table symbols(rooms, "symbols");
    const Table erased(rooms, "erased");
    const Table llrs(rooms, "llrs");
    const Table for_detector(rooms, "for_detector");
    const Table samples(rooms, "samples");
    const Table gains(rooms, "gains");
    const std::optional<Likelihoods> likelihoods = llrs.holds_floats() ? channel_->likelihoods(link_) : std::nullopt;
    if (llrs.holds_floats() && !likelihoods) refuse("this channel has no law that gives LLRs");
    for_each_batch(from, [&](size_t first, Scratch& scratch) {
      Batch words = scratch.batch(link_.shape.trial_length(), link_.shape.width());
      if (erases()) words.erased = scratch.zero_rows(words.length());
      words.soft = llrs.room(scratch);
      from.from(first).to_symbols(words);
      RandomStream random({.seed = seed, .batch = batch + first / kLanes});
      const SoftValues raw = for_detector.room(scratch);
      const SoftValues measured = samples.room(scratch);
      const SoftValues fades = gains.room(scratch);
      if (!measured.empty() && channel_->gaussian() != nullptr) measure_gaussian(words, random, measured);
      likelihoods ? channel_->transmit_llrs(*likelihoods, words, random, raw) : channel_->transmit(words, random);
      if (!raw.empty()) read_samples(raw, measured, fades);
      if (symbols.rows() > 0) symbols.from(first).take_symbols(words);
      if (erased.rows() > 0) erased.from(first).take_symbols({.bits = words.erased});
      llrs.from(first).take_values(words.soft);
      for_detector.from(first).take_values(raw);
      samples.from(first).take_values(measured);
      gains.from(first).take_values(fades);
    });
  }

  // `given` has what `transmit` left, and the priors.
  void detect(const py::dict& given, const py::object& room) const {
    const Table symbols(given, "symbols");
    const Table for_detector(given, "for_detector");
    const Table priors(given, "prior");
    const Table llrs(room);
    const std::shared_ptr<const Detector> detector = channel_->detector(link_);
    for_each_batch(llrs, [&](size_t first, Scratch& scratch) {
      const Batch words = scratch.batch(symbols.rows() > 0 ? link_.shape.trial_length() : 0, link_.shape.width());
      const Observation observation{words.bits, for_detector.room(scratch)};
      const SoftValues told = priors.room(scratch);
      const SoftValues found = llrs.room(scratch);
      symbols.from(first).to_symbols(words);
      for_detector.from(first).to_values(observation.samples);
      priors.from(first).to_values(told);
      detector->detect(observation, told, Row::first(llrs.from(first).rows()), found);
      llrs.from(first).take_values(found);
    });
  }

 private:
  // This channel keeps no samples, so a copy of the stream draws its noise beforehand. A quantised value counts half
  // steps, and an axis that no bit is left for has 0.
  void measure_gaussian(const Batch& words, const RandomStream& stream, SoftValues samples) const {
    Scratch scratch;
    RandomStream random = stream;
    const GaussianNoise& noise = *channel_->gaussian();
    const float unit = noise.quantiser().cells != 0 ? noise.quantiser().step / 2 : 1;
    samples.back() = {};
    noise.add_to({.bits = scratch.copy_of(words.bits), .soft = samples.first(words.bits.size())}, 1, random);
    scale_values(unit * static_cast<float>(constellation_->points[0].real()), samples);
  }

  // A demapper has, for each copy, the signal-to-noise ratio and then the coordinates over the gain.
  void read_samples(SoftValues raw, SoftValues samples, SoftValues gains) const {
    if (channel_->signal() == nullptr) return void(std::ranges::copy(raw, samples.begin()));
    const size_t dimensions = constellation_->dimensions();
    for (size_t i = 0; i < samples.size(); ++i) samples[i] = raw[i + i / dimensions + 1];
    const auto esn0 = static_cast<float>(channel_->signal()->esn0);
    for (size_t symbol = 0; symbol < gains.size(); ++symbol) {
      const size_t axes = samples.size() / gains.size();
      const PerLane<float>& ratios = raw[symbol * raw.size() / gains.size()];
      for (size_t slot = 0; slot < kLanes; ++slot) {
        const float gain = gains[symbol].slots[slot] = std::sqrt(ratios.slots[slot] / esn0);
        for (PerLane<float>& sample : samples.subspan(symbol * axes, axes)) sample.slots[slot] *= gain;
      }
    }
  }

  Link link_;
  std::shared_ptr<const Channel> channel_;
  std::optional<Constellation> constellation_;
};

}  // namespace

void bind_sending(py::module_& module) {
  using Figure = std::optional<double>;
  py::class_<NoiseLevel>(module, "NoiseLevel", py::module_local())
      .def(py::init<Figure, Figure, Figure, Figure, Figure>())
      .def("figures", [](const NoiseLevel& level) {
        return std::array{level.sigma, level.esn0_db, level.ebn0_db, level.p_error, level.p_erasure};
      });
  py::class_<ArrayChannel>(module, "Channel", py::module_local())
      .def(py::init<const std::string&, const Shape&>())
      .def("is_soft", &ArrayChannel::is_soft)
      .def("erases", &ArrayChannel::erases)
      .def("fades", &ArrayChannel::fades)
      .def("has_detector", &ArrayChannel::has_detector)
      .def("noise", &ArrayChannel::noise)
      .def("points", &ArrayChannel::points)
      .def("layout", &ArrayChannel::layout)
      .def("transmit", &ArrayChannel::transmit)
      .def("detect", &ArrayChannel::detect);
}

}  // namespace fecsim::python
