// HDF5 keeps text in "global heaps", and the library loops for ever on one that ends in zeros, as a cut-off copy can.
#pragma once

#include <filesystem>

namespace fecsim {

// Whether the objects of each heap in an HDF5 file follow one another to its end.
bool heaps_are_whole(const std::filesystem::path& file);

}  // namespace fecsim
