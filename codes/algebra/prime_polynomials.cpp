#include "codes/algebra/prime_polynomials.hpp"

#include <flint/fmpz.h>
#include <flint/fq_nmod.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

namespace fecsim {

bool is_irreducible(size_t p, const Word& polynomial) {
  nmod_poly_t flint;
  nmod_poly_init(flint, p);
  for (size_t i = 0; i < polynomial.size(); ++i) nmod_poly_set_coeff_ui(flint, static_cast<slong>(i), polynomial[i]);
  const bool irreducible = nmod_poly_is_irreducible(flint) != 0;
  nmod_poly_clear(flint);
  return irreducible;
}

Word conway_polynomial(size_t p, size_t degree) {
  fmpz_t prime;
  fmpz_init_set_ui(prime, p);
  fq_nmod_ctx_t field;
  const bool listed = _fq_nmod_ctx_init_conway(field, prime, static_cast<slong>(degree), "x") != 0;
  fmpz_clear(prime);
  if (!listed) return {};
  Word polynomial;
  for (size_t i = 0; i <= degree; ++i)
    polynomial.push_back(nmod_poly_get_coeff_ui(fq_nmod_ctx_modulus(field), static_cast<slong>(i)));
  fq_nmod_ctx_clear(field);
  return polynomial;
}

}  // namespace fecsim
