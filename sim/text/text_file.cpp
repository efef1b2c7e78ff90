#include "sim/text/text_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <utility>

#include <iconv.h>

#include "sim/text/npy.hpp"
#include "sim/text/size_limits.hpp"

namespace fecsim::text {
namespace {

void refuse_binary(std::string_view bytes) {
  if (bytes.find('\0') == std::string_view::npos) return;
  if (bytes.starts_with("MATLAB ") || bytes.starts_with("Octave-1-"))
    refuse(
        "this is a MATLAB or Octave .mat file; export the matrix with writematrix(full(H), 'h.csv'), or "
        "csvwrite('h.csv', full(H))");
  if (bytes.starts_with("PK\3\4"))
    refuse(
        "this is a binary file, such as .npz or .xlsx; save CSV, or use numpy.save or scipy.io.mmwrite for a matrix");
  refuse("this is a binary file; expected text in UTF-8 or UTF-16");
}

thread_local FilesRead* files_read = nullptr;

// In pieces, since a pipe does not know its size.
std::string read_bytes(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) refuse("this is a directory; name a file in it");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse("cannot be opened: {}", std::strerror(errno));
  std::string bytes;
  if (const uintmax_t size = std::filesystem::file_size(file, ignored); !ignored) {
    ReadingQuota::require(ReadingQuota::bytes, size);
    bytes.reserve(size);
  }
  std::string piece(size_t{1} << 16, '\0');
  while (stream) {
    stream.read(piece.data(), std::ssize(piece));
    const std::string_view filled(piece.data(), stream.gcount());
    bytes += filled;
    if (encoding_of(bytes) == Encoding::utf8 && !is_npy(bytes)) refuse_binary(filled);
    ReadingQuota::require(ReadingQuota::bytes, bytes.size());
  }
  if (stream.bad()) refuse("cannot be read: {}", std::strerror(errno));
  ReadingQuota::spend(ReadingQuota::bytes, bytes.size());
  return bytes;
}

std::string from_utf16(std::string& bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding_of(bytes) == Encoding::utf16_big ? "UTF-16BE" : "UTF-16LE");
  if (reinterpret_cast<intptr_t>(converter) == -1) refuse("this system's iconv lacks UTF-16; save the text as UTF-8");
  std::string text(bytes.size() / 2 * 3, '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  if (unread > 0)
    refuse("line {}: this UTF-16 text {} in the middle of a character; save it as UTF-8",
           1 + std::ranges::count(text, '\n'), unread < 4 ? "ends" : "breaks off");
  return text;
}

void unify_line_ends(std::string& text) {
  size_t kept = std::min(text.find('\r'), text.size());
  for (size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

void check_utf8(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t size = (text[at] & 0x80) == 0 ? 1 : character_size(text.substr(at));
    if (size == 0) {
      refuse("line {}: the byte 0x{:02X} is not UTF-8; save the file as UTF-8",
             1 + std::ranges::count(text.substr(0, at), '\n'), static_cast<uint8_t>(text[at]));
    }
    at += size;
  }
}

}  // namespace

Encoding encoding_of(std::string_view bytes) {
  if (bytes.size() < 2) return Encoding::utf8;
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return Encoding::utf16_little;
  return bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0) ? Encoding::utf16_big : Encoding::utf8;
}

std::string plain_text(std::string bytes) {
  std::string text = encoding_of(bytes) == Encoding::utf8 ? std::move(bytes) : from_utf16(bytes);
  refuse_binary(text);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // with which DOS ends a file
  unify_line_ends(text);
  check_utf8(text);
  return text;
}

std::string read_text_or_npy(const std::filesystem::path& file) {
  if (file.empty()) refuse("the file name is empty");
  if (file.native().find('\0') != std::string::npos) refuse("a file name cannot hold a NUL character");
  if (files_read != nullptr) files_read->paths.push_back(file);
  return read_bytes(file);
}

std::string read_text_file(const std::filesystem::path& file) { return plain_text(read_text_or_npy(file)); }

FilesRead::FilesRead() : outer_(std::exchange(files_read, this)) {}

FilesRead::~FilesRead() { files_read = outer_; }

std::filesystem::path folder_of(const std::filesystem::path& file) {
  std::error_code ignored;
  const bool stream = file == "/dev/stdin" || !std::filesystem::is_regular_file(file, ignored);
  return stream ? std::filesystem::path() : file.parent_path();
}

}  // namespace fecsim::text
