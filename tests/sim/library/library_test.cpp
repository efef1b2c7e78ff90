#include <fecsim/parts.hpp>
#include <fecsim/run.hpp>

#include "tests/support/catch.hpp"

namespace fecsim {
namespace {

class Twice : public Code {
 public:
  explicit Twice(Symbol slip, Distance distance = {}) : Code({.n = 2, .k = 1}, distance), slip_(slip) {}
  Word encode(WordView message) const override { return {message[0], message[0]}; }
  Word message_of(WordView word) const override { return {word[0] ^ slip_}; }

 private:
  Symbol slip_;
};

// Delivers what it is given, less its last symbols.
class Careless : public Decoder {
 public:
  explicit Careless(size_t dropped) : dropped_(dropped) {}
  std::optional<Word> decode(const Received& received) const override {
    Word word = received.symbols;
    word.resize(word.size() - dropped_);
    return word;
  }

 private:
  size_t dropped_;
};

class Boastful : public Decoder {
 public:
  std::optional<Word> decode(const Received& received) const override { return golay_->decode(received); }
  bool survives(const Damage& damage) const override { return damage.errors <= 3 && damage.erasures == 0; }

 private:
  std::shared_ptr<const Decoder> golay_ = decoder_named(R"({"type": "golay", "decoder": {"type": "bounded", "t": 2}})");
};

std::string on_bsc(const std::string& code, const std::string& method = "direct") {
  return R"({"codes": [)" + code +
         R"(], "channels": [{"type": "bsc", "p": 0.1}], "confidence": 0.9999994, "method": ")" + method + R"("})";
}

}  // namespace

TEST_CASE("a code from a generator is simulated at the rate of its formula") {
  add_code({{"thrice", "", {}, R"({"type": "thrice"})"}, [](Arguments&) { return linear_code(2, {{1, 1, 1}}); }});
  const std::string method = GENERATE("direct", "stratified", "exact");
  const MeasuredPoint point = simulate(on_bsc(R"({"type": "thrice"})", method)).at(0).points.at(0);
  CHECK(point.x == 0.1);
  CHECK(point.wer.low <= 0.028 + 1e-12);
  CHECK(point.wer.high >= 0.028 - 1e-12);
  CHECK_THAT(point.ber.value, WithinAbs(0.028, 0.2 * 0.028));
}

TEST_CASE("a named decoder outlives the text that made it") {
  Word word = code_named("golay")->encode(Word(12, 1));
  const Word sent = word;
  word[3] ^= 1;
  CHECK(decoder_named("golay:decoder=ml")->decode({word}) == sent);
}

TEST_CASE("slips in a researcher's parts are reported and never counted") {
  add_code({{"twice", "", {Parameter::integer("slip", "", 0, 1)}, ""},
            [](Arguments& arguments) { return std::make_unique<Twice>(arguments.count("slip")); }});
  add_decoder({{"careless", "", {Parameter::integer("dropped", "", 0, 1)}, ""}, [](const Code&, Arguments& arguments) {
                 return std::make_unique<Careless>(arguments.count("dropped"));
               }});
  CHECK_THROWS_WITH(simulate(on_bsc(R"({"type": "twice", "slip": 1})")), mentions("does not undo"));
  CHECK_THROWS_WITH(simulate(on_bsc(R"({"type": "twice", "slip": 0, "decoder": {"type": "careless", "dropped": 0}})")),
                    mentions("not in the code"));
  CHECK_THROWS_WITH(simulate(on_bsc(R"({"type": "golay", "decoder": {"type": "careless", "dropped": 1}})")),
                    mentions("wrong length"));
  CHECK_THROWS_WITH(add_code({{"My code", "", {}, ""}, {}}), mentions("lower-case"));
  CHECK_THROWS_WITH(linear_code(2, {{1, 2}}), mentions("below 2"));
}

TEST_CASE("a claim that a sample refutes is refused, and never becomes a rate") {
  add_decoder({{"boastful", "", {}, ""}, [](const Code&, Arguments&) { return std::make_unique<Boastful>(); }});
  CHECK_THROWS_WITH(simulate(on_bsc(R"({"type": "golay", "decoder": "boastful"})", "stratified")),
                    mentions("should survive 3 errors"));
  add_code({{"far", "", {}, ""}, [](Arguments&) { return std::make_unique<Twice>(0, Distance{.exact = 3}); }});
  CHECK_THROWS_WITH(simulate(on_bsc(R"({"type": "far"})")), mentions("declares the distance 3"));
}

TEST_CASE("a researcher's family takes the place of a built-in one of its name") {
  add_code({{"nadler", "", {}, ""}, [](Arguments&) { return linear_code(2, {{1, 1, 1}}); }});
  CHECK(code_named("nadler")->shape().n == 3);
}

}  // namespace fecsim
