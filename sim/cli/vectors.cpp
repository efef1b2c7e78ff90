// fecsim vectors: what a test bench needs to check a decoder against its fixed-point model.
#include <fmt/ranges.h>

#include <deque>

#include "codes/core/error.hpp"
#include "codes/core/wrapper.hpp"
#include "codes/decoders/message_passing/totals.hpp"
#include "codes/decoders/soft/rounding_decoder.hpp"
#include "codes/positions/position_map.hpp"
#include "codes/simd/llrs.hpp"
#include "codes/simd/targets.hpp"
#include "sim/cli/commands.hpp"
#include "sim/cli/output/columns.hpp"
#include "sim/cli/output/matrix_text.hpp"
#include "sim/cli/output/terminal.hpp"
#include "sim/engine/memory.hpp"
#include "sim/experiment/experiment.hpp"
#include "sim/link/chain.hpp"
#include "sim/results/format.hpp"
#include "sim/results/output_file.hpp"
#include "sim/text/text_file.hpp"

namespace fecsim {
namespace {

// One value a line, in two's complement, with no comments: both $readmemh and VHDL's hread take that.
struct HexFile {
  const char* name;
  int bits;
  const char* meaning;
  std::string text = {};

  int digits() const { return (bits + 3) / 4; }
  void add(uint64_t value) {
    value &= (uint64_t{1} << bits) - 1;
    for (int digit = digits(); digit-- > 0;) text += "0123456789abcdef"[value >> 4 * digit & 15];
    text += '\n';
  }
  void add_all(const auto& values) {
    for (const auto value : values) add(static_cast<uint64_t>(value));
  }
};

int bits_to_count(size_t most) { return std::max(1, static_cast<int>(std::bit_width(most))); }

// A decoder that hands its words on is that of a position map, or takes off a CRC.
PositionMap map_to_columns(const Code& code, const Decoder& decoder) {
  const Decoder* inner = decoder.traits().inner;
  if (inner == nullptr || code.wrapper() == nullptr) return PositionMap::identity(code.shape().n);
  return map_to_columns(code.wrapper()->inner(), *inner).then(*code.wrapper()->positions());
}

std::string alist_of(const SparseMatrix& checks) {
  std::string alist;
  write_alist({checks.rows(), checks.columns(), {}, checks}, Field::binary(),
              [&](std::string_view line) { alist.append(line).push_back('\n'); });
  return alist;
}

class GoldenVectors {
 public:
  explicit GoldenVectors(const Codec& codec)
      : codec_(codec),
        model_(at_place("code", [&] { return fixed_point_of(*codec.decoder); })),
        wiring_(fixed_point_decoder_of(*codec.decoder).wiring()),
        min_sum_(totals_of(*codec.decoder)),
        map_(map_to_columns(*codec.code, *codec.decoder)) {
    if (min_sum_ && min_sum_->checks.ones() == 0)
      refuse("code: it has no checks, so there is nothing to decode; choose another");
    for (const size_t column : map_.sent()) positions_.add(std::min(column, map_.length()));
  }

  // The most that it adds to the files.
  size_t bytes_of_a_word() const {
    return 5 * (min_sum_ ? min_sum_->of_a_word() : map_.length()) + 12 * codec_.code->shape().n + 16;
  }
  size_t failures() const { return std::ranges::count(failed_.text, '1'); }

  // Decodes the first `count` words that the chain has received.
  void add(const Chain& chain, size_t count) {
    Scratch scratch;
    const Batch encoded = scratch.batch(chain.words.length(), 1);
    codec_.code->encode_batch(chain.sent, encoded);
    quantise(chain.words, count);
    add_inputs(chain.words, count);
    std::optional<Recorder> recorder;
    if (min_sum_) recorder = min_sum_->recorder_in(scratch.array<int16_t>(count * min_sum_->of_a_word()));
    detail::LaneCounts counts;
    Counters counters;
    counters.by_lane = &counts;
    codec_.decode(chain.words, {.messages = chain.delivered,
                                .failed = chain.failed,
                                .wanted = Row::first(count),
                                .counters = &counters,
                                .recorder = recorder ? &*recorder : nullptr});
    for (size_t lane = 0; lane < count; ++lane) {
      messages_.add_all(chain.sent.word(lane));
      codewords_.add_all(encoded.word(lane));
      if (recorder && min_sum_) add_totals(*recorder, lane, min_sum_->rule.iterations);
      decoded_.add_all(chain.delivered.word(lane));
      if (wiring_.most_iterations > 0) iterations_.add(counts.at("iterations")[lane]);
      failed_.add(chain.failed[0][lane] ? 1 : 0);
    }
  }

  // Names and contents. `origin` opens the description.
  std::vector<std::pair<std::string, std::string>> files(const std::string& origin) && {
    std::vector<std::pair<std::string, std::string>> all;
    std::vector<Cells> rows{{"file", "bits", "lines", "holds"}};
    const auto list = [&](HexFile& file) {
      const size_t lines = file.text.size() / (file.digits() + 1);
      rows.push_back({file.name, std::to_string(file.bits), std::to_string(lines), file.meaning});
      all.emplace_back(file.name, std::move(file.text));
    };
    for (HexFile* file : {&messages_, &codewords_, &llrs_, &inputs_, &totals_, &decisions_, &decoded_, &iterations_,
                          &failed_, &positions_}) {
      if (!file->text.empty()) list(*file);
    }
    for (const Wiring::Table& table : wiring_.tables) {
      HexFile file{table.name, bits_to_count(table.most), table.meaning};
      file.add_all(table.values);
      list(file);
    }
    if (min_sum_) all.emplace_back("checks.alist", alist_of(min_sum_->checks));
    all.emplace_back("llrs.txt", std::move(decimal_llrs_));
    all.emplace_back("code.json", codec_.json + "\n");
    all.emplace_back("README.txt", origin + description(align_columns(rows, Align::left)));
    return all;
  }

 private:
  // Hardware gets each LLR that is sent as an integer, before it adds up any copies.
  void quantise(const Batch& words, size_t count) {
    std::vector<int16_t> integers(words.soft.size());
    for (size_t lane = 0; lane < count; ++lane) {
      for (size_t i = 0; i < integers.size(); ++i)
        words.soft[i][lane] = integers[i] = model_.integer_of(words.soft[i][lane]);
      llrs_.add_all(integers);
      decimal_llrs_ += fmt::format("{}\n", fmt::join(integers, " "));
    }
    for (size_t i = 0; i < integers.size(); ++i) {
      model_.to_llrs(words.soft[i].slots);
      words.bits[i] = negative_lanes(words.soft[i]);
    }
  }

  void add_inputs(const Batch& words, size_t count) {
    Scratch scratch;
    const SoftValues llrs = map_.restore(words, 0, scratch).soft;
    for (size_t lane = 0; lane < count; ++lane) {
      for (const PerLane<float>& column : llrs) inputs_.add(static_cast<uint64_t>(model_.integer_of(column[lane])));
    }
  }

  void add_totals(const Recorder& recorder, size_t lane, size_t iterations) {
    for (size_t after = 1; after <= iterations; ++after) totals_.add_all(recorder.totals(lane, after));
    for (const int16_t total : recorder.totals(lane, iterations)) decisions_.add(total < 0 ? 1 : 0);
  }

  std::string description(const std::string& table) const {
    return fmt::format(R"(
k = {}, n = {}; the decoder has N = {} columns, and its unit is the LLR {:g}.
{}

A .hex file has one value a line, word after word, and the last index runs fastest. Indices start at 0.
LLRs, inputs and any totals are in two's complement, and positive for the bit 0.

{}
{}llrs.txt has llrs.hex in decimal, and code.json is the code with its decoder.
To decode the words again:  fecsim decode code.json --integers < llrs.txt
The arithmetic is in docs/hardware.md of fecsim's manual.
)",
                       codec_.code->shape().k, codec_.code->shape().n, map_.length(), model_.step(), wiring_.summary,
                       table, min_sum_ ? "checks.alist is the same graph, " : "");
  }

  const Codec& codec_;
  FixedPoint model_;
  Wiring wiring_;
  std::optional<Totals> min_sum_;
  PositionMap map_;
  HexFile messages_{"messages.hex", 1, "[word][k] the message"};
  HexFile codewords_{"codewords.hex", 1, "[word][n] the bits that are sent"};
  HexFile llrs_{"llrs.hex", model_.bits(), "[word][n] their quantised LLRs"};
  HexFile inputs_{"inputs.hex", model_.bits(), "[word][N] the decoder's input for each column"};
  HexFile totals_{"totals.hex", min_sum_ ? min_sum_->bits() : 0,
                  "[word][I][N] totals after each iteration; a word that stops keeps them"};
  HexFile decisions_{"decisions.hex", 1, "[word][N] 1 where the last total is negative"};
  HexFile decoded_{"decoded.hex", 1, "[word][k] the message that is delivered"};
  HexFile iterations_{"iterations.hex", bits_to_count(wiring_.most_iterations), "[word] iterations that were run"};
  HexFile failed_{"failed.hex", 1, "[word] 1 if the decoder declares failure"};
  HexFile positions_{"positions.hex", bits_to_count(map_.length()),
                     "[n] the column of each bit that is sent, or N if it has none"};
  std::string decimal_llrs_;
};

// No file is replaced until all of them can be.
void write_folder(const VectorsOptions& options, const std::vector<std::pair<std::string, std::string>>& files,
                  std::span<const std::filesystem::path> inputs) {
  const std::filesystem::path folder = options.output;
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) refuse("-o: cannot make the folder \"{}\": {}; choose another", options.output, error.message());
  std::deque<OutputFile> outputs;
  for (const auto& [name, text] : files) {
    if (outputs.emplace_back(folder / name, inputs).exists() && !options.overwrite)
      refuse("{}: the file exists; --overwrite replaces it", (folder / name).string());
  }
  for (size_t i = 0; i < files.size(); ++i) outputs[i].replace(files[i].second);
}

}  // namespace

Exit vectors_command(const VectorsOptions& options) {
  constexpr size_t kMostBytes = size_t{1} << 29;  // the files are put together in memory
  if (options.simd) at_place("--simd", [&] { use_vector_target(*options.simd); });
  const text::FilesRead inputs;
  const auto [codec, channel] = parse_pair(options.code, options.channel);
  if (codec.iterates()) refuse(R"(code.passes: the vectors are those of one pass; leave it out)");
  GoldenVectors vectors(codec);
  const size_t words = options.words.value_or(10);
  const uint64_t seed = options.seed.value_or(0);
  const size_t bytes = words * vectors.bytes_of_a_word();
  if (bytes > kMostBytes) {
    refuse("--words: {} could take {}, and only {} fit in the limit of 512 MiB; give fewer words or iterations", words,
           memory_text(bytes), kMostBytes / vectors.bytes_of_a_word());
  }

  Point point;
  point.channel = channel;
  connect(codec, point);
  require_memory("the vectors", Chain::bytes(codec, point) + 2 * bytes, 1);
  Scratch scratch;
  const Chain chain(codec, point, seed, scratch);
  for (size_t first = 0; first < words; first += kLanes) {
    chain.send(first / kLanes);
    vectors.add(chain, std::min(kLanes, words - first));
  }
  const size_t failures = vectors.failures();
  const std::string origin = fmt::format("Golden vectors from fecsim {}: {} words through {}, with seed {}.\n",
                                         program_version(), words, printable(options.channel), seed);
  write_folder(options, std::move(vectors).files(origin), inputs.paths);
  print_line(fmt::format("{} words, of which {} failed; see {}", words, failures,
                         printable((std::filesystem::path(options.output) / "README.txt").string())));
  return Exit::done;
}

}  // namespace fecsim
