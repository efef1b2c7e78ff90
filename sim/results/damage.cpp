#include "sim/results/damage.hpp"

#include <zlib.h>

#include <algorithm>
#include <fstream>

#include "codes/core/error.hpp"

namespace fecsim {
namespace {

constexpr uint64_t kPieceBytes = 1 << 20;
constexpr std::string_view kChecksumMark = "fecsim crc32 ";
constexpr uint64_t kChecksumBytes = kChecksumMark.size() + 9;

std::string checksum_line(uLong crc) { return fmt::format("{}{:08x}\n", kChecksumMark, crc); }

uLong crc_with(uLong crc, std::string_view bytes) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

// Zeros stand for what cannot be read.
std::string bytes_at(std::istream& stream, uint64_t start, uint64_t count) {
  std::string bytes(count, '\0');
  stream.clear();
  stream.seekg(static_cast<std::streamoff>(start)).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

uint64_t little_endian(std::string_view bytes) {
  uint64_t number = 0;
  for (size_t i = bytes.size(); i-- > 0;) number = number << 8 | static_cast<uint8_t>(bytes[i]);
  return number;
}

// The size that HDF5's superblock states, at a place that depends on its version.
uint64_t stated_size(std::istream& stream) {
  const bool is_first_version = bytes_at(stream, 8, 1).front() == 0;
  return little_endian(bytes_at(stream, is_first_version ? 40 : 28, 8));
}

// A heap and each object in it start with 16 bytes, of which the last 8 are a size. The first two of its free space
// are 0, and the size of that includes them.
bool heap_is_whole(std::string_view heap) {
  constexpr uint64_t kHeader = 16;
  uint64_t at = kHeader;
  while (at + kHeader <= heap.size()) {
    const uint64_t size = little_endian(heap.substr(at + 8, 8));
    if (little_endian(heap.substr(at, 2)) == 0) return size == heap.size() - at;
    if (size > heap.size()) return false;
    at += kHeader + (size + 7) / 8 * 8;
  }
  return at <= heap.size();
}

}  // namespace

void append_checksum(std::vector<char>& image) {
  const std::string line = checksum_line(crc_with(0, {image.data(), image.size()}));
  image.insert(image.end(), line.begin(), line.end());
}

bool require_matching_checksum(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary | std::ios::ate);
  const std::streamoff size = stream.tellg();
  if (size <= static_cast<std::streamoff>(kChecksumBytes)) return false;
  const uint64_t end = size - kChecksumBytes;
  const std::string line = bytes_at(stream, end, kChecksumBytes);
  // Damage can take either sign of a checksum, so each is enough.
  if (!line.starts_with(kChecksumMark) && stated_size(stream) != end) return false;

  uLong crc = 0;
  for (uint64_t at = 0; at < end; at += kPieceBytes)
    crc = crc_with(crc, bytes_at(stream, at, std::min(kPieceBytes, end - at)));
  if (line != checksum_line(crc))
    refuse("this file is damaged: its bytes do not match its checksum; copy it again from where it was written");
  return true;
}

bool heaps_are_whole(const std::filesystem::path& file) {
  constexpr std::string_view kSignature("GCOL\1\0\0\0", 8);
  std::ifstream stream(file, std::ios::binary);
  const uint64_t end = std::filesystem::file_size(file);
  // Pieces overlap, so that no signature is split.
  for (uint64_t start = 0; start < end; start += kPieceBytes - kSignature.size() + 1) {
    const std::string piece = bytes_at(stream, start, kPieceBytes);
    for (size_t at = 0; (at = piece.find(kSignature, at)) != std::string::npos; ++at) {
      const uint64_t size = little_endian(bytes_at(stream, start + at + 8, 8));
      if (size > end || !heap_is_whole(bytes_at(stream, start + at, size))) return false;
    }
  }
  return true;
}

}  // namespace fecsim
