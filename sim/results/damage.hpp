// Finding damage before the HDF5 library meets it, and crashes or hangs.
#pragma once

#include <filesystem>
#include <vector>

namespace fecsim {

// A results file ends in a line with the CRC-32 of all before it. The line lies past the end that HDF5 knows. Its
// readers ignore it and its writers cut it off, so a file that a user has edited has no checksum, and not a wrong one.
void append_checksum(std::vector<char>& image);

// Throws InputError for a file that does not match its checksum. Gives false for one that has none.
bool require_matching_checksum(const std::filesystem::path& file);

// HDF5 keeps text in "global heaps", and the library loops for ever on one that ends in zeros, as a cut-off copy can.
// This tells whether the objects of each follow one another to its end.
bool heaps_are_whole(const std::filesystem::path& file);

}  // namespace fecsim
