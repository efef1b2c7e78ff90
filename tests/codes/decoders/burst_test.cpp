#include <map>
#include <set>

#include "codes/algebra/linear_code.hpp"
#include "codes/analysis/burst_length.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/contract.hpp"

namespace fecsim {
namespace {

// Every pattern within `length` consecutive places, the zero pattern too.
std::set<Word> bursts(const Shape& shape, size_t length, bool wraps) {
  std::set<Word> all;
  size_t count = 1;
  for (size_t i = 0; i < length; ++i) count *= shape.q;
  for (size_t start = 0; start < (wraps ? shape.n : shape.n - length + 1); ++start) {
    for (size_t index = 0; index < count; ++index) {
      Word burst(shape.n);
      for (size_t i = 0, rest = index; i < length; ++i, rest /= shape.q) burst[(start + i) % shape.n] = rest % shape.q;
      all.insert(burst);
    }
  }
  return all;
}

size_t longest_by_listing(const LinearCode& code) {
  for (size_t length = 1;; ++length) {
    std::set<Word> seen;
    for (const Word& burst : bursts(code.shape(), length, false)) {
      if (!seen.insert(code.form().syndrome(burst)).second) return length - 1;
    }
  }
}

}  // namespace

TEST_CASE("the longest corrected burst is the longest whose syndromes all differ") {
  for (size_t polynomial = 0x101; polynomial < 0x200; polynomial += 6) {
    for (const size_t k : {1, 3, 8, 19}) {
      const auto code = parse_code(fmt::format(R"({{"type": "crc", "polynomial": "{:b}", "k": {}}})", polynomial, k));
      CAPTURE(polynomial, k);
      REQUIRE(longest_corrected_burst(*as_linear(*code)) == longest_by_listing(*as_linear(*code)));
    }
  }
}

TEST_CASE("error trapping corrects the bursts up to its length, and fails on every other syndrome") {
  const auto [text, wraps] =
      GENERATE(table<std::string, bool>({{"cyclic:n=15,generator=x^6+x^3+x^2+x+1", true},
                                         {"cyclic:n=10,q=3,generator=x^4+x^3+2x+1,shift=-1", true},
                                         {"reed_solomon:q=8,n=7,k=3", true},
                                         {"reed_solomon:q=7,n=5,k=1", false},
                                         {"golay:q=3", true},
                                         {"crc:polynomial=x^11+x^8+x^7+x^4+x+1,k=20,init=5", false}}));
  CAPTURE(text);
  const Codec codec = parse_codec(text + ",decoder=burst");
  const LinearCode& linear = *linear_part(*codec.code);
  const Shape& shape = linear.shape();
  const size_t length = longest_by_listing(linear);
  CHECK(codec.decoder->survives({.errors = length, .span = length}));
  CHECK_FALSE(codec.decoder->survives({.errors = length + 1, .span = length + 1}));

  std::map<Word, Word> by_syndrome;
  for (const Word& burst : bursts(shape, length, wraps)) by_syndrome[linear.form().syndrome(burst)] = burst;
  const Word sent = codec.code->encode(Word(shape.k, 1));
  for (const Word& burst : bursts(shape, length + 1, true)) {
    Received received{sent};
    linear.field().add_multiple(received.symbols, 1, burst);
    std::optional<Word> expected;
    if (const auto found = by_syndrome.find(linear.form().syndrome(burst)); found != by_syndrome.end()) {
      linear.field().add_multiple(expected.emplace(received.symbols), linear.field().negate(1), found->second);
    }
    REQUIRE(codec.decoder->decode(received) == expected);
    if (shape.q == 2)
      REQUIRE(decode_trial(*codec.code, *codec.decoder, received).word == expected.value_or(received.symbols));
  }
  check_decoder_contract(*codec.code, *codec.decoder);
}

TEST_CASE("a punctured code loses no burst to the symbol that is not sent, and takes the lightest that fits") {
  const auto [mother, length, wraps] =
      GENERATE(table<std::string, size_t, bool>({{"cyclic:n=15,generator=x^8+x^7+x^6+x^4+1", 3, true},
                                                 {"cyclic:n=10,q=3,generator=x^4+x^3+2x+1,shift=-1", 1, true},
                                                 {"reed_solomon:q=8,n=7,k=2", 2, true},
                                                 {"reed_solomon:q=7,n=5,k=1", 1, false},
                                                 {"crc:polynomial=x^11+x^8+x^7+x^4+x+1,k=20,init=5", 2, false}}));
  const auto whole = parse_code(mother);
  const LinearCode& linear = *linear_part(*whole);
  const Shape& shape = linear.shape();
  const Word message(shape.k, 1);
  for (size_t unsent = 0; unsent < shape.n; ++unsent) {
    CAPTURE(mother, unsent);
    const Codec codec = parse_codec(fmt::format(
        R"({{"type": "rate_match", "code": "{}", "punctured": [{}], "decoder": {{"type": "burst", "length": {}}}}})",
        mother, unsent, length));
    const Word sent = codec.code->encode(message);
    std::set<Word> seen;
    for (Word burst : bursts(shape, length, wraps)) {
      burst.erase(burst.begin() + static_cast<long>(unsent));
      seen.insert(burst);
    }
    const LinearCode& as_sent = *linear_part(*codec.code);
    for (const Word& burst : seen) {
      const auto is_rival = [&](const Word& other) {
        return other != burst && weight(other) <= weight(burst) &&
               as_sent.form().syndrome(other) == as_sent.form().syndrome(burst);
      };
      if (std::ranges::any_of(seen, is_rival)) continue;
      Received received{sent};
      linear.field().add_multiple(received.symbols, 1, burst);
      REQUIRE(decode_trial(*codec.code, *codec.decoder, received).message == message);
    }
  }
}

TEST_CASE("the Fire code (x^9 + 1)(x^5 + x^2 + 1) of length 279 corrects bursts of 5, and 6 are refused") {
  const auto fire = [](size_t length) {
    return parse_codec(fmt::format(R"({{"type": "cyclic", "n": 279, "generator": "x^14+x^11+x^9+x^5+x^2+1", )"
                                   R"("decoder": {{"type": "burst", "length": {}}}}})",
                                   length));
  };
  CHECK(fire(5).decoder->survives({.errors = 5, .span = 5}));
  CHECK_THROWS_WITH(fire(6), mentions("proven to correct is 5"));
  CHECK_THROWS_WITH(parse_codec("hadamard:n=16,decoder=burst"), mentions("cyclic"));
}

}  // namespace fecsim
