// The check matrices of the standards' LDPC codes. In each, the message stands in the first columns.
#pragma once

#include <optional>
#include <string>

#include "codes/core/matrix.hpp"

namespace fecsim::standards {

// Each gives nothing for a length or rate that the standard does not have.
std::optional<SparseMatrix> wifi_checks(size_t n, const std::string& rate);
std::optional<SparseMatrix> dvbs2_checks(size_t n, const std::string& rate);
std::optional<SparseMatrix> ccsds_telecommand_checks(size_t n, size_t k);
// Its columns past n are not sent.
std::optional<SparseMatrix> ccsds_ar4ja_checks(size_t n, size_t k);

// 5G NR: the least lifting size that is at least `least`, which is at most 384; and a base graph lifted by one.
size_t nr_lifting_size(size_t least);
SparseMatrix nr_checks(size_t base_graph, size_t z);

}  // namespace fecsim::standards
