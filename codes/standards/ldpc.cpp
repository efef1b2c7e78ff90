#include "codes/standards/ldpc.hpp"

#include <fmt/format.h>

#include <sstream>

#include "codes/graph/lifting.hpp"
#include "codes/standards/table.hpp"

namespace fecsim::standards {
namespace {

constexpr std::string_view kWifi =
#include "codes/standards/wifi_ldpc.inc"
    ;
constexpr std::string_view kDvbs2Normal =
#include "codes/standards/dvbs2_ldpc_normal.inc"
    ;
constexpr std::string_view kDvbs2Short =
#include "codes/standards/dvbs2_ldpc_short.inc"
    ;
constexpr std::string_view kTelecommand =
#include "codes/standards/ccsds_telecommand.inc"
    ;
constexpr std::string_view kAr4jaBlocks =
#include "codes/standards/ccsds_ar4ja_blocks.inc"
    ;
constexpr std::string_view kAr4jaPermutations =
#include "codes/standards/ccsds_ar4ja_permutations.inc"
    ;
constexpr std::string_view kNrGraph1 =
#include "codes/standards/nr_ldpc_graph1.inc"
    ;
constexpr std::string_view kNrGraph2 =
#include "codes/standards/nr_ldpc_graph2.inc"
    ;

// Calls `visit(row, column, term)` for each term of each block that is not zero.
template <class Visit>
void for_each_term(const std::vector<Line>& section, const Visit& visit) {
  for (size_t row = 0; row + 1 < section.size(); ++row) {
    for (size_t column = 0; column < section[row + 1].size(); ++column) {
      std::istringstream terms(section[row + 1][column]);
      for (std::string term; std::getline(terms, term, '+');) {
        if (term.front() != '-') visit(row, column, term);
      }
    }
  }
}

std::optional<SparseMatrix> of_circulants(const std::vector<Line>& section) {
  if (section.empty()) return std::nullopt;
  std::vector<Circulant> circulants;
  for_each_term(section, [&](size_t row, size_t column, const std::string& shift) {
    circulants.push_back({row, column, std::stoul(shift)});
  });
  return lift(section.size() - 1, section[1].size(), circulants, std::stoul(section[0][3]));
}

// A lifting size is a power of two times an odd number up to 15, which names its set.
size_t odd_part(size_t z) { return z >> std::countr_zero(z); }

}  // namespace

std::optional<SparseMatrix> wifi_checks(size_t n, const std::string& rate) {
  return of_circulants(section_of(kWifi, fmt::format("{} {}", n, rate)));
}

// Message bit 360 g + i meets the checks x + i q, for each address x of line g. Parity bit j meets checks j and j + 1.
std::optional<SparseMatrix> dvbs2_checks(size_t n, const std::string& rate) {
  constexpr size_t kGroup = 360;
  const std::vector<Line> section = section_of(n == 64800 ? kDvbs2Normal : kDvbs2Short, fmt::format("{} {}", n, rate));
  if (section.empty()) return std::nullopt;
  const size_t k = std::stoul(section[0][3]);
  const size_t m = n - k;
  std::vector<SparseMatrix::Indices> rows(m);
  for_each_term(section, [&](size_t group, size_t, const std::string& term) {
    const size_t address = std::stoul(term);
    for (size_t i = 0; i < kGroup; ++i) rows[(address + i * (m / kGroup)) % m].push_back(group * kGroup + i);
  });
  for (size_t j = 0; j < m; ++j) {
    rows[j].push_back(k + j);
    if (j > 0) rows[j].push_back(k + j - 1);
  }
  return SparseMatrix(n, std::move(rows));
}

std::optional<SparseMatrix> ccsds_telecommand_checks(size_t n, size_t k) {
  return of_circulants(section_of(kTelecommand, fmt::format("{} {}", n, k)));
}

// A permutation moves each quarter of its rows to another quarter, and shifts it there.
std::optional<SparseMatrix> ccsds_ar4ja_checks(size_t n, size_t k) {
  const char* rate = n == 2 * k ? "1/2" : 2 * n == 3 * k ? "2/3" : 4 * n == 5 * k ? "4/5" : nullptr;
  if (rate == nullptr || (k != 1024 && k != 4096 && k != 16384)) return std::nullopt;
  const std::vector<Line> section = section_of(kAr4jaBlocks, rate);
  const std::vector<Line> permutations = lines_of(kAr4jaPermutations);
  const size_t m = (n - k) / 2;
  std::vector<Circulant> circulants;
  for_each_term(section, [&](size_t row, size_t column, const std::string& term) {
    const Line* permutation = term == "I" ? nullptr : &permutations[std::stoul(term.substr(1)) - 1];
    for (size_t j = 0; j < 4; ++j) {
      const size_t theta = permutation != nullptr ? std::stoul((*permutation)[1]) : 0;
      const size_t phi = permutation != nullptr ? std::stoul((*permutation)[2 + 7 * j + std::countr_zero(m / 128)]) : 0;
      circulants.push_back({4 * row + j, 4 * column + (theta + j) % 4, phi});
    }
  });
  return lift(4 * (section.size() - 1), 4 * section[1].size(), circulants, m / 4);
}

size_t nr_lifting_size(size_t least) {
  size_t z = std::max<size_t>(least, 2);
  while (odd_part(z) > 15) ++z;
  return z;
}

SparseMatrix nr_checks(size_t base_graph, size_t z) {
  std::vector<Circulant> circulants;
  for (const Line& line : lines_of(base_graph == 1 ? kNrGraph1 : kNrGraph2))
    circulants.push_back({std::stoul(line[0]), std::stoul(line[1]), std::stoul(line[2 + odd_part(z) / 2])});
  return base_graph == 1 ? lift(46, 68, circulants, z) : lift(42, 52, circulants, z);
}

}  // namespace fecsim::standards
