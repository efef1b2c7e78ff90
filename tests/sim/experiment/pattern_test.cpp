#include "sim/text/pattern.hpp"

#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

TEST_CASE("a trace reads the same whichever program wrote it") {
  for (const char* text :
       {"010011", "# rig 1\n010 011", "Errors on link 1\nhit\n0\n1\n0\n0\n\n1\n1\n", "0;1;0;\n;;;\n\"0\";\"1\";\"1\";",
        "0.0e+00 1.0e+00 0.0e+00\n0. 1. 1.0", "[False  True False\n False  True  True]", "e = [0 1 0; 0 1 1];",
        ",hit\n0,0\n1,1\n2,0\n3,0\n4,1\n5,1", "array([0, 1, 0, 0,\n       1, 1], dtype=uint8)"}) {
    CAPTURE(text);
    CHECK(parse_pattern(text) == "010011");
  }
}

TEST_CASE("a trace that could be misread is refused with the cause") {
  const std::pair<const char*, const char*> cases[] = {
      {"1,0\n0,0\n1,0", "decimal commas"},
      {"1,000;0,000", "decimal commas"},
      {"0,1\n1,0\n2,0", "index"},
      {"10\n01001\n10010", "counts the marks"},
      {"2024\n0101", "title"},
      {"0\n10000\n110\n1", "spreadsheet"},
      {"1,,0", "entry 2 is empty"},
      {"[0 1 0 ... 0 0 1]", "left out"},
      {"# type: uint8 matrix\n# ndims: 2\n 1 10\n 0\n 1", "Octave"},
      {"0 0.5", "\"0.5\" is no mark"},
  };
  for (const auto& bad : cases) CHECK_THAT(refusal([&] { parse_pattern(bad.first); }), mentions(bad.second));
}

}  // namespace
}  // namespace fecsim::experiment
