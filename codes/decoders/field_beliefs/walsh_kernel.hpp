// Belief propagation over GF(2^m). A check adds its terms by XOR, so the law of their sum is a product of their
// Walsh-Hadamard transforms.
#pragma once

#include "codes/core/row.hpp"
#include "codes/decoders/field_beliefs/field_graph.hpp"

namespace fecsim {

struct FieldRule {
  uint32_t iterations = 1;
  bool flooding = false;
  bool stops_early = true;  // once every check holds
  bool tells_beliefs = false;
};

// A symbol is decided only if its likeliest value leads the next by more than rounding could make it.
inline constexpr double kClearLead = 1 + 0x1p-16;

// Where the words come from, and where they go. Chances are q for each symbol, in the order of its values.
class FieldWords {
 public:
  struct Outcome {
    std::span<const uint8_t> symbols;  // the likeliest of each
    bool holds;                        // all are decided, and meet every check
    uint32_t iterations;
    // If the rule tells beliefs: the chances as they were taken, and what the checks say together.
    std::span<const float> heard;
    std::span<const double> told;
  };

  virtual ~FieldWords() = default;
  // Writes the chances of the next word, and gives its lane; or kNowhere after the last. A symbol's largest is 1, and
  // none is between 0 and 2^-100.
  virtual size_t take(std::span<float> chances) = 0;
  virtual void give(size_t lane, const Outcome& outcome) = 0;
};

// A vector holds some of the words, and each that ends hands its place to the next.
void pass_field_messages(const FieldGraph& graph, const FieldRule& rule, FieldWords& words);

// The most that it takes on any processor.
inline size_t bytes_to_pass_messages(const FieldGraph& graph, const FieldRule& rule) {
  return graph.q *
         ((rule.flooding ? 64 : 32) * graph.checks.ones() + 48 * graph.checks.columns() + 128 * graph.largest_check());
}

}  // namespace fecsim
