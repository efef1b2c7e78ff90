#include "sim/results/layout.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ctime>

#include "channels/random_stream.hpp"
#include "sim/engine/estimator.hpp"
#include "sim/experiment/named_units.hpp"
#include "sim/results/format.hpp"
#include "sim/results/tables.hpp"
#include "sim/text/text.hpp"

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
  if (shape.has_feedback()) {
    const auto& [most, first, step] = shape.transmissions;
    attributes.insert(attributes.end(),
                      {{"transmissions", uint64_t{most}}, {"first", uint64_t{first}}, {"step", uint64_t{step}}});
  }
  if (const std::string units = named_units(curve); !units.empty()) attributes.push_back({"channel_hits", units});
  const Distance& distance = curve.codec.code->distance();
  if (distance.exact) attributes.push_back({"d", uint64_t{*distance.exact}});
  if (distance.designed) attributes.push_back({"designed_distance", uint64_t{*distance.designed}});
  if (const Channel& channel = *curve.points.front().channel; !channel.has_independent_trials()) {
    attributes.push_back({"independent_trials", uint64_t{0}});
    attributes.push_back({"distinct_trials", channel.distinct_trials()});
  }
  return attributes;
}

// Octave reads no attributes, and of datasets only ASCII text. Its do_string_escapes undoes these escapes.
void add_label_for_octave(const Curve& curve, Group& state) {
  std::string escaped;
  for (const char byte : curve.label)
    escaped +=
        text::is_ascii(byte) && byte != '\\' ? std::string{byte} : fmt::format("\\{:o}", static_cast<uint8_t>(byte));
  state.datasets.push_back({"label", "the curve's label, with backslashes and bytes beyond ASCII as octal escapes",
                            std::vector(curve.points.size(), escaped)});
}

// A name such as "limits/rcu" goes into a subgroup.
void add_theory(Group& group, const CurveTheory& theory) {
  for (const auto& [name, value] : theory.figures) group.attributes.push_back({name, value});
  for (const auto& [name, text] : theory.names) group.attributes.push_back({name, text});
  std::string absent = group.text("absent");  // by the method
  std::erase_if(group.attributes, [](const Attribute& one) { return one.name == "absent"; });
  for (const auto& [names, why] : theory.absences) absent += fmt::format("{}: {}\n", fmt::join(names, ", "), why);
  if (!absent.empty()) group.attributes.push_back({"absent", absent});
  for (const auto& [name, description, values] : theory.series) {
    const size_t slash = name.find('/');
    Group& home = slash == std::string::npos ? group : group.subgroup(name.substr(0, slash));
    home.datasets.push_back({name.substr(slash + 1), description, values});
  }
}

// As text, since each dataset adds to the time that a file of many curves takes to save.
void add_witnesses(const std::vector<PointState>& points, Group& state) {
  add(state, "witness",
      "trials that are run again before the point continues: first, end, 1 if they had errors, their digest, and the "
      "three numbers that name their stream",
      points, [](const PointState& point) {
        const auto& [first, end, has_errors, digest, stream] = point.witness;
        return fmt::format("{} {} {:d} {} {} {} {}", first, end, has_errors, digest, stream[0], stream[1], stream[2]);
      });
}

Group curve_group(size_t index, const Curve& curve, const CurveTheory& theory, const Points& points,
                  double confidence) {
  Group group{.name = fmt::format("{:03}", index), .attributes = curve_attributes(curve)};
  add(group, "x", fmt::format("the channel's {}: {}", curve.x_name, curve.x_label), curve.points, &Point::x);
  Group state{.name = "state"};
  add(state, "identity", "hash of the code, decoder, method and channel, by which a later run finds the point",
      curve.points, &Point::identity);
  add_label_for_octave(curve, state);
  if (is_simulated(curve.method)) add_witnesses(points, state);
  estimator_of(curve).write(curve, theory, points, confidence, group, state);
  add(group, "seconds", "wall-clock time spent on the point, over all runs", points, &PointState::seconds);
  add(group, "stop_reason", "what ended the point; empty while it is unfinished", points,
      [](const PointState& point) { return name_of(point.stop_reason); });
  add_theory(group, theory);
  add_kept_failures(group, points);
  add_counters(points, group, state);
  add_errors_by_position(curve, points, group);
  add_undecoded_shares(curve, points, confidence, group);
  group.groups.push_back(std::move(state));
  return group;
}

}  // namespace

std::string timestamp() { return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))); }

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
