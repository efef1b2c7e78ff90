#include "codes/decoders/erasures/lane_peeling.hpp"

#include "codes/core/stop.hpp"
#include "codes/decoders/erasures/peeling_kernel.hpp"
#include "codes/decoders/lane_lists.hpp"
#include "codes/graph/inactivation.hpp"
#include "codes/graph/sparse_solver.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {

Positions own_columns(const SparseMatrix& checks) {
  const SparseMatrix transposed = checks.transposed();
  Positions own(checks.rows(), kNowhere);
  for (size_t column = 0; column < transposed.rows(); ++column) {
    if (transposed[column].size() == 1) own[transposed[column][0]] = column;
  }
  return own;
}

LanePeeling::LanePeeling(const SparseMatrix& checks, const Positions& own, const Batch& words, const Row& lanes,
                         Scratch& scratch)
    : checks_(checks),
      own_(own),
      bits_(words.bits),
      erased_(words.erased.empty() ? scratch.zero_rows(words.length()) : scratch.copy_of(words.erased)),
      usable_(scratch.rows(checks.rows())),
      lanes_(lanes),
      open_(scratch.array<uint32_t>(checks.rows())) {
  size_t count = 0;
  for (uint32_t row = 0; row < checks.rows(); ++row) {
    usable_[row] = lanes;
    if (!own.empty() && own[row] != kNowhere) usable_[row] &= ~std::exchange(erased_[own[row]], Row{});
    if (usable_[row].any()) open_[count++] = row;
  }
  open_ = open_.first(count);
  moving_ = lanes & or_all(erased_);
}

// A word that has stopped never moves again.
void LanePeeling::pass() {
  check_for_stop();
  moving_ = peel_once(checks_, usable_, moving_, open_, bits_, erased_);
}

void LanePeeling::inactivate() {
  const Row stuck = lanes_ & or_all(erased_);
  if (!stuck.any()) return;
  Scratch scratch;
  Positions left;  // the checks that have an unknown in some word
  const Rows needed = scratch.rows(checks_.rows());
  const Rows syndromes = scratch.rows(checks_.rows());
  for (size_t row = 0; row < checks_.rows(); ++row) {
    if (!(usable_[row] & stuck).any()) continue;
    Row some{};
    for (const uint32_t column : checks_[row]) some |= erased_[column];
    needed[left.size()] = some & usable_[row];
    syndromes[left.size()] = syndrome_of(checks_[row], bits_);
    if (needed[left.size()].any()) left.push_back(row);
  }

  LaneLists checks_by_lane(needed.first(left.size()), scratch);
  LaneLists erasures(erased_, scratch);
  Inactivation solver(checks_);
  Positions rows;
  Word sums;
  Row solved{};
  stuck.for_each_lane([&](size_t lane) {
    check_for_stop();
    const Positions& unknown = erasures.of(lane);
    const Positions& checks = checks_by_lane.of(lane);
    if (checks.size() < unknown.size()) return;
    rows.clear();
    sums.clear();
    for (const size_t i : checks) {
      rows.push_back(left[i]);
      sums.push_back(syndromes[i][lane] ? 1 : 0);
    }
    solver.arrange(rows, unknown);
    if (!solver.solve(sums)) return;
    for (size_t i = 0; i < unknown.size(); ++i) bits_[unknown[i]].set(lane, solver.values()[i] != 0);
    solved.flip(lane);
  });
  for (Row& row : erased_) row &= ~solved;
}

Row LanePeeling::finish() const {
  const Row whole = lanes_ & ~or_all(erased_);
  Row broken{};
  for (size_t row = 0; row < checks_.rows() && whole.any(); ++row) {
    const Row odd = whole & syndrome_of(checks_[row], bits_);
    broken |= odd & usable_[row];
    if (!own_.empty() && own_[row] != kNowhere) bits_[own_[row]] |= odd & ~usable_[row];
  }
  return whole & ~broken;
}

}  // namespace fecsim
