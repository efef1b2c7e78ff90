// Whether one code meets a search's goals.
#pragma once

#include "sim/study/candidates.hpp"
#include "sim/study/deciding.hpp"

namespace fecsim {

// The most that each rate may be.
using Goals = std::map<Measure, double>;

struct Choice {
  Candidate candidate;
  Rating rating = {};
};

enum class Verdict { misses, meets, open };

// Each of these leaves the rates that it finds in the choice.
class Judge {
 public:
  Judge(Goals goals, Candidates& candidates) : goals_(std::move(goals)), candidates_(candidates) {}

  // Open if there is no formula. To detect more, it may give the choice a decoder that corrects less.
  Verdict by_formula(Choice& choice) const;
  // A fixed, small number of words, which finds most codes that miss.
  Verdict at_a_glance(Choice& choice, const Effort& effort) const;
  // Open if the time runs out. A code that is too near a goal to tell counts as missing it.
  Verdict by_simulation(Choice& choice, const Effort& effort) const;
  // The exact rates of words and of undetected errors that no goal asked for, where they are cheap.
  void add_other_rates(Choice& choice) const;

 private:
  bool rate_exactly(Choice& choice) const;
  bool meets_with_smaller_radius(Choice& choice) const;
  Verdict simulate(Choice& choice, bool prefers_strata, uint64_t most_words, const Effort& effort) const;
  Verdict verdict_on(const Rating& rating) const;
  double rarest() const;

  Goals goals_;
  Candidates& candidates_;
};

}  // namespace fecsim
