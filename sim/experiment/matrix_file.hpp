// A matrix in a file of its own: dense rows, or MacKay's alist.
#pragma once

#include <filesystem>

#include "codes/core/matrix.hpp"

namespace fecsim::experiment {

// An alist is known by the extension .alist, or else by its shape. Refusals name the line.
Matrix read_matrix_file(const std::filesystem::path& file);

}  // namespace fecsim::experiment
