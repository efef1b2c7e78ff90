// The memory that a run needs, and what the machine has.
#pragma once

#include "sim/experiment/plan.hpp"

namespace fecsim {

// An estimate, for one thread. A curve that is not simulated needs none.
size_t bytes_a_thread(const Curve& curve);

// Such as "2.2 GB".
std::string memory_text(size_t bytes);

// Refuses, naming `owner`, if so many threads would need more than is free.
void require_memory(const std::string& owner, size_t bytes_a_thread, int threads);
// The same for the hungriest curve. Gives a note if that needs a gigabyte or more, and otherwise none.
std::vector<std::string> require_memory(const Plan& plan, int threads);

}  // namespace fecsim
