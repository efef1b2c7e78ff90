// Which instruction set the kernels use. Every target gives the same results; the default is the best one.
#pragma once

#include <string>
#include <vector>

namespace fecsim {

// Those that this processor can run, best first: "avx512", "avx2", "sse4", "neon", "portable".
const std::vector<std::string>& vector_targets();

// Refuses a name that is not in that list. No kernel may be running.
void use_vector_target(const std::string& name);

const std::string& vector_target();

}  // namespace fecsim
