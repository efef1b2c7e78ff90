// A results file ends in a line with the CRC-32 of all before it, because damaged bytes can crash the HDF5 library.
// The line lies past the end that HDF5 knows. Its readers ignore it and its writers cut it off, so a file that a user
// has edited has no checksum, and not a wrong one.
#pragma once

#include <filesystem>
#include <vector>

namespace fecsim {

void append_checksum(std::vector<char>& image);

// Throws InputError for a file that does not match its checksum. One that has none passes.
void require_matching_checksum(const std::filesystem::path& file);

}  // namespace fecsim
