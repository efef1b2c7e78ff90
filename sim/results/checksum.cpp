#include "sim/results/checksum.hpp"

#include <zlib.h>

#include <algorithm>
#include <fstream>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

constexpr std::string_view kChecksumMark = "fecsim crc32 ";
constexpr uint64_t kChecksumBytes = kChecksumMark.size() + 9;

std::string checksum_line(uLong crc) { return fmt::format("{}{:08x}\n", kChecksumMark, crc); }

uLong crc_with(uLong crc, std::string_view bytes) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

// Zeros stand for what cannot be read.
std::string bytes_at(std::istream& stream, uint64_t start, uint64_t count) {
  std::string bytes(count, '\0');
  stream.seekg(static_cast<std::streamoff>(start)).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

// The size that HDF5's superblock states, at a place that depends on its version.
uint64_t stated_size(std::istream& stream) {
  const bool is_first_version = bytes_at(stream, 8, 1).front() == 0;
  const std::string bytes = bytes_at(stream, is_first_version ? 40 : 28, 8);
  uint64_t size = 0;
  for (size_t i = bytes.size(); i-- > 0;) size = size << 8 | static_cast<uint8_t>(bytes[i]);
  return size;
}

}  // namespace

void append_checksum(std::vector<char>& image) {
  const std::string line = checksum_line(crc_with(0, {image.data(), image.size()}));
  image.insert(image.end(), line.begin(), line.end());
}

void require_matching_checksum(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamoff size = stream.tellg();
  if (size <= static_cast<std::streamoff>(kChecksumBytes)) return;
  const uint64_t end = size - kChecksumBytes;
  const std::string line = bytes_at(stream, end, kChecksumBytes);
  // Damage can take either sign of a checksum, so each is enough.
  if (!line.starts_with(kChecksumMark) && stated_size(stream) != end) return;

  constexpr uint64_t kPieceBytes = 1 << 20;
  uLong crc = 0;
  for (uint64_t at = 0; at < end; at += kPieceBytes)
    crc = crc_with(crc, bytes_at(stream, at, std::min(kPieceBytes, end - at)));
  if (line != checksum_line(crc))
    refuse("this file is damaged: its bytes do not match its checksum; copy it again from where it was written");
}

}  // namespace fecsim
