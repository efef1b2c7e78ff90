#include "sim/experiment/sweep.hpp"

#include <cmath>

#include "tests/sim/experiment/support.hpp"

namespace fecsim::experiment {
namespace {

using Numbers = std::vector<double>;

Numbers values_of(const Parameter& parameter, const std::string& text) {
  Json json = parse_json(text);
  const Sweep sweep = read_sweep(parameter, json, parameter.name, {});
  Numbers values;
  for (size_t i = 0; i < sweep.size; ++i) values.push_back(as_double(sweep.at(i)));
  return values;
}

Numbers reals(const std::string& text) { return values_of(Parameter::real("p", "", -1000, 1000), text); }
Numbers integers(const std::string& text) { return values_of(Parameter::integer("n", "", -9, 1'000'000'000), text); }

TEST_CASE("every value of a range is the double nearest to its decimal") {
  // Dividing two exact integers rounds once, as reading the decimal does.
  Numbers expected;
  for (int i = -700; i <= 2100; i += 7) expected.push_back(i / 1000.0);
  CHECK(reals(R"({"from": -0.7, "to": 2.1, "step": 0.007})") == expected);
  CHECK(reals(R"({"from": -0.7, "to": 2.1, "count": 401})") == expected);
  std::ranges::reverse(expected);
  CHECK(reals(R"({"from": 2.1, "to": -0.7, "step": 0.007})") == expected);
  CHECK(reals(R"({"from": 2.1, "to": -0.7, "step": -0.007})") == expected);
  CHECK(reals(R"({"from": 1e-12, "to": 4e-12, "step": 1e-12})") == Numbers{1e-12, 2e-12, 3e-12, 4e-12});
  CHECK(reals(R"({"from": 0, "to": 1, "count": 4})") == Numbers{0, 1 / 3.0, 2 / 3.0, 1});
  CHECK(reals(R"({"from": 1e-300, "to": 1, "count": 3})") == Numbers{1e-300, 0.5, 1});
  CHECK_FALSE(std::signbit(reals("-0.0")[0]));
}

TEST_CASE("a range never passes its end, and a rounded step lands on it") {
  CHECK(reals(R"({"from": 0, "to": 1, "step": 0.3})") == Numbers{0, 0.3, 0.6, 0.9});
  CHECK(reals(R"({"from": 0, "to": 1, "step": 0.333333333333})").back() == 1);
  CHECK(reals(R"({"from": 0, "to": 1, "step": 0.166666666667})").back() == 1);
  CHECK(reals(R"({"from": 2, "to": 2, "step": 1})") == Numbers{2});
}

TEST_CASE("the decades of a log scale are exact") {
  const Numbers values = reals(R"({"from": 1e-1, "to": 1e-12, "count": 34, "scale": "LOG"})");
  for (size_t i = 0; i < values.size(); ++i) {
    CHECK_THAT(values[i], WithinRel(std::pow(10, -1 - i / 3.0), 1e-11));
    if (i % 3 == 0) CHECK(values[i] == std::stod(fmt::format("1e-{}", 1 + i / 3)));
  }
}

TEST_CASE("an integer parameter sweeps over integers") {
  CHECK(integers("[1e9, 3.0, 250e-1]") == Numbers{1e9, 3, 25});
  CHECK(integers(R"({"from": 3, "to": 6})") == Numbers{3, 4, 5, 6});
  CHECK(integers(R"({"from": 9, "to": -3, "count": 3})") == Numbers{9, 3, -3});
  CHECK(integers(R"({"from": 8, "to": 64, "count": 4, "scale": "log"})") == Numbers{8, 16, 32, 64});
  for (const char* text :
       {"2.5", "3.0000000000000000001", "1e30", R"("03")", R"({"from": 1, "to": 2, "step": 0.5})",
        R"({"from": 1, "to": 4, "count": 3})", R"({"from": 1, "to": 10, "count": 3, "scale": "log"})"}) {
    CHECK_THAT(refusal([&] { integers(text); }), mentions("integer"));
  }
}

TEST_CASE("a sweep that makes no sense is refused with its place") {
  const std::pair<const char*, const char*> cases[] = {
      {"[]", "p: the list [] is empty"},
      {"[1, null]", "p[1]: expected a number, but found null"},
      {"[1, 2, 1.0]", "p[2]: 1.0 is in the list twice"},
      {"1e-999", "p: 1e-999 is beyond double precision"},
      {R"({"from": 0, "to": 1, "step": 0})", "p.step: a step of 0"},
      {R"({"from": 0, "to": 1, "step": -0.1})", "p.step: a step of -0.1 leads away"},
      {R"({"from": 0, "to": 1, "step": 10})", "p.step: a step of 10 is longer"},
      {R"({"from": 0, "to": 1, "step": 1e-300})", "limit of 200000"},
      {R"({"from": 0, "to": 1, "count": 1e12})", "p.count: 1e12 is out of range"},
      {R"({"from": 0, "to": 1, "count": 1})", "p.count: 1 value"},
      {R"({"from": 1, "to": 1.00000000000001, "count": 1000})", "too close"},
      {R"({"from": 0, "to": 1001, "count": 2})", "p.to: 1001 is out of range; give a number from -1000 to 1000"},
      {R"({"from": 0, "to": 1, "count": 3, "scale": "log"})", "above 0"},
      {R"({"from": 1, "to": 9, "step": 3, "scale": "log"})", R"(takes "count")"},
      {R"({"from": 0, "to": 1, "step": 1, "count": 2})", "not both"},
      {R"({"from": 0, "to": 1})", R"(give "step" or "count")"},
      {R"({"from": 0, "step": 1})", R"("to" is missing)"},
      {R"({"from": 0, "to": 1, "stpe": 1})", R"(did you mean "step"?)"},
  };
  for (const auto& bad : cases) CHECK_THAT(refusal([&] { reals(bad.first); }), mentions(bad.second));
}

TEST_CASE("the canonical text of a real reads back as the same double") {
  const Parameter parameter = Parameter::real("p", "", -INFINITY, INFINITY);
  for (int power = -320; power < 308; ++power) {
    for (const double digits : {1.0, -1.25, 1 / 3.0}) {
      const double value = digits * std::pow(10.0, power);
      Json json = parse_json(to_text(to_json(parameter, value)));
      REQUIRE(std::get<double>(read_value(parameter, json, "", {})) == value);
    }
  }
}

}  // namespace
}  // namespace fecsim::experiment
