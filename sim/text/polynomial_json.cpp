#include "sim/text/polynomial_json.hpp"

#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/remark.hpp"
#include "sim/text/fields.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

constexpr int64_t kLargestCoefficient = 65535;
constexpr std::string_view kForms = R"(a polynomial, such as "x^3+x+1", "1011", "0xB" or [1, 0, 1, 1])";

class TermReader {
 public:
  explicit TermReader(std::string_view text)
      : rest_(text), variable_(text.find('d') != text.npos && text.find('x') == text.npos ? 'd' : 'x') {}

  Integers read_all() {
    Integers coefficients;
    for (bool first = true; !done(); first = false) {
      const bool negative = take('-');
      if (!negative && !take('+') && !first) stumble();
      const auto [coefficient, power] = read_term();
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

  bool done() { return (rest_ = trimmed(rest_)).empty(); }

  bool take(char letter) {
    if (done() || rest_.front() != letter) return false;
    rest_.remove_prefix(1);
    return true;
  }

  std::optional<int64_t> number(int64_t most, const char* noun) {
    if (done()) return std::nullopt;
    const std::string_view digits = rest_.substr(0, rest_.find_first_not_of(kDigits));
    if (digits.empty()) return std::nullopt;
    int64_t value = most + 1;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (value > most) refuse("the {} {} is too large; the limit is {}", noun, shortened(digits), most);
    rest_.remove_prefix(digits.size());
    return value;
  }

  [[noreturn]] bool stumble() const {
    refuse("cannot read {}; expected {}", rest_.empty() ? "the end" : in_quotes(rest_), kForms);
  }

  std::string_view rest_;
  char variable_;
};

// Each digit is so many binary coefficients.
Integers from_digits(std::string_view text, size_t bits_of_a_digit, const char* base) {
  const std::string_view allowed = std::string_view("0123456789abcdef").substr(0, size_t{1} << bits_of_a_digit);
  if (text.find_first_not_of(allowed, 2) != std::string_view::npos) refuse("{} is not {}", shortened(text), base);
  Integers bits;
  for (size_t i = text.size(); i-- > 2;) {
    for (size_t bit = 0; bit < bits_of_a_digit; ++bit)
      bits.push_back(static_cast<int64_t>(allowed.find(text[i]) >> bit & 1));
  }
  return bits;
}

// As MATLAB numbers binary polynomials.
Coefficients from_decimal(const Json& json, const std::string& digits, const std::string& place) {
  uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (error != std::errc() || end != digits.data() + digits.size()) refuse_kind(json, place, kForms);
  Coefficients polynomial{{}, true};
  for (; number != 0; number /= 2) polynomial.lowest_first.push_back(static_cast<int64_t>(number % 2));
  if (digits.find_first_of("89") == std::string::npos) {
    remark(place, fmt::format("{0} is read as decimal, which is {1}; write 0o{0} for octal, or a list for coefficients",
                              digits, polynomial_text(polynomial.lowest_first)));
  }
  return polynomial;
}

Coefficients from_text(const std::string& written) {
  const std::string text = lower_case(trimmed(written));
  if (text.empty() || text.size() > 16 * kMaxLength) refuse("expected {}", kForms);
  if (text.starts_with("0x") && text.size() > 2 && text[2] != '^') return {from_digits(text, 4, "hexadecimal"), true};
  if (text.starts_with("0o") && text.size() > 2) return {from_digits(text, 3, "octal"), true};
  if (text.starts_with("0b") && text.size() > 2) return {from_digits(text, 1, "binary")};
  if (text.find_first_not_of(kDigits) != std::string::npos) return {TermReader(text).read_all()};
  Integers digits;
  for (size_t i = text.size(); i-- > 0;) digits.push_back(text[i] - '0');
  return {digits};
}

}  // namespace

Integers read_integers(const Json& json, const std::string& place, int64_t least, int64_t most) {
  const auto* list = json.as<Json::List>();
  if (list == nullptr && json.as<Json::Number>() == nullptr) refuse_kind(json, place, "a list of integers");
  if (list == nullptr) return {static_cast<int64_t>(read_integer(json, place, least, most))};
  check_filled(*list, place);
  Integers integers;
  for (const Json& item : *list) {
    integers.push_back(static_cast<int64_t>(read_integer(item, place_of(place, integers.size()), least, most)));
  }
  return integers;
}

Json integers_json(const Integers& integers) {
  Json::List list;
  for (const int64_t integer : integers) list.push_back({Json::Number{std::to_string(integer)}});
  return {std::move(list)};
}

Coefficients read_polynomial(const Json& json, const std::string& place) {
  Coefficients polynomial;
  if (json.as<Json::List>() != nullptr) {
    polynomial.lowest_first = read_integers(json, place, -kLargestCoefficient, kLargestCoefficient);
    std::ranges::reverse(polynomial.lowest_first);
  } else if (const auto* number = json.as<Json::Number>()) {
    const bool is_bits = number->text.find_first_not_of("01") == std::string::npos;
    polynomial =
        at_place(place, [&] { return is_bits ? from_text(number->text) : from_decimal(json, number->text, place); });
  } else if (const auto* text = json.as<std::string>()) {
    polynomial = at_place(place, [&] { return from_text(*text); });
  } else {
    refuse_kind(json, place, kForms);
  }
  Integers& coefficients = polynomial.lowest_first;
  while (!coefficients.empty() && coefficients.back() == 0) coefficients.pop_back();
  if (coefficients.size() > kMaxLength + 1) {
    throw InputError(place, fmt::format("degree {} is too high; the limit is {}", coefficients.size() - 1, kMaxLength));
  }
  coefficients.shrink_to_fit();
  // A coefficient takes the memory of two entries of a matrix.
  at_place(place, [&] { ReadingQuota::spend(ReadingQuota::held_entries, 2 * coefficients.size()); });
  return polynomial;
}

Json polynomial_json(const Coefficients& polynomial) { return {polynomial_text(polynomial.lowest_first)}; }

}  // namespace fecsim::text
