// A sparse binary matrix in an experiment: dense rows, the name of a file, or {"columns": 7, "rows": ["0 2 4 6", ...]}.
#pragma once

#include <filesystem>

#include "codes/core/parameter.hpp"
#include "sim/text/json.hpp"

namespace fecsim::text {

// `json` is replaced by the last of those forms.
GivenChecks read_sparse_matrix(Json& json, const std::string& place, const std::filesystem::path& folder);

Json sparse_json(const GivenChecks& checks);

}  // namespace fecsim::text
