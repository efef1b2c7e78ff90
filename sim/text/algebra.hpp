// Matrices as Sage, Magma and GAP print them, whose entries are powers of a generator or polynomials in it.
#pragma once

#include <functional>
#include <string>

#include "codes/algebra/field.hpp"

namespace fecsim::text {

// While one lives, the matrices that its thread reads are over its field, which is made only if one needs it. Without
// one they are binary.
class FieldOfMatrices {
 public:
  // `is_named` says whether the user chose the field's polynomial.
  FieldOfMatrices(std::function<Field()> make, bool is_named);
  ~FieldOfMatrices();
  FieldOfMatrices(const FieldOfMatrices&) = delete;
  FieldOfMatrices& operator=(const FieldOfMatrices&) = delete;

  static const Field& field();
  static bool is_named();
  // Refuses any other size than its own.
  static const Field& of_size(size_t q);

 private:
  std::function<Field()> make_;
  bool is_named_;
  std::optional<Field> field_;
  FieldOfMatrices* outer_;
};

// The same lines, with those elements as integers, and without what such a program prints round them.
std::string with_integer_entries(std::string_view text);

}  // namespace fecsim::text
