// The LDPC codes over GF(64) of BeiDou's navigation messages.
#include "codes/core/family.hpp"
#include "codes/graph/field_code.hpp"
#include "codes/standards/beidou.hpp"

namespace fecsim {
namespace {

std::unique_ptr<Code> make_ldpc_beidou(Arguments& arguments) {
  const size_t n = arguments.count("n");
  FieldChecks checks{Field(2, {1, 1, 0, 0, 0, 0, 1}), {}, {}};
  std::vector<SparseMatrix::Indices> rows;
  for (const standards::BeidouCheck& check : standards::beidou_checks(n)) {
    rows.emplace_back();
    for (const auto& [column, element] : check) {
      rows.back().push_back(column);
      checks.elements.push_back(element);
    }
  }
  if (rows.empty()) arguments.refuse("n", "the standard has no code of {} symbols; use 88, 96, 162 or 200", n);
  checks.graph = SparseMatrix(n, std::move(rows));
  return std::make_unique<SparseFieldCode>(checks);
}

}  // namespace

CodeFamily ldpc_beidou_family() {
  return {{.name = "ldpc_beidou",
           .summary = "The LDPC codes of BeiDou's B-CNAV messages, of rate 1/2 over GF(64) modulo x^6 + x + 1.",
           .parameters = {Parameter::integer("n", "symbols: 88, 96, 162 or 200", 1, kMaxSparseLength)},
           .example = R"({"type": "ldpc_beidou", "n": 88})"},
          make_ldpc_beidou};
}

}  // namespace fecsim
