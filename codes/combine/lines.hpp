// Parallel lines of a product or staircase code, each decoded again only once a line across has changed it.
#pragma once

#include "codes/combine/line_solver.hpp"
#include "codes/core/parameter.hpp"

namespace fecsim {

// The linear code of a line, with its decoder. It refers to the part.
struct LineCode {
  explicit LineCode(const Part& part);

  const LinearCode& code;
  const Decoder& decoder;
  std::optional<LineSolver> solver;
};

// What a decoder knows of some parallel lines, for one batch. A line that its decoder gives up on stays as it is, and
// one that is decoded loses its erasures.
//
// Among 512 trials nearly every line has changed in some lane. So where it can, it keeps the syndrome of each line in
// each lane up to date, and solves only those that changed, packed into full batches. The outcome is the same.
class Lines {
 public:
  // A run of each line's symbols. Its symbol i of line j is symbol j line_step + i symbol_step of the array, and also
  // symbol `offset_across` + j of line i of those `across`.
  struct Run {
    Batch array = {};
    size_t length = 0;
    size_t line_step = 0;
    size_t symbol_step = 0;
    Lines* across = nullptr;
    size_t offset_across = 0;
  };

  Lines(const LineCode& line, size_t count, const Row& wanted, Scratch& scratch);
  static size_t bytes(const LineCode& line, size_t count);

  // The lines are now these runs, one after the other, and count as changed. They are decoded `by_syndromes` only if
  // those across are too, which needs a solver and no erasures.
  void start(const std::array<Run, 2>& runs, bool by_syndromes);
  // From now on, a line fails if its decoder would change the first run.
  void fix_first_run() { fixed_ = runs_[0].length; }

  bool have_changed() const;
  void decode();

  // The lanes in which some line is no codeword.
  Row broken() const;
  // Those in which some line failed. It is to be asked before anything changes after `decode`.
  Row failed() const;

 private:
  // Changed lines of any lanes, each in a lane of its own.
  struct Packed {
    std::span<SyndromePiece> syndromes;
    std::span<LineSolver::Flip> flips;
    std::array<uint16_t, kLanes> lines = {};
    std::array<uint16_t, kLanes> lanes = {};
  };

  void read(size_t line, const Batch& symbols) const;
  void decode_whole_lines();
  void write(size_t line, const Batch& symbols, ConstRows touched);
  void decode_syndromes();
  void correct(const Packed& packed, size_t count);
  template <bool kOnePiece>
  void apply(const Packed& packed, std::span<const LineSolver::Flip> flips);

  const LineCode& line_;
  Row wanted_;
  Rows changed_;                        // by line
  Rows failed_;                         // by line, if they are decoded whole
  std::span<SyndromePiece> syndromes_;  // and if not, by line and then piece
  std::array<Run, 2> runs_ = {};
  bool by_syndromes_ = false;
  size_t fixed_ = 0;
};

}  // namespace fecsim
