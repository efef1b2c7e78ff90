// A matrix in a file of its own: dense rows, or MacKay's alist.
#pragma once

#include <filesystem>
#include <string_view>

#include "codes/core/matrix.hpp"

namespace fecsim::text {

// An alist is known by its shape. Refusals name the line.
Matrix parse_matrix(std::string_view text);

// The extension .alist also marks an alist.
Matrix read_matrix_file(const std::filesystem::path& file);

}  // namespace fecsim::text
