#include "sim/results/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>

#include "channels/random_stream.hpp"
#include "sim/estimate/interval.hpp"
#include "sim/methods/splitting/stored_replicates.hpp"
#include "sim/methods/stratified/stored_strata.hpp"
#include "sim/results/counters.hpp"
#include "sim/results/format.hpp"
#include "sim/results/kept_failures.hpp"
#include "sim/results/marks.hpp"
#include "sim/results/witnesses.hpp"

namespace fecsim {
namespace {

using Points = std::vector<PointState>;

std::vector<Attribute> curve_attributes(const Curve& curve) {
  const Shape& shape = curve.codec.code->shape();
  std::vector<Attribute> attributes{
      {"label", curve.label},
      {"code_label", curve.code_label},
      {"channel_label", curve.channel_label},
      {"code", curve.codec.json},
      {"channel", curve.channel_json},
      {"channel_type", curve.channel_type},
      {"decoder", curve.codec.decoder_name},
      {"method", name_of(curve.method)},
      {"q", uint64_t{shape.q}},
      {"n", uint64_t{shape.n}},
      {"k", uint64_t{shape.k}},
      {"rate", shape.rate()},
      {"metric", std::string(shape.metric == Metric::hamming ? "hamming" : "arithmetic")},
      {"t", uint64_t{curve.codec.decoder->guarantee().t}},
      {"words_per_trial", uint64_t{shape.words_per_trial}},
      {"x_name", curve.x_name},
      {"x_label", curve.x_label},
  };
  if (curve.codec.decoder->traits().keeps_estimates)
    attributes.push_back({"on_failure", name_of(curve.codec.on_failure)});
  if (const std::vector<std::string>& rules = curve.codec.decoder->traits().inner_failures; !rules.empty())
    attributes.push_back({"inner_failure", fmt::to_string(fmt::join(rules, ", "))});
  const Distance& distance = curve.codec.code->distance();
  if (distance.exact) attributes.push_back({"d", uint64_t{*distance.exact}});
  if (distance.designed) attributes.push_back({"designed_distance", uint64_t{*distance.designed}});
  if (const Channel& channel = *curve.points.front().channel; !channel.has_independent_trials()) {
    attributes.push_back({"independent_trials", uint64_t{0}});
    attributes.push_back({"distinct_trials", channel.distinct_trials()});
  }
  return attributes;
}

void add_counts(Group& group, const Shape& shape, const Points& points) {
  const auto add_sent = [&](const char* name, const char* description, uint64_t each_trial) {
    add(group, name, description, points, [&](const PointState& point) { return point.tally.trials * each_trial; });
  };
  const auto add_errors = [&](const char* name, const char* description, Count Tally::*count) {
    add(group, name, description, points, [&](const PointState& point) { return (point.tally.*count).sum; });
  };
  add_sent("trials", "uses of the channel, independent unless the attribute independent_trials is 0", 1);
  add_sent("words", "words sent", shape.words_per_trial);
  add_errors("word_errors", "words for which the decoder did not deliver the sent codeword", &Tally::word_errors);
  add_errors("failures", "word errors in which the decoder declared failure", &Tally::failures);
  add_errors("message_errors", "words with a wrong message symbol", &Tally::message_errors);
  if (shape.counts_bits()) {
    add_sent("bits", "message bits sent", shape.trial_message_length() * shape.message_width());
    add_errors("bit_errors", "wrong message bits", &Tally::bit_errors);
  }
  if (shape.counts_symbols()) {
    add_sent("symbols", "message symbols sent", shape.trial_message_length());
    add_errors("symbol_errors", "wrong message symbols", &Tally::symbol_errors);
  }
}

void add_rates(Group& group, const Curve& curve, const Points& points, double confidence) {
  const Shape& shape = curve.codec.code->shape();
  const uint64_t distinct = curve.points.front().channel->distinct_trials();
  const bool counted = curve.method == Method::direct;
  std::vector<Rates> rates;
  rates.reserve(points.size());
  for (const PointState& point : points)
    rates.push_back(counted ? estimate_rates(point.tally, shape, confidence, distinct) : point.rates.value_or(Rates{}));

  const auto add_rate = [&](const std::string& name, const std::string& meaning, const char* ratio, auto member) {
    const auto part = [member](double Estimate::*field) {
      return [=](const Rates& all) { return std::optional<Estimate>(all.*member).value_or(Estimate{}).*field; };
    };
    const std::string interval = fmt::format("end of the {:.10g}% confidence interval of {}", 100 * confidence, name);
    add(group, name,
        meaning + ": " +
            (counted                             ? ratio
             : curve.method == Method::splitting ? "the mean over replicates"
                                                 : "the weighted mean over strata"),
        rates, part(&Estimate::value));
    add(group, name + "_lo", "lower " + interval, rates, part(&Estimate::low));
    add(group, name + "_hi", "upper " + interval, rates, part(&Estimate::high));
  };
  add_rate("wer", "word-error rate", "word_errors / words", &Rates::wer);
  if (shape.counts_bits()) add_rate("ber", "bit-error rate", "bit_errors / bits", &Rates::ber);
  if (shape.counts_symbols()) add_rate("ser", "symbol-error rate", "symbol_errors / symbols", &Rates::ser);
  add_rate("fer", "message (frame) error rate", "message_errors / words", &Rates::fer);
  add_rate("uer", "undetected-error rate", "(word_errors - failures) / words", &Rates::uer);
}

// An exact rate is its own interval.
void add_computed_rates(Group& group, const CurveTheory& theory) {
  for (const auto& [name, description, values] : theory.series) {
    if (!name.ends_with("_exact")) continue;
    const std::string rate = name.substr(0, name.find('_'));
    group.datasets.push_back({rate, description, values});
    const std::string same = "equal to " + rate + ", which is exact";
    add(group, rate + "_lo", same, values, [](double value) { return value == kLeastRate ? 0 : value; });
    group.datasets.push_back({rate + "_hi", same, values});
  }
}

Group resume_group(const Curve& curve, const Points& points) {
  Group group{.name = "state"};
  add(group, "identity", "hash of the code, decoder, method and channel, by which a later run finds the point",
      curve.points, &Point::identity);
  if (curve.method != Method::exact) add_witnesses(points, group);
  if (curve.method == Method::stratified) group.groups.push_back(strata_group(points));
  if (curve.method != Method::direct) return group;
  add(group, "stream_position", "trials drawn from the random streams of this stream_version", points,
      &PointState::stream_position);
  for (const StoredCount& count : kStoredCounts) {
    add(group, count.squares_name(), fmt::format("sum over trials of the square of each trial's {}", count.name),
        points, [&](const PointState& point) { return (point.tally.*count.member).squares; });
  }
  return group;
}

// A name such as "limits/rcu" goes into a subgroup.
void add_theory(Group& group, const CurveTheory& theory) {
  for (const auto& [name, value] : theory.figures) group.attributes.push_back({name, value});
  for (const auto& [name, text] : theory.names) group.attributes.push_back({name, text});
  std::string absent;
  for (const auto& [names, why] : theory.absences) absent += fmt::format("{}: {}\n", fmt::join(names, ", "), why);
  if (!absent.empty()) group.attributes.push_back({"absent", absent});
  for (const auto& [name, description, values] : theory.series) {
    const size_t slash = name.find('/');
    Group* home = &group;
    if (slash != std::string::npos) {
      const auto found = std::ranges::find(group.groups, name.substr(0, slash), &Group::name);
      home = found != group.groups.end() ? &*found : &group.groups.emplace_back(Group{.name = name.substr(0, slash)});
    }
    home->datasets.push_back({name.substr(slash + 1), description, values});
  }
}

Group curve_group(size_t index, const Curve& curve, const CurveTheory& theory, const Points& points,
                  double confidence) {
  Group group{.name = fmt::format("{:03}", index), .attributes = curve_attributes(curve)};
  add(group, "x", fmt::format("the channel's {}: {}", curve.x_name, curve.x_label), curve.points, &Point::x);
  if (curve.method == Method::exact) {
    add_computed_rates(group, theory);
  } else {
    if (curve.method == Method::direct) add_counts(group, curve.codec.code->shape(), points);
    add_rates(group, curve, points, confidence);
  }
  if (curve.method == Method::stratified) {
    mark_unreliable_estimates(group);
    add(group, "widest_stratum", "what keeps the interval wide, if it is", points, &PointState::blame);
  }
  add(group, "seconds", "wall-clock time spent on the point, over all runs", points, &PointState::seconds);
  add(group, "stop_reason", "what ended the point; empty while it is unfinished", points,
      [](const PointState& point) { return name_of(point.stop_reason); });
  add_theory(group, theory);
  add_kept_failures(group, points);
  Group state = resume_group(curve, points);
  add_counters(points, group, state);
  if (curve.method == Method::splitting) add_replicates(points, group, state);
  group.groups.push_back(std::move(state));
  return group;
}

}  // namespace

std::string timestamp() {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &utc));
  return text.data();
}

Group lay_out_results(const Plan& plan, const Theory& theory, const RunState& state, const std::string& created) {
  Group curves{.name = "curves"};
  for (size_t i = 0; i < plan.curves.size(); ++i) {
    curves.groups.push_back(curve_group(i, plan.curves[i], theory[i], state[i], plan.confidence));
  }
  Group root{.attributes = {
                 {"format", kFormat},
                 {"format_version", kFormatVersion},
                 {"name", plan.name},
                 {"experiment", plan.json},
                 {"seed", plan.seed},
                 {"confidence", plan.confidence},
                 {"stream_version", kStreamVersion},
                 {"limits_version", kLimitsVersion},
                 {"counts_version", kCountsVersion},
                 {"version", program_version()},
                 {"created", created},
             }};
  if (plan.shard) {
    root.attributes.push_back({"shard", plan.shard->index});
    root.attributes.push_back({"shard_count", plan.shard->count});
  }
  root.groups.push_back(std::move(curves));
  return root;
}

}  // namespace fecsim
