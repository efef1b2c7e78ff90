#include "codes/families/octal.hpp"

#include <charconv>

namespace fecsim {
namespace {

constexpr size_t kMostGenerators = 16;

uint32_t read_octal(const std::string& place, std::string& text, size_t most_bits) {
  const auto reject = [&](const std::string& cause) {
    return InputError(place, fmt::format(R"("{:.40}" {})", text, cause));
  };
  const char* const first = text.data() + (text.starts_with("0o") ? 2 : 0);
  const char* const last = text.data() + text.size();
  uint64_t value = 0;
  const auto reads = [&](int base) {
    const auto [end, error] = std::from_chars(first, last, value, base);
    return error == std::errc() && end == last;
  };
  if (!reads(8)) {
    throw reject(reads(10) ? fmt::format(R"(is not octal, which has no 8 or 9; if it is decimal, write "{:o}")", value)
                           : R"(is not an octal number such as "133")");
  }
  if (value == 0) throw reject("has no taps");
  if (value >> most_bits != 0) {
    throw reject(fmt::format(R"(has {} bits, and the most is {}, as in "{:o}")", std::bit_width(value), most_bits,
                             (1U << most_bits) - 1));
  }
  text = fmt::format("{:o}", value);
  return static_cast<uint32_t>(value);
}

std::string place_of_item(const Arguments& arguments, const char* name, size_t index) {
  return fmt::format("{}[{}]", arguments.place_of(name), index);
}

}  // namespace

uint32_t octal_from(Arguments& arguments, const char* name, size_t most_bits) {
  std::string text = arguments.text(name);
  const uint32_t value = read_octal(arguments.place_of(name), text, most_bits);
  arguments.set(name, text);
  return value;
}

ShiftRegister shift_register_from(Arguments& arguments) {
  Texts texts = arguments.texts("generators");
  if (texts.size() > kMostGenerators)
    arguments.refuse("generators", "there are {}, and the most is {}", texts.size(), kMostGenerators);
  std::vector<uint32_t> generators;
  for (std::string& text : texts)
    generators.push_back(read_octal(place_of_item(arguments, "generators", generators.size()), text, kLongestRegister));
  arguments.set("generators", texts);
  const uint32_t newest = std::bit_floor(std::ranges::max(generators));
  const uint32_t feedback = arguments.has("feedback") ? octal_from(arguments, "feedback", kLongestRegister) : newest;
  if (feedback < newest) {
    arguments.refuse(
        "feedback",
        R"("{:o}" is shorter than the longest generator, so it misses the newest bit; the same taps from there are "{:o}")",
        feedback, feedback * (newest / std::bit_floor(feedback)));
  }
  if (feedback == 1)
    arguments.refuse("generators",
                     R"(these have no memory; use longer ones, such as ["7", "5"], or a "repetition" code)");
  return {std::move(generators), feedback};
}

Puncturing puncturing_from(Arguments& arguments, size_t streams) {
  if (!arguments.has("puncture")) return {(1U << streams) - 1};
  const Texts& rows = arguments.texts("puncture");
  if (rows.size() != streams)
    arguments.refuse("puncture", "there are {} streams, and {} strings; give one for each", streams, rows.size());
  Puncturing puncturing(rows[0].size());
  for (size_t j = 0; j < streams; ++j) {
    if (rows[j].size() != puncturing.size() || rows[j].find_first_not_of("01") != std::string::npos) {
      throw InputError(place_of_item(arguments, "puncture", j),
                       fmt::format(R"("{:.40}" is not {} digits that are 1 for a bit that is sent and 0 for another)",
                                   rows[j], puncturing.size()));
    }
    for (size_t step = 0; step < puncturing.size(); ++step) puncturing[step] |= uint32_t{rows[j][step] == '1'} << j;
  }
  size_t sent = 0;
  for (const uint32_t column : puncturing) sent += std::popcount(column);
  if (sent < puncturing.size())
    arguments.refuse("puncture", "{} message bits would be sent as {}; send at least as many", puncturing.size(), sent);
  return puncturing;
}

}  // namespace fecsim
