// "sum_product" on a sparse code over GF(2^m).
#pragma once

#include "codes/core/arguments.hpp"
#include "codes/core/decoder.hpp"
#include "codes/graph/field_code.hpp"

namespace fecsim {

std::unique_ptr<Decoder> field_sum_product(const SparseFieldCode& code, const Arguments& arguments);

}  // namespace fecsim
