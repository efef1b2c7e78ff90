#include "codes/combine/lines.hpp"

#include <utility>

#include "codes/decoders/radius.hpp"
#include "codes/simd/rows.hpp"
#include "codes/simd/transpose.hpp"

namespace fecsim {
namespace {

size_t pieces_of(const LineCode& line) { return line.solver ? line.solver->pieces() : 0; }

void copy_symbols(size_t count, size_t width, const Row* from, size_t from_step, Row* to, size_t to_step) {
  for (size_t bit = 0; bit < width; ++bit) {
    for (size_t i = 0; i < count; ++i) to[i * to_step * width + bit] = from[i * from_step * width + bit];
  }
}

// Drops every flip of a lane that has one before `position`.
std::span<LineSolver::Flip> without_lanes_below(size_t position, std::span<LineSolver::Flip> flips) {
  Row refused{};
  for (const LineSolver::Flip& flip : flips) {
    if (flip.position < position) refused.set(flip.lane, true);
  }
  const auto is_refused = [&](const LineSolver::Flip& flip) { return refused[flip.lane]; };
  return {flips.begin(), std::remove_if(flips.begin(), flips.end(), is_refused)};
}

}  // namespace

LineCode::LineCode(const Part& part)
    : code(*as_linear(*part.code())), decoder(part.decoder()), solver(LineSolver::of(code, decoder)) {}

Lines::Lines(const LineCode& line, size_t count, const Row& wanted, Scratch& scratch)
    : line_(line),
      wanted_(wanted),
      changed_(scratch.zero_rows(count)),
      failed_(scratch.zero_rows(count)),
      syndromes_(scratch.array<SyndromePiece>(count * pieces_of(line))) {}

size_t Lines::bytes(const LineCode& line, size_t count) {
  return count * (2 * sizeof(Row) + pieces_of(line) * sizeof(SyndromePiece));
}

void Lines::start(const std::array<Run, 2>& runs, bool by_syndromes) {
  runs_ = runs;
  by_syndromes_ = by_syndromes;
  fixed_ = 0;
  std::ranges::fill(changed_, wanted_);
  if (!by_syndromes) return;
  Scratch scratch;
  const Batch bits = scratch.batch(line_.code.shape().n, 1);
  const size_t pieces = pieces_of(line_);
  for (size_t line = 0; line < changed_.size(); ++line) {
    read(line, bits);
    changed_[line] = wanted_ & line_.solver->find_syndromes(bits, syndromes_.subspan(line * pieces, pieces));
  }
}

bool Lines::have_changed() const { return (or_all(changed_) & wanted_).any(); }

void Lines::decode() {
  if (have_changed()) by_syndromes_ ? decode_syndromes() : decode_whole_lines();
}

Row Lines::broken() const {
  Scratch scratch;
  if (by_syndromes_) {
    SyndromePiece all{};
    for (const SyndromePiece& piece : syndromes_) {
      for (size_t slot = 0; slot < kLanes; ++slot) all.slots[slot] |= piece.slots[slot];
    }
    const Rows checks = scratch.rows(32);
    values_to_rows(all, checks);
    return or_all(checks);
  }
  const Batch symbols = scratch.batch_like(runs_[0].array, line_.code.shape().n);
  Row lanes{};
  for (size_t line = 0; line < changed_.size(); ++line) {
    read(line, symbols);
    lanes |= line_.code.form().wrong_lanes(symbols) | or_all(symbols.erased);
  }
  return lanes;
}

Row Lines::failed() const { return by_syndromes_ ? broken() : or_all(failed_); }

void Lines::read(size_t line, const Batch& symbols) const {
  size_t first = 0;
  for (const Run& run : runs_) {
    if (run.length == 0) continue;
    const size_t start = line * run.line_step;
    const size_t width = symbols.width;
    copy_symbols(run.length, width, &run.array.bits[start * width], run.symbol_step, &symbols.bits[first * width], 1);
    if (!symbols.erased.empty())
      copy_symbols(run.length, 1, &run.array.erased[start], run.symbol_step, &symbols.erased[first], 1);
    first += run.length;
  }
}

void Lines::decode_whole_lines() {
  Scratch scratch;
  const Batch before = scratch.batch_like(runs_[0].array, line_.code.shape().n);
  const Batch after{.bits = scratch.rows(before.bits.size()), .width = before.width, .erased = before.erased};
  for (size_t line = 0; line < changed_.size(); ++line) {
    if (!(std::exchange(changed_[line], Row{}) & wanted_).any()) continue;
    check_for_stop();
    read(line, before);
    std::ranges::copy(before.bits, after.bits.begin());
    line_.decoder.decode_batch(after, failed_.subspan(line, 1));

    Scratch inner;
    const Rows touched = wrong_symbols(before, after.bits, inner);
    if (fixed_ > 0) {
      failed_[line] |= or_all(touched.first(fixed_));
      copy_lanes(failed_[line], before.bits, after.bits);
    }
    if (!before.erased.empty()) or_rows(touched, before.erased, touched);
    const Row solved = ~failed_[line];
    if (fixed_ > 0 || !before.erased.empty()) keep_groups({&solved, 1}, touched);
    write(line, after, touched);
  }
}

// `touched` has a row for each symbol: the lanes in which it is corrected or filled in.
void Lines::write(size_t line, const Batch& symbols, ConstRows touched) {
  size_t end = 0;
  for (const Run& run : runs_) {
    const size_t first = std::exchange(end, end + run.length);
    if (end == first || first < fixed_) continue;
    const size_t start = line * run.line_step;
    const size_t width = symbols.width;
    copy_symbols(run.length, width, &symbols.bits[first * width], 1, &run.array.bits[start * width], run.symbol_step);
    for (size_t i = 0; !symbols.erased.empty() && i < run.length; ++i)
      run.array.erased[start + i * run.symbol_step] &= ~touched[first + i];
    or_rows(touched.subspan(first, run.length), run.across->changed_, run.across->changed_);
  }
}

// Parallel lines share no symbol, so the order in which they are corrected does not matter.
void Lines::decode_syndromes() {
  const size_t pieces = pieces_of(line_);
  Scratch scratch;
  Packed packed{scratch.array<SyndromePiece>(pieces), scratch.array<LineSolver::Flip>(line_.solver->most_flips())};
  size_t count = 0;
  for (size_t line = 0; line < changed_.size(); ++line) {
    std::exchange(changed_[line], Row{}).for_each_lane([&](size_t lane) {
      uint32_t checks = 0;
      for (size_t piece = 0; piece < pieces; ++piece)
        checks |= packed.syndromes[piece][count] = syndromes_[line * pieces + piece][lane];
      packed.lines[count] = static_cast<uint16_t>(line);
      packed.lanes[count] = static_cast<uint16_t>(lane);
      count += checks != 0 ? 1 : 0;
      if (count == kLanes) correct(packed, std::exchange(count, 0));
    });
  }
  if (count > 0) correct(packed, count);
}

void Lines::correct(const Packed& packed, size_t count) {
  check_for_stop();
  std::span<LineSolver::Flip> flips = line_.solver->solve(packed.syndromes, count, packed.flips);
  if (fixed_ > 0) flips = without_lanes_below(fixed_, flips);
  const bool is_short = pieces_of(line_) == 1 && pieces_of(runs_[0].across->line_) == 1;
  is_short ? apply<true>(packed, flips) : apply<false>(packed, flips);
}

// Most of the time goes here. What it reads is copied first, since any store might otherwise have changed it.
template <bool kOnePiece>
void Lines::apply(const Packed& packed, std::span<const LineSolver::Flip> flips) {
  struct Syndromes {
    SyndromePiece* all;
    const uint32_t* columns;
    size_t pieces;

    void add_error(size_t line, size_t lane, size_t position) const {
      const size_t count = kOnePiece ? 1 : pieces;
      for (size_t piece = 0; piece < count; ++piece)
        all[line * count + piece][lane] ^= columns[position * count + piece];
    }
  };
  const auto syndromes_of = [](const Lines& lines, size_t first) {
    return Syndromes{lines.syndromes_.data(), lines.line_.solver->column(first), pieces_of(lines.line_)};
  };
  struct Target {
    Row* bits;
    size_t first;
    size_t line_step;
    size_t symbol_step;
    Syndromes across;
    Row* changed;
  };
  const auto target_of = [&](const Run& run, size_t first) {
    return Target{
        run.array.bits.data(),      first, run.line_step, run.symbol_step, syndromes_of(*run.across, run.offset_across),
        run.across->changed_.data()};
  };
  const size_t split = runs_[0].length;
  const Target targets[2] = {target_of(runs_[0], 0), target_of(runs_[runs_[1].length > 0 ? 1 : 0], split)};
  const Syndromes own = syndromes_of(*this, 0);

  for (const auto [packed_lane, position] : flips) {
    const size_t line = packed.lines[packed_lane];
    const size_t lane = packed.lanes[packed_lane];
    const Target& target = targets[static_cast<size_t>(position >= split)];
    const size_t i = position - target.first;
    target.bits[line * target.line_step + i * target.symbol_step].flip(lane);
    target.changed[i].limbs[lane / 64] |= uint64_t{1} << lane % 64;
    target.across.add_error(i, lane, line);
    own.add_error(line, lane, position);
  }
}

}  // namespace fecsim
