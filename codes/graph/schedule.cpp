#include "codes/graph/schedule.hpp"

#include <set>

namespace fecsim {
namespace {

class Scheduler {
 public:
  explicit Scheduler(const Ensemble& ensemble)
      : ensemble_(ensemble),
        types_(ensemble.edge_types()),
        columns_at_(types_),
        checks_at_(types_),
        column_edges_(edges_by_type(ensemble.columns, types_)),
        check_edges_(edges_by_type(ensemble.checks, types_)),
        before_(ensemble.columns.size()),
        after_(ensemble.columns.size()),
        to_checks_(types_),
        layer_of_(types_) {
    made_.densities = types_;
    erasure_ = made_.densities++;
    made_.certainty = made_.densities++;
    for (size_t i = 0; i < ensemble.columns.size(); ++i) {
      const Ensemble::Node& column = ensemble.columns[i];
      for (const auto& [type, count] : column.edges) columns_at_[type].push_back(i);
      if (column.copies == 0) continue;
      if (made_.channels.try_emplace(column.copies, made_.densities).second) ++made_.densities;
      before_[i] = made_.channels[column.copies];
    }
    for (const Ensemble::Node& check : ensemble.checks) checks_at_[check.edges.begin()->first].push_back(&check);
  }

  Schedule schedule() && {
    for (size_t first = 0, end = 0; first < types_; first = end) {
      made_.layers.emplace_back();
      passing_used_ = 0;
      kind_ = Step::at_column;
      for (; end < types_ && ensemble_.check_classes[end] == ensemble_.check_classes[first]; ++end) tell_checks(end);
      kind_ = Step::at_check;
      for (size_t type = first; type < end; ++type) {
        for (const Ensemble::Node* check : checks_at_[type]) tell_columns(*check);
      }
    }
    for (size_t type = 0; type < types_; ++type) {
      std::set<size_t> layers;
      for (const size_t column : columns_at_[type]) {
        for (const auto& [other, count] : ensemble_.columns[column].edges) layers.insert(layer_of_[other]);
      }
      made_.hearers.emplace_back(layers.begin(), layers.end());
    }
    return std::move(made_);
  }

 private:
  using Step = Schedule::Step;
  // Nothing stands for the sum of no messages.
  using Sum = std::optional<uint32_t>;
  enum Life { layer, iteration };

  uint32_t fresh(Life life) {
    if (life == iteration) return made_.densities++;
    if (passing_used_ == passing_.size()) passing_.push_back(made_.densities++);
    return passing_[passing_used_++];
  }

  Sum sum(Sum a, Sum b, Life life = layer) {
    if (!a || !b) return a ? a : b;
    return made_.layers.back().steps.emplace_back(Step{kind_, fresh(life), *a, *b}).to;
  }

  Sum times(uint32_t message, size_t count, Life life = layer) {
    if (count <= 1) return count == 1 ? Sum(message) : std::nullopt;
    const Sum half = times(message, count / 2);
    return sum(sum(half, half, life), times(message, count % 2), life);
  }

  void mix(uint32_t to, uint32_t part, double weight, bool is_first) {
    made_.layers.back().steps.push_back({is_first ? Step::start_mixture : Step::add_to_mixture, to, part, 0, weight});
  }

  // A column adds what it has heard in this iteration to what it heard from the later layers in the last.
  uint32_t message_of(size_t index, size_t type) {
    const std::map<size_t, size_t>& edges = ensemble_.columns[index].edges;
    const auto edge = edges.find(type);
    std::vector<Sum>& after = after_[index];
    if (edge == edges.begin()) {
      after.emplace_back();
      for (auto later = std::prev(edges.end()); later != edge; --later)
        after.push_back(sum(after.back(), times(later->first, later->second, iteration), iteration));
    } else {
      const auto& [earlier, count] = *std::prev(edge);
      before_[index] = sum(before_[index], times(earlier, count, iteration), iteration);
      after.pop_back();
    }
    return sum(sum(before_[index], after.back()), times(type, edge->second - 1)).value_or(erasure_);
  }

  void tell_checks(size_t type) {
    layer_of_[type] = made_.layers.size() - 1;
    const Positions& columns = columns_at_[type];
    for (const size_t index : columns) {
      const Ensemble::Node& column = ensemble_.columns[index];
      const uint32_t message = message_of(index, type);
      // The layer overwrites its own types' messages while it still reads these.
      const bool stands_alone = columns.size() == 1 && message != type;
      if (index == columns.front()) to_checks_[type] = stands_alone ? message : fresh(layer);
      const double share = column.count * static_cast<double>(column.edges.at(type)) / column_edges_[type];
      if (!stands_alone) mix(to_checks_[type], message, share, index == columns.front());
    }
  }

  void tell_columns(const Ensemble::Node& check) {
    std::vector<Sum> all_but_one;
    std::vector<Sum> all;
    std::vector<Sum> before{std::nullopt};
    for (const auto& [type, count] : check.edges) {
      all_but_one.push_back(times(to_checks_[type], count - 1));
      all.push_back(check.edges.size() > 1 ? sum(all_but_one.back(), to_checks_[type]) : std::nullopt);
      if (all.size() < check.edges.size()) before.push_back(sum(before.back(), all.back()));
    }
    Positions& renewed = made_.layers.back().types;
    Sum after;
    size_t i = all.size();
    for (auto edge = check.edges.rbegin(); i-- > 0; ++edge) {
      const auto& [type, count] = *edge;
      const bool is_first = std::ranges::count(renewed, type) == 0;
      if (is_first) renewed.push_back(type);
      mix(type, sum(sum(before[i], all_but_one[i]), after).value_or(made_.certainty),
          check.count * static_cast<double>(count) / check_edges_[type], is_first);
      if (i > 0) after = sum(after, all[i]);
    }
  }

  const Ensemble& ensemble_;
  size_t types_;
  std::vector<Positions> columns_at_;                          // by type
  std::vector<std::vector<const Ensemble::Node*>> checks_at_;  // by their first type
  std::vector<double> column_edges_;
  std::vector<double> check_edges_;
  std::vector<Sum> before_;  // by column
  std::vector<std::vector<Sum>> after_;
  std::vector<uint32_t> to_checks_;  // by type
  Positions layer_of_;
  std::vector<uint32_t> passing_;  // densities that every layer uses anew
  size_t passing_used_ = 0;
  uint32_t erasure_ = 0;
  Step::Kind kind_ = Step::at_column;
  Schedule made_;
};

}  // namespace

Schedule schedule_of(const Ensemble& ensemble) { return Scheduler(ensemble).schedule(); }

}  // namespace fecsim
