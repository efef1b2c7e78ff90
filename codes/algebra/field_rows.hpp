// Field arithmetic in every lane. Each list of rows is a list of symbols, as in a batch. An output may be one of
// the inputs, unless it has another length.
#pragma once

#include "codes/algebra/field.hpp"
#include "codes/core/row.hpp"

namespace fecsim {

void set_in_every_lane(Symbol value, Rows symbol);

void add_rows(const Field& field, ConstRows a, ConstRows b, Rows sum);
void subtract_rows(const Field& field, ConstRows a, ConstRows b, Rows difference);

// Symbol by symbol; or, if `a` is one symbol, that times each of `b`.
void multiply_rows(const Field& field, ConstRows a, ConstRows b, Rows product);
// The sum of those products, as one symbol.
void dot_rows(const Field& field, ConstRows a, ConstRows b, Rows sum);

// No symbol may be zero.
void invert_rows(const Field& field, Rows symbols);

}  // namespace fecsim
