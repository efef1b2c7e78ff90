// How the inner words of a concatenation fall on its outer words.
//
// A *run* is the fewest inner words that end with a symbol of the modulation, so runs are independent and alike. One
// sample of a run's errors therefore serves every place that a run can have in an outer word.
#pragma once

#include <map>

#include "codes/combine/inner_stage.hpp"
#include "sim/experiment/plan.hpp"

namespace fecsim {

// Of two parts of a symbol, the greater decides.
enum class Fate : uint64_t { right, wrong, erased };

// What a run does to one outer word.
struct Harm {
  Fate head = Fate::right;  // its part of a symbol that an earlier run began, and that it ends
  uint64_t errors = 0;      // among the symbols that it holds whole
  uint64_t erasures = 0;
  Fate tail = Fate::right;  // its part of a symbol that a later run ends

  uint64_t count(Fate fate) const {
    return (fate == Fate::wrong ? errors : erasures) + (head == fate ? 1 : 0) + (tail == fate ? 1 : 0);
  }
  auto operator<=>(const Harm&) const = default;
};

// The bits of a run's messages that belong to one outer word.
struct Layout {
  struct Piece {
    size_t first;
    size_t end;
    bool is_of_message;

    auto operator<=>(const Piece&) const = default;
  };

  std::vector<Piece> pieces = {};  // one for each symbol
  bool has_head = false;
  bool has_tail = false;

  bool lies_within_a_symbol() const { return pieces.size() == 1 && has_head && has_tail; }
  void note(size_t piece, Fate fate, Harm& harm) const;
  Harm worst() const;
  auto operator<=>(const Layout&) const = default;
};

struct Weave {
  size_t blocks = 1;       // in a run
  size_t symbol_bits = 1;  // of an outer symbol
  std::vector<Layout> layouts = {};
  // The layouts of an outer word in order, and the share of the words that have them.
  std::map<Positions, double> words = {};

  Guarantee outer = {};
  // Roughly, the share of heavy error patterns that the outer decoder takes for another codeword.
  double miscorrected = 1;
  bool delivers_message_as_it_is = false;  // where the outer decoder fails
  size_t n = 0;                            // of the outer code
  double differs = 0;                      // the chance that a symbol of it is not a given one

  // The chance that a random outer word differs from a given one in at most so many symbols.
  double within(size_t symbols) const;
};

// Null unless the decoder is `staged`, of a concatenation.
inline const InnerStage* inner_stage_of(const Codec& codec) {
  return dynamic_cast<const InnerStage*>(codec.decoder.get());
}

// The channel starts afresh after every `period` bits. Each result is kept for as long as the decoder lives.
std::shared_ptr<const Weave> weave_of(const Codec& codec, size_t period);

}  // namespace fecsim
