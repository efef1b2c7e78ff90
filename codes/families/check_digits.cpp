// Check digits from any weights, and two schemes in daily use.
#include <cmath>
#include <numeric>

#include "codes/core/decimal.hpp"
#include "codes/core/family.hpp"
#include "codes/families/check_digit_code.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostDigits = 256;
constexpr size_t kMostCountedDigits = 19;  // 10^19 messages fit in 64 bits
constexpr double kMostSums = 1 << 14;

// Solves the last columns for the check symbols. Euclid's algorithm on rows needs no prime modulus.
std::optional<Matrix> parity_from(Matrix weights, Symbol modulus) {
  const size_t checks = weights.rows();
  const size_t k = weights.columns() - checks;
  const auto subtract = [&](size_t to, size_t from, Symbol times) {
    for (size_t i = 0; i < weights.columns(); ++i)
      weights[to][i] = (weights[to][i] + (modulus - times) * weights[from][i]) % modulus;
  };
  for (size_t row = 0; row < checks; ++row) {
    for (Symbol& entry : weights[row]) entry %= modulus;
  }
  for (size_t row = 0; row < checks; ++row) {
    const size_t column = k + row;
    for (size_t below = row + 1; below < checks; ++below) {
      while (weights[below][column] != 0) {
        subtract(row, below, weights[row][column] / weights[below][column]);
        std::ranges::swap_ranges(weights[row], weights[below]);
      }
    }
    if (std::gcd(weights[row][column], modulus) != 1) return std::nullopt;
    Symbol inverse = 1;
    while (inverse * weights[row][column] % modulus != 1) ++inverse;
    for (Symbol& entry : weights[row]) entry = entry * inverse % modulus;
    for (size_t above = 0; above < row; ++above) subtract(above, row, weights[above][column]);
  }
  Matrix parity(checks, k);
  for (size_t row = 0; row < checks; ++row) {
    for (size_t i = 0; i < k; ++i) parity[row][i] = (modulus - weights[row][i]) % modulus;
  }
  return parity;
}

std::unique_ptr<Code> check_digit_code(Symbol modulus, const Matrix& weights, bool decimal_checks) {
  std::optional<Matrix> parity = parity_from(weights, modulus);
  if (!parity) {
    refuse("the check digits cannot be solved for; the weights of the last {} must be invertible modulo {}",
           weights.rows() == 1 ? "position" : fmt::format("{} positions", weights.rows()), modulus);
  }
  return std::make_unique<CheckDigitCode>(CheckDigitCode::Scheme{modulus, std::move(*parity), decimal_checks});
}

std::unique_ptr<Code> make_check_digits(Arguments& arguments) {
  const auto modulus = static_cast<Symbol>(arguments.count("modulus"));
  const Matrix& weights = arguments.matrix("weights");
  const size_t checks = weights.rows();
  const size_t n = weights.columns();
  if (n <= checks || n > kMostDigits) {
    arguments.refuse("weights", "rows of {} do not suit {} check digits; give each row {} to {} weights", n, checks,
                     checks + 1, kMostDigits);
  }
  if (std::pow(modulus, checks) > kMostSums) {
    arguments.refuse("weights", "{} rows modulo {} give more than {} combinations of check digits; use fewer rows",
                     checks, modulus, kMostSums);
  }
  const bool decimal_checks = arguments.flag("decimal_checks");
  if (decimal_checks && modulus > kDecimalDigits && n - checks > kMostCountedDigits) {
    arguments.refuse("decimal_checks", "a message of {} digits is too long to count those issued; the most is {}",
                     n - checks, kMostCountedDigits);
  }
  return at_place(arguments.place_of("weights"), [&] { return check_digit_code(modulus, weights, decimal_checks); });
}

}  // namespace

CodeFamily isbn10_family() {
  return {{.name = "isbn10",
           .summary = "Nine digits and a check symbol, X for 10, so that the sum of i a_i is 0 modulo 11.",
           .parameters = {},
           .example = R"({"type": "isbn10"})"},
          [](Arguments&) {
            return check_digit_code(11, Matrix({Word{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}}), false);
          }};
}

CodeFamily norwegian_id_family() {
  return {{.name = "norwegian_id",
           .summary = "Nine digits and two check digits modulo 11. A number that needs a 10 is not issued.",
           .parameters = {},
           .example = R"({"type": "norwegian_id"})"},
          [](Arguments&) {
            const std::vector<Word> weights{{3, 7, 6, 1, 8, 9, 4, 5, 2, 1, 0}, {5, 4, 3, 2, 7, 6, 5, 4, 3, 2, 1}};
            return check_digit_code(11, Matrix(weights), true);
          }};
}

CodeFamily check_digits_family() {
  return {{.name = "check_digits",
           .summary = "Decimal digits, and for each row of weights a check symbol, so that every weighted sum is zero.",
           .parameters = {Parameter::integer("modulus", "of the weighted sums", 2, 1024),
                          Parameter::matrix("weights", "a row for each check symbol, with a weight for each position"),
                          Parameter::flag("decimal_checks", "issue no message that needs a check symbol above 9")},
           .example = R"({"type": "check_digits", "modulus": 10, "weights": [[1,3,1,3,1,3,1,3,1,3,1,3,1]]})"},
          make_check_digits};
}

}  // namespace fecsim
