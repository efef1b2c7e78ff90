// AN codes: any multiplier, and the two classical choices of it.
#include "codes/analysis/arithmetic.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>
#include <set>

#include "codes/core/family.hpp"

namespace fecsim {
namespace {

constexpr uint64_t kMostWords = UINT32_MAX;
constexpr int64_t kLongest = kMaxLength - 1;
constexpr uint64_t kLargestTrialDivisor = 1 << 20;

Parameter radix_parameter() { return Parameter::integer("radix", "the base r of the digits", 2, 256).defaults_to(2); }

std::unique_ptr<Code> with_distance(std::unique_ptr<ArithmeticCode> code) {
  const DistanceRange d = arithmetic_distance(*code);
  code->set_distance({.exact = d.value(), .proven = d.least});
  return code;
}

uint64_t power_modulo(uint64_t base, uint64_t exponent, uint64_t modulus) {
  uint64_t power = 1;
  for (; exponent > 0; exponent /= 2, base = base * base % modulus) {
    if (exponent % 2 == 1) power = power * base % modulus;
  }
  return power;
}

// The usable multipliers on either side of `a`, among those that trial division finds.
std::string near_multipliers(const mpz_class& a, size_t radix, size_t n, bool negacyclic) {
  const mpz_class modulus = ArithmeticCode::modulus_of(radix, n, negacyclic);
  std::set<mpz_class> divisors;
  for (uint64_t small = 2; small <= kLargestTrialDivisor && small * small <= modulus; ++small) {
    if (power_modulo(radix, n, small) != (negacyclic ? small - 1 : 1)) continue;
    divisors.insert(modulus / small);
    if (modulus / small <= kMostWords) divisors.insert(small);
  }
  std::vector<std::string> near;
  const auto above = divisors.lower_bound(a);
  if (above != divisors.begin()) near.push_back(std::prev(above)->get_str());
  if (above != divisors.end()) near.push_back(above->get_str());
  return near.empty() ? "try another n" : fmt::format("try A = {}", fmt::join(near, " or "));
}

std::unique_ptr<Code> make_an(Arguments& arguments) {
  const std::string text = arguments.text("A");
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos)
    arguments.refuse("A", "\"{}\" is not a whole number; write it in decimal digits", text);
  const mpz_class a(text, 10);
  arguments.set("A", a.get_str());
  const size_t radix = arguments.count("radix");
  const size_t n = arguments.count("n");
  const bool negacyclic = arguments.flag("negacyclic");
  const mpz_class modulus = ArithmeticCode::modulus_of(radix, n, negacyclic);
  const auto refuse_as = [&](const std::string& fault) {
    arguments.refuse("A", "{} {} {}^{} {} 1; {}", a.get_str(), fault, radix, n, negacyclic ? '+' : '-',
                     near_multipliers(a, radix, n, negacyclic));
  };
  if (a == 0 || modulus % a != 0) refuse_as("does not divide");
  if (a == 1 || a == modulus) refuse_as("is a trivial divisor of");
  const mpz_class size = modulus / a;
  if (size > kMostWords) refuse_as(fmt::format("has more than the limit of {} multiples modulo", kMostWords));
  return with_distance(std::make_unique<ArithmeticCode>(radix, n, negacyclic, size.get_ui()));
}

std::unique_ptr<Code> make_mandelbaum_barrows(Arguments& arguments) {
  const uint64_t size = arguments.count("B");
  const uint64_t radix = arguments.count("radix");
  if (std::gcd(size, radix) != 1)
    arguments.refuse("B", "{} shares a factor with the radix {}; give a prime that does not divide it", size, radix);
  size_t n = 1;
  for (uint64_t power = radix % size; power != 1; power = power * radix % size) {
    if (++n > kLongest)
      arguments.refuse("B", "the order of {} modulo {} is above the longest n, {}; give a smaller B", radix, size,
                       kLongest);
  }
  if (ArithmeticCode::modulus_of(radix, n, false) == size)
    arguments.refuse("B", "{} is {}^{} - 1, so A is 1 and nothing is checked; give another B", size, radix, n);
  return with_distance(std::make_unique<ArithmeticCode>(radix, n, false, size));
}

std::unique_ptr<Code> make_chen_chien_liu(Arguments& arguments) {
  const size_t a = arguments.count("a");
  const size_t b = arguments.count("b");
  const size_t radix = arguments.count("radix");
  if (std::gcd(a, b) != 1) arguments.refuse("b", "{} shares a factor with a = {}; give coprime numbers", b, a);
  const mpz_class size =
      ArithmeticCode::modulus_of(radix, a, false) * ArithmeticCode::modulus_of(radix, b, false) / (radix - 1);
  if (size > kMostWords)
    arguments.refuse("b", "a = {} and b = {} give {} words, above the limit of {}; give smaller numbers", a, b,
                     size.get_str(), kMostWords);
  auto code = std::make_unique<ArithmeticCode>(radix, a * b, false, size.get_ui());
  code->set_distance({.exact = std::min(a, b)});
  return code;
}

}  // namespace

CodeFamily an_family() {
  return {{.name = "an",
           .summary = "The multiples of A modulo r^n - 1 or r^n + 1, in the arithmetic metric.",
           .parameters = {Parameter::text("A", "the multiplier, in decimal; a divisor of the modulus"),
                          Parameter::integer("n", "length", 1, kLongest), radix_parameter(),
                          Parameter::flag("negacyclic", "work modulo r^n + 1")},
           .example = R"({"type": "an", "A": 23, "n": 11})"},
          make_an};
}

CodeFamily mandelbaum_barrows_family() {
  return {{.name = "mandelbaum_barrows",
           .summary = "The AN code with A = (r^n - 1) / B, where n is the order of r modulo B.",
           .parameters = {Parameter::integer("B", "number of codewords", 2, kMostWords), radix_parameter()},
           .example = R"({"type": "mandelbaum_barrows", "B": 13})"},
          make_mandelbaum_barrows};
}

CodeFamily chen_chien_liu_family() {
  return {{.name = "chen_chien_liu",
           .summary = "The AN code with n = a b, A = (r^n - 1)(r - 1) / ((r^a - 1)(r^b - 1)) and d = min(a, b).",
           .parameters = {Parameter::integer("a", "one factor of the length", 2, 31),
                          Parameter::integer("b", "the other, coprime to it", 2, 31), radix_parameter()},
           .example = R"({"type": "chen_chien_liu", "a": 3, "b": 5})"},
          make_chen_chien_liu};
}

}  // namespace fecsim
