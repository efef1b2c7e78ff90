// Tells where several codewords fit the symbols that have arrived. A decoder of beliefs may then pick one and call that
// a success: after an outage it finds that zeros meet every check.
#pragma once

#include "codes/positions/mother.hpp"

namespace fecsim {

class Ambiguity {
 public:
  // `code` is a wrapper with a position map, and must outlive this.
  explicit Ambiguity(const Code& code);

  // Of the result, only `lanes` count. Without a quick way to solve, it finds just those with too few symbols.
  Row among(const Row& lanes, const Batch& words, const Places& heard) const;
  size_t bytes() const { return solver_ ? working_bytes(mother_.code->shape(), *solver_, false) : 0; }

 private:
  Mother mother_;
  size_t least_;
  std::unique_ptr<Decoder> solver_;
};

}  // namespace fecsim
