// Hadamard codes, the rows of a Hadamard matrix H and of -H with +1 as 0, and their kin from conference matrices.
#include <Eigen/Core>
#include <unsupported/Eigen/KroneckerProduct>

#include "codes/algebra/field.hpp"
#include "codes/core/family.hpp"
#include "codes/core/matrix.hpp"
#include "codes/families/listed_code.hpp"
#include "codes/families/reed_muller.hpp"

namespace fecsim {
namespace {

// Paley's matrices of quadratic characters, and the Hadamard matrices that come from them.

using Signs = Eigen::MatrixXi;

bool is_field_size(size_t q, size_t residue) { return q % 4 == residue && characteristic_of(q) != 0; }
bool suits_first_construction(size_t n) { return is_field_size(n - 1, 3); }
bool suits_second_construction(size_t n) { return n % 2 == 0 && n > 4 && is_field_size(n / 2 - 1, 1); }

size_t kronecker_factor(size_t n);

// Whether Paley's two constructions and Kronecker products give a Hadamard matrix of this order.
bool reaches_hadamard_order(size_t n) {
  if (n == 0 || n % 4 != 0) return n == 2;
  return suits_first_construction(n) || suits_second_construction(n) || kronecker_factor(n) != 0;
}

// The least order that is one side of a product of order n, or 0.
size_t kronecker_factor(size_t n) {
  for (size_t factor = 2; factor * factor <= n; factor += 2) {
    if (n % factor == 0 && reaches_hadamard_order(factor) && reaches_hadamard_order(n / factor)) return factor;
  }
  return 0;
}

// Entry (a, b) is 1 if a - b is a nonzero square in GF(q), and -1 if it is no square.
Signs paley_matrix(size_t q) {
  const Field& field = Field::of(q);
  Signs matrix = Signs::Zero(static_cast<int>(q), static_cast<int>(q));
  for (Symbol b = 0; b < q; ++b) {
    for (Symbol a = 0; a < q; ++a) {
      if (a != b) matrix(a, b) = field.log(field.subtract(a, b)) % 2 == 0 ? 1 : -1;
    }
  }
  return matrix;
}

// C C^T = q I. It is symmetric if -1 is a square, and otherwise antisymmetric.
Signs conference_matrix(size_t q) {
  const auto size = static_cast<int>(q);
  Signs matrix = Signs::Ones(size + 1, size + 1);
  matrix.col(0).setConstant(q % 4 == 1 ? 1 : -1);
  matrix(0, 0) = 0;
  matrix.bottomRightCorner(size, size) = paley_matrix(q);
  return matrix;
}

Signs kronecker(const Signs& left, const Signs& right) { return Eigen::kroneckerProduct(left, right); }

Signs hadamard_matrix(size_t n) {
  const auto order = static_cast<int>(n);
  if (n == 2) return Signs{{1, 1}, {1, -1}};
  if (suits_first_construction(n)) return conference_matrix(n - 1) + Signs::Identity(order, order);
  if (suits_second_construction(n)) {
    return kronecker(conference_matrix(n / 2 - 1), hadamard_matrix(2)) +
           kronecker(Signs::Identity(order / 2, order / 2), Signs{{1, -1}, {-1, -1}});
  }
  const size_t factor = kronecker_factor(n);
  return kronecker(hadamard_matrix(factor), hadamard_matrix(n / factor));
}

// The rows of a Hadamard matrix, whose first row and column are +1, and then those of its negative; +1 is written as 0.
Matrix hadamard_words(size_t n) {
  const Signs signs = hadamard_matrix(n);
  Matrix words(2 * n, n);
  for (Symbol i = 0; i < n; ++i) {
    for (Symbol j = 0; j < n; ++j) {
      const int normalised = signs(i, j) * signs(i, 0) * signs(0, j) * signs(0, 0);
      words[normalised < 0 ? i : n + i][j] = 1;
    }
  }
  return words;
}

// Zero, the rows of (S + I + J)/2 and of (-S + I + J)/2, and all ones. n is a prime power that is 1 modulo 4.
Matrix conference_words(size_t n) {
  const Signs paley = paley_matrix(n);
  Matrix words(2 * n + 2, n);
  for (Symbol i = 0; i < n; ++i) {
    for (Symbol j = 0; j < n; ++j) {
      words[1 + i][j] = paley(i, j) >= 0 ? 1 : 0;
      words[1 + n + i][j] = paley(i, j) <= 0 ? 1 : 0;
    }
  }
  std::ranges::fill(words[2 * n + 1], 1);
  return words;
}

constexpr size_t kLongestListed = 2048;
static_assert(2 * kLongestListed * kLongestListed == kMostListedSymbols);
constexpr size_t kLongestConference = 2029;

// Both ends of a family's range of lengths are members, so there is one on either side of n.
std::string nearest_lengths(size_t n, bool (*is_member)(size_t)) {
  size_t below = n;
  size_t above = n;
  while (!is_member(below)) --below;
  while (!is_member(above)) ++above;
  return fmt::format("nearest are {} and {}", below, above);
}

bool is_hadamard_length(size_t n) { return n > kLongestListed ? std::has_single_bit(n) : reaches_hadamard_order(n); }
bool is_conference_length(size_t n) { return n % 4 == 1 && characteristic_of(n) != 0; }

std::unique_ptr<Code> make_hadamard(Arguments& arguments) {
  const size_t n = arguments.count("n");
  // Row j of Sylvester's matrix has the bit <j, x> at position x, so the code is the affine functions of x.
  if (std::has_single_bit(n)) return reed_muller_code(Field::binary(), 1, std::countr_zero(n));
  if (is_hadamard_length(n)) return listed_code(2, hadamard_words(n), {.exact = n / 2});
  std::string cause = "is not an order that Paley's constructions and Kronecker products reach";
  if (n % 4 != 0) cause = "is no multiple of 4, so no Hadamard matrix has that order";
  if (n > kLongestListed) cause = fmt::format("is no power of two, which a length above {} must be", kLongestListed);
  arguments.refuse("n", "{} {}; {}", n, cause, nearest_lengths(n, is_hadamard_length));
}

std::unique_ptr<Code> make_conference(Arguments& arguments) {
  const size_t n = arguments.count("n");
  if (!is_conference_length(n))
    arguments.refuse("n", "{} is no prime power that is 1 modulo 4; {}", n, nearest_lengths(n, is_conference_length));
  return listed_code(2, conference_words(n), {.exact = (n - 1) / 2});
}

std::vector<Ladder> hadamard_ladders(size_t bits) {
  if (bits < 3 || bits > 12) return {};
  return {{fmt::format("hadamard:n={}", 1 << (bits - 1))}};
}

}  // namespace

CodeFamily hadamard_family() {
  return {
      {.name = "hadamard",
       .summary = "The 2n rows of a Hadamard matrix and its negative, at distance n/2. For a power of two it is "
                  "Sylvester's, and the message stands at positions 0, 1, 2, 4, 8... Other orders come from "
                  "Paley's constructions and Kronecker products.",
       .parameters = {Parameter::integer("n", "length: a power of two, or a multiple of 4 up to 2048", 2, kMaxLength)},
       .example = R"({"type": "hadamard", "n": 16})",
       .ladders = hadamard_ladders},
      make_hadamard};
}

CodeFamily conference_family() {
  return {{.name = "conference",
           .summary = "The 2n + 2 words at distance (n - 1)/2 from the Paley matrix S: zero, the rows of (S+I+J)/2 and "
                      "(-S+I+J)/2, and all ones.",
           .parameters = {Parameter::integer("n", "length, a prime power that is 1 modulo 4", 5, kLongestConference)},
           .example = R"({"type": "conference", "n": 9})"},
          make_conference};
}

}  // namespace fecsim
