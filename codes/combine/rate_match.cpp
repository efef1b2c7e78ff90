// Puncturing and repeating any code.
#include "codes/combine/parts.hpp"
#include "codes/core/family.hpp"
#include "codes/positions/mapped_code.hpp"

namespace fecsim {
namespace {

Positions positions_sent(const Arguments& arguments, size_t length) {
  const std::string given = arguments.one_of({"positions", "punctured", "n"});
  if (given == "n") return round_and_round(length, arguments.count("n"));
  const Positions listed(arguments.integers(given).begin(), arguments.integers(given).end());
  if (const size_t last = std::ranges::max(listed); last >= length)
    arguments.refuse(given, "{} is outside the code, whose positions run from 0 to {}", last, length - 1);
  return given == "positions" ? listed : complement(listed, length);
}

std::unique_ptr<Code> make_rate_matched(Arguments& arguments) {
  const std::shared_ptr<const Code> whole = plain_part(arguments, "code");
  const Shape& shape = whole->shape();
  if (shape.words_per_trial > 1)
    arguments.refuse("code", "this sends {} words together; match the code inside it instead", shape.words_per_trial);
  Positions sent = positions_sent(arguments, shape.n);
  const std::string given = arguments.one_of({"positions", "punctured", "n"});
  if (sent.size() * shape.width() > kMaxTrialBits)
    arguments.refuse(given, "this makes words of {} bits, above the limit of {}", sent.size() * shape.width(),
                     kMaxTrialBits);
  if (sent.size() < shape.k || sent.empty())
    arguments.refuse(given, "{} symbols cannot carry a message of {}; send more", sent.size(), shape.k);
  if (!std::has_single_bit(shape.q) && sent.size() + complement(sent, shape.n).size() > shape.n)
    arguments.refuse(given, "copies of a symbol vote bit by bit, and symbols of {} values have no bits; send each once",
                     shape.q);
  return at_place(arguments.place_of(given), [&] { return rate_matched_code(whole, std::move(sent)); });
}

}  // namespace

CodeFamily rate_match_family() {
  constexpr int64_t kMost = kMaxSparseLength;
  return {
      {.name = "rate_match",
       .summary =
           "Punctures and repeats any code. Its decoder gets an erasure, or LLR 0, for what is not sent, and the sum "
           "of the copies of what is repeated.",
       .parameters =
           {Parameter::code("code", "the mother code"),
            Parameter::integers("positions", "the positions that are sent, in order, counted from 0", 0, kMost - 1)
                .optional(),
            Parameter::integers("punctured", "or those that are not sent", 0, kMost - 1).optional(),
            Parameter::integer("n", "or the number sent, from the start and round again", 1, kMost).optional()},
       .example = R"({"type": "rate_match", "code": "golay", "n": 30})"},
      make_rate_matched};
}

}  // namespace fecsim
