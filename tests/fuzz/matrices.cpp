#include "sim/experiment/matrices.hpp"
#include "sim/experiment/traces.hpp"
#include "sim/text/algebra.hpp"
#include "sim/text/matrix_file.hpp"
#include "sim/text/pattern.hpp"
#include "sim/text/text_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace fecsim::fuzz {

// Dense rows, a sparse format or .npy; a first comment may choose a field. Traces are read by the same rules, so the
// text is tried as one too.
void matrices(std::string_view input) {
  using namespace experiment;
  const std::string text = table_text(std::string(input));
  const FieldOfMatrices field(
      [&] { return Field::of(text.starts_with("# q=4")   ? 4
                             : text.starts_with("# q=9") ? 9
                                                         : 2); }, false);
  if (std::string marks; accepts([&] { marks = parse_pattern(text); })) {
    require("a trace's own marks read back as it", [&] { return parse_pattern(marks) == marks; });
  }
  accepts([&] { trace_in(text); });
  const Matrix matrix = parse_matrix(text, text.starts_with("# qc") ? ".qc" : "");
  Json json = matrix_json(matrix);
  require("a matrix's own JSON reads back as it", [&] { return read_matrix(json, "", {}) == matrix; });
}

}  // namespace fecsim::fuzz
