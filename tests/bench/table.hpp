// The benchmark's one table, printed as Markdown row by row.
#pragma once

#include <cmath>
#include <string>
#include <utility>

namespace fecsim::bench {

struct Goal {
  double least = 0;
  double most = INFINITY;
};

struct Line {
  std::string name;
  std::string measured;
  std::string against = {};
  double figure = NAN;  // what the goal is about
  Goal goal = {};
  bool has_right_rates = true;
};

class Table {
 public:
  explicit Table(std::string filter) : filter_(std::move(filter)) {}

  // Whether the name holds the filter, in either case.
  bool wants(const std::string& name) const;
  void add(const Line& line);

  bool is_empty() const { return is_empty_; }
  bool has_passed() const { return has_passed_; }

 private:
  std::string filter_;
  bool is_empty_ = true;
  bool has_passed_ = true;
};

}  // namespace fecsim::bench
