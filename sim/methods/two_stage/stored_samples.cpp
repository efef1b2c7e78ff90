#include "sim/methods/two_stage/stored_samples.hpp"

#include "sim/methods/stored.hpp"

namespace fecsim {
namespace {

struct InnerRow {
  uint64_t point;
  uint64_t stratum;
  const InnerSample* sample;
  LaidHarm harm = {};
  HarmCount count = {};
};

Group table_of(const char* name, const std::vector<InnerRow>& rows) {
  Group table{.name = name};
  add(table, "point", "row of the point", rows, &InnerRow::point);
  add(table, "stratum", "its number, which rises with the hits on a run of inner words", rows, &InnerRow::stratum);
  return table;
}

}  // namespace

void add_inner_samples(const std::vector<PointState>& points, Group& state) {
  std::vector<InnerRow> strata;
  std::vector<InnerRow> harms;
  for (size_t point = 0; point < points.size(); ++point) {
    for (const auto& [stratum, sample] : points[point].own<InnerSamples>().strata) {
      strata.push_back({point, stratum, &sample});
      for (const auto& [harm, count] : sample.harms) harms.push_back({point, stratum, &sample, harm, count});
    }
  }
  using Each = const InnerRow&;
  Group table = table_of("inner_strata", strata);
  add(table, "runs", "runs that were decoded", strata, [](Each row) { return row.sample->runs; });
  add(table, "goal", "runs that it is to have before the next decision", strata,
      [](Each row) { return row.sample->goal; });
  add(table, "stream_position", "runs drawn from its stream", strata,
      [](Each row) { return row.sample->stream_position; });
  state.groups.push_back(std::move(table));

  table = table_of("harms", harms);
  add(table, "layout", "one of the ways in which a run lies in an outer word", harms,
      [](Each row) { return row.harm.first; });
  add(table, "head", "1 or 2 if the symbol that an earlier run began is wrong or erased", harms,
      [](Each row) { return static_cast<uint64_t>(row.harm.second.head); });
  add(table, "errors", "wrong symbols among the whole ones", harms, [](Each row) { return row.harm.second.errors; });
  add(table, "erasures", "erased ones", harms, [](Each row) { return row.harm.second.erasures; });
  add(table, "tail", "as head, for the symbol that a later run ends", harms,
      [](Each row) { return static_cast<uint64_t>(row.harm.second.tail); });
  add(table, "runs", "runs that did that", harms, [](Each row) { return row.count.runs; });
  add(table, "bit_errors", "their wrong bits in the outer message", harms, [](Each row) { return row.count.bits.sum; });
  add(table, "bit_errors_squares", "sum over those runs of the square of that", harms,
      [](Each row) { return row.count.bits.squares; });
  state.groups.push_back(std::move(table));
}

InnerSamples read_inner_samples(const InnerLink& link, const Group& curve, size_t row) {
  const auto require = [&](bool is_sound) {
    if (!is_sound) refuse("this file is damaged: the inner samples of curves/{} do not fit its code", curve.name);
  };
  InnerSamples samples;
  const StateRows strata(curve, "inner_strata", row);
  for (size_t i = strata.first; i < strata.end; ++i) {
    const auto number = [&](const char* name) { return strata.column<uint64_t>(name)[i]; };
    const InnerSample sample{number("runs"), number("goal"), number("stream_position")};
    require(number("stratum") < link.bands().size() && sample.runs <= sample.goal &&
            (sample.runs | sample.goal | sample.stream_position) % kLanes == 0);
    samples.strata[number("stratum")] = sample;
  }
  const StateRows harms(curve, "harms", row);
  for (size_t i = harms.first; i < harms.end; ++i) {
    const auto number = [&](const char* name) { return harms.column<uint64_t>(name)[i]; };
    const Harm harm{static_cast<Fate>(number("head")), number("errors"), number("erasures"),
                    static_cast<Fate>(number("tail"))};
    InnerSample& sample = samples.strata[number("stratum")];
    require(number("layout") < link.weave().layouts.size() && number("runs") > 0 && number("runs") <= sample.runs);
    require(harm != Harm{} && std::max(harm.head, harm.tail) <= Fate::erased &&
            std::max(harm.errors, harm.erasures) <= link.weave().layouts[number("layout")].pieces.size());
    sample.harms[{number("layout"), harm}] = {number("runs"),
                                              {number("bit_errors"), harms.column<double>("bit_errors_squares")[i]}};
  }
  return samples;
}

}  // namespace fecsim
