// fecsim code: the parameters and properties of one code, or one of its matrices.
#include <array>

#include "codes/algebra/polynomial.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/graph_behind.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/code_report.hpp"
#include "sim/cli/output/matrix_text.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/results/output_file.hpp"
#include "sim/text/text.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

constexpr double kDefaultSeconds = 10;
constexpr double kSearchShare = 0.95;  // the rest is for printing
// A file is put together in memory, so that it can be replaced whole.
constexpr size_t kMostFileBytes = size_t{1} << 29;

std::string one_of(const std::string& option, const std::string& given, const std::array<std::string, 2>& choices) {
  std::string name = text::lower_case(given);
  if (std::ranges::count(choices, name) > 0) return name;
  throw InputError(option, fmt::format("\"{}\" is unknown; {}", given, suggest(given, choices)));
}

MatrixRows matrix_of(const LinearCode& code, bool generator) {
  const size_t n = code.shape().n;
  if (generator) return {code.shape().k, n, [&code](size_t i) { return generator_row(code, i); }};
  // A file cannot hold a matrix with no rows.
  if (code.redundancy() == 0) return {1, n, [n](size_t) { return Word(n); }};
  return {code.redundancy(), n, [&code](size_t i) { return code.check_row(i); }};
}

MatrixRows rows_of(const SparseMatrix& checks) {
  return {checks.rows(), checks.columns(),
          [checks](size_t i) {
            Word row(checks.columns());
            for (const uint32_t column : checks[i]) row[column] = 1;
            return row;
          },
          checks};
}

void write_matrix(const Field& field, const MatrixRows& matrix, bool alist, const LineWriter& write) {
  if (alist) return write_alist(matrix, write);
  if (field.m() > 1) write(fmt::format("# GF({}) modulo {}", field.q(), polynomial_text(field.modulus())));
  write_dense(matrix, write);
}

void export_matrix(const CodeOptions& options) {
  const text::FilesRead inputs;
  const bool generator = one_of("--export", *options.matrix, {"generator", "parity_check"}) == "generator";
  const bool named_alist = text::lower_case(options.output.value_or("")).ends_with(".alist");
  const bool alist = options.format ? one_of("--format", *options.format, {"dense", "alist"}) == "alist" : named_alist;
  if (named_alist && !alist) refuse("-o: a file named .alist is read as one; use another name, or --format alist");

  const std::shared_ptr<const Code> code = parse_code(options.code);
  std::optional<TannerGraph> graph = generator ? std::nullopt : tanner_graph_of(*code);
  // A small code that is more than its mother's words has a matrix of its own, which reads back as the same code.
  const bool has_own_matrix =
      code->wrapper() != nullptr && code->wrapper()->as_sent() != nullptr && linear_part(*code) != nullptr;
  if (graph && has_own_matrix && graph->checks.columns() != code->shape().n) graph.reset();
  const LinearCode* linear = graph ? nullptr : linear_part(*code);
  if (linear == nullptr && !graph) {
    refuse("--export: this {} code is {}", parameters_of(*code),
           tanner_graph_of(*code) ? "too large for a dense generator" : "not linear, so it has no matrices");
  }
  if (graph && code->wrapper() != nullptr && !has_own_matrix)
    tell("this is the matrix that is decoded, before any puncturing, repetition, interleaving or outer code");
  if (alist && code->shape().q != 2)
    refuse("--format: an alist is binary, but this code has q = {}; use --format dense", code->shape().q);
  if (weight(code->encode(Word(code->shape().k))) > 0)
    tell("this code is a linear code plus one word; the matrix is that of the linear code");
  const MatrixRows matrix = graph ? rows_of(graph->checks) : matrix_of(*linear, generator);
  const Field& field = graph ? Field::binary() : linear->field();
  if (!graph && matrix.rows * matrix.columns > Matrix::kMaxEntries)
    tell(fmt::format("\"linear\" reads at most {} entries, and this matrix has more", Matrix::kMaxEntries));
  if (!options.output) return write_matrix(field, matrix, alist, print_line);

  const OutputFile file(*options.output, inputs.paths);
  if (file.exists() && !options.overwrite) refuse("{}: the file exists; --overwrite replaces it", *options.output);
  std::string text;
  write_matrix(field, matrix, alist, [&](std::string_view line) {
    if (text.size() > kMostFileBytes) refuse("-o: the matrix takes over 512 MiB; redirect standard output instead");
    text.append(line).push_back('\n');
  });
  file.replace(text);
}

}  // namespace

Exit code_command(const CodeOptions& options) {
  if (options.matrix) {
    export_matrix(options);
    return Exit::done;
  }
  Budget budget = Budget::of_seconds(kSearchShare * options.seconds.value_or(kDefaultSeconds));
  const Codec codec = parse_code_with_any_decoder(options.code);
  const std::optional<size_t> t = codec.decoder ? std::optional(codec.decoder->guarantee().t) : std::nullopt;
  std::optional<GraphReport> graph;
  if (const std::optional<TannerGraph> tanner = tanner_graph_of(*codec.code)) graph = report_on(*tanner, budget);
  Report report = report_on(*codec.code, budget);
  if (graph) report.linear = true;
  print(options.json ? report_as_json(*codec.code, report, t, graph) + "\n"
                     : report_as_text(*codec.code, report, t, graph));
  return Exit::done;
}

}  // namespace fecsim
