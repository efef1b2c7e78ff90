#include "sim/text/algebra.hpp"

#include <charconv>
#include <utility>

#include "codes/algebra/large_field.hpp"
#include "codes/core/error.hpp"
#include "sim/text/cells.hpp"
#include "sim/text/rows.hpp"
#include "sim/text/text.hpp"

namespace fecsim::text {
namespace {

thread_local FieldOfMatrices* field_in_force = nullptr;

// c g^e, where g is the root of the field's polynomial, or GAP's generator of the subfield of that size.
struct Monomial {
  int64_t coefficient = 1;
  int64_t exponent = 0;
  std::string_view name = {};
  size_t subfield = 0;
};
using Element = std::vector<Monomial>;

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool done() const { return rest_.empty(); }
  bool take(std::string_view sign) {
    if (!rest_.starts_with(sign)) return false;
    rest_.remove_prefix(sign.size());
    return true;
  }
  std::string_view take_separators() { return take_first(rest_.find_first_not_of(" \t,;|[]\"")); }

  std::optional<int64_t> number() {
    int32_t value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (error != std::errc()) return std::nullopt;
    rest_.remove_prefix(end - rest_.data());
    return value;
  }

  // What follows "GF(" or "Z(": 16) or 2^4).
  std::optional<size_t> field_size() {
    const int64_t base = number().value_or(0);
    const int64_t power = take("^") ? number().value_or(0) : 1;
    size_t size = 1;
    for (int64_t i = 0; i < power && base > 1 && size <= Field::kMaxSize; ++i) size *= base;
    return size > 1 && take(")") ? std::optional(size) : std::nullopt;
  }

  // Empty if there is none here.
  Element element() {
    if (take(".")) return {{.coefficient = 0, .name = "."}};
    Element sum;
    do {
      const std::optional<Monomial> term = monomial();
      if (!term || sum.size() > 64) return {};
      sum.push_back(*term);
    } while (take(" + ") || take("+"));
    return sum;
  }

 private:
  std::string_view take_first(size_t count) {
    const std::string_view first = rest_.substr(0, count);
    rest_.remove_prefix(first.size());
    return first;
  }

  // A letter that is no mistyped digit, as in w, z4 and Magma's F.1; or a Greek one.
  std::string_view name() {
    for (const std::string_view greek : {"alpha", "omega", "\u03B1", "\u03C9"}) {
      if (take(greek)) return greek;
    }
    if (done() || !(is_letter(rest_[0]) || rest_[0] == '$') || CharacterSet("OolI").has(rest_[0])) return {};
    return take_first(rest_.substr(1).starts_with(".1") ? 3 : rest_.find_first_not_of(kDigits, 1));
  }

  std::optional<Monomial> monomial() {
    const std::optional<int64_t> coefficient = number();
    Monomial term{.coefficient = coefficient.value_or(1)};
    if (coefficient && (take(".0") || !take("*"))) return term;
    if (take("Z(")) {
      term.subfield = field_size().value_or(0);
      term.name = term.subfield != 0 ? "Z" : "";
    } else {
      term.name = name();
    }
    const std::optional<int64_t> exponent = take("^") ? number() : take("\u00B2") ? 2 : 1;
    term.exponent = exponent.value_or(0);
    return exponent && !term.name.empty() ? std::optional(term) : std::nullopt;
  }

  std::string_view rest_;
};

// Those programs take Conway's polynomial, and for some binary fields that is not the default here.
const Field& field_for(const Monomial& term) {
  const std::string_view name = term.name;
  const Field& field = FieldOfMatrices::field();
  if (field.m() == 1 && term.subfield == 0)
    refuse(
        R"({} looks like an element of an extension field, but q is {}; give the "q" of a "linear" code, or start a title with #)",
        in_quotes(name), field.q());
  constexpr std::array<size_t, 7> kDiffering{6, 7, 10, 12, 14, 15, 16};
  if (field.p() == 2 && !FieldOfMatrices::is_named() && std::ranges::count(kDiffering, field.m()) > 0) {
    refuse(R"(give the "field_poly" of which {} is a root: {} by default in Sage, Magma and GAP, and {} in MATLAB)",
           in_quotes(name), polynomial_text(large_field_modulus(2, field.m())), polynomial_text(field.modulus()));
  }
  return field;
}

Symbol value_of(const Element& element) {
  const Field& field = FieldOfMatrices::field();
  Symbol sum = 0;
  for (const Monomial& term : element) {
    if (term.coefficient >= static_cast<int64_t>(field.p()))
      refuse("{} stands beside powers of a generator, but is no element of GF({})", term.coefficient, field.p());
    Symbol value = 1;
    if (!term.name.empty() && term.name != ".") {
      const size_t order = field_for(term).q() - 1;
      if (term.subfield != 0 && (characteristic_of(term.subfield) != field.p() || order % (term.subfield - 1) != 0))
        refuse(R"(Z({}) is not in GF({}); give the matrix's "q")", term.subfield, field.q());
      const Symbol base = term.subfield != 0 ? field.exp(static_cast<int64_t>(order / (term.subfield - 1))) : field.p();
      value = field.power(base, term.exponent % static_cast<int64_t>(order) + order);
    }
    sum = field.add(sum, field.multiply(field.from_integer(term.coefficient), value));
  }
  return sum;
}

class Rewriter {
 public:
  std::string line(std::string_view text) {
    if (!has_letter_or_dot(text) || text.size() > kMaxRowBytes) return std::string(text);
    std::string rest = std::ranges::all_of(text, is_ascii) ? std::string(text) : in_plain_signs(text);
    if (rest.find_first_of("#%") < rest.find_first_not_of(" \t\"#%")) return rest;
    if (const size_t at = rest.find(":="); at != std::string::npos) rest[at] = ' ';
    for (const std::string_view heading : {"code over gf(", "z = z("}) {
      if (take_field(rest, heading)) return "";
    }
    // What stands before the first bracket, as in G = matrix(GF(4), [[, is no entry.
    const size_t bracket = rest.find('[');
    size_t start =
        bracket != std::string::npos && rest.find_first_of("=(") < std::min(bracket, rest.find("Z(")) ? bracket : 0;
    if (const size_t call = rest.find("(GF("); call < start && take_field(rest, "gf(")) {
      rest.erase(call + 1, start - call - 1);
      start = call + 1;
    }
    const std::optional<std::string> row = row_of(std::string_view(rest).substr(start));
    return row ? rest.substr(0, start) + *row : rest;
  }

 private:
  static bool has_letter_or_dot(std::string_view text) {
    return std::ranges::any_of(text, [](char c) { return is_letter(c) || c == '.' || !is_ascii(c); });
  }

  // Whether a field is named after those words. It must be the matrix's.
  static bool take_field(std::string_view text, std::string_view words) {
    const size_t at = lower_case(text.substr(0, 400)).find(words);
    const std::optional<size_t> size =
        at == std::string::npos ? std::nullopt : Scanner(text.substr(at + words.size())).field_size();
    if (size) FieldOfMatrices::of_size(*size);
    return size.has_value();
  }

  // Nothing unless it has elements in one generator and no other text. Column names differ, so they are no such row.
  std::optional<std::string> row_of(std::string_view text) {
    Scanner scanner(text);
    std::vector<std::pair<Element, std::string_view>> cells;
    std::string row(scanner.take_separators());
    std::string_view name;
    bool has_dot = false;
    while (!scanner.done()) {
      if (scanner.take(")")) {
        cells.emplace_back(Element(), ")");
        scanner.take_separators();
        continue;
      }
      if (scanner.take("#") || scanner.take("//") || scanner.take("%")) break;
      const Element element = scanner.element();
      const std::string_view after = scanner.take_separators();
      if (element.empty() || (after.empty() && !scanner.done()) || cells.size() > kMaxLength) return std::nullopt;
      for (const Monomial& term : element) {
        has_dot = has_dot || term.name == ".";
        if (term.name.empty() || term.name == ".") continue;
        if (!name.empty() && std::exchange(name, term.name) != term.name) return std::nullopt;
        name = term.name;
      }
      cells.emplace_back(element, after);
    }
    const bool is_lone_name = cells.size() == 1 && name_.empty() && text.find_first_of("[^+") == std::string_view::npos;
    if ((name.empty() && !has_dot) || is_lone_name) return std::nullopt;
    if (!name.empty() && !name_.empty() && name != name_)
      refuse("the generator is {} here, but {} above", in_quotes(name), in_quotes(name_));
    if (!name.empty()) name_ = name;
    for (const auto& [element, after] : cells)
      row += (element.empty() ? "" : std::to_string(value_of(element))) + std::string(after);
    return row;
  }

  std::string name_;
};

}  // namespace

FieldOfMatrices::FieldOfMatrices(std::function<Field()> make, bool is_named)
    : make_(std::move(make)), is_named_(is_named), outer_(std::exchange(field_in_force, this)) {}

FieldOfMatrices::~FieldOfMatrices() { field_in_force = outer_; }

const Field& FieldOfMatrices::field() {
  if (field_in_force == nullptr) return Field::binary();
  std::optional<Field>& field = field_in_force->field_;
  return field ? *field : field.emplace(field_in_force->make_());
}

bool FieldOfMatrices::is_named() { return field_in_force != nullptr && field_in_force->is_named_; }

const Field& FieldOfMatrices::of_size(size_t q) {
  if (field().q() != q)
    refuse(R"(this matrix is over GF({0}), and the code over GF({1}); give a "linear" or "ldpc" code "q": {0})", q,
           field().q());
  return field();
}

std::string with_integer_entries(std::string_view text) {
  Rewriter rewriter;
  std::string plain;
  plain.reserve(text.size());
  for (size_t number = 1; !text.empty(); ++number) {
    at_line(number, [&] { plain += rewriter.line(take_until('\n', text)) + '\n'; });
  }
  return plain;
}

}  // namespace fecsim::text
