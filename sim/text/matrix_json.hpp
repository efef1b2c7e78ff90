// A matrix in an experiment: a list of rows, or the name of a file.
#pragma once

#include <filesystem>

#include "codes/core/matrix.hpp"
#include "sim/text/json.hpp"

namespace fecsim::text {

// A file name in `json` is replaced by the rows.
Matrix read_matrix(Json& json, const std::string& place, const std::filesystem::path& folder);

// Rows as strings: "1011" in a binary matrix, otherwise "1 0 12 1".
Json matrix_json(const Matrix& matrix);

}  // namespace fecsim::text
