// CRCs as codes: the message, then the remainder of a division, highest power first.
#include <charconv>

#include "codes/algebra/shifted_code.hpp"
#include "codes/analysis/minimum_distance.hpp"
#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/decoders/algorithms.hpp"
#include "codes/families/alphabet.hpp"
#include "codes/families/crc_models.hpp"

namespace fecsim {
namespace {

// `detect` does without the distance, so only a search of a few milliseconds is made for every code.
constexpr double kQuickSteps = 3e6;

Polynomial divisor_of(const CrcModel& model) {
  Polynomial divisor = word_of_bits(model.polynomial, model.width);
  std::ranges::reverse(divisor);
  divisor.push_back(1);
  return divisor;
}

SystematicForm remainder_form(const CrcModel& model, size_t k) {
  Word checks;
  uint64_t remainder = model.last_bit();
  return SystematicForm(LinearMap(Field::binary(), k, model.width, [&](size_t) -> WordView {
    checks = word_of_bits(remainder, model.width);
    remainder = model.times_x(remainder);
    return checks;
  }));
}

class LinearCrc : public LinearCode {
 public:
  LinearCrc(const CrcModel& model, size_t k) : LinearCode(remainder_form(model, k)), model_(model) {
    look_for_distance(*this, kQuickSteps);
  }

  std::string default_decoder() const override { return "detect"; }

  std::vector<Fact> facts() const override {
    return {{model_.zero_padding ? "generator_polynomial" : "divisor", polynomial_text(divisor_of(model_))}};
  }

  std::unique_ptr<Decoder> own_bounded_decoder() const override {
    const std::optional<size_t> known = distance().exact;
    const DistanceRange d = known ? DistanceRange{*known, *known} : minimum_distance(*this);
    if (!d.settled()) {
      refuse(R"("bounded" needs the distance of this {} code, and the search only proved that it is from {} to {}; )"
             R"(use the decoder "detect" or "erasure")",
             parameters_of(*this), d.least, d.most);
    }
    std::unique_ptr<Decoder> decoder = general_decoder(*this, Guarantee::up_to(d.least, Guarantee::Beyond::fails));
    if (!decoder) {
      refuse(R"(correcting {} errors in this {} code is not feasible; use the decoder "detect" or "erasure")",
             (d.least - 1) / 2, parameters_of(*this));
    }
    return decoder;
  }

 private:
  CrcModel model_;
};

CrcModel named_model(Arguments& arguments) {
  const NamedCrc& crc = *at_place(arguments.place_of("model"), [&] { return &crc_named(arguments.text("model")); });
  if (arguments.has("width") && arguments.count("width") != crc.model.width) {
    arguments.refuse("width", R"({} has width {}, not {}; leave "width" out)", crc.name, crc.model.width,
                     arguments.count("width"));
  }
  arguments.set("model", crc.name);
  return crc.model;
}

// Programs that shift right hold the polynomial reflected, and Koopman's tables leave out its last term, not its first.
void remark_on_notation(const Arguments& arguments, const CrcModel& model) {
  const auto is_named = [&](uint64_t polynomial) {
    return std::ranges::any_of(named_crcs(), [&](const NamedCrc& crc) {
      return crc.model.width == model.width && crc.model.polynomial == polynomial;
    });
  };
  const uint64_t given = model.polynomial;
  const uint64_t reflected = CrcModel{.width = model.width, .refout = true}.in_output_order(given);
  const uint64_t shifted = (2 * given + 1) & model.all_ones();
  if (is_named(given) || reflected % 2 == 0) return;
  const bool is_shifted = !is_named(reflected) && is_named(shifted);
  if (!is_named(reflected) && !is_shifted && given % 2 == 1) return;
  remark(arguments.place_of("polynomial"),
         fmt::format("0x{} is taken as it stands, but looks {}; the usual form is 0x{}{}", model.hex(given),
                     is_shifted ? "like Koopman's notation" : "reflected", model.hex(is_shifted ? shifted : reflected),
                     is_shifted ? "" : R"(, with "refin" and "refout")"));
}

CrcModel bare_model(Arguments& arguments) {
  const bool from_hex = arguments.polynomial("polynomial").from_hex;
  if (from_hex && !arguments.has("width")) {
    arguments.refuse("polynomial", R"(a number may leave out the top term, so it needs "width"; or write every term, )"
                                   R"(as in "x^8+x^2+x+1")");
  }
  Polynomial divisor = polynomial_over(Field::binary(), arguments, "polynomial");
  if (from_hex && divisor.size() <= arguments.count("width")) {
    divisor.resize(arguments.count("width"));
    divisor.push_back(1);
  }
  const size_t degree = std::max<size_t>(divisor.size(), 1) - 1;
  if (degree < 1 || degree > 64) arguments.refuse("polynomial", "the degree is {}; it must be from 1 to 64", degree);
  if (arguments.count_or("width", degree) != degree) {
    arguments.refuse("width", "{} does not suit {}, whose degree is {}", arguments.count("width"),
                     polynomial_text(divisor), degree);
  }
  arguments.set("polynomial", Coefficients{{divisor.begin(), divisor.end()}});
  CrcModel model{.width = degree};
  for (size_t i = 0; i < degree; ++i) model.polynomial |= uint64_t{divisor[i]} << i;
  if (from_hex) remark_on_notation(arguments, model);
  return model;
}

// These are text, since an integer parameter stops at 2^63.
void read_register(Arguments& arguments, const char* name, const CrcModel& model, uint64_t& value) {
  if (arguments.has(name)) {
    const std::string& text = arguments.text(name);
    const bool is_hex = text.starts_with("0x") || text.starts_with("0X");
    const char* last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data() + (is_hex ? 2 : 0), last, value, is_hex ? 16 : 10);
    if (error != std::errc() || end != last || value > model.all_ones()) {
      arguments.refuse(name, R"("{:.60}" is not a number of {} bits; give one from 0 to "0x{}")", text, model.width,
                       model.hex(model.all_ones()));
    }
  }
  arguments.set(name, "0x" + model.hex(value));
}

void read_flag(Arguments& arguments, const char* name, bool& value) {
  if (arguments.has(name)) value = arguments.flag(name);
  arguments.set(name, value);
}

std::unique_ptr<Code> make_crc(Arguments& arguments) {
  const CrcModel model = crc_model_from(arguments);
  const size_t k = arguments.count("k");
  if (k + model.width > kMaxLength) {
    arguments.refuse("k", "{} bits and {} checks are more than the limit of {}; the most is {}", k, model.width,
                     kMaxLength, kMaxLength - model.width);
  }
  return crc_code(model, k);
}

// Left out, it is the model's.
Parameter flag_or_model(const char* name, const char* help) {
  return {.name = name, .kind = Parameter::Kind::flag, .help = help, .required = false};
}

std::string model_names() {
  std::string names;
  for (const NamedCrc& crc : named_crcs()) {
    names += (names.empty() ? "" : ", ") + crc.name;
    for (const std::string& alias : crc.aliases) names += " = " + alias;
  }
  return names;
}

}  // namespace

std::unique_ptr<Code> crc_code(const CrcModel& model, size_t k) {
  auto linear = std::make_unique<LinearCrc>(model, k);
  const uint64_t shift = model.times_x(model.init, k) ^ model.in_output_order(model.xorout);
  if (shift == 0) return linear;
  Word word = word_of_bits(shift, model.width);
  word.insert(word.begin(), k, 0);
  return std::make_unique<ShiftedCode>(std::move(linear), std::move(word), "detect");
}

CrcModel crc_model_from(Arguments& arguments) {
  CrcModel model =
      arguments.one_of({"model", "polynomial"}) == "model" ? named_model(arguments) : bare_model(arguments);
  arguments.count_or("width", model.width);
  read_register(arguments, "init", model, model.init);
  read_register(arguments, "xorout", model, model.xorout);
  read_flag(arguments, "refin", model.refin);
  read_flag(arguments, "refout", model.refout);
  read_flag(arguments, "zero_padding", model.zero_padding);
  return model;
}

CodeFamily crc_family() {
  return {{.name = "crc",
           .summary = "The message, then its cyclic redundancy check. The default decoder is detect. The models are " +
                      model_names() + ".",
           .parameters =
               {Parameter::integer("k", "message length in bits", 1, kMaxLength - 1),
                Parameter::text("model", "a name from the RevEng catalogue, in place of a polynomial").optional(),
                Parameter::polynomial("polynomial", "the divisor; in hex it needs a width").optional(),
                Parameter::integer("width", "number of check bits", 1, 64).optional(),
                Parameter::text("init", "first content of the register, such as 0xFFFF; 0 without a model").optional(),
                flag_or_model("refin", "each byte of a file enters lowest bit first; off without a model"),
                flag_or_model("refout", "the checksum is the register reversed; off without a model"),
                Parameter::text("xorout", "added to the checksum; 0 without a model").optional(),
                flag_or_model("zero_padding", "divide m(x) x^width and not m(x); on by default")},
           .example = R"({"type": "crc", "model": "CRC-16/KERMIT", "k": 64})"},
          make_crc};
}

}  // namespace fecsim
