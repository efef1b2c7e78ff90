// Linear programmes, solved exactly.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <vector>

namespace fecsim {

// Minimise cost · z, subject to row · z <= limit for each row, and z >= 0 but for the first `free_unknowns`.
struct LinearProgramme {
  std::vector<mpz_class> cost;
  std::vector<std::vector<mpz_class>> rows;
  int limit = 0;
  size_t free_unknowns = 0;
};

// A vertex: the unknowns that need not be 0, the free ones first, and as many rows that hold with equality.
struct Vertex {
  std::vector<size_t> unknowns;
  std::vector<size_t> rows;
};

// The best vertex as far as floating point can tell, for positive costs and no free unknowns.
Vertex guess_optimum(const LinearProgramme& programme);

// By cddlib, in rational arithmetic. A right guess spares nearly all the work, and a wrong one only costs time.
// Throws std::runtime_error if there is no optimum.
std::vector<mpq_class> minimise(const LinearProgramme& programme, const Vertex& guess);

}  // namespace fecsim
