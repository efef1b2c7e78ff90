// The LDPC codes of 5G NR (3GPP TS 38.212), one code block, with rate matching and bit interleaving.
#include "codes/families/ldpc_5g.hpp"

#include "codes/core/family.hpp"
#include "codes/core/remark.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/standards/ldpc.hpp"

namespace fecsim {
namespace {

struct BaseGraph {
  size_t message_blocks;
  size_t blocks;
  std::array<size_t, 4> starts;  // of each redundancy version, in blocks of the ring
};
constexpr std::array<BaseGraph, 2> kGraphs{{{22, 68, {0, 17, 33, 56}}, {10, 52, {0, 13, 25, 43}}}};
constexpr size_t kLargestLifting = 384;
constexpr size_t kUnsentBlocks = 2;
constexpr size_t kCoreChecks = 4;  // each later block of checks has a parity block of its own

// The standard's limits of 292 and 3824 leave out the CRC of 16 bits, which k includes.
size_t usual_graph(size_t k, size_t n) { return k <= 308 || 4 * k <= n || (k <= 3840 && 100 * k <= 67 * n) ? 2 : 1; }

size_t lifting_for(const NrBlock& block) {
  const size_t b = block.bits_before_cutting;
  const size_t blocks = block.base_graph == 1 ? 22 : b > 640 ? 10 : b > 560 ? 9 : b > 192 ? 8 : 6;
  return standards::nr_lifting_size((block.k + blocks - 1) / blocks);
}

// For each version: round the ring from its start, past the fillers, and then by columns of `bits_per_symbol` rows.
Positions columns_sent(const BaseGraph& graph, size_t z, const NrBlock& block) {
  const size_t n = block.n;
  const size_t rows = block.bits_per_symbol;
  Positions sent(n * block.versions.size());
  for (size_t i = 0; i < block.versions.size(); ++i) {
    for (size_t read = 0, place = graph.starts.at(block.versions[i]) * z; read < n; ++place) {
      const size_t column = kUnsentBlocks * z + place % ((graph.blocks - kUnsentBlocks) * z);
      if (column >= block.k && column < graph.message_blocks * z) continue;
      sent[i * n + read % (n / rows) * rows + read / (n / rows)] = column;
      ++read;
    }
  }
  return sent;
}

// Fillers are known, and a check whose own parity bit is not sent says nothing. Both are left out, and `sent` follows.
std::shared_ptr<const Code> useful_part(const SparseMatrix& checks, const BaseGraph& graph, size_t z, size_t k,
                                        Positions& sent) {
  const size_t first_parity = graph.message_blocks * z;
  std::vector<bool> is_kept(checks.columns());
  for (size_t column = 0; column < first_parity + kCoreChecks * z; ++column)
    is_kept[column] = column < k || column >= first_parity;
  for (const size_t column : sent) is_kept[column] = true;
  SparseMatrix::Indices renumbered{0};
  NodeClasses blocks;
  for (size_t column = 0; column < is_kept.size(); ++column) {
    if (is_kept[column]) blocks.of_columns.push_back(column / z);
    renumbered.push_back(blocks.of_columns.size());
  }

  std::vector<SparseMatrix::Indices> rows;
  for (size_t row = 0; row < checks.rows(); ++row) {
    if (!is_kept[first_parity + row]) continue;
    rows.emplace_back();
    blocks.of_checks.push_back(row / z);
    for (const uint32_t column : checks[row]) {
      if (is_kept[column]) rows.back().push_back(renumbered[column]);
    }
  }
  for (size_t& column : sent) column = renumbered[column];
  const auto code = std::make_shared<SparseCode>(SparseMatrix(renumbered.back(), std::move(rows)));
  code->set_blocks(std::move(blocks));
  return code;
}

size_t usual_rows(const Arguments& arguments, size_t n) {
  const size_t bits = arguments.channel().bits_per_symbol;
  if (arguments.has("bits_per_symbol") || n % bits == 0) return bits;
  remark(
      arguments.place_of("bits_per_symbol"),
      fmt::format("n = {} is no multiple of the channel's {} bits a symbol, so the bits are not interleaved", n, bits));
  return 1;
}

Parameter rows_parameter() {
  Parameter parameter =
      Parameter::integer("bits_per_symbol", "rows of the bit interleaver; by default those of the channel's modulation",
                         1, 16)
          .optional();
  parameter.follows_channel = true;
  parameter.unkeyed_value = int64_t{1};
  return parameter;
}

std::unique_ptr<Code> make_ldpc_5g(Arguments& arguments) {
  const size_t k = arguments.count("k");
  const size_t n = arguments.count("n");
  if (n < k) arguments.refuse("n", "{} bits cannot carry a message of {}", n, k);
  if (const size_t rows = arguments.count_or("bits_per_symbol", usual_rows(arguments, n)); n % rows != 0) {
    arguments.refuse("n", "{} is no multiple of bits_per_symbol, {}; nearest are {} and {}", n, rows, n - n % rows,
                     n - n % rows + rows);
  }
  const size_t base_graph = arguments.count_or("base_graph", usual_graph(k, n));
  if (const size_t most = most_block_bits(base_graph); k > most) {
    arguments.refuse(
        "k", R"({} is above the {} bits of one code block in base graph {}; use a smaller k, or "base_graph": 1)", k,
        most, base_graph);
  }
  return nr_block_code({k, n, {arguments.count("rv")}, arguments.count("bits_per_symbol"), base_graph});
}

}  // namespace

size_t most_block_bits(size_t base_graph) { return kGraphs.at(base_graph - 1).message_blocks * kLargestLifting; }

std::unique_ptr<Code> nr_block_code(const NrBlock& block) {
  const BaseGraph& graph = kGraphs.at(block.base_graph - 1);
  const size_t z = lifting_for(block);
  Positions sent = columns_sent(graph, z, block);
  const auto whole = useful_part(standards::nr_checks(block.base_graph, z), graph, z, block.k, sent);
  return rate_matched_code(whole, std::move(sent), true);
}

CodeFamily ldpc_5g_family() {
  return {
      {.name = "ldpc_5g",
       .summary = "The LDPC code of 5G NR (3GPP TS 38.212): one code block, with rate matching. k includes any CRC.",
       .parameters =
           {Parameter::integer("k", "message length", 1, 8448),
            Parameter::integer("n", "bits that are sent", 1, kMaxSparseLength),
            Parameter::integer("rv", "redundancy version", 0, 3).defaults_to(0), rows_parameter(),
            Parameter::integer("base_graph", "by default the standard's choice for k and n", 1, 2).optional()},
       .example = R"({"type": "ldpc_5g", "k": 64, "n": 128})"},
      make_ldpc_5g};
}

}  // namespace fecsim
