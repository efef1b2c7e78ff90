// Polar codes, and polarisation-adjusted convolutional (PAC) codes.
#include <cmath>

#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/families/crc_models.hpp"
#include "codes/families/taps.hpp"
#include "codes/polar/construction.hpp"
#include "codes/polar/polar_code.hpp"
#include "codes/standards/nr_polar.hpp"

namespace fecsim {
namespace {

constexpr size_t kLongestConvolution = 17;

std::shared_ptr<const Code> crc_from(Arguments& arguments, size_t k) {
  if (!arguments.has("crc")) return nullptr;
  const CrcModel crc = carried_crc_from(arguments);
  if (const size_t most = kMaxLength - crc.width; k > most)
    arguments.refuse("k", "{} is too long for a CRC; the most is {}", k, most);
  return crc_code(crc, k);
}

// Ascending, and from 0. No list is as long as a mask.
Integers frozen_positions(const Arguments& arguments, size_t n) {
  Integers frozen = arguments.integers("frozen");
  const bool is_mask = frozen.size() == n && std::ranges::max(frozen) <= 1;
  const int64_t first = arguments.has("counted_from") ? arguments.integer("counted_from") : 0;
  if (is_mask) {
    const Integers mask = std::exchange(frozen, {});
    for (size_t i = 0; i < n; ++i) {
      if (mask[i] == 1) frozen.push_back(static_cast<int64_t>(i));
    }
    if (frozen.empty()) arguments.refuse("frozen", "this mask freezes nothing; leave it out");
  } else {
    std::ranges::sort(frozen);
    if (frozen[0] < first) arguments.refuse("counted_from", "the list has position 0, so it is not counted from 1");
    for (int64_t& position : frozen) position -= first;
  }
  if (frozen[0] > 0 && !arguments.has("counted_from")) {
    doubt(
        arguments.place_of("frozen"),
        fmt::format(
            R"(this leaves position 0, the least reliable, unfrozen; {}, or write "counted_from": 0 if it is meant)",
            is_mask
                ? "exchange 0 and 1 if the mask marks the message"
                : R"(write "counted_from": 1 if the list counts from 1, list the others if these carry the message)"));
  }
  return frozen;
}

Positions unfrozen_by_list(Arguments& arguments, size_t n, size_t count) {
  const Integers frozen = frozen_positions(arguments, n);
  if (const auto twice = std::ranges::adjacent_find(frozen); twice != frozen.end())
    arguments.refuse("frozen", "{} is there twice", *twice);
  if (static_cast<size_t>(frozen.back()) >= n)
    arguments.refuse("frozen", "{} is too large; positions go from 0 to {}", frozen.back(), n - 1);
  if (frozen.size() != n - count)
    arguments.refuse("frozen", "it has {} positions, and {} bits in a word of {} leave {}", frozen.size(), count, n,
                     n - count);
  arguments.set("frozen", frozen);
  frozen[0] > 0 ? arguments.set("counted_from", int64_t{0}) : arguments.erase("counted_from");
  return complement({frozen.begin(), frozen.end()}, n);
}

Positions order_from(const Arguments& arguments, const std::string& construction, size_t n) {
  if (construction == "reed_muller") return order_by_row_weight(n);
  if (construction == "erasure") return order_for_erasures(n, arguments.real("design_p"));
  const double rate = static_cast<double>(arguments.count("k")) / static_cast<double>(n);
  if (construction == "gaussian")
    return order_for_gaussian_noise(n, rate * std::pow(10.0, arguments.real("design_ebn0_db") / 10));
  if (n > standards::kLongestNrPolar) {
    arguments.refuse("n",
                     R"(the 5G construction ends at {}; for {} use "construction": "gaussian" with a "design_ebn0_db")",
                     standards::kLongestNrPolar, n);
  }
  return standards::nr_polar_reliability(n);
}

Positions unfrozen_from(Arguments& arguments, size_t n, size_t count) {
  if (!arguments.has("frozen") && !arguments.has("construction")) arguments.set("construction", std::string("5g"));
  const std::string construction =
      arguments.one_of({"construction", "frozen"}) == "frozen" ? "" : arguments.text("construction");
  for (const auto& [name, owner] : {std::pair{"design_ebn0_db", "gaussian"}, {"design_p", "erasure"}}) {
    if (construction == owner && !arguments.has(name))
      arguments.refuse("construction", R"("{}" needs "{}", the noise that it is made for)", owner, name);
    if (construction != owner && arguments.has(name))
      arguments.refuse(name, R"(this goes with "construction": "{}")", owner);
  }
  if (construction.empty()) return unfrozen_by_list(arguments, n, count);
  if (arguments.has("counted_from")) arguments.refuse("counted_from", R"(this goes with "frozen")");
  Positions order = order_from(arguments, construction, n);
  order.resize(n - count);
  return complement(order, n);
}

// The highest bit takes the position's own bit, and the rest reach back in time.
Precoder convolution_from(Arguments& arguments, size_t n) {
  if (!arguments.has("convolution")) return {};
  if (arguments.flag("systematic"))
    arguments.refuse("systematic", R"(a code with a "convolution" has no systematic form here; remove one of them)");
  Precoder precoder{.adds = std::vector<bool>(n, true)};
  for (uint32_t rest = taps_from(arguments, "convolution", kLongestConvolution); rest > 1; rest /= 2)
    precoder.taps = static_cast<uint16_t>(2 * precoder.taps + rest % 2);
  return precoder;
}

std::unique_ptr<Code> make_polar(Arguments& arguments) {
  const size_t n = arguments.count("n");
  const size_t k = arguments.count("k");
  if (!std::has_single_bit(n))
    arguments.refuse("n", R"({} is no power of two; nearest are {} and {}, and "polar_5g" has any length)", n,
                     std::bit_floor(n), std::bit_ceil(n));
  const std::shared_ptr<const Code> crc = crc_from(arguments, k);
  const size_t count = crc ? crc->shape().n : k;
  if (count - k >= n) arguments.refuse("crc", "its {} bits leave no room in a word of {}", count - k, n);
  if (count > n) arguments.refuse("k", "{} bits do not fit in a word of {}; the most is {}", k, n, n - (count - k));
  const Positions places = unfrozen_from(arguments, n, count);
  return std::make_unique<PolarCode>(
      PolarLayout{{n, places, convolution_from(arguments, n)}, crc, places, arguments.flag("systematic")});
}

std::vector<Ladder> polar_ladders(size_t bits) {
  Ladder ladder;
  for (size_t n = std::bit_ceil(bits + 12); n <= standards::kLongestNrPolar; n *= 2)
    ladder.push_back(fmt::format("polar:n={},k={},crc=CRC11", n, bits));
  return {ladder};
}

}  // namespace

CodeFamily polar_family() {
  Parameter frozen =
      Parameter::integers("frozen", "the frozen positions, or a mask with 1 for each, in place of a construction", 0,
                          kMaxSparseLength)
          .optional();
  frozen.may_be_mask = true;
  return {
      {.name = "polar",
       .summary = "x = u F^m with no bit reversal, where u has the message and any CRC on its most reliable "
                  "positions. The default decoder is sc, or scl with a CRC.",
       .parameters =
           {Parameter::integer("n", "length, a power of two", 2, kMaxSparseLength),
            Parameter::integer("k", "message length, without the CRC", 1, kMaxSparseLength),
            Parameter::choice("construction", "how positions are ranked; by default 5g",
                              {"5g", "gaussian", "erasure", "reed_muller"})
                .optional(),
            Parameter::real("design_ebn0_db", "the Eb/N0 in dB of the gaussian construction", -20, 30).optional(),
            Parameter::real("design_p", "the erasure probability of the erasure construction", 1e-9, 1 - 1e-9)
                .optional(),
            frozen, Parameter::integer("counted_from", "the first position in that list; by default 0", 0, 1).unkeyed(),
            Parameter::text("crc", "the name of a CRC model, such as 5G's CRC11, or a polynomial").optional(),
            Parameter::flag("systematic", "the message stands in x and not in u"),
            Parameter::text("convolution", "in octal, such as 133: makes it a PAC code").optional()},
       .example = R"({"type": "polar", "n": 32, "k": 16})",
       .ladders = polar_ladders},
      make_polar};
}

}  // namespace fecsim
