// The LDPC codes of CCSDS: the short ones for telecommand, and AR4JA for deep-space telemetry.
#include "codes/core/family.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/positions/mapped_code.hpp"
#include "codes/standards/ldpc.hpp"

namespace fecsim {
namespace {

std::unique_ptr<SparseCode> in_block_rows(const SparseMatrix& checks, size_t block_rows) {
  auto code = std::make_unique<SparseCode>(checks);
  code->set_blocks(blocks_of(checks, checks.rows() / block_rows));
  return code;
}

std::unique_ptr<Code> make_ldpc_ccsds(Arguments& arguments) {
  const size_t n = arguments.count("n");
  const size_t k = arguments.count("k");
  if (const auto checks = standards::ccsds_telecommand_checks(n, k)) return in_block_rows(*checks, 4);
  if (const auto checks = standards::ccsds_ar4ja_checks(n, k))
    return rate_matched_code(in_block_rows(*checks, 3), complement({}, n));
  if ((n == 8160 && k == 7136) || (n == 8176 && (k == 7154 || k == 7156)))
    arguments.refuse(
        "n", R"(this is the standard's near-Earth code C2, whose table is not built in; give its matrix to "ldpc")");
  arguments.refuse("n",
                   "no ({},{}) code is built in; there are k = 64, 128 and 256 with n = 2 k, and k = 1024, 4096 and "
                   "16384 with n = 2 k, 3 k / 2 or 5 k / 4",
                   n, k);
}

// Shortened by at most a half.
std::vector<Ladder> ccsds_ladders(size_t bits) {
  Ladder ladder;
  for (const size_t k : {64, 128, 256, 1024, 4096, 16384}) {
    for (const size_t n : {5 * k / 4, 3 * k / 2, 2 * k}) {
      if (bits <= k && k < 2 * bits && (k >= 1024 || n == 2 * k))
        ladder.push_back(fmt::format("ldpc_ccsds:n={},k={}", n, k));
    }
  }
  return {ladder};
}

}  // namespace

CodeFamily ldpc_ccsds_family() {
  return {
      {.name = "ldpc_ccsds",
       .summary = "The LDPC codes of CCSDS: (128,64), (256,128) and (512,256) for telecommand, and AR4JA for k = 1024, "
                  "4096 and 16384 at rates 1/2, 2/3 and 4/5.",
       .parameters = {Parameter::integer("n", "bits that are sent", 1, kMaxSparseLength),
                      Parameter::integer("k", "message length", 1, kMaxSparseLength)},
       .example = R"({"type": "ldpc_ccsds", "n": 128, "k": 64})",
       .ladders = ccsds_ladders},
      make_ldpc_ccsds};
}

}  // namespace fecsim
