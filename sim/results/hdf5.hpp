// Trees to and from HDF5. The library is not thread-safe: call these from one thread.
#pragma once

#include <filesystem>
#include <functional>

#include "sim/results/tree.hpp"

namespace fecsim {

// The bytes of a whole file, with its checksum. They are made in memory, so the library never meets a full disk.
std::vector<char> hdf5_image(const Group& root);

// Whatever a tree cannot hold is only among its additions. `inspect` sees the root's attributes first, and can refuse a
// foreign file before its data is read. Throws InputError. Of the groups in /curves, it reads those that `curves`
// names, or all.
Group read_hdf5(const std::filesystem::path& file, const std::function<void(const Group&)>& inspect = {},
                const std::vector<std::string>& curves = {});

}  // namespace fecsim
