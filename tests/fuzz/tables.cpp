#include "sim/experiment/tables.hpp"

#include "codes/families/crc_models.hpp"
#include "codes/families/taps.hpp"
#include "sim/cli/published.hpp"
#include "sim/experiment/value.hpp"
#include "sim/text/text_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {
namespace {

void generators(std::string_view lines) {
  Texts texts;
  do texts.emplace_back(text::take_until('\n', lines));
  while (!lines.empty());
  Arguments arguments;
  arguments.set("generators", texts);
  const GivenEncoder given = encoder_from(arguments, UsualFeedback::none);
  require("generators read back as they are recorded", [&] {
    const GivenEncoder again = encoder_from(arguments, UsualFeedback::none);
    return again.encoder.generators() == given.encoder.generators() && again.inverted == given.inverted &&
           again.encoder.feedback() == given.encoder.feedback();
  });
}

void rows(Parameter::Kind kind, const text::Table& table) {
  const Parameter parameter{"rows", kind, ""};
  const RealRows read = experiment::rows_in(table, parameter);
  text::Json json = experiment::to_json(parameter, read);
  require("rows read back from their JSON",
          [&] { return experiment::read_value(parameter, json, "", {}) == Value(read); });
}

}  // namespace

// A line with a letter for the kind, and then a base matrix, a constellation, real rows, a list, an overlay,
// generators or a CRC.
void tables(std::string_view input) {
  if (input.size() < 3) return;
  const char kind = input[0];
  const std::string bytes(input.substr(2));
  if (kind == 'o') return void(published_curves(bytes));
  const std::string text = text::table_text(bytes);
  if (kind == 'g') return generators(text);
  if (kind == 'x') {
    const NamedCrc crc = crc_named_or_written(text);
    return require("a CRC reads back by its name", [&] { return crc_named_or_written(crc.name).name == crc.name; });
  }
  if (kind == 'l') return void(experiment::integers_in(text::Table(text), "frozen"));
  using Kind = Parameter::Kind;
  rows(kind == 'b' ? Kind::shifts : kind == 'c' ? Kind::points : Kind::real_rows, text::Table(text));
}

}  // namespace fecsim::fuzz
