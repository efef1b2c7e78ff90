// A matrix in a file of its own: dense rows, MacKay's alist, Matrix Market, a .qc file or a .npy file.
#pragma once

#include <filesystem>
#include <string_view>

#include "sim/text/sparse_formats.hpp"

namespace fecsim::text {

// Matrix Market is known by its first line, and an alist by its shape or by `extension`, as a .qc file is. Refusals
// name the line.
Matrix parse_matrix(std::string_view text, std::string_view extension = "");
GivenChecks parse_sparse_matrix(std::string_view text, std::string_view extension = "");

Matrix read_matrix_file(const std::filesystem::path& file);
GivenChecks read_sparse_file(const std::filesystem::path& file);

// Both refuse an entry that is not in the FieldOfMatrices.
GivenChecks sparse_form(const Matrix& dense);
GivenChecks with_elements(GivenChecks checks, const LargerEntries& larger);

}  // namespace fecsim::text
