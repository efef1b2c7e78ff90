// Hadamard codes, the rows of a Hadamard matrix H and of -H with +1 as 0, and their kin from conference matrices.
#include "codes/core/family.hpp"
#include "codes/families/listed_code.hpp"
#include "codes/families/paley.hpp"
#include "codes/families/reed_muller.hpp"

namespace fecsim {
namespace {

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

}  // namespace

CodeFamily hadamard_family() {
  return {
      {.name = "hadamard",
       .summary = "The 2n rows of a Hadamard matrix and its negative, at distance n/2. For a power of two it is "
                  "Sylvester's, and the message stands at positions 0, 1, 2, 4, 8... Other orders come from "
                  "Paley's constructions and Kronecker products.",
       .parameters = {Parameter::integer("n", "length: a power of two, or a multiple of 4 up to 2048", 2, kMaxLength)},
       .example = R"({"type": "hadamard", "n": 16})"},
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
