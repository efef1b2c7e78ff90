// fecsim code: the parameters and properties of one code, its decoder's outcomes, or one of its matrices.
#include <array>

#include "codes/algebra/polynomial.hpp"
#include "codes/analysis/probing.hpp"
#include "codes/analysis/structure.hpp"
#include "codes/core/coupled.hpp"
#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/graph/fountain.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/graph_behind.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/code_report.hpp"
#include "sim/cli/output/matrix_text.hpp"
#include "sim/cli/output/outcomes_table.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/workers.hpp"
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

std::string one_of(const std::string& option, const std::string& given, const std::vector<std::string>& choices) {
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

MatrixRows rows_of(const TannerGraph& graph) {
  MatrixRows matrix{graph.checks.rows(), graph.checks.columns(), {}, graph.checks};
  matrix.row = [checks = graph.checks](size_t i) {
    Word row(checks.columns());
    for (const uint32_t column : checks[i]) row[column] = 1;
    return row;
  };
  for (size_t column = 0; column < graph.copies.size(); ++column) {
    if (graph.copies[column] == 0) matrix.unsent.push_back(column);
  }
  return matrix;
}

MatrixRows rows_of(const FieldChecks& checks) {
  return {checks.graph.rows(), checks.graph.columns(), [&checks](size_t i) {
            Word row(checks.graph.columns());
            for (size_t j = 0; j < checks.graph[i].size(); ++j) row[checks.graph[i][j]] = checks.elements_of(i)[j];
            return row;
          }};
}

// That of the file's extension, by which it will be read.
std::string format_of(const CodeOptions& options) {
  const std::vector<std::string> formats{"dense", "alist", "qc", "mtx", "npy"};
  const std::string name = text::lower_case(options.output.value_or(""));
  const auto named =
      std::find_if(formats.begin() + 1, formats.end(), [&](const auto& each) { return name.ends_with("." + each); });
  std::string format = options.format           ? one_of("--format", *options.format, formats)
                       : named != formats.end() ? *named
                                                : "dense";
  if (named != formats.end() && format != *named)
    refuse("-o: a file named .{0} is read as one; use another name, or --format {0}", *named);
  if (options.output && format == "qc" && named == formats.end())
    refuse("-o: only a file named .qc is read as one; use such a name");
  if (!options.output && format == "npy") refuse("--format: npy is not text; name its file with -o");
  return format;
}

void write_matrix(const Field& field, const MatrixRows& matrix, const std::string& format, const LineWriter& write) {
  if (format == "alist") return write_alist(matrix, field, write);
  if (format == "qc") return write_quasi_cyclic(matrix, write);
  if (format == "mtx") return write_matrix_market(matrix, write);
  if (field.m() > 1) write(fmt::format("# GF({}) modulo {}", field.q(), polynomial_text(field.modulus())));
  write_dense(matrix, write);
}

// Whether it sends the columns of its graph in their order, or leaves some out.
bool is_only_punctured(const Code& code) {
  const std::optional<SentGraph> graph = graph_behind(code);
  return graph &&
         std::ranges::adjacent_find(graph->positions.sent(), std::greater_equal()) == graph->positions.sent().end();
}

void export_matrix(const CodeOptions& options) {
  const text::FilesRead inputs;
  const bool generator = one_of("--export", *options.matrix, {"generator", "parity_check"}) == "generator";
  const std::string format = format_of(options);
  const std::shared_ptr<const Code> code = parse_code(options.code);
  std::optional<TannerGraph> graph = generator ? std::nullopt : tanner_graph_of(*code);
  // A small code that is more than its mother's words has a matrix of its own, which reads back as the same code.
  // It has lost the circulants, though, which a .qc file can keep.
  const bool keeps_blocks = format == "qc" && graph && graph->blocks && is_only_punctured(*code);
  const bool has_own_matrix = !keeps_blocks && code->wrapper() != nullptr && code->wrapper()->as_sent() != nullptr &&
                              linear_part(*code) != nullptr;
  if (graph && has_own_matrix && graph->checks.columns() != code->shape().n) graph.reset();
  const SparseFieldCode* over_field = generator || has_own_matrix ? nullptr : field_code_inside(*code);
  const bool is_sparse = graph || over_field != nullptr;
  const LinearCode* linear = is_sparse ? nullptr : linear_part(*code);
  if (linear == nullptr && !is_sparse) {
    refuse("--export: this {} code is {}", parameters_of(*code),
           tanner_graph_of(*code) || is_fountain(*code) || field_code_inside(*code) != nullptr
               ? "too large for a dense generator"
               : "not linear, so it has no matrices");
  }
  if (is_sparse && code->wrapper() != nullptr && !has_own_matrix && !(format == "qc" && is_only_punctured(*code))) {
    tell(fmt::format(
        "this is the matrix that is decoded, before any puncturing, repetition, interleaving or outer code{}",
        is_only_punctured(*code) ? "; a .qc file also says which columns are sent" : ""));
  }
  if (format == "qc" && code->shape().q != 2)
    refuse("--format: qc is binary, but this code has q = {}; use --format dense or alist", code->shape().q);
  if (weight(code->encode(Word(code->shape().k))) > 0)
    tell("this code is a linear code plus one word; the matrix is that of the linear code");
  const MatrixRows matrix = graph       ? rows_of(*graph)
                            : is_sparse ? rows_of(over_field->checks())
                                        : matrix_of(*linear, generator);
  const Field& field = graph ? Field::binary() : is_sparse ? over_field->checks().field : linear->field();
  if ((!is_sparse || format == "dense") && matrix.rows * matrix.columns > Matrix::kMaxEntries)
    tell(fmt::format("\"linear\" reads at most {} entries, and this matrix has more", Matrix::kMaxEntries));
  if (!options.output) return write_matrix(field, matrix, format, print_line);

  const OutputFile file(*options.output, inputs.paths);
  if (file.exists() && !options.overwrite) refuse("{}: the file exists; --overwrite replaces it", *options.output);
  if (format == "npy") return file.replace(npy_of(matrix, field.q()));
  std::string text;
  write_matrix(field, matrix, format, [&](std::string_view line) {
    if (text.size() > kMostFileBytes) refuse("-o: the matrix takes over 512 MiB; redirect standard output instead");
    text.append(line).push_back('\n');
  });
  file.replace(text);
}

void print_outcomes(const CodeOptions& options) {
  constexpr double kLeastSeconds = 0.25;  // even when set-up has used all the time
  const double deadline = now() + kSearchShare * options.seconds.value_or(kDefaultSeconds);
  const Codec codec = parse_codec(options.code);
  if (const size_t length = codec.code->shape().trial_length(); options.heaviest > length)
    refuse("--heaviest: {} errors do not fit in {} symbols; give at most that", *options.heaviest, length);
  const auto [by_weight, is_cut_short] =
      outcomes_of(codec, options.heaviest, std::max(deadline, now() + kLeastSeconds), default_threads());
  print(options.json ? outcomes_as_json(codec, by_weight) + "\n" : outcomes_as_text(codec, by_weight));
  if (is_cut_short) tell(fmt::format("the time ran out before weight {}; --seconds gives more", by_weight.size()));
}

// A wave has to run along a chain for each step of the search, which can take longer than the default time.
void finish_thresholds(GraphReport& graph) {
  constexpr double kSecondsOfAChain = 50;
  if (graph.bec.ran_out || graph.bsc.ran_out || graph.awgn_sigma.ran_out)
    tell("the thresholds of this chain take up to a minute each; --seconds sets a limit");
  for (const auto& [threshold, noise] :
       {std::pair(&graph.bec, Noise::erasures), {&graph.awgn_sigma, Noise::gaussian}, {&graph.bsc, Noise::flips}}) {
    Budget budget = Budget::of_seconds(kSecondsOfAChain);
    if (threshold->ran_out) *threshold = threshold_of(graph.ensemble, noise, budget);
    if (threshold->ran_out) return;  // the next would too
  }
}

}  // namespace

Exit code_command(const CodeOptions& options) {
  if (options.matrix) {
    export_matrix(options);
    return Exit::done;
  }
  if (options.outcomes) {
    print_outcomes(options);
    return Exit::done;
  }
  Budget budget = Budget::of_seconds(kSearchShare * options.seconds.value_or(kDefaultSeconds));
  const Codec codec = parse_code_with_any_decoder(options.code);
  if (codec.code->shape().has_feedback()) {
    print(transmissions_report(*codec.code, options.json));
    return Exit::done;
  }
  if (const Shape& shape = codec.code->shape(); counted_length(shape) < shape.trial_length()) {
    print(stream_report(*codec.code, options.json));
    return Exit::done;
  }
  if (is_fountain(*codec.code) && !reads_without(*codec.code, {})) {
    refuse("two messages of this {} code share a word, so it has no size or distance to report; send more symbols",
           parameters_of(*codec.code));
  }
  const std::optional<size_t> t = codec.decoder ? std::optional(codec.decoder->guarantee().t) : std::nullopt;
  std::optional<GraphReport> graph;
  if (const std::optional<TannerGraph> tanner = tanner_graph_of(*codec.code)) graph = report_on(*tanner, budget);
  if (const std::optional<TannerGraph> support = support_graph_of(*codec.code))
    graph = report_on_support(*support, budget);
  Report report = report_on(*codec.code, budget);
  if (graph && !options.seconds && has_coupled_graph(*codec.code)) finish_thresholds(*graph);
  if (graph || is_fountain(*codec.code)) report.linear = true;
  print(options.json ? report_as_json(*codec.code, report, t, graph) + "\n"
                     : report_as_text(*codec.code, report, t, graph));
  return Exit::done;
}

}  // namespace fecsim
