// The LDPC codes of IEEE 802.11n.
#include "codes/core/family.hpp"
#include "codes/graph/protograph.hpp"
#include "codes/graph/sparse_code.hpp"
#include "codes/standards/ldpc.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_ldpc_wifi(Arguments& arguments) {
  const std::optional<SparseMatrix> checks = standards::wifi_checks(arguments.count("n"), arguments.text("rate"));
  if (!checks) arguments.refuse("n", "the standard has no length {}; use 648, 1296 or 1944", arguments.count("n"));
  auto code = std::make_unique<SparseCode>(*checks);
  code->set_blocks(blocks_of(*checks, checks->columns() / 24));
  return code;
}

// Shortened by at most a half.
std::vector<Ladder> wifi_ladders(size_t bits) {
  std::vector<Ladder> ladders;
  for (const size_t n : {648, 1296, 1944}) {
    Ladder& ladder = ladders.emplace_back();
    for (const size_t parts : {6, 4, 3, 2}) {
      const size_t k = n - n / parts;
      if (bits <= k && k <= 2 * bits) ladder.push_back(fmt::format("ldpc_wifi:n={},rate={}/{}", n, parts - 1, parts));
    }
  }
  return ladders;
}

}  // namespace

CodeFamily ldpc_wifi_family() {
  return {{.name = "ldpc_wifi",
           .summary = "The LDPC codes of Wi-Fi (IEEE 802.11n).",
           .parameters = {Parameter::integer("n", "length: 648, 1296 or 1944", 1, kMaxSparseLength),
                          Parameter::choice("rate", "code rate", {"1/2", "2/3", "3/4", "5/6"}).without_default()},
           .example = R"({"type": "ldpc_wifi", "n": 648, "rate": "1/2"})",
           .ladders = wifi_ladders},
          make_ldpc_wifi};
}

}  // namespace fecsim
