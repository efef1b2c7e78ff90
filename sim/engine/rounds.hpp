// What a method does for a run. It serves every curve that names it.
#pragma once

#include <cstddef>
#include <utility>

namespace fecsim {

class Rounds {
 public:
  virtual ~Rounds() = default;

  virtual bool finished() const = 0;
  // Works for one round. Only while unfinished, as is `current_point`.
  virtual void advance() = 0;
  // The curve and number of the first unfinished point, and how many there are.
  virtual std::pair<size_t, size_t> current_point() const = 0;
  virtual size_t points_left() const = 0;
};

}  // namespace fecsim
