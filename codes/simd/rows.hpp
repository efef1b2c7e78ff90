// Logic on many rows. An output may be one of the inputs.
#pragma once

#include "codes/core/row.hpp"

namespace fecsim {

void xor_rows(ConstRows a, ConstRows b, Rows sum);
void or_rows(ConstRows a, ConstRows b, Rows either);
// The bits of a that are not in b.
void and_not_rows(ConstRows a, ConstRows b, Rows rest);

// The lanes in which any row is set.
Row or_all(ConstRows rows);
// The same for each of `groups.size()` equal runs of rows: which symbols, or words, are not zero.
void or_groups(ConstRows rows, Rows groups);

// Clears each of `keep.size()` equal runs of rows in the lanes that its row of `keep` lacks.
void keep_groups(ConstRows keep, Rows rows);

// Copies only the lanes of `mask`.
void copy_lanes(const Row& mask, ConstRows from, Rows to);

}  // namespace fecsim
