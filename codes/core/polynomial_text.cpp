#include "codes/core/polynomial_text.hpp"

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

constexpr const char* kDecimal = "0123456789";

class TermReader {
 public:
  explicit TermReader(std::string_view text)
      : rest_(text), variable_(text.find('d') != text.npos && text.find('x') == text.npos ? 'd' : 'x') {}

  Integers read_all() {
    Integers coefficients;
    while (!done()) {
      const bool negative = !take('+') && take('-');
      const auto [coefficient, power] = read_term();
      if (!done() && rest_.front() != '+' && rest_.front() != '-') stumble();
      coefficients.resize(std::max(coefficients.size(), power + 1));
      if (coefficients[power] != 0) refuse("x^{} appears twice; keep one", power);
      coefficients[power] = negative ? -coefficient : coefficient;
    }
    return coefficients;
  }

 private:
  std::pair<int64_t, size_t> read_term() {
    const std::optional<int64_t> coefficient = number(kLargestCoefficient, "coefficient");
    const bool times = coefficient && take('*');
    if (!take(variable_)) {
      if (!coefficient || times) stumble();
      return {*coefficient, 0};
    }
    const bool raised = take('^') || (take('*') && (take('*') || stumble()));
    const std::optional<int64_t> power = raised ? number(kMaxLength, "power") : 1;
    if (!power) stumble();
    return {coefficient.value_or(1), *power};
  }

  bool done() { return (rest_ = rest_.substr(std::min(rest_.find_first_not_of(" \t"), rest_.size()))).empty(); }

  bool take(char letter) {
    if (done() || rest_.front() != letter) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::optional<int64_t> number(int64_t most, const char* noun) {
    if (done()) return std::nullopt;
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(kDecimal));
    if (digits.empty()) return std::nullopt;
    int64_t value = most + 1;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (value > most) refuse("the {} {:.60} is too large; the limit is {}", noun, digits, most);
    rest_.remove_prefix(digits.size());
    return value;
  }

  [[noreturn]] bool stumble() const {
    refuse("cannot read {}; expected {}", rest_.empty() ? "the end" : fmt::format("{:.64?}", rest_), kPolynomialForms);
  }

  std::string_view rest_;
  char variable_;
};

// Each digit is so many binary coefficients.
Integers from_digits(std::string_view text, size_t bits_of_a_digit, const char* base) {
  const std::string_view allowed = std::string_view("0123456789abcdef").substr(0, size_t{1} << bits_of_a_digit);
  if (text.find_first_not_of(allowed, 2) != std::string_view::npos) refuse("{:.64?} is not {}", text, base);
  Integers bits;
  for (size_t i = text.size(); i-- > 2;) {
    for (size_t bit = 0; bit < bits_of_a_digit; ++bit)
      bits.push_back(static_cast<int64_t>(allowed.find(text[i]) >> bit & 1));
  }
  return bits;
}

}  // namespace

Coefficients parse_polynomial(const std::string& written) {
  const std::string text =
      boost::to_lower_copy(boost::trim_copy(written, std::locale::classic()), std::locale::classic());
  if (text.empty() || text.size() > 16 * kMaxLength) refuse("expected {}", kPolynomialForms);
  if (text.starts_with("0x") && text.size() > 2 && text[2] != '^') return {from_digits(text, 4, "hexadecimal"), true};
  if (text.starts_with("0o") && text.size() > 2) return {from_digits(text, 3, "octal"), true};
  if (text.starts_with("0b") && text.size() > 2) return {from_digits(text, 1, "binary")};
  if (text.find_first_not_of(kDecimal) != std::string::npos) return {TermReader(text).read_all()};
  Integers digits;
  for (size_t i = text.size(); i-- > 0;) digits.push_back(text[i] - '0');
  return {digits};
}

}  // namespace fecsim
