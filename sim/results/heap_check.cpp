#include "sim/results/heap_check.hpp"

#include <cstdint>
#include <fstream>
#include <string>

namespace fecsim {
namespace {

// A heap and each object in it start with 16 bytes, of which the last 8 are a size.
constexpr uint64_t kHeapHeaderBytes = 16;
constexpr std::string_view kHeapSignature("GCOL\1\0\0\0", 8);

struct HeapHeader {
  bool is_free_space;  // whose size includes the header
  uint64_t size;
};

// All zero past the end of the file.
HeapHeader read_heap_header(std::istream& stream) {
  char bytes[kHeapHeaderBytes]{};
  stream.read(bytes, sizeof bytes);
  uint64_t size = 0;
  for (size_t i = sizeof bytes; i-- > 8;) size = size << 8 | static_cast<uint8_t>(bytes[i]);
  return {bytes[0] == 0 && bytes[1] == 0, size};
}

bool heap_is_whole(std::istream& stream) {
  const uint64_t size = read_heap_header(stream).size;
  if (size < kHeapHeaderBytes) return false;
  for (uint64_t left = size - kHeapHeaderBytes; left >= kHeapHeaderBytes;) {
    const HeapHeader object = read_heap_header(stream);
    if (object.is_free_space) return object.size == left;
    left -= kHeapHeaderBytes;
    const uint64_t padded = (object.size + 7) / 8 * 8;
    if (object.size > left || padded > left) return false;
    stream.ignore(static_cast<std::streamsize>(padded));
    left -= padded;
  }
  return true;
}

}  // namespace

bool heaps_are_whole(const std::filesystem::path& file) {
  std::ifstream search(file, std::ios::binary);
  std::ifstream heap(file, std::ios::binary);
  std::string piece(size_t{1} << 20, '\0');
  // Pieces overlap, so that no signature is split.
  for (std::streamoff start = 0; search.seekg(start); start += std::ssize(piece) - std::ssize(kHeapSignature) + 1) {
    search.read(piece.data(), std::ssize(piece));
    const std::string_view filled(piece.data(), search.gcount());
    for (size_t at = 0; (at = filled.find(kHeapSignature, at)) != std::string_view::npos; ++at) {
      if (!heap_is_whole(heap.seekg(start + static_cast<std::streamoff>(at)))) return false;
    }
  }
  return true;
}

}  // namespace fecsim
