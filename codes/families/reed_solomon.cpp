// Reed-Solomon codes: the generator's roots are n - k consecutive powers of one field element.

#include "codes/algebra/polynomial_code.hpp"
#include "codes/core/family.hpp"
#include "codes/families/algebraic_code.hpp"
#include "codes/families/alphabet.hpp"

namespace fecsim {
namespace {

struct Preset {
  const char* name;
  int64_t q, n, k, first_root, root_step;
  unsigned field_poly;
};

constexpr Preset kPresets[] = {{"dvb", 256, 204, 188, 0, 1, 0x11D},
                               {"ccsds", 256, 255, 223, 112, 11, 0x187},
                               {"kp4", 1024, 544, 514, 0, 1, 0x409}};

// Replaces the preset by what it stands for, so that it is the same code as its spelled-out form.
void spell_out_preset(Arguments& arguments) {
  const std::string chosen = arguments.text("preset");
  const Preset& preset = *std::ranges::find(kPresets, chosen, &Preset::name);
  arguments.erase("preset");
  const auto contradiction = [&](const char* name, const auto& given, const auto& fixed) {
    arguments.refuse(name, R"({} contradicts the preset "{}", which has {} = {}; leave out one of the two)", given,
                     chosen, name, fixed);
  };
  // It may be shortened, which leaves its checks as they are.
  const int64_t checks = preset.n - preset.k;
  const int64_t n = arguments.has("n")   ? arguments.integer("n")
                    : arguments.has("k") ? arguments.integer("k") + checks
                                         : preset.n;
  if (n > preset.n || n <= checks || (arguments.has("k") && arguments.integer("k") != n - checks)) {
    arguments.refuse(arguments.has("k") ? "k" : "n",
                     R"(this contradicts the preset "{}", which is ({},{}) and keeps n - k = {} when shortened)",
                     chosen, preset.n, preset.k, checks);
  }
  for (const auto& [name, value] : {std::pair{"q", preset.q},
                                    {"n", n},
                                    {"k", n - checks},
                                    {"first_root", preset.first_root},
                                    {"root_step", preset.root_step}}) {
    if (arguments.has(name) && arguments.integer(name) != value) contradiction(name, arguments.integer(name), value);
    arguments.set(name, value);
  }
  Integers modulus;
  for (unsigned bits = preset.field_poly; bits != 0; bits >>= 1) modulus.push_back(bits & 1);
  if (arguments.has("field_poly") && arguments.polynomial("field_poly").lowest_first != modulus)
    contradiction("field_poly", polynomial_text(arguments.polynomial("field_poly").lowest_first),
                  polynomial_text(modulus));
  arguments.set("field_poly", Coefficients{modulus});
}

// The powers of a^step mark the positions, so n of them must differ.
void check_step(const Arguments& arguments, const Field& field, size_t n) {
  const auto order = [&](int64_t step) { return field.order_of(field.exp(step)); };
  const int64_t step = arguments.integer("root_step");
  if (order(step) >= n) return;
  int64_t below = step;
  int64_t above = step;
  while (order(below) < n) --below;
  while (order(above) < n) ++above;
  arguments.refuse("root_step", "a^{} has order {} in GF({}), which is less than n = {}; nearest are {} and {}", step,
                   order(step), field.q(), n, below, above);
}

std::unique_ptr<Code> make_reed_solomon(Arguments& arguments) {
  if (arguments.has("preset")) spell_out_preset(arguments);
  if (!arguments.has("q")) {
    const std::optional<size_t> implied = size_implied_by_field_poly(arguments);
    arguments.count_or("q", implied ? *implied : std::bit_ceil(arguments.count("n") + 1));
  }
  const Field field = field_from(arguments);
  const size_t n = arguments.count_or("n", field.q() - 1);
  const size_t k = arguments.count("k");
  if (n >= field.q()) {
    arguments.refuse("n", R"({} is too long for GF({}); the most is {}, or {} with the family "grs")", n, field.q(),
                     field.q() - 1, field.q());
  }
  if (k > n) arguments.refuse("k", "{} is more than the length; the most is {}", k, n);
  arguments.count_or("first_root", 1);
  arguments.count_or("root_step", 1);
  check_step(arguments, field, n);

  const int64_t step = arguments.integer("root_step");
  const ConsecutiveRoots roots{
      .first = field.exp(step * arguments.integer("first_root")), .ratio = field.exp(step), .count = n - k};
  const Polynomial generator = with_roots(field, roots);
  return std::make_unique<AlgebraicCode>(
      polynomial_form(field, n, generator), Distance{.exact = n - k + 1}, checks_at_roots({field, field}, n, roots),
      [=] {
        return std::vector<Fact>{{"generator_polynomial", polynomial_text(generator)}};
      });
}

// Over the two smallest fields that hold the message, and over bytes.
std::vector<Ladder> reed_solomon_ladders(size_t bits) {
  constexpr size_t kMostCheckSymbols = 1024;
  std::vector<Ladder> ladders;
  for (size_t m = 2; m <= 16; ++m) {
    const size_t q = size_t{1} << m;
    const size_t k = (bits + m - 1) / m;
    if (k + 2 >= q || (ladders.size() > 1 && m != 8)) continue;
    Ladder& ladder = ladders.emplace_back();
    for (size_t n = k + 1; n < q && n <= k + kMostCheckSymbols; ++n)
      ladder.push_back(fmt::format("reed_solomon:q={},n={},k={}", q, n, k));
  }
  return ladders;
}

}  // namespace

CodeFamily reed_solomon_family() {
  constexpr int64_t kMost = Field::kMaxSize;
  std::vector<std::string> presets;
  for (const Preset& preset : kPresets) presets.emplace_back(preset.name);
  return {{.name = "reed_solomon",
           .summary = "The multiples of the polynomial with roots a^(root_step (first_root + i)), i < n - k. A length "
                      "below q - 1 is shortened. Give n and k, or a preset.",
           .parameters =
               {Parameter::integer("n", "length; by default q - 1", 1, kMost - 1).optional(),
                Parameter::integer("k", "message length", 1, kMost - 1).optional(),
                Parameter::integer("first_root", "exponent of the first root; by default 1", -kMost, kMost).optional(),
                Parameter::integer("root_step", "step between the exponents; by default 1", -kMost, kMost).optional(),
                Parameter::choice("preset", "a standard's code, which n or k may shorten", presets).optional(),
                Parameter::integer("q", "alphabet size; by default that of field_poly, or the least power of 2 above n",
                                   2, kMost)
                    .optional(),
                field_poly_parameter()},
           .example = R"({"type": "reed_solomon", "q": 16, "n": 15, "k": 11})",
           .ladders = reed_solomon_ladders},
          make_reed_solomon};
}

}  // namespace fecsim
