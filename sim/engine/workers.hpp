// Sharing a list of tasks among threads.
#pragma once

#include <cstddef>
#include <functional>

namespace fecsim {

// Runs `work(0)`, `work(1)`... on several threads, and starts no more once `seconds` have passed. Returns how many ran:
// always the first so many, and at least one. An exception in any thread is thrown here.
size_t share_out(size_t tasks, int threads, double seconds, const std::function<void(size_t)>& work);

// A steady clock, in seconds.
double now();

}  // namespace fecsim
