#include "codes/families/taps.hpp"

#include <fmt/ranges.h>

#include <boost/algorithm/string.hpp>
#include <charconv>

#include "codes/core/polynomial_text.hpp"
#include "codes/core/remark.hpp"

namespace fecsim {
namespace {

constexpr size_t kMostGenerators = 16;

using Taps = std::vector<uint32_t>;

// One generator or the feedback, as it was written.
struct TapText {
  std::string place;
  std::string text;

  bool has(const char* signs) const { return text.find_first_of(signs) != std::string::npos; }
  bool has_only(const char* signs) const { return text.find_first_not_of(signs) == std::string::npos; }
  bool is_bare() const { return has_only("0123456789"); }
  bool is_polynomial() const { return has("dD") && !boost::istarts_with(text, "0x"); }
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(place, fmt::format(R"("{:.40}" {})", text, cause));
  }
};
using TapTexts = std::vector<TapText>;

std::string without_brackets(const std::string& text) { return boost::trim_copy_if(text, boost::is_any_of("()[] ")); }

Texts split_at(const char* signs, const std::string& text) {
  Texts pieces;
  return boost::split(pieces, without_brackets(text), boost::is_any_of(signs), boost::token_compress_on);
}

// With `has_feedback`, that is the last of them.
std::string in_octal(const Taps& taps, bool has_feedback, const char* prefix = "") {
  std::string list;
  for (size_t i = 0; i < taps.size(); ++i) {
    const char* const before = i == 0 ? "" : has_feedback && i + 1 == taps.size() ? " with the feedback " : ", ";
    list += fmt::format(R"({}"{}{:o}")", before, prefix, taps[i]);
  }
  return list;
}

uint64_t number_of(const TapText& given, int bare_base) {
  const std::string prefix = boost::to_lower_copy(given.text.substr(0, 2));
  const int named_base = prefix == "0o" ? 8 : prefix == "0b" ? 2 : prefix == "0x" ? 16 : 0;
  const char* const last = given.text.data() + given.text.size();
  uint64_t value = 0;
  const auto reads = [&](int base) {
    const auto [end, error] = std::from_chars(given.text.data() + (named_base != 0 ? 2 : 0), last, value, base);
    return error == std::errc() && end == last;
  };
  if (reads(named_base != 0 ? named_base : bare_base)) return value;
  if (given.is_bare() && reads(10))
    given.refuse(fmt::format(R"(is not octal, which has no 8 or 9; if it is decimal, write "{:o}")", value));
  given.refuse(R"(is not an octal number such as "133", nor like "0b1011011", "0x5b" or "1+D^2+D^3")");
}

bool looks_binary(const TapTexts& all) {
  return std::ranges::all_of(all, [](const TapText& each) { return each.has_only("01"); }) &&
         std::ranges::any_of(all, [](const TapText& each) { return each.text.size() > 1; });
}

// The constant term of a polynomial takes the newest input, so it stands as high as the highest bit of any.
Taps read_taps(const TapTexts& all, size_t most_bits) {
  const bool has_polynomials = std::ranges::any_of(all, &TapText::is_polynomial);
  const auto is_too_long = [&](const TapText& each) {
    return 3 * boost::trim_left_copy_if(each.text, boost::is_any_of("0")).size() > most_bits + 2;
  };
  const bool is_binary = looks_binary(all) && std::ranges::any_of(all, is_too_long);
  std::vector<uint64_t> numbers(all.size());
  std::vector<Integers> polynomials(all.size());
  size_t bits = 0;
  for (size_t i = 0; i < all.size(); ++i) {
    if (all[i].is_polynomial() || (has_polynomials && all[i].text == "1")) {
      polynomials[i] = at_place(all[i].place, [&] { return parse_polynomial(all[i].text).lowest_first; });
      if (std::ranges::count(polynomials[i], 0) + std::ranges::count(polynomials[i], 1) != std::ssize(polynomials[i]))
        all[i].refuse("has a coefficient other than 1");
    } else {
      numbers[i] = number_of(all[i], is_binary ? 2 : 8);
    }
    if (numbers[i] == 0 && std::ranges::count(polynomials[i], 1) == 0) all[i].refuse("has no taps");
    bits = std::max<size_t>({bits, polynomials[i].size(), static_cast<size_t>(std::bit_width(numbers[i]))});
    if (bits > most_bits)
      all[i].refuse(
          fmt::format(R"(has {} bits, and the most is {}, as in "{:o}")", bits, most_bits, (1U << most_bits) - 1));
  }
  Taps taps(numbers.begin(), numbers.end());
  for (size_t i = 0; i < all.size(); ++i) {
    for (size_t power = 0; power < polynomials[i].size(); ++power)
      taps[i] |= polynomials[i][power] << (bits - 1 - power);
  }
  if (is_binary)
    remark(all[0].place, fmt::format("too long for octal, so read as binary: {} in octal", in_octal(taps, false)));
  return taps;
}

// What else such bare digits could mean, or nothing.
std::string if_binary(const TapTexts& all, const Taps& taps, bool has_feedback = false) {
  if (!looks_binary(all)) return "";
  Taps binary;
  for (const TapText& each : all) binary.push_back(number_of(each, 2));
  if (binary == taps) return "";
  return fmt::format("these could be binary or octal; write {} for the one, and {} for the other",
                     in_octal(binary, has_feedback), in_octal(taps, has_feedback, "0o"));
}

// Some books put the newest tap at the top of the first digit, and fill the last with zeros.
std::string if_left_justified(const TapTexts& all, const Taps& taps, bool has_feedback) {
  if (!std::ranges::all_of(all, &TapText::is_bare) ||
      std::ranges::any_of(taps, [](uint32_t each) { return each % 2 == 1; }))
    return "";
  const int digits = (std::bit_width(std::ranges::max(taps)) + 2) / 3;
  Taps moved;
  uint32_t any = 0;
  for (const uint32_t each : taps) any |= moved.emplace_back(each << 3 * (digits - (std::bit_width(each) + 2) / 3));
  for (uint32_t& each : moved) each >>= std::countr_zero(any);
  return fmt::format(
      "none of these uses the oldest bit, so they may be left-justified; write {} if so, or {} for a longer register",
      in_octal(moved, has_feedback), in_octal(taps, has_feedback, "0o"));
}

// The last of them is the feedback.
std::string if_a_ratio(const TapTexts& all, const Taps& taps) {
  const auto one = std::ranges::find(all, "1", &TapText::text);
  if (one >= all.end() - 1 || taps[one - all.begin()] == taps.back()) return "";
  return fmt::format(
      R"(with feedback, "1" could be the message itself, as in (1, 5/7), or a single tap; write "{:o}" for the one, and "0o{:o}" for the other)",
      taps.back(), taps[one - all.begin()]);
}

std::string other_reading(const TapTexts& all, const Taps& taps, bool has_feedback) {
  for (const std::string& reading : {if_binary(all, taps, has_feedback), if_left_justified(all, taps, has_feedback),
                                     has_feedback ? if_a_ratio(all, taps) : ""}) {
    if (!reading.empty()) return reading;
  }
  return "";
}

// In octal, marked as such where the bare digits would be doubted.
Texts spelling_of(const Taps& taps, bool has_feedback) {
  TapTexts bare;
  for (const uint32_t each : taps) bare.push_back({"", fmt::format("{:o}", each)});
  const bool is_doubtful = !other_reading(bare, taps, has_feedback).empty();
  Texts texts;
  for (const TapText& each : bare) texts.push_back((is_doubtful ? "0o" : "") + each.text);
  return texts;
}

std::string place_of_item(const Arguments& arguments, const char* name, size_t index) {
  return fmt::format("{}[{}]", arguments.place_of(name), index);
}

TapTexts generators_given(const Arguments& arguments) {
  Texts texts = arguments.texts("generators");
  if (const TapText whole{"", texts[0]}; texts.size() == 1)
    texts = split_at(whole.has(";") ? ";" : whole.has("+") ? "," : ", ", whole.text);
  if (texts.size() > kMostGenerators)
    arguments.refuse("generators", "there are {}, and the most is {}", texts.size(), kMostGenerators);
  TapTexts all;
  for (const std::string& text : texts) {
    const TapText& given =
        all.emplace_back(TapText{place_of_item(arguments, "generators", all.size()), boost::trim_copy(text)});
    if (given.has(" ,") && given.has_only("01 ,"))
      given.refuse(
          R"(could be taps, which are written as in "0b1011", or the row of one of several inputs, and this code has one)");
    if (given.has(" ,") && !given.has("+/"))
      arguments.refuse(
          "generators",
          R"(these rows are for an encoder with {} inputs, and this code has one; for a higher rate, "puncture" it)",
          texts.size());
  }
  return all;
}

// In (1, 5/7) the denominator is the feedback, and 1 is the feedback over itself.
std::optional<TapText> take_denominators(TapTexts& generators) {
  std::optional<TapText> feedback;
  for (const TapText& each : generators) {
    if (each.has("/") && !feedback) feedback = {each.place, split_at("/", each.text).back()};
  }
  if (feedback) feedback->text = without_brackets(feedback->text);
  for (TapText& each : generators) {
    const Texts parts = split_at("/", each.text);
    if (feedback && each.text != "1" && (parts.size() != 2 || without_brackets(parts[1]) != feedback->text))
      each.refuse(fmt::format(R"(is neither 1 nor over "{:.40}"; give all the same denominator)", feedback->text));
    each.text = feedback && each.text == "1" ? feedback->text : without_brackets(parts[0]);
  }
  return feedback;
}

}  // namespace

uint32_t taps_from(Arguments& arguments, const char* name, size_t most_bits) {
  const TapTexts given{{arguments.place_of(name), arguments.text(name)}};
  const Taps taps = read_taps(given, most_bits);
  if (const std::string reading = if_binary(given, taps); !reading.empty()) doubt(given[0].place, reading);
  const TapTexts bare{{"", fmt::format("{:o}", taps[0])}};
  arguments.set(name, (if_binary(bare, taps).empty() ? "" : "0o") + bare[0].text);
  return taps[0];
}

GivenEncoder encoder_from(Arguments& arguments, UsualFeedback usual) {
  TapTexts all = generators_given(arguments);
  const size_t outputs = all.size();
  uint32_t inverted = 0;
  for (size_t i = 0; i < outputs; ++i) {
    if (all[i].text.find_first_of("-~!") != 0) continue;
    inverted |= 1U << i;
    all[i].text.erase(0, 1);
  }
  const std::optional<TapText> denominator = take_denominators(all);
  if (arguments.has("feedback") && denominator && denominator->text != arguments.text("feedback"))
    arguments.refuse("feedback", "the generators have their own, as a denominator; remove this");
  if (arguments.has("feedback")) {
    all.push_back({arguments.place_of("feedback"), without_brackets(arguments.text("feedback"))});
  } else if (denominator || usual == UsualFeedback::first_generator) {
    all.push_back(denominator.value_or(all[0]));
  }
  const bool has_feedback = all.size() > outputs;

  Taps taps = read_taps(all, kLongestRegister);
  if (const std::string reading = other_reading(all, taps, has_feedback); !reading.empty())
    doubt(arguments.place_of("generators"), reading);
  Texts texts = spelling_of(taps, has_feedback);
  if (has_feedback) arguments.set("feedback", fmt::format("{:o}", taps.back()));
  texts.resize(outputs);
  for (size_t i = 0; i < outputs; ++i) texts[i].insert(0, inverted >> i & 1, '-');
  arguments.set("generators", texts);

  const uint32_t newest = std::bit_floor(*std::max_element(taps.begin(), taps.begin() + static_cast<int64_t>(outputs)));
  const uint32_t feedback = has_feedback ? taps.back() : newest;
  taps.resize(outputs);
  if (feedback < newest) {
    arguments.refuse(
        "feedback",
        R"("{:o}" is shorter than the longest generator, so it misses the newest bit; the same taps from there are "{:o}")",
        feedback, feedback * (newest / std::bit_floor(feedback)));
  }
  if (feedback == 1)
    arguments.refuse("generators",
                     R"(these have no memory; use longer ones, such as ["7", "5"], or a "repetition" code)");
  return {{std::move(taps), feedback}, inverted};
}

}  // namespace fecsim
