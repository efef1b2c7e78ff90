#include "sim/engine/point_text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <set>

namespace fecsim {
namespace {

constexpr int kUsualDigits = 6;
constexpr int kAllDigits = 17;

std::string with_digits(double x, int digits) { return fmt::format("{:.{}g}", x, digits); }

// A text that has lost two zeros or more reads as exact.
std::string with_least_digits(double x, int digits) {
  const auto misleads = [&](const std::string& text) {
    return text == with_digits(x, digits - 2) && std::abs(std::strtod(text.c_str(), nullptr) - x) > 1e-13 * std::abs(x);
  };
  while (digits < kAllDigits && misleads(with_digits(x, digits))) ++digits;
  return with_digits(x, digits);
}

}  // namespace

std::string x_text(double x) { return with_least_digits(x, kUsualDigits); }

std::vector<std::string> x_texts(std::span<const double> axis) {
  std::set<std::string> distinct;
  for (const double x : axis) distinct.insert(with_digits(x, kAllDigits));
  for (int digits = kUsualDigits;; ++digits) {
    std::vector<std::string> texts;
    for (const double x : axis) texts.push_back(with_least_digits(x, digits));
    if (digits == kAllDigits || std::set(texts.begin(), texts.end()).size() == distinct.size()) return texts;
  }
}

}  // namespace fecsim
