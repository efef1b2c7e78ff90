#include "codes/decoders/erasures/elimination_kernel.hpp"

#include "codes/core/scratch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codes/decoders/erasures/elimination_kernel.cpp"
#include <hwy/foreach_target.h>

#include "codes/simd/wide-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace fecsim::HWY_NAMESPACE {

// Every lane grows a basis whose i-th vector has its first 1 in place i. A column is reduced by the vectors that it
// meets, and what is left becomes a new vector. The target is reduced likewise, and undoing the columns' reductions,
// last first, turns its sum of basis vectors into a sum of columns.
Solvability solve_kernel(const Matrix& columns, Rows usable, ConstRows target, Rows solution) {
  const size_t n = columns.rows();
  const size_t r = columns.columns();
  Scratch scratch;
  const Rows basis = scratch.zero_rows(r * r);  // the diagonal says in which lanes a vector exists
  const Rows met = scratch.rows(n * r);         // the basis vectors that column j is the sum of
  const Rows founded = scratch.rows(n * r);     // the one among them that it added

  Wide many = filled(false);
  for (size_t j = 0; j < n; ++j) {
    Wide dependent = load(usable[j]);
    if (!any(dependent)) continue;
    const Rows column = met.subspan(j * r, r);
    for (size_t i = 0; i < r; ++i) store(dependent & filled(columns[j][i] != 0), column[i]);
    for (size_t i = 0; i < r; ++i) {
      const Rows vector = basis.subspan(i * r, r);
      const Wide leading = load(column[i]);
      const Wide founding = without(leading, load(vector[i]));
      store(founding, founded[j * r + i]);
      if (!any(leading)) continue;
      store(load(vector[i]) | leading, vector[i]);
      dependent = without(dependent, founding);
      for (size_t c = i + 1; c < r; ++c) {
        const Wide entry = load(vector[c]) | (founding & load(column[c]));
        store(entry, vector[c]);
        store(load(column[c]) ^ (leading & entry), column[c]);
      }
    }
    many = many | dependent;
    store(without(load(usable[j]), dependent), usable[j]);
  }

  const Rows sum = scratch.copy_of(target);
  Wide none = filled(false);
  for (size_t i = 0; i < r; ++i) {
    const Wide leading = load(sum[i]);
    none = none | without(leading, load(basis[i * r + i]));
    for (size_t c = i + 1; c < r; ++c) store(load(sum[c]) ^ (leading & load(basis[i * r + c])), sum[c]);
  }

  for (size_t j = n; j-- > 0;) {
    Wide used = filled(false);
    if (any(load(usable[j]))) {
      for (size_t i = 0; i < r; ++i) used = used | (load(founded[j * r + i]) & load(sum[i]));
      for (size_t i = 0; i < r; ++i) store(load(sum[i]) ^ (used & load(met[j * r + i])), sum[i]);
    }
    store(used, solution[j]);
  }
  return {.none = to_row(none), .many = to_row(many)};
}

}  // namespace fecsim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fecsim {

HWY_EXPORT(solve_kernel);

Solvability solve_by_lane(const Matrix& columns, Rows usable, ConstRows target, Rows solution) {
  return HWY_DYNAMIC_DISPATCH(solve_kernel)(columns, usable, target, solution);
}

}  // namespace fecsim
#endif
