#include "sim/study/replay.hpp"

#include "sim/engine/point_text.hpp"
#include "sim/results/format.hpp"

namespace fecsim {

Stretches Replay::counted_by_both(size_t first, size_t second, PointPair point) {
  if (stored(first, point.first).trials == 0 || stored(second, point.second).trials == 0) return {};
  // A file splits each seed in one way only.
  const auto key_of = [](const Stretch& stretch) { return std::pair(stretch.share.seed, stretch.share.shard.index); };
  std::map<std::pair<uint64_t, uint64_t>, uint64_t> of_second;
  for (const Stretch& stretch : counted(second, point.second)) of_second[key_of(stretch)] = stretch.trials;
  Stretches common = counted(first, point.first);
  for (Stretch& stretch : common) stretch.trials = std::min(stretch.trials, of_second[key_of(stretch)]);
  return common;
}

Stretches Replay::leading(uint64_t trials) const {
  const std::vector<Share> shares = shares_in(results_);
  Stretches stretches;
  stretches.reserve(shares.size());
  for (const Share& share : shares)
    stretches.push_back({share, trials / shares.size() + (stretches.size() < trials % shares.size() ? 1 : 0)});
  return stretches;
}

void Replay::require_stored_errors(size_t curve, size_t point, Measure kind, uint64_t trials, uint64_t errors) const {
  const Tally tally = stored(curve, point);
  const uint64_t in_file = (tally[kind]).sum;
  if (trials == tally.trials ? errors == in_file : errors <= in_file) return;
  give_up(curve, point,
          fmt::format("decoding them again gives {} errors, and the file has {}; it was altered, or written by a "
                      "release that decodes otherwise",
                      errors, in_file));
}

Tally Replay::stored(size_t curve, size_t point) const {
  const auto number = [&](const char* name) {
    const auto* column = curves_of(results_)[curve].column<uint64_t>(name);
    return column != nullptr && point < column->size() ? (*column)[point] : 0;
  };
  Tally tally{.trials = number("trials")};
  for (const MeasureName& measure : kMeasures) (tally.*measure.count).sum = number(measure.name);
  tally.undetected_errors.sum = tally.word_errors.sum - tally.failures.sum;
  return tally;
}

const Stretches& Replay::counted(size_t curve, size_t point) {
  if (!counted_.contains(curve)) counted_[curve] = counted_stretches(results_, curve);
  const Stretches& stretches = counted_[curve][point];
  if (trials_in(stretches) == stored(curve, point).trials) return stretches;
  give_up(curve, point,
          is_sum(results_) ? "this sum does not say which words each part ran; merge the original parts again"
                           : "the file was continued after a merge, or has words from another release's random "
                             "streams, and does not say which words it holds");
}

void Replay::give_up(size_t curve, size_t point, const std::string& cause) const {
  const Curve& named = plan_.curves[curve];
  refuse(R"(cannot replay the words of "{}" at {} = {}: {}. --words N compares the decoders on N words, )"
         "whether or not the file counted them",
         named.label, named.x_name, x_text(named.points[point].x), cause);
}

}  // namespace fecsim
