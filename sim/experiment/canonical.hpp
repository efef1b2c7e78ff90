// What a code, decoder or channel is, whichever way it was written.
#pragma once

#include "codes/core/arguments.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

using namespace text;

// The type, then every value in the description's order.
Json canonical_json(const Description& description, const Arguments& arguments);

// A hash of the type and of the values that differ from their defaults, in the order of their names.
uint64_t key_of(const Description& description, const Arguments& arguments);

// These two are the same on every platform and in every release: stored results are matched by them.
uint64_t hash_text(std::string_view text);
uint64_t hash_pair(uint64_t first, uint64_t second);

}  // namespace fecsim::experiment
