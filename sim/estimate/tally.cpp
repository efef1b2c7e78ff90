#include "sim/estimate/tally.hpp"

#include "codes/core/error.hpp"

namespace fecsim {

Measure measure_of_rate(const std::string& rate, const Shape& shape) {
  for (const Measure measure : kRates) {
    if (rate == kMeasures[measure].rate && chances_a_word(measure, shape) > 0) return measure;
  }
  refuse("this code has no {}, since its messages are not made of those; use --rate wer", rate);
}

}  // namespace fecsim
