// Telling how each trial of a batch fails.
#pragma once

#include "sim/link/chain.hpp"
#include "sim/methods/splitting/mother_graph.hpp"
#include "sim/methods/splitting/ways.hpp"

namespace fecsim {

class Diagnosis {
 public:
  explicit Diagnosis(const Codec& codec);

  // Null if the code has none.
  const MotherGraph* graph() const { return graph_ ? &*graph_ : nullptr; }

  // By lane, for those that fail on what the chain has received, which is left as it is. The nodes are those of the
  // whole trial; for undecoded noise they are where the decoder's best guess is wrong.
  std::map<size_t, FailingSet> failures(const Chain& chain) const;
  // The same as it is reported: within one word, and with its checks. Nothing if it has no name.
  std::optional<FailingSet> named(FailingSet set) const;

 private:
  Rows wrong_nodes(const Batch& sent, const Batch& other, Scratch& scratch) const;
  Rows last_estimate(const Batch& received, const Row& lanes, Scratch& scratch) const;
  Rows left_erased(const Batch& received, Scratch& scratch) const;
  PerLane<uint32_t> broken_checks(ConstRows wrong) const;

  const Codec& codec_;
  std::optional<MotherGraph> graph_;
  const Decoder* of_mother_ = nullptr;  // if it keeps an estimate
};

}  // namespace fecsim
