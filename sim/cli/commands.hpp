// The commands, one file each. They return the exit status, and throw InputError on bad input.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace fecsim {

enum class Exit { done = 0, unfinished = 1, bad_input = 2, interrupted = 130 };

struct RunOptions {
  std::string experiment;
  std::optional<std::string> output;
  std::optional<int> threads;
  std::optional<uint64_t> seed;
  std::optional<double> checkpoint_seconds;
  std::optional<std::string> simd;
  std::optional<std::string> shard;
  std::optional<size_t> keep_failures;
  bool overwrite = false;
  std::vector<std::string> redo;
  bool quiet = false;
};
Exit run_command(const RunOptions& options);

struct MergeOptions {
  std::vector<std::string> files;
  std::string output;
  bool overwrite = false;
  bool quiet = false;
};
Exit merge_command(const MergeOptions& options);

Exit examples_command();

struct CheckOptions {
  std::string experiment;
};
Exit check_command(const CheckOptions& options);

struct SolveOptions {
  std::string code;
  std::string channel;
  std::string name;
  std::optional<double> target;
  std::string rate = "wer";
  std::optional<double> seconds;
  std::optional<uint64_t> seed;
  std::optional<int> threads;
  bool json = false;
};
Exit solve_command(const SolveOptions& options);

struct SearchOptions {
  std::string channel;
  std::optional<size_t> k;
  std::optional<double> target;
  std::string rate = "wer";
  std::optional<double> undetected;
  std::optional<size_t> checks;
  std::optional<double> seconds;
  std::optional<uint64_t> seed;
  std::optional<int> threads;
  bool json = false;
};
Exit search_command(const SearchOptions& options);

struct CompareOptions {
  std::string file;
  std::vector<std::string> curves;
  std::string rate = "wer";
  std::optional<uint64_t> words;
  std::optional<int> threads;
  bool json = false;
};
Exit compare_command(const CompareOptions& options);

struct ExitOptions {
  std::string code;
  std::vector<std::string> channels;
  std::optional<size_t> points;
  std::optional<uint64_t> bits;
  std::optional<uint64_t> seed;
  std::optional<int> threads;
  std::optional<std::string> output;
  bool json = false;
};
Exit exit_command(const ExitOptions& options);

struct FitOptions {
  std::string trace;
  std::string model;
  std::optional<size_t> states;
  bool erase = false;
  std::optional<std::string> unit;
  std::optional<std::string> output;
  bool json = false;
};
Exit fit_command(const FitOptions& options);

struct ShowOptions {
  std::string file;
  std::vector<std::string> curves;
  bool csv = false;
  bool json = false;
  bool failures = false;
  std::optional<double> at;
  std::optional<std::string> rates;  // such as "wer,uer"
  bool retired = false;
};
Exit show_command(const ShowOptions& options);

// Becomes the Python process that draws, so it returns only by throwing.
[[noreturn]] void draw_with_python(const std::string& kind, const std::vector<std::string>& arguments);

Exit for_python_command(const std::string& question, const std::string& subject, std::span<const std::string> words);

struct ListOptions {
  std::string name;
  bool markdown = false;
};
Exit list_command(const ListOptions& options);

struct BoundsOptions {
  std::optional<std::string> lengths;
  std::optional<std::string> distances;
  std::optional<std::string> dimensions;
  std::optional<uint64_t> q;
  std::optional<std::string> output;  // only with `asymptotic`
  bool asymptotic = false;
  bool overwrite = false;
  bool json = false;
};
Exit bounds_command(const BoundsOptions& options);

struct ChecksumOptions {
  std::string model;
  std::string file = "-";
};
Exit checksum_command(const ChecksumOptions& options);

struct TransmitOptions {
  std::string code;
  std::string channel;
  std::string input;
  std::string output;
  std::optional<uint64_t> seed;
  bool json = false;
};
Exit transmit_command(const TransmitOptions& options);

struct VectorsOptions {
  std::string code;
  std::string channel;
  std::string output;
  std::optional<size_t> words;
  std::optional<uint64_t> seed;
  std::optional<std::string> simd;
  bool overwrite = false;
};
Exit vectors_command(const VectorsOptions& options);

struct CodeOptions {
  std::string code;
  std::optional<double> seconds;
  bool outcomes = false;  // in place of the report
  std::optional<size_t> heaviest;
  std::optional<std::string> matrix;  // to export, in place of the report
  std::optional<std::string> format;
  std::optional<std::string> output;
  bool overwrite = false;
  bool json = false;
};
Exit code_command(const CodeOptions& options);

struct WordOptions {
  std::string code;
  std::vector<std::string> words;  // none means standard input
  bool json = false;
  bool explain = false;  // these two only for `decode`
  bool integers = false;
};
Exit encode_command(const WordOptions& options);
Exit decode_command(const WordOptions& options);

Exit schema_command();

struct CompletionOptions {
  std::string program = "fecsim";
  // Each place on a command line, such as "run --seed" or "show 0", and how the help names what stands there: "CODE",
  // "FILE.h5", "{dense,alist}", or "{a,b},..." for several.
  std::vector<std::pair<std::string, std::string>> places;
};
Exit completion_command(const CompletionOptions& options);

// Reads the program's arguments, without its name, and runs the command that they name.
Exit dispatch(const std::vector<std::string>& arguments);

}  // namespace fecsim
