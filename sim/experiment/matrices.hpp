// A matrix in an experiment: a list of rows, or the name of a file.
#pragma once

#include <filesystem>

#include "codes/core/matrix.hpp"
#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::experiment {

using namespace text;

// A file name in `json` is replaced by the rows.
Matrix read_matrix(Json& json, const std::string& place, const std::filesystem::path& folder);

// Rows as strings: "1011" in a binary matrix, otherwise "1 0 12 1".
Json matrix_json(const Matrix& matrix);

// A sparse one may also be {"columns": 7, "rows": ["0 2 4 6", ...]}, with "elements" if any is not 1. That form then
// replaces `json`.
GivenChecks read_sparse_matrix(Json& json, const std::string& place, const std::filesystem::path& folder);
Json sparse_json(const GivenChecks& checks);

}  // namespace fecsim::experiment
