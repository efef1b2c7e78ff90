#include "codes/core/word.hpp"

namespace fecsim {

Positions complement(const Positions& positions, size_t n) {
  std::vector<bool> taken(n);
  for (const size_t position : positions) taken[position] = true;
  Positions rest;
  for (size_t position = 0; position < n; ++position) {
    if (!taken[position]) rest.push_back(position);
  }
  return rest;
}

size_t count_errors(const Received& received, WordView word) {
  size_t errors = 0;
  for (size_t i = 0; i < word.size(); ++i) errors += word[i] != received.symbols[i] ? 1 : 0;
  for (const size_t i : received.erasures) errors -= word[i] != received.symbols[i] ? 1 : 0;
  return errors;
}

}  // namespace fecsim
