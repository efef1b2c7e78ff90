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

thread_local FilesRead* files_read = nullptr;

bool is_utf16(std::string_view bytes) { return bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF"); }

void refuse_binary(std::string_view bytes) {
  if (bytes.find('\0') == std::string_view::npos) return;
  if (bytes.starts_with("MATLAB ") || bytes.starts_with("Octave-1-"))
    refuse(
        "this is a MATLAB or Octave .mat file; export the matrix with writematrix(full(H), 'h.csv') or "
        "csvwrite('h.csv', full(H))");
  if (bytes.starts_with("PK\3\4"))
    refuse("this is a binary file, such as .npz or .xlsx; save CSV, or use numpy.save or scipy.io.mmwrite");
  refuse("this is a binary file, or UTF-16 with no byte-order mark; save it as UTF-8");
}

}  // namespace

std::string decoded(std::string bytes) {
  const char* const encoding = is_utf16(bytes) ? "UTF-16" : "UTF-8";
  if (!is_utf16(bytes)) refuse_binary(bytes);
  std::string text(bytes.size() + bytes.size() / 2, '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  if (unread > 0)
    refuse("line {}: the byte 0x{:02X} is not {}; save the file as UTF-8", 1 + std::ranges::count(text, '\n'),
           static_cast<uint8_t>(*from), encoding);
  return text;
}

std::string plain_text(std::string bytes) {
  std::string text = decoded(std::move(bytes));
  refuse_binary(text);
  if (text.starts_with("\uFEFF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // with which DOS ends a file
  size_t kept = std::min(text.find('\r'), text.size());
  for (size_t at = kept; at < text.size(); ++at) {
    if (text[at] != '\r' || text[at + 1] != '\n') text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
  return text;
}

// In pieces, since a pipe does not know its size.
std::string read_bytes(std::istream& stream) {
  std::string bytes;
  std::string piece(size_t{1} << 16, '\0');
  while (stream.read(piece.data(), std::ssize(piece)).gcount() > 0) {
    bytes.append(piece, 0, stream.gcount());
    if (bytes.size() <= piece.size() && !is_utf16(bytes) && !is_npy(bytes)) refuse_binary(bytes);
    ReadingQuota::require(ReadingQuota::bytes, bytes.size());
  }
  if (stream.bad()) refuse("cannot be read: {}", std::strerror(errno));
  ReadingQuota::spend(ReadingQuota::bytes, bytes.size());
  return bytes;
}

std::string read_bytes(const std::filesystem::path& file) {
  if (file.empty()) refuse("the file name is empty");
  if (file.native().find('\0') != std::string::npos) refuse("a file name cannot hold a NUL character");
  if (files_read != nullptr) files_read->paths.push_back(file);
  std::error_code unknown;
  if (std::filesystem::is_directory(file, unknown)) refuse("this is a directory; name a file in it");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse("cannot be opened: {}", std::strerror(errno));
  if (const uintmax_t size = std::filesystem::file_size(file, unknown); !unknown)
    ReadingQuota::require(ReadingQuota::bytes, size);
  return read_bytes(stream);
}

std::string table_text(std::string bytes) { return is_npy(bytes) ? rows_of_npy(bytes) : plain_text(std::move(bytes)); }

FilesRead::FilesRead() : outer_(std::exchange(files_read, this)) {}

FilesRead::~FilesRead() { files_read = outer_; }

std::filesystem::path folder_of(const std::filesystem::path& file) {
  std::error_code ignored;
  const bool stream = file == "/dev/stdin" || !std::filesystem::is_regular_file(file, ignored);
  return stream ? std::filesystem::path() : file.parent_path();
}

}  // namespace fecsim::text
