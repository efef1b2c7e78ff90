#include "sim/text/json.hpp"
#include "sim/text/size_limits.hpp"
#include "sim/text/text_file.hpp"
#include "sim/text/word_text.hpp"
#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

using namespace std::string_literals;

std::string read_back(const std::string& bytes) { return read_text_file(TemporaryFolder().write("file", bytes)); }

std::string json_refusal(const std::string& text) {
  return refusal([&] { parse_json(text); });
}

TEST_CASE("text reads the same in every encoding and with every line end") {
  const std::string expected = "a\n\xC3\xA9\xF0\x9F\x9A\x80";
  CHECK(read_back(expected) == expected);
  CHECK(read_back("\xEF\xBB\xBF"
                  "a\r\n\xC3\xA9\xF0\x9F\x9A\x80") == expected);
  CHECK(read_back("a\r\xC3\xA9\xF0\x9F\x9A\x80") == expected);
  CHECK(read_back("\xFF\xFE"
                  "a\0\r\0\n\0\xE9\0\x3D\xD8\x80\xDE"s) == expected);
  CHECK_THAT(refusal([] { read_back("a\0\n\0"s); }), mentions("UTF-16 with no byte-order mark"));
  CHECK(read_back("\xFE\xFF\0a\0\n\0\xE9\xD8\x3D\xDE\x80"s) == expected);
}

TEST_CASE("invalid UTF-8 is refused with its line") {
  for (const std::string bad : {"\xE9 ", "\xC0\xAF", "\xED\xA0\x80", "\xE2\x82", "\x80"}) {
    CHECK_THAT(refusal([&] { read_back("one\r\ntwo\n" + bad); }), mentions("line 3"));
  }
  CHECK_THAT(refusal([] { parse_json(read_back("\n\n\"\xF4\x90\x80\x80\"")); }), mentions("line 3"));
}

TEST_CASE("what is not a text file of a usable size is refused") {
  const TemporaryFolder folder;
  CHECK_THAT(refusal([&] { read_text_file(folder.path()); }), mentions("directory"));
  CHECK_THAT(refusal([&] { load_experiment(folder.path() / "gone.json"); }), mentions("gone.json: cannot be opened"));
  CHECK_THAT(refusal([] { read_back("\x89HDF\0\0"s); }), mentions("binary"));
  CHECK_THAT(refusal([] { read_text_file("/dev/zero"); }), mentions("binary"));
  CHECK_THAT(refusal([] { read_back(std::string(kMaxFileBytes + 1, ' ')); }), mentions("64 MiB"));
}

TEST_CASE("an experiment can come through a pipe") {
  int ends[2];
  REQUIRE(pipe(ends) == 0);
  const std::string text = experiment_text(kHamming, kBsc);
  REQUIRE(write(ends[1], text.data(), text.size()) == std::ssize(text));
  close(ends[1]);
  CHECK(load_experiment("/dev/fd/" + std::to_string(ends[0])).curves.size() == 1);
  close(ends[0]);
}

TEST_CASE("JSON keeps its order and its digits, and loses its comments") {
  CHECK(to_text(parse_json("// one\n{\"b\": [1.50, 1e9, null], /* two */ \"A\": \"\\n\", \"c\": true}")) ==
        R"({"b":[1.50,1e9,null],"A":"\n","c":true})");
}

TEST_CASE("spellings that can mean only one thing are read as JSON") {
  const char* text = "Run of 3 March\n# note\n{\"a\": [1., -.5, 1.e-03, +2, True, /* c */ ],\u00A0\"b\": \"1.,]\",}";
  CHECK(to_text(parse_json(text)) == R"({"a":[1.0,-0.5,1.0e-03,2,true],"b":"1.,]"})");
}

TEST_CASE("long strings and long gaps keep their content and the places of what follows") {
  const std::string plain = '"' + std::string(100, 'a') + '"';
  const std::string escaped = '"' + std::string(100, 'b') + "\\n\"";
  const std::string text = "{" + plain + ":[" + escaped + ",\"c\"," + plain + "]}";
  CHECK(to_text(parse_json(text)) == text);
  CHECK_THAT(json_refusal("[" + plain + "," + std::string(100, ' ') + "x]"), mentions("line 1, column 205"));
  CHECK_THAT(json_refusal(plain.substr(0, 101)), mentions("closing quote"));
  CHECK_THAT(json_refusal(std::string(3000, '1')), mentions("2000 characters"));
}

TEST_CASE("malformed JSON is refused with its line and column") {
  CHECK_THAT(json_refusal("{\n  \"\xC3\xA9\": x}"), mentions("line 2, column 8"));
  CHECK_THAT(json_refusal("[.5, 1., x]"), mentions("line 1, column 10"));
  CHECK_THAT(json_refusal("[1,,]"), mentions("line 1, column 4"));
  CHECK_THAT(json_refusal("[,]"), mentions("line 1, column 2"));
  CHECK_THAT(json_refusal("[0.1 0.2]"), mentions("a comma before"));
  CHECK_THAT(json_refusal("[1, 0; 0, 1]"), mentions("rows by brackets"));
  CHECK_THAT(json_refusal("{\"p\": 0,1}"), mentions("decimal comma"));
  CHECK_THAT(json_refusal("{\u201Cp\u201D: 1}"), mentions("curly"));
  CHECK_THAT(json_refusal("\"seed\": 5,\n{}"), mentions("line 1"));
  CHECK_THAT(json_refusal("{} {}"), mentions("line 1, column 4"));
  CHECK_THAT(json_refusal("{}\0{"s), mentions("line 1, column 3"));
  CHECK_THAT(json_refusal("[1e999]"), mentions("1e999"));
  CHECK_THAT(json_refusal(" \n"), mentions("no text"));
  CHECK(json_refusal("\"" + std::string(100'000, 'a')).size() < 200);
}

TEST_CASE("a repeated key is refused with its place, in any letter case") {
  CHECK_THAT(json_refusal(R"({"codes": [{}, {"k": 1, "K": 2}]})"), mentions(R"(codes[1].K: "K" is given twice)"));
  CHECK(json_refusal(R"({"a": {"a": 1}, "b": {"a": 1}})") == "accepted");
}

TEST_CASE("JSON is limited in depth and in size") {
  CHECK(json_refusal(std::string(64, '[') + std::string(64, ']')) == "accepted");
  CHECK_THAT(json_refusal(std::string(65, '[') + std::string(65, ']')), mentions("64 deep"));
  std::string many = "[";
  for (size_t i = 0; i < kMaxJsonValues; ++i) many += "0,";
  CHECK_THAT(json_refusal(many + "0]"), mentions("more than 2000000 values"));
}

TEST_CASE("a word may be run together or set apart") {
  for (const char* text : {"1101", "1,1,0,1", " 1 1 0 1\r", "1, 1, 0, 1", "11 01"}) {
    CHECK(parse_word(text, 2, 4).symbols == Word{1, 1, 0, 1});
  }
  CHECK(parse_word("12,5 9", 13, 3).symbols == Word{12, 5, 9});
  CHECK(parse_word("201", 3, 3).symbols == Word{2, 0, 1});
  CHECK(parse_word("23", 24, 1).symbols == Word{23});
  const Received received = parse_word("1?0?", 2, 4);
  CHECK(received.symbols == Word{1, 0, 0, 0});
  CHECK(received.erasures == Positions{1, 3});
  CHECK(format_word(Word{1, 1, 0}, 2) == "110");
  CHECK(format_word(Word{12, 5, 9}, 13) == "12,5,9");
}

TEST_CASE("symbols may be written as decimals, unless they could be soft values") {
  CHECK(parse_word("[1.0e+00 0. \"1\" True]", 2, 4).symbols == Word{1, 0, 1, 1});
  CHECK(parse_word("1;0;1;1;", 2, 4).symbols == Word{1, 0, 1, 1});
  CHECK(parse_received("1.2e+01 5.0", 13, 2).symbols == Word{12, 5});
  CHECK(parse_received("1.0 0.0", 4, 2).symbols == Word{1, 0});
  CHECK(parse_received("1.0 0.0", 4, 1).soft == std::vector<float>{1, 0});
  CHECK(parse_received("+1.0 0.0", 2, 2).soft == std::vector<float>{1, 0});
  CHECK(parse_received("[1.0; -1]", 2, 2).symbols == Word{0, 1});
  CHECK_THAT(refusal([] { parse_received("1.0 0.0", 2, 2); }), mentions("could be bits, or soft values"));
  for (const char* text : {"0,9;-1,2", "0,9 -1,2", "\"0,9\",\"-1,2\"", "1,0;0,0", "1,0\t0,0"}) {
    CHECK_THAT(refusal([&] { parse_received(text, 2, 4); }), mentions("decimal comma"));
  }
}

TEST_CASE("a wrong symbol is refused with its position, and a wrong length with both lengths") {
  CHECK_THAT(refusal([] { parse_word("1121", 2, 4); }), mentions(R"("2" at position 3)"));
  for (const char* text : {"1,13,2", "1,-1,2", "1,4294967297,2", "1,2x,2"}) {
    CHECK_THAT(refusal([&] { parse_word(text, 13, 3); }), mentions("position 2"));
  }
  CHECK_THAT(refusal([] { parse_word("1,,2", 13, 3); }), mentions("entry 2 is empty"));
  CHECK_THAT(refusal([] { parse_word("110", 2, 4); }), mentions("has 3 symbols, but should have 4"));
}

}  // namespace
}  // namespace fecsim::experiment
