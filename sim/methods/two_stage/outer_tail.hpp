// The chance that the harms of independent runs add up to more than the outer decoder corrects.
#pragma once

#include "sim/methods/two_stage/weave.hpp"

namespace fecsim {

// By layout, and then by the number of a harm.
template <class Value>
using ByHarm = std::vector<std::vector<Value>>;

struct OuterTail {
  double wer = 0;
  // The chance that a word is lost if one run does that harm, summed over the word's runs that have the layout.
  ByHarm<double> lost_given = {};

  // How fast `wer` grows with the chance of a harm.
  double slope(size_t layout, size_t harm) const {
    return std::max(0.0, lost_given[layout][harm] - lost_given[layout][0]);
  }
};

// The first harm of each layout is none, and has whatever chance the others leave.
OuterTail outer_tail(const Weave& weave, const ByHarm<Harm>& harms, ByHarm<double> chances);

// The chance of 0, 1, ... `most` wrong symbols in a word, and last that of more. Two erasures count as one.
std::vector<double> law_of_errors(const Weave& weave, const ByHarm<Harm>& harms, ByHarm<double> chances, size_t most);

// The numbers that `outer_tail` works out on the way.
size_t size_of_outer_tail(const Weave& weave);

}  // namespace fecsim
