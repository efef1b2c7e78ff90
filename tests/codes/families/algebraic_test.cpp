#include <fmt/format.h>

#include "codes/algebra/large_field.hpp"
#include "codes/algebra/polynomial.hpp"
#include "codes/analysis/weights.hpp"
#include "codes/families/cyclic_code.hpp"
#include "sim/experiment/experiment.hpp"
#include "tests/support/random_words.hpp"

namespace fecsim {
namespace {

// The message 0...01 encodes to the generator. Highest power first.
Word generator_of(const std::string& text) {
  const auto code = parse_code(text);
  Word message(code->shape().k);
  message.back() = 1;
  Word word = code->encode(message);
  word.erase(word.begin(), std::ranges::find(word, 1));
  return word;
}

uint64_t generator_bits(const std::string& text) {
  uint64_t bits = 0;
  for (const Symbol bit : generator_of(text)) bits = 2 * bits + bit;
  return bits;
}

template <class Type>
Type fact(const std::string& text, const std::string& name) {
  for (const Fact& known : parse_code(text)->facts()) {
    if (known.name == name) return std::get<Type>(known.value);
  }
  throw std::runtime_error(name + " is missing");
}

size_t radius_of(const std::string& text) { return parse_codec(text).decoder->guarantee().t; }

}  // namespace

TEST_CASE("binary BCH codes have their tabulated generators") {
  CHECK(generator_bits("bch:n=15,t=2") == 0721);
  CHECK(generator_bits("bch:n=31,t=2") == 03551);
  CHECK(generator_bits("bch:n=63,k=45") == 01701317);
  CHECK(generator_bits("bch:n=255,designed_distance=9") == 075626641375);
}

TEST_CASE("Reed-Solomon codes give the QR-code example and the CCSDS generator") {
  const Word message{16, 32, 12, 86, 97, 128, 236, 17, 236, 17, 236, 17, 236, 17, 236, 17};
  const Word word = parse_code("reed_solomon:q=256,n=26,k=16,first_root=0")->encode(message);
  CHECK(Word(word.begin() + 16, word.end()) == Word{165, 36, 212, 193, 237, 54, 199, 135, 44, 85});
  const Word ccsds = generator_of("reed_solomon:preset=ccsds");
  CHECK(Word(ccsds.begin(), ccsds.begin() + 8) == Word{1, 91, 127, 86, 16, 30, 13, 235});
  CHECK(ccsds == Word(ccsds.rbegin(), ccsds.rend()));
}

TEST_CASE("algebraic codes have their published weights") {
  const auto count = [](const char* text, size_t w) {
    return weight_distribution(*as_linear(*parse_code(text)), w)[w];
  };
  CHECK(count("bch:n=63,t=2", 5) == 1890);
  CHECK(count("quadratic_residue:n=47", 11) == 4324);
  CHECK(count("quadratic_residue:n=11,q=3", 5) == 132);
  CHECK(count("goppa:m=3,polynomial=x^2+x+1", 5) == 2);
  CHECK(count("grs:q=9,n=9,k=4", 6) == 84 * 8);  // C(n, d) (q - 1)
}

TEST_CASE("spellings of one code are recorded alike") {
  const auto json = [](const char* text) { return parse_codec(text).json; };
  CHECK(json("bch:n=127,k=64") == json("bch:n=127,t=10"));
  CHECK(json("bch:n=127,k=64") == json("bch:n=127,designed_distance=21"));
  CHECK(json("reed_solomon:preset=dvb") == json("reed_solomon:n=204,k=188,first_root=0"));
  CHECK(json("grs:q=5,n=3,k=1") == json(R"({"type": "grs", "q": 5, "k": 1, "points": [0, 1, 2], "multipliers": [1]})"));
}

TEST_CASE("bounded works to the designed distance of BCH and Goppa codes, and the true one of other cyclic codes") {
  CHECK(radius_of("bch:n=31,designed_distance=8") == 3);
  CHECK(radius_of("bch:n=23,t=2") == 2);
  CHECK(radius_of("goppa:m=6,degree=4") == 4);
  CHECK(radius_of("goppa:m=3,q=3,degree=4") == 2);
  CHECK(radius_of("cyclic:n=23,generator=0xC75") == 3);
  CHECK(radius_of("quadratic_residue:n=47") == 5);
}

TEST_CASE("the distance that a BCH code claims is that of its lightest word") {
  for (const auto& [q, n] : {std::pair{2, 15}, {2, 21}, {2, 31}, {2, 33}, {3, 8}, {3, 13}, {4, 15}}) {
    for (int d = 2; d <= 7; ++d) {
      const auto code = parse_code(fmt::format("bch:q={},n={},designed_distance={}", q, n, d));
      const auto counts = weight_distribution(*as_linear(*code), n);
      size_t lightest = 1;
      while (counts[lightest] == 0) ++lightest;
      CHECK(code->distance().exact.value_or(lightest) == lightest);
      CHECK(code->distance().at_least() <= lightest);
    }
  }
}

TEST_CASE("a cyclic code reports its polynomials and bounds") {
  CHECK(fact<std::string>("cyclic:n=7,generator=0xB", "check_polynomial") == "x^4+x^2+x+1");
  CHECK(fact<std::string>("cyclic:n=7,generator=0xB", "idempotent") == "x^4+x^2+x");
  CHECK(fact<Word>("cyclic:n=7,generator=0xD", "zeros") == Word{3, 5, 6});
  CHECK(fact<uint64_t>("quadratic_residue:n=17", "bch_bound") == 4);
  CHECK(fact<uint64_t>("quadratic_residue:n=17", "hartmann_tzeng_bound") == 5);
}

TEST_CASE("the minimal polynomials multiply to x^n - shift, with tables and without") {
  for (const auto& [q, n, shift] : {std::tuple<size_t, size_t, Symbol>{2, 47, 1},
                                    {2, 263, 1},
                                    {3, 23, 2},
                                    {4, 5, 3},
                                    {4, 23, 2},
                                    {4, 37, 3},
                                    {9, 17, 5},
                                    {7, 6, 3},
                                    {65521, 11, 2}}) {
    CAPTURE(q, n, shift);
    Arguments arguments;
    const SplittingField roots = splitting_field_from(arguments, Field::of(q), n, shift);
    CHECK(roots.polynomial_with(ZeroSet(n, true)) == cyclic_modulus(Field::of(q), n, shift));
  }
}

TEST_CASE("arithmetic without tables picks the same root of unity as arithmetic with them") {
  for (const auto& [q, n, size] :
       {std::tuple<size_t, size_t, size_t>{2, 23, 2048}, {4, 17, 256}, {8, 9, 64}, {9, 16, 81}}) {
    const Field& field = Field::of(q);
    const Polynomial& modulus = Field::of(size).modulus();
    CHECK(recurrence_of(field, projected_powers(field, modulus, n, 24)) ==
          SplittingField(field, n, 1, modulus).minimal_polynomial(1));
  }
}

TEST_CASE("impossible algebraic codes are refused with the nearest possible one") {
  CHECK_THROWS_WITH(parse_code("bch:n=127,k=65"), mentions("nearest are 64 and 71"));
  CHECK_THROWS_WITH(parse_code("bch:n=16,k=10"), mentions("6 and 11"));
  CHECK_THROWS_WITH(parse_code("bch:n=15,t=8"), mentions("most is 7"));
  CHECK_THROWS_WITH(parse_code("bch:n=15,t=2,k=5"), mentions("k = 7"));
  CHECK_THROWS_WITH(parse_code("reed_solomon:n=15,k=9,root_step=3"), mentions("2 and 4"));
  CHECK_THROWS_WITH(parse_code("reed_solomon:preset=dvb,q=2"), mentions("q = 256"));
  CHECK_THROWS_WITH(parse_code("cyclic:n=16,generator=0xB"), mentions("14 and 21"));
  CHECK_THROWS_WITH(parse_code("quadratic_residue:n=19"), mentions("17 and 23"));
  CHECK_THROWS_WITH(parse_code("goppa:m=4,degree=9"), mentions("degree 3 or less"));
  CHECK_THROWS_WITH(parse_code("goppa:m=11,q=3,degree=2"), mentions("m = 10"));
  CHECK_THROWS_WITH(parse_code(R"({"type": "grs", "q": 5, "k": 1, "points": [4, -1]})"), mentions("4 appears twice"));
}

}  // namespace fecsim
