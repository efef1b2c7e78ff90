// The command line. This is the only file that knows CLI11.
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <charconv>

#include "codes/core/code.hpp"
#include "codes/core/error.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/results/format.hpp"
#include "sim/study/forward_backward.hpp"

namespace fecsim {
namespace {

constexpr int kMaxThreads = 4096;
constexpr size_t kMaxKeptFailures = 10'000;

// CLI11's own conversion reads 010 as eight, and wraps -1 round to a huge seed.
template <class Number>
CLI::Option* add_number(CLI::App& command, const std::string& name, const char* value_name,
                        std::optional<Number>& value, std::type_identity_t<Number> least,
                        std::type_identity_t<Number> most, const std::string& help) {
  const auto read = [=, &value](const std::string& text) {
    Number number{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || end != text.data() + text.size() || !(least <= number && number <= most)) {
      throw InputError(name, fmt::format("\"{}\" is not a {} from {} to {}", text,
                                         std::is_integral_v<Number> ? "whole number" : "number", least, most));
    }
    value = number;
  };
  return command.add_option_function<std::string>(name, read, help)->type_name(value_name);
}

CLI::Option* add_text(CLI::App& command, const std::string& name, const char* value_name, auto& value,
                      const std::string& help) {
  const auto read = [&value](const std::string& text) { value = text; };
  return command.add_option_function<std::string>(name, read, help)->type_name(value_name);
}

// Its name says what it is, so the help gives no type.
CLI::Option* add_argument(CLI::App& command, const char* name, auto& value, const std::string& help) {
  return command.add_option(name, value, help)->type_name("");
}

void add_code(CLI::App& command, std::string& code, const std::string& example) {
  add_argument(command, "CODE", code, "A JSON object, a JSON file, or the short form " + example)->required();
}

void add_threads(CLI::App& command, std::optional<int>& threads) {
  add_number(command, "--threads", "N", threads, 1, kMaxThreads, "Threads to use (default: one a core)");
}

void add_seed(CLI::App& command, std::optional<uint64_t>& seed, const char* help = "Chooses the noise (default: 0)") {
  add_number(command, "--seed", "S", seed, 0, UINT64_MAX, help);
}

void add_simd(CLI::App& command, std::optional<std::string>& simd) {
  add_text(command, "--simd", "{avx512,avx2,sse4,neon,portable}", simd, "Instruction set (default: the best)");
}

CLI::Option* add_rate(CLI::App& command, std::string& rate, const std::string& help, bool or_throughput = false) {
  std::vector<std::string> names{"wer", "ber", "ser", "fer", "uer"};
  if (or_throughput) names.emplace_back("throughput");
  return command.add_option("--rate", rate, help)->check(CLI::IsMember(names))->type_name("");
}

CLI::Option* add_curves(CLI::App& command, std::vector<std::string>& curves, const char* flag = "--curves",
                        const std::string& what = "Only these curves") {
  return command
      .add_option_function<std::string>(
          flag, [&curves](const std::string& text) { curves.push_back(text); },
          what + ", by number from 0, by label or by the label of their code")
      ->trigger_on_parse()
      ->type_name("CURVE,...");
}

void declare_run(CLI::App& command, RunOptions& options) {
  add_argument(command, "EXPERIMENT", options.experiment, "A JSON file, or the name of an example")->required();
  add_text(command, "-o,--output", "FILE.h5", options.output,
           "The results file (default: the experiment's name with .h5, here)");
  add_threads(command, options.threads);
  add_seed(command, options.seed, "Replaces the experiment's seed");
  add_number(command, "--checkpoint-seconds", "T", options.checkpoint_seconds, 0.0, 1e9,
             "Time between saves (default: 10, or more if saving is slow)");
  add_simd(command, options.simd);
  add_text(command, "--shard", "I/N", options.shard, "Run part I of N, counted from 0; fecsim merge adds the parts up");
  add_number(command, "--keep-failures", "N", options.keep_failures, 0, kMaxKeptFailures,
             "Store the first N failed words of each point");
  CLI::Option* overwrite =
      command.add_flag("--overwrite", options.overwrite, "Start afresh, replacing whatever the output holds");
  add_curves(command, options.redo, "--redo", "Start these curves again")->excludes(overwrite);
  command.add_flag("--quiet", options.quiet, "Print nothing but errors");
}

void declare_merge(CLI::App& command, MergeOptions& options) {
  add_argument(command, "FILE.h5", options.files, "The results of runs with --shard, or with different seeds")
      ->required();
  add_text(command, "-o,--output", "FILE.h5", options.output, "The file for their sum")->required();
  command.add_flag("--overwrite", options.overwrite, "Replace whatever the output holds");
  command.add_flag("--quiet", options.quiet, "Print nothing but errors and warnings");
}

void declare_check(CLI::App& command, CheckOptions& options) {
  add_argument(command, "EXPERIMENT", options.experiment, "A JSON file, or the name of an example")->required();
}

void declare_show(CLI::App& command, ShowOptions& options) {
  add_argument(command, "FILE.h5", options.file, "A results file")->required();
  CLI::Option* csv = command.add_flag("--csv", options.csv, "One row a point, with every column at full precision");
  CLI::Option* json = command.add_flag("--json", options.json, "The same as one JSON object")->excludes(csv);
  CLI::Option* at = add_number(command, "--at", "RATE", options.at, 1e-300, 1.0,
                               "Where each curve crosses this rate, and its coding gain");
  CLI::Option* rates = add_text(command, "--rate", "{wer,ber,ser,fer,uer,throughput},...", options.rates,
                                "The rates in the table, or the one that --at reads (default: wer)");
  add_curves(command, options.curves);
  command.add_flag("--retired", options.retired, "Also the old counts of curves that were started again");
  command.add_flag("--failures", options.failures, "The words that --keep-failures stored")
      ->excludes(csv, json, at, rates);
}

void declare_solve(CLI::App& command, SolveOptions& options) {
  add_code(command, options.code, "bch:k=1024");
  add_argument(command, "CHANNEL", options.channel, "The same, such as bsc:p=0.001")->required();
  add_text(command, "--for", "PARAMETER", options.name,
           "The parameter that is left out, such as p, ebn0_db, t or depth")
      ->required();
  add_number(command, "--target", "RATE", options.target, 1e-300, 0.999, "The rate to meet")->required();
  add_rate(command, options.rate, "Which rate that is (default: wer)", /*or_throughput=*/true);
  add_number(command, "--seconds", "T", options.seconds, 0.0, 1e9, "Time allowed (default: 60)");
  add_seed(command, options.seed);
  add_threads(command, options.threads);
  command.add_flag("--json", options.json, "One JSON object");
}

void declare_search(CLI::App& command, SearchOptions& options) {
  add_argument(command, "CHANNEL", options.channel, "A JSON object, a JSON file, or the short form bsc:p=1e-4")
      ->required();
  add_number(command, "--k", "K", options.k, 1, kMaxLength, "Bits in a message")->required();
  add_number(command, "--target", "RATE", options.target, 1e-300, 0.999, "The rate to meet")->required();
  add_rate(command, options.rate, "Which rate that is (default: wer)");
  add_number(command, "--undetected", "RATE", options.undetected, 0.0, 1.0, "The most that uer may be");
  add_number(command, "--checks", "C", options.checks, 0, kMaxSparseLength, "The most check bits");
  add_number(command, "--seconds", "T", options.seconds, 0.0, 1e9, "Time allowed (default: at most 25)");
  add_seed(command, options.seed);
  add_threads(command, options.threads);
  command.add_flag("--json", options.json, "One JSON object");
}

void declare_compare(CLI::App& command, CompareOptions& options) {
  add_argument(command, "FILE.h5", options.file, "The results of a code with several decoders")->required();
  add_curves(command, options.curves);
  add_rate(command, options.rate, "The rate to compare (default: wer)");
  add_number(command, "--words", "N", options.words, 1, uint64_t{1} << 50,
             "Words at each point (default: those that both curves ran)");
  add_threads(command, options.threads);
  command.add_flag("--json", options.json, "One JSON object");
}

void declare_exit(CLI::App& command, ExitOptions& options) {
  add_code(command, options.code, "turbo:k=6144");
  add_argument(command, "CHANNEL", options.channels,
               "The same, such as awgn:ebn0_db=0.5 (default: none, as for an outer code)");
  add_number(command, "--points", "N", options.points, 2, 101, "Values of the prior information (default: 21)");
  add_number(command, "--bits", "N", options.bits, 1, uint64_t{1} << 40, "Bits measured at each (default: 1000000)");
  add_seed(command, options.seed);
  add_threads(command, options.threads);
  add_text(command, "-o,--output", "FIGURE", options.output, "Also draw the chart, in any format of plot");
  command.add_flag("--json", options.json, "One JSON object");
}

void declare_fit(CLI::App& command, FitOptions& options) {
  add_argument(command, "TRACE", options.trace, "A file of marks 0, 1 and ?, or of the sequence numbers that arrived")
      ->required();
  command.add_option("--model", options.model, "The channel (default: gilbert_elliott, or markov with --states)")
      ->check(CLI::IsMember({"gilbert_elliott", "markov"}))
      ->type_name("");
  add_number(command, "--states", "N", options.states, 2, kMaxFittedStates, "The states of markov (default: 3)");
  command.add_flag("--erase", options.erase, "A 1 is an erasure, as in a log of lost packets");
  add_text(command, "--unit", "{bit,symbol}", options.unit,
           "What a mark stands for, or a number of bits (default: bit, or symbol for sequence numbers)");
  add_text(command, "-o,--output", "FIGURE", options.output, "Also draw the lengths of bursts and gaps");
  command.add_flag("--json", options.json, "One JSON object");
}

// The Python package parses these and prints their help. They are declared here for the shell's completion.
void declare_plot(CLI::App& command) {
  command.add_option("FILE.h5")->expected(1, -1);
  for (const auto& [flags, value] :
       {std::pair{"-o,--output", "FIGURE"},
        {"--kind", "{errors,bounds,length,capacity,work,wave}"},
        {"--codes", "CODE"},
        {"--q", "Q"},
        {"--curves", "CURVE,..."},
        {"--rate", "{wer,ber,ser,fer,uer,throughput}"},
        {"--limits",
         "{gilbert,hamming,plotkin,elias,lp,singleton,converse,rcu,normal,union,stall,outage,shannon,threshold,"
         "mrrw1,mrrw2,zyablov,justesen,envelope,all},..."},
        {"--limits-of", "CURVE"},
        {"--target", "RATE"},
        {"--x", "PARAMETER"},
        {"--overlay", "FILE"},
        {"--mark", "CURVE"},
        {"--rename", "CURVE"},
        {"--xlabel", "TEXT"},
        {"--ylabel", "TEXT"},
        {"--xlim", "X"},
        {"--ylim", "Y"},
        {"--width", "INCHES"},
        {"--legend", "{auto,right,below,none,upper-left,upper-right,lower-left,lower-right}"},
        {"--at", "X"},
        {"--title", "TEXT"}}) {
    command.add_option(flags)->type_name(value);
  }
  command.add_flag("--retired");
  command.add_flag("--math");
  command.add_flag("--no-heading");
  command.add_flag("--no-footnote");
}

void declare_list(CLI::App& command, ListOptions& options) {
  CLI::Option* name = add_argument(command, "NAME", options.name, "A code, decoder or channel to describe in full");
  command.add_flag("--markdown", options.markdown, "The whole reference page")->excludes(name);
}

void declare_bounds(CLI::App& command, BoundsOptions& options) {
  CLI::Option* n = add_text(command, "--n", "N", options.lengths, "The length: 13, a range 8..16, or a list 7,15,23");
  CLI::Option* d = add_text(command, "--d", "D", options.distances, "The minimum distance, or a range or list");
  CLI::Option* k =
      add_text(command, "--k", "K", options.dimensions, "The dimension, in place of --d; or a range or list");
  k->excludes(d);
  add_number(command, "--q", "Q", options.q, 2, uint64_t{1} << 32, "The size of the alphabet (default: 2)");
  CLI::Option* json = command.add_flag("--json", options.json, "One JSON object a line");
  CLI::Option* asymptotic = command.add_flag("--asymptotic", options.asymptotic, "Rate against relative distance");
  asymptotic->excludes(n, d, k);
  CLI::Option* output =
      add_text(command, "-o,--output", "FILE.h5", options.output, "Write the asymptotic curves to a file");
  output->needs(asymptotic)->excludes(json);
  command.add_flag("--overwrite", options.overwrite, "Replace whatever the output holds")->needs(output);
}

void declare_checksum(CLI::App& command, ChecksumOptions& options) {
  add_argument(command, "MODEL", options.model, "A name such as CRC-32, or a crc code, which needs no k")->required();
  add_argument(command, "FILE", options.file, "The bytes to check (default, or -: standard input)");
}

void declare_transmit(CLI::App& command, TransmitOptions& options) {
  add_code(command, options.code, "hadamard:n=32");
  add_argument(command, "CHANNEL", options.channel, "The same, such as bsc:p=0.05")->required();
  add_argument(command, "INPUT", options.input, "A PNG or PGM picture, a WAV sound, or any file")->required();
  add_text(command, "-o,--output", "FILE", options.output, "What arrives; a picture also gets STEM.compare.png")
      ->required();
  add_seed(command, options.seed);
  command.add_flag("--json", options.json, "The counts as one JSON object");
}

void declare_vectors(CLI::App& command, VectorsOptions& options) {
  add_code(command, options.code, R"('ldpc_5g:k=64,n=128,decoder={"type":"min_sum","bits":6}')");
  add_argument(command, "CHANNEL", options.channel, "The same, such as awgn:ebn0_db=2")->required();
  add_text(command, "-o,--output", "FOLDER", options.output, "Where the files go")->required();
  add_number(command, "--words", "N", options.words, 1, 1'000'000, "Words to send (default: 10)");
  add_seed(command, options.seed, "Chooses the messages and the noise (default: 0)");
  add_simd(command, options.simd);
  command.add_flag("--overwrite", options.overwrite, "Replace the files if they exist");
}

void declare_words(CLI::App& command, WordOptions& options) {
  add_code(command, options.code, "hamming:r=3");
  add_argument(command, "WORD", options.words, "1101 or 12,5,9; ? is erased (default: the lines of standard input)");
  command.add_flag("--json", options.json, "One JSON object a line");
}

void declare_decode(CLI::App& command, WordOptions& options) {
  declare_words(command, options);
  command.add_flag("--explain", options.explain, "Show the syndromes, the decoder's steps and the errors");
  command.add_flag("--integers", options.integers, "Each word is LLRs in the units of a fixed-point decoder");
}

void declare_code(CLI::App& command, CodeOptions& options) {
  add_code(command, options.code, "hamming:r=3");
  CLI::Option* json = command.add_flag("--json", options.json, "One JSON object");
  CLI::Option* seconds = add_number(command, "--seconds", "T", options.seconds, 0.0, 1e9, "Time allowed (default: 10)");
  CLI::Option* matrix = add_text(command, "--export", "{generator,parity_check}", options.matrix, "Give one matrix");
  CLI::Option* outcomes = command.add_flag(
      "--outcomes", options.outcomes, "The error patterns that are corrected, detected and miscorrected, by weight");
  add_number(command, "--heaviest", "W", options.heaviest, 0, 1 << 16, "The last of those weights")->needs(outcomes);
  matrix->excludes(json, seconds, outcomes);
  add_text(command, "--format", "{dense,alist,qc,mtx,npy}", options.format,
           "Its layout (default: by the extension of FILE, or else dense)")
      ->needs(matrix);
  CLI::Option* output = add_text(command, "-o,--output", "FILE", options.output, "Write the matrix to a file");
  output->needs(matrix);
  command.add_flag("--overwrite", options.overwrite, "Replace the file if it exists")->needs(output);
}

void add_places(const CLI::App& command, CompletionOptions& options) {
  const auto add = [&](const std::string& place, const std::string& value) {
    options.places.emplace_back(command.get_name() + " " + place, value);
  };
  std::vector<std::string> all_flags;
  size_t position = 0;
  for (const CLI::Option* option : command.get_options()) {
    const int most = option->get_items_expected_max();
    if (option->get_positional()) add(most > 1 ? "rest" : std::to_string(position++), option->get_name());
    for (const auto& [dashes, names] : {std::pair("-", option->get_snames()), {"--", option->get_lnames()}}) {
      for (const std::string& name : names) {
        all_flags.push_back(dashes + name);
        if (most > 0) add(all_flags.back(), option->get_type_name());
      }
    }
  }
  add("flags", fmt::format("{{{}}}", fmt::join(all_flags, ",")));
}

// It must be the last command to be added, since it lists them all.
void declare_completion(CLI::App& command, CompletionOptions& options) {
  add_argument(command, "PROGRAM", options.program, "The name that the program is called by (default: fecsim)");
  std::string names = "--help,--version";
  for (const CLI::App* each : command.get_parent()->get_subcommands({})) {
    add_places(*each, options);
    names += "," + each->get_name();
  }
  options.places.emplace_back("commands", "{" + names + "}");
}

void require_known_command(CLI::App& app, const std::string& given) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (given.starts_with('-') || std::ranges::count(names, given) > 0) return;
  refuse("there is no command \"{}\"; {}", given, suggest(given, names));
}

// CLI11 takes them last first. It would cut a word in brackets at its commas, and take -.2 for an option, but not after
// a space.
std::vector<std::string> for_the_parser(const std::vector<std::string>& arguments) {
  std::vector<std::string> reversed(arguments.rbegin(), arguments.rend());
  if (arguments.empty() || (arguments.front() != "encode" && arguments.front() != "decode")) return reversed;
  for (std::string& argument : reversed) {
    if ((argument.starts_with('[') && argument.ends_with(']')) || argument.starts_with("-."))
      argument.insert(0, 1, ' ');
  }
  return reversed;
}

}  // namespace

Exit dispatch(const std::vector<std::string>& arguments) {
  if (!arguments.empty() && arguments.front() == "plot")
    draw_with_python("plot", {arguments.begin() + 1, arguments.end()});
  if (arguments.size() > 2 && arguments.front() == "for-python")
    return for_python_command(arguments[1], arguments[2], std::span(arguments).subspan(3));

  Exit status = Exit::done;
  CLI::App app("Monte-Carlo simulator for error-correcting codes", "fecsim");
  app.set_version_flag("--version", "fecsim " + program_version());
  app.require_subcommand(0, 1);
  const auto add = [&]<class Options>(const char* name, const char* summary, void (*declare)(CLI::App&, Options&),
                                      Exit (*perform)(const Options&)) {
    const auto options = std::make_shared<Options>();
    declare(*app.add_subcommand(name, summary)->callback([=, &status] { status = perform(*options); }), *options);
  };
  add("run", "Run an experiment, or continue it", declare_run, run_command);
  add("check", "Validate an experiment and list its curves and points", declare_check, check_command);
  add("merge", "Add up the results of shards, or of several seeds", declare_merge, merge_command);
  app.add_subcommand("examples", "List the example experiments")->callback([&] { status = examples_command(); });
  add("show", "Print a results file", declare_show, show_command);
  declare_plot(*app.add_subcommand("plot", "Draw results files as PNG, SVG, PDF, EPS or pgfplots"));
  add("solve", "Find the noise, or the cheapest code, that meets a target rate", declare_solve, solve_command);
  add("search", "Find the shortest codes that meet a target rate on a channel", declare_search, search_command);
  add("compare", "Compare decoders on the same noise", declare_compare, compare_command);
  add("exit", "Measure the EXIT chart of a decoder with soft output", declare_exit, exit_command);
  add("fit", "Fit a Gilbert-Elliott or Markov channel to a measured trace", declare_fit, fit_command);
  add("list", "List the codes, decoders and channels", declare_list, list_command);
  add("encode", "Encode messages", declare_words, encode_command);
  add("decode", "Decode received words", declare_decode, decode_command);
  add("code", "Analyse a code, or export its matrices", declare_code, code_command);
  add("bounds", "Bound the size or the distance of the best code", declare_bounds, bounds_command);
  add("checksum", "Print the CRC of a file", declare_checksum, checksum_command);
  add("transmit", "Send a picture, a sound or any file through a code and a channel", declare_transmit,
      transmit_command);
  add("vectors", "Write golden vectors of a fixed-point decoder, for a test bench", declare_vectors, vectors_command);
  app.add_subcommand("schema", "Print a JSON Schema of experiments, for editors")->callback([&status] {
    status = schema_command();
  });
  add("completion", "Print a completion script for bash", declare_completion, completion_command);
  app.footer("Exit status: 0 done, 1 could not finish, 2 bad input, 130 interrupted with its work saved.");

  if (!arguments.empty()) require_known_command(app, arguments.front());
  try {
    app.parse(for_the_parser(arguments));
    if (app.get_subcommands().empty()) refuse("a command is needed\n\n{}", app.help());
  } catch (const CLI::CallForVersion& version) {
    print_line(version.what());
  } catch (const CLI::Success&) {
    print(app.help());
  } catch (const CLI::ParseError& error) {
    const std::string command = app.get_subcommands().empty() ? "" : app.get_subcommands().front()->get_name() + " ";
    refuse("{}; see fecsim {}--help", error.what(), command);
  }
  return status;
}

}  // namespace fecsim
