// Delsarte's linear programme.
#pragma once

#include <gmpxx.h>

#include <cstddef>

namespace fecsim {

// The floor of its optimum, for 1 <= d <= n.
mpz_class delsarte_bound(size_t q, size_t n, size_t d);

}  // namespace fecsim
