#include "sim/results/witnesses.hpp"

#include <sstream>

#include "codes/core/error.hpp"

namespace fecsim {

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

Witness read_witness(const Group& curve, size_t row) {
  const Group* state = curve.group("state");
  const auto* rows = state != nullptr ? state->column<std::string>("witness") : nullptr;
  if (rows == nullptr) return {};
  Witness witness;
  auto& [first, end, has_errors, digest, stream] = witness;
  std::istringstream text(row < rows->size() ? (*rows)[row] : "");
  text >> first >> end >> has_errors >> digest >> stream[0] >> stream[1] >> stream[2];
  if (!text || end < first || end - first > kLanes)
    refuse("this file is damaged: row {} of curves/{}/state/witness names no batch", row, curve.name);
  return witness;
}

}  // namespace fecsim
